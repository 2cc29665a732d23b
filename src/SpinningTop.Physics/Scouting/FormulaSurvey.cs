using System.Runtime.CompilerServices;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Physics.Scouting;

/// <summary>A place where the value of a formula jumps as the particle moves or turns.</summary>
internal sealed record Jump(Formula Formula, Spot Spot, double Low, double High);

/// <summary>
/// What the formulas and tumbles of a model ask of the step. It is a pure function of the model and the end of the run, with the
/// same bits everywhere. docs/numerics.md describes the method.
/// </summary>
internal sealed record FormulaSurvey(double End)
{
    /// <summary>A tumble is exact at any step. This share of its rate keeps a second one within a step rare.</summary>
    public const double TumbleShare = 0.2;

    private static readonly ConditionalWeakTable<Model, FormulaSurvey> Known = [];

    /// <summary>The inverse of the shortest time that the step must resolve, with that of the model's other parts.</summary>
    public double Rate { get; init; }

    /// <summary>The same without tumbles and the crossing of structure, which turn nothing within a step.</summary>
    public double TurningRate { get; init; }

    /// <summary>
    /// The speed at which forces carry the particle along for much of the run. One that only stalls a swimmer does not count.
    /// </summary>
    public double Speed { get; init; }

    /// <summary>The same for the drive.</summary>
    public double SwimSpeed { get; init; }

    /// <summary>The highest order that any scheme can have.</summary>
    public int Order { get; init; } = int.MaxValue;

    /// <summary>Where the scouts began.</summary>
    public IReadOnlyList<Spot> Starts { get; init; } = [];

    /// <summary>Spots that the particle is likely to reach.</summary>
    public IReadOnlyList<Spot> Visited { get; init; } = [];

    public IReadOnlyList<Jump> Jumps { get; init; } = [];

    /// <summary>For each soft wall that is a formula, its rate and the stiffness with which it would hold the particle.</summary>
    public IReadOnlyList<(FormulaWall Wall, double Rate, double StiffnessToHold)> Walls { get; init; } = [];

    /// <summary>The part of <see cref="Rate"/> that formulas add for hard walls.</summary>
    public double HardWallRate { get; init; }

    /// <summary>The speed at which a force drives it into a corner of a hard formula wall, or its beads onto one.</summary>
    public double CorneredSpeed { get; init; }

    /// <summary>The gaps of hard walls that have no thickness, each with a spot where it has none.</summary>
    public IReadOnlyList<(Formula Gap, Spot Spot)> Sheets { get; init; } = [];

    /// <summary>Null for a model without formulas and tumbles.</summary>
    public static FormulaSurvey? Of(Model model, double end)
    {
        bool hasField = model.Fields.Count > 0 && model.Fields.Any(each => each is FormulaField);
        if (!hasField && model.Tumbling is null)
        {
            return null;
        }

        if (!hasField && model.Tumbling?.Rate.Constant is { } tumbles)
        {
            double rate = model.FastestRate();
            return new(end) { Rate = Math.Max(rate, TumbleShare * tumbles), TurningRate = rate };
        }

        if (!Known.TryGetValue(model, out FormulaSurvey? survey) || survey.End != end)
        {
            survey = new Surveyor(new Terrain(model, end)).Survey();
            Known.AddOrUpdate(model, survey);
        }

        return survey;
    }
}
