using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Scouting;

namespace SpinningTop.Physics;

/// <summary>Everything physical about one point of a sweep: dg = g ∘ (f dt + √(2D) dW) and where it starts.</summary>
public sealed record Model(Particle Particle)
{
    /// <summary>kT.</summary>
    public double ThermalEnergy { get; init; }

    public double Viscosity { get; init; } = 1;

    /// <summary>Self-propulsion, constant in the body frame.</summary>
    public Wrench Drive { get; init; }

    /// <summary>Constant in the lab frame.</summary>
    public Wrench External { get; init; }

    /// <summary>Forces and torques that vary with the pose.</summary>
    public IReadOnlyList<Field> Fields { get; init; } = [];

    public Vec3 InitialPosition { get; init; }

    /// <summary>Null draws each trajectory's orientation uniformly.</summary>
    public Quat? InitialOrientation { get; init; } = Quat.Identity;

    /// <summary>The edges of the box about <see cref="InitialPosition"/> in which each start is uniform.</summary>
    internal Vec3 InitialSpread { get; init; }

    /// <summary>How long before t = 0 the trajectories start.</summary>
    internal double Equilibration { get; init; }

    /// <summary>The factor on the variance of the translational noise.</summary>
    internal double TranslationNoise { get; init; } = 1;

    /// <summary>The factor on the variance of the rotational noise.</summary>
    internal double RotationNoise { get; init; } = 1;

    internal Tumbling? Tumbling { get; init; }

    /// <summary>Whether anything diffuses.</summary>
    internal bool HasNoise => ThermalEnergy != 0 && (TranslationNoise != 0 || RotationNoise != 0);

    /// <summary>The indices of a six-vector whose noise is not switched off.</summary>
    internal IReadOnlyList<int> NoisyFreedoms =>
        TranslationNoise != 0 && RotationNoise != 0
            ? Particle.Freedoms
            : [.. Particle.Freedoms.Where(i => (i < 3 ? TranslationNoise : RotationNoise) != 0)];

    /// <summary>Whether all trajectories are at <see cref="InitialPosition"/> at t = 0.</summary>
    internal bool StartsAtOnePoint => InitialSpread.IsZero && Equilibration == 0;

    internal bool HasHardWall => Fields.Any(each => each is IWall { IsHard: true });

    internal NoSlip.NoSlipWall? NoSlipWall => Fields.Count == 0 ? null : Fields.OfType<NoSlip.NoSlipWall>().FirstOrDefault();

    /// <summary>The sum of the forces that are constant in the lab.</summary>
    internal Vec3 ConstantForce => Fields.OfType<PointForce>().Aggregate(External.Force, (sum, each) => sum + each.Force);

    /// <summary>How far rounding can put a start that lies on a hard wall behind it.</summary>
    internal double StartRounding => 1e-12 * (InitialPosition.Length + InitialSpread.Length + Particle.Size);

    /// <summary>Every formula that the motion depends on.</summary>
    internal IEnumerable<Formula> Formulas =>
        Fields.OfType<FormulaField>().SelectMany(each => each.Formulas).Concat(Tumbling is null ? [] : [Tumbling.Rate]);

    public int Dimensions => Particle.Dimensions;

    /// <summary>Nothing acts from outside and there are no tumbles, so the velocity in the body frame is constant.</summary>
    public bool IsFree => (Effects & (Effects.DependsOnPose | Effects.Tumbles)) == 0;

    /// <summary>Nothing is random, so one trajectory stands for all.</summary>
    public bool IsDeterministic => (Effects & Effects.Chance) == 0;

    /// <summary>
    /// What the parts declare. Fast paths and exact moments follow from this alone, so a new part must add its term.
    /// </summary>
    internal Effects Effects =>
        (HasNoise ? Effects.Chance : Effects.None)
        | (InitialOrientation is null || !InitialSpread.IsZero ? Effects.Chance : Effects.None)
        | (Tumbling is null ? Effects.None : Effects.Chance | Effects.Tumbles)
        | (Tumbling is { Rate.DependsOn: not Dependence.None } ? Effects.DependsOnPose : Effects.None)
        | (External.IsZero ? Effects.None : Effects.DependsOnPose)
        | (Fields.Count == 0 ? Effects.None : Effects.DependsOnPose);

    /// <summary>μ = H⁻¹/η in the body frame, 6×6. A no-slip wall lowers it.</summary>
    public double[,] Mobility() => Particle.InverseResistance.Times(1 / Viscosity);

    /// <summary>D = kT μ in the body frame, 6×6. Each noise is scaled by the root of its factor.</summary>
    public double[,] Diffusion()
    {
        double[,] thermal = Particle.InverseResistance.Times(ThermalEnergy / Viscosity);
        double[] blocks = [TranslationNoise, Math.Sqrt(TranslationNoise * RotationNoise), RotationNoise];
        return blocks is [1, 1, 1] ? thermal : SmallMatrix.Create(6, 6, (i, j) => thermal[i, j] * blocks[(i / 3) + (j / 3)]);
    }

    /// <summary>(v, ω) in the body frame that the drive alone gives.</summary>
    public double[] DriveVelocity() => Mobility().Times(Drive.ToArray());

    /// <summary>
    /// b = Σ D^RT_ij eᵢ × eⱼ in the body frame: the paper's ∇·D, which a scheme in Itô form must add to the velocity.
    /// </summary>
    public Vec3 ItoDrift()
    {
        double[,] d = Diffusion();
        return new(d[4, 2] - d[5, 1], d[5, 0] - d[3, 2], d[3, 1] - d[4, 0]);
    }

    /// <summary>
    /// A bound on the inverse of the shortest time over which the lab-frame velocity changes, by turning, by rotational
    /// diffusion or in a field. The error of a step depends on its length times this.
    /// </summary>
    /// <remarks>It leaves out formulas and tumbles, whose rates depend on the length of the run.</remarks>
    public double FastestRate()
    {
        double[,] mobility = Mobility();
        double turning =
            Vec3.From(mobility.Times(Drive.ToArray()).AsSpan(3)).Length
            + (mobility.BlockNorm(3, 0) * External.Force.Length)
            + (mobility.BlockNorm(3, 3) * External.Torque.Length);
        double rate = turning + (2 * ThermalEnergy * RotationNoise * (mobility[3, 3] + mobility[4, 4] + mobility[5, 5]));
        foreach (Field field in Fields)
        {
            rate += field.Rate(this);
        }

        return rate;
    }

    /// <summary>The same with the formulas and tumbles of a run that ends at this time.</summary>
    internal double FastestRate(double end) => FormulaSurvey.Of(this, end)?.Rate ?? FastestRate();

    /// <summary>The part of that which can turn the particle within a step.</summary>
    internal double TurningRate(double end) => FormulaSurvey.Of(this, end)?.TurningRate ?? FastestRate();
}
