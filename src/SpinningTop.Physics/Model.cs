using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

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

    public int Dimensions => Particle.Dimensions;

    /// <summary>Nothing acts from outside, so the velocity in the body frame is constant.</summary>
    public bool IsFree => (Effects & Effects.DependsOnPose) == 0;

    /// <summary>Nothing is random, so one trajectory stands for all.</summary>
    public bool IsDeterministic => (Effects & Effects.Chance) == 0;

    /// <summary>
    /// What the parts declare. Fast paths and exact moments follow from this alone, so a new part must add its term.
    /// </summary>
    internal Effects Effects =>
        (ThermalEnergy != 0 ? Effects.Chance : Effects.None)
        | (InitialOrientation is null ? Effects.Chance : Effects.None)
        | (External.IsZero ? Effects.None : Effects.DependsOnPose)
        | (Fields.Count == 0 ? Effects.None : Effects.DependsOnPose);

    /// <summary>μ = H⁻¹/η in the body frame, 6×6.</summary>
    public double[,] Mobility() => Particle.InverseResistance.Times(1 / Viscosity);

    /// <summary>D = kT μ in the body frame, 6×6.</summary>
    public double[,] Diffusion() => Particle.InverseResistance.Times(ThermalEnergy / Viscosity);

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
    public double FastestRate()
    {
        double[,] mobility = Mobility();
        double turning =
            Vec3.From(mobility.Times(Drive.ToArray()).AsSpan(3)).Length
            + (mobility.BlockNorm(3, 0) * External.Force.Length)
            + (mobility.BlockNorm(3, 3) * External.Torque.Length);
        double rate = turning + (2 * ThermalEnergy * (mobility[3, 3] + mobility[4, 4] + mobility[5, 5]));
        foreach (Field field in Fields)
        {
            rate += field.Rate(this);
        }

        return rate;
    }
}
