using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Analysis.Fits;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;

namespace SpinningTop.Analysis.LongTime;

/// <summary>What the job says of the particle's motion away from the walls, and of the time that its orientation takes.</summary>
internal sealed class BulkMotion
{
    private readonly double[,] mobility;
    private readonly bool isCoupled;

    /// <summary>The torque-giving fields: an arm in the body that is pulled along a vector in the lab.</summary>
    private readonly (Vec3 Arm, Vec3 Pull)[] aligners;

    public BulkMotion(Model model, FreeParticleTheory? free, Slowdown slowdown)
    {
        (Model, Free, Slowdown, mobility) = (model, free, slowdown, model.Mobility());
        isCoupled =
            mobility.BlockNorm(3, 0) > Directions.Rounding * Math.Sqrt(mobility.BlockNorm(0, 0) * mobility.BlockNorm(3, 3));
        aligners =
        [
            .. model.Fields.OfType<Dipole>().Select(dipole => (dipole.Moment, dipole.AligningField)),
            .. model.Fields.OfType<PointForce>().Where(load => !load.Point.IsZero).Select(load => (load.Point, load.Force)),
        ];
        Force = model.Fields.OfType<PointForce>().Aggregate(model.External.Force, (sum, load) => sum + load.Force);
        Stiffness = model.Fields.OfType<HarmonicTrap>().Aggregate(default(Vec3), (sum, trap) => sum + trap.Stiffness);
        Gradient = model.Fields.OfType<LinearFlow>().SingleOrDefault()?.Gradient;
    }

    public Model Model { get; }

    /// <summary>The same particle with nothing acting from outside, or null if that never forgets its orientation.</summary>
    public FreeParticleTheory? Free { get; }

    /// <summary><see cref="Mobility"/> and <see cref="Turning"/> include it, and <see cref="Free"/> does not.</summary>
    public Slowdown Slowdown { get; }

    /// <summary>Formulas can push, hold or turn the particle in any way, so the job does not tell how slow it may be.</summary>
    public bool HasFormulas => Model.Fields.OfType<FormulaField>().Any() || FreeEquivalent.TumblesByState(Model);

    /// <summary>Whether the time scales that the job gives cover all that happens. Else the data have to show more.</summary>
    /// <remarks>A no-slip wall can hold a swimmer for any length of time.</remarks>
    public bool IsForeseeable => !HasFormulas && IsThermal && (Model.NoSlipWall is null || IsPassive);

    public bool DependsOnTime => Model.Formulas.Any(formula => formula.DependsOn.HasFlag(Dependence.Time));

    /// <summary>The kT that the translational noise stands for.</summary>
    public double NoiseEnergy => Model.ThermalEnergy * Model.TranslationNoise;

    /// <summary>The sum of the constant forces.</summary>
    public Vec3 Force { get; }

    /// <summary>Of the trap, along each lab axis.</summary>
    public Vec3 Stiffness { get; }

    /// <summary>Of the flow, if there is one.</summary>
    public double[,]? Gradient { get; }

    /// <summary>It does not swim, and no torque can move it along.</summary>
    public bool IsPassive =>
        Model.Drive.Force.IsZero
        && !isCoupled
        && !IsMovedByWall
        && !Model.Fields.Any(other => other is FormulaWrench { IsDrive: true });

    /// <summary>A passive particle that is as mobile in every direction moves the same however it is turned.</summary>
    public bool IgnoresOrientation =>
        IsPassive && !HasWallOfOrientation && !HasFormulaOfOrientation && IsIsotropic(0, Directions.Axes(Model.Dimensions));

    /// <summary>Something in the bulk favours some orientations, so the drift and the diffusion there are unknown.</summary>
    public bool IsSteered =>
        !IgnoresOrientation
        && (
            aligners.Length > 0
            || HasOtherField
            || Gradient is not null
            || (isCoupled && !Force.IsZero)
            || FeelsLabTorque
            || HasFormulas
            || !TumbleMoments.Mixes(Model)
        );

    /// <summary>The mean over all orientations, or the least if they are not equally likely.</summary>
    public double Mobility =>
        Slowdown.Translation
        * (IsSteered ? Least(0, Model.Dimensions) : (mobility[0, 0] + mobility[1, 1] + mobility[2, 2]) / Model.Dimensions);

    /// <summary>The directions in the body whose orientation bears on the motion.</summary>
    public Vec3[] BodyAxes =>
        IgnoresOrientation ? []
        : AlignedAxis is Vec3 axis ? [axis]
        : Directions.Axes(Model.Dimensions);

    /// <summary>Whether the push or the drag of a wall depends on how the body is turned.</summary>
    private bool HasWallOfOrientation =>
        Model.Fields.Any(other =>
            other switch
            {
                NoSlipWall wall => !IsCentredSphere(wall.Outline),
                Wall { Surface: { } outline } => !IsCentredSphere(outline),
                _ => other is Wall { Beads.Count: > 0 } or FormulaWall { Beads.Count: > 0 },
            }
        );

