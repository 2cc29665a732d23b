using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Statistics;

/// <summary>What a <see cref="FirstPassage"/> waits for: the surface on which a height is 0.</summary>
internal abstract record Target
{
    public abstract double Height(in Snapshot snapshot);

    /// <summary>The coefficient with which the height diffuses, given the 6×6 D of the body frame.</summary>
    public abstract double Diffusion(in Snapshot snapshot, double[,] diffusion);

    /// <summary>A bound on <see cref="Diffusion"/>.</summary>
    public virtual double LargestDiffusion(double[,] diffusion) => diffusion.BlockNorm(0, 0);

    /// <summary>The height at t = 0, or null if the trajectories may differ in it.</summary>
    public virtual double? StartingHeight(Model model) => model.StartsAtOnePoint ? Height(Snapshot.Initial(model)) : null;

    /// <summary>That of the reference point along a direction in the lab.</summary>
    private protected static double DiffusionAlong(Vec3 direction, Quat orientation, double[,] diffusion)
    {
        Vec3 body = orientation.Inverse().Rotate(direction.IsZero ? Vec3.UnitX : direction.Normalized());
        double sum = 0;
        for (int i = 0; i < 3; i++)
        {
            sum += body[i] * body.Dot(new(diffusion[i, 0], diffusion[i, 1], diffusion[i, 2]));
        }

        return sum;
    }
}

internal sealed record PlaneTarget(Vec3 Point, Vec3 Normal) : Target
{
    public override double Height(in Snapshot snapshot) => Normal.Dot(snapshot.Pose.Position - Point);

    public override double Diffusion(in Snapshot snapshot, double[,] diffusion) =>
        DiffusionAlong(Normal, snapshot.Pose.Orientation, diffusion);
}

internal sealed record SphereTarget(Vec3 Center, double Radius) : Target
{
    public override double Height(in Snapshot snapshot) => (snapshot.Pose.Position - Center).Length - Radius;

    public override double Diffusion(in Snapshot snapshot, double[,] diffusion) =>
        DiffusionAlong(snapshot.Pose.Position - Center, snapshot.Pose.Orientation, diffusion);

    /// <summary>About how fast the drive, the forces and a flow move the particle near the sphere. Walls only stop it.</summary>
    public double SpeedNear(Model model, double end)
    {
        double mobility = model.Mobility().BlockNorm(0, 0);
        return Vec3.From(model.DriveVelocity()).Length
            + (mobility * model.External.Force.Length)
            + model.Fields.Sum(field =>
                field switch
                {
                    Wall or FormulaWall => 0,
                    PointForce weight => mobility * weight.Force.Length,
                    HarmonicTrap trap => mobility * trap.Stiffness.Length * ((Center - trap.Center).Length + Radius),
                    LinearFlow flow => Vec3.From(flow.Gradient.Times(Center.ToArray())).Length
                        + (flow.Gradient.BlockNorm(0, 0) * Radius),
                    _ => FastestOnSurface(model with { Drive = default, External = default, Fields = [field] }, end),
                }
            );
    }

    /// <summary>The greatest speed among some poses and times.</summary>
    private double FastestOnSurface(Model model, double end)
    {
        const int Trials = 8;
        Drift<Real> drift = Drift.Of(model);
        double fastest = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            double angle = Math.Tau * trial / Trials;
            Quat orientation =
                model.Dimensions == 2 ? Quat.About(Vec3.UnitZ, angle) : Quat.FromEuler(3 * angle, angle, 5 * angle);
            for (int n = 0; n < 2 * model.Dimensions; n++)
            {
                // Times in the ratio of squares do not all meet a periodic field in the same phase.
                Vec3 position = Center + ((n % 2 == 0 ? Radius : -Radius) * Vec3.Unit(n / 2));
                Velocity<Real> velocity = drift.At(State.Of(end * trial * trial / 53, position, orientation));
                Vec3 inLab = orientation.Rotate(Real.ToVec3(velocity.Body.Linear)) + Real.ToVec3(velocity.Stream);
                fastest = double.MaxNumber(fastest, inLab.Length);
            }
        }

        return fastest;
    }
}

/// <summary>The surface on which a formula changes sign. It may move, and may depend on the orientation.</summary>
internal sealed record FormulaTarget(Gauge Gauge) : Target
{
    public override double Height(in Snapshot snapshot) => Gauge.At(snapshot);

    public override double Diffusion(in Snapshot snapshot, double[,] diffusion) => Gauge.Diffusion(snapshot, diffusion);

    public override double LargestDiffusion(double[,] diffusion) => double.PositiveInfinity;

    public override double? StartingHeight(Model model)
    {
        bool seesOrientation = (Gauge.Formula.DependsOn & (Dependence.Orientation | Dependence.Start)) != 0;
        return model.StartsAtOnePoint && (model.InitialOrientation is not null || !seesOrientation)
            ? Gauge.Formula.At(Snapshot.Initial(model).State)
            : null;
    }
}