    /// <summary>Whether a no-slip wall turns a torque or a dipole into a velocity that depends on the orientation.</summary>
    private bool IsMovedByWall =>
        Model.NoSlipWall is { } wall
        && (
            wall is not { ForceDipole: 0, RotletDipole: 0 }
            || !Model.Drive.Torque.IsZero
            || aligners.Length > 0
            || Model.Fields.OfType<FormulaDipole>().Any()
            || (!Model.External.Torque.IsZero && !IsCentredSphere(wall.Outline))
        );

    /// <summary>A dipole is pulled along the gradient of its field, by a force that depends on how it points.</summary>
    private bool HasFormulaOfOrientation =>
        Model
            .Fields.OfType<FormulaField>()
            .Any(other => other.DependsOn.HasFlag(Dependence.Orientation) || other is FormulaDipole { DependsOnPosition: true });

    /// <summary>The noise is that of the temperature, and nothing else is random.</summary>
    private bool IsThermal => Model is { Tumbling: null, TranslationNoise: 1, RotationNoise: 1 };

    /// <summary>A field that is not known here may turn the particle in any way, so it gets no credit.</summary>
    private bool HasOtherField =>
        Model.Fields.Any(other => other is not (Dipole or PointForce or HarmonicTrap or LinearFlow or Wall));

    private bool FeelsLabTorque => Model.Dimensions == 3 && !Model.External.Torque.IsZero;

    /// <summary>The arm of a lone aligning field, if nothing else turns it and the spin about it changes nothing.</summary>
    private Vec3? AlignedAxis
    {
        get
        {
            if (
                aligners is not [var (arm, _)]
                || !IsThermal
                || isCoupled
                || HasWallOfOrientation
                || HasOtherField
                || Gradient is not null
                || !Model.External.Torque.IsZero
                || !Model.Drive.Torque.IsAlong(arm)
            )
            {
                return null;
            }

            List<Vec3> across = Directions.Across([arm.Normalized()], Model.Dimensions);
            bool isUniaxial = Model.Drive.Force.IsAlong(arm) && IsIsotropic(0, across) && IsIsotropic(3, across);
            return Model.Dimensions == 2 || isUniaxial ? arm.Normalized() : null;
        }
    }

    /// <summary>
    /// Rotational diffusion erases the start. A field of ξ kT does it at about (ξ − 1) D_R, once a particle that starts against
    /// it has turned over. Flows and coupled loads can leave several stable orientations, so they get no such credit.
    /// </summary>
    public Relaxation Turning(double relaxationTimes)
    {
        var diffusing = new Relaxation(
            Free?.Tumbles == true ? "tumbling" : "rotational diffusion",
            IgnoresOrientation || Free is null ? 0 : relaxationTimes / (Slowdown.Rotation * Free.SlowestRate)
        );
        double strength = AlignedAxis is null ? 0 : aligners[0].Arm.Length * aligners[0].Pull.Length / Model.ThermalEnergy;
        if (strength <= 1)
        {
            return diffusing;
        }

        double rate = (strength - 1) * Model.ThermalEnergy * (Model.Dimensions == 2 ? mobility[5, 5] : Least(3, 3));
        var aligning = new Relaxation("alignment with the field", (relaxationTimes + Math.Log(strength)) / rate);
        return aligning.Duration < diffusing.Duration ? aligning : diffusing;
    }

    /// <summary>Whether the flow has a component along a direction anywhere.</summary>
    public bool FlowsAlong(Vec3 direction) =>
        Gradient is not null
        && Vec3.From(Gradient.Transposed().Times(direction.ToArray())).Length > Directions.Rounding * Gradient.BlockNorm(0, 0);

    private static bool IsCentredSphere(Outline outline) =>
        outline.Shape is SphereShape && outline.Frame.Center.Length <= Directions.Rounding * outline.Frame.Size;

    private double[,] Block(int first, int size) => SmallMatrix.Create(size, size, (i, j) => mobility[first + i, first + j]);

    private double Least(int first, int size) =>
        CreateMatrix.DenseOfArray(Block(first, size)).Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);

    /// <summary>Whether a diagonal block of the mobility only scales these directions, and all by the same factor.</summary>
    private bool IsIsotropic(int first, IReadOnlyList<Vec3> directions)
    {
        Vec3 Moved(Vec3 direction) => Vec3.From(Block(first, 3).Times(direction.ToArray()));
        double scale = Moved(directions[0]).Length;
        return directions.All(direction => (Moved(direction) - (scale * direction)).Length <= Directions.Rounding * scale);
    }
}
