using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Scouting;

/// <summary>
/// A rough trajectory that finds where the particle goes. It has few steps for a run of any length, so it takes them in short
/// walks, and leaps over the time between those. Its random numbers depend on its index alone.
/// </summary>
internal sealed class Scout
{
    private const int Walks = 4;

    /// <summary>The correction of a step, over the step.</summary>
    private const double LargestError = 0.6;

    private readonly Terrain terrain;
    private readonly Model model;
    private ulong random;
    private Spot spot;
    private double step;

    /// <summary>The least and the greatest velocity so far, along each axis, that was neither forced nor random.</summary>
    private (Vec3 Least, Vec3 Greatest)? carried;

    /// <param name="tries">How many steps it may try in each walk.</param>
    public Scout(Terrain terrain, int index, int tries)
    {
        (this.terrain, model, random) = (terrain, terrain.Model, (ulong)index);

        // The first two start near opposite corners of the spread.
        Vec3 share =
            index < 2 ? (index - 0.5) * new Vec3(0.97, 0.95, 0.93) : new(Uniform() - 0.5, Uniform() - 0.5, Uniform() - 0.5);
        Vec3 position = model.InitialPosition + Scaled(model.InitialSpread, share);
        Start = spot = new(terrain.Start, position, model.InitialOrientation ?? AnyOrientation());

        // Jobs often start on the tip of a cone, which is infinitely stiff.
        step = 0.5 / (terrain.Stiffness(spot.Moved(terrain.Aside)) + terrain.DiffusiveRate);
        for (int walk = 1; walk <= Walks && terrain.At(spot).IsFinite; walk++)
        {
            double until =
                walk == Walks ? terrain.End : terrain.Start + (terrain.Duration * (walk - (0.5 * Uniform())) / (Walks - 0.9));
            Walk(Math.Min(until, terrain.End), tries);
            if (spot.Time < until)
            {
                Leap(Math.Min(until, terrain.End));
            }
        }
    }

    public Spot Start { get; }

    /// <summary>Where its steps and leaps ended.</summary>
    public List<(Spot Spot, LocalMotion LocalMotion)> Path { get; } = [];

    /// <summary>Whether the swimming direction is forgotten in time.</summary>
    private bool Wanders => terrain.DiffusiveRate > 0 || model.Tumbling is not null;

    /// <summary>The standard deviation along one axis that diffusion and swimming bring in this time, without forces.</summary>
    public double Spread(double time)
    {
        double speed = Path.Count == 0 ? 0 : Path.Average(each => each.LocalMotion.Swim.Length),
            forgetting = terrain.DiffusiveRate * (model.Dimensions == 2 ? 0.5 : 1.0 / 3);
        if (model.Tumbling is { } tumbling)
        {
            forgetting += terrain.TumbleRate(spot) * (1 - (tumbling.Angle is { } angle ? PortableMath.SinCos(angle).Cos : 0));
        }

        double swum = Wanders || model.InitialOrientation is null ? speed * speed * time * Math.Min(time, 2 / forgetting) : 0;
        return Math.Sqrt((2 * terrain.GreatestDiffusion * time) + (swum / model.Dimensions));
    }

    private static Vec3 Scaled(Vec3 a, Vec3 b) => new(a.X * b.X, a.Y * b.Y, a.Z * b.Z);

    /// <summary>Heun's steps, each as long as the velocity stays about the same over it.</summary>
    private void Walk(double until, int tries)
    {
        LocalMotion here = terrain.At(spot);
        for (int n = 0; n < tries && spot.Time < until; n++)
        {
            double tumbles = terrain.TumbleRate(spot),
                longest = Math.Min(
                    terrain.Duration / (2 * tries),
                    1 / (here.Spin.Length + (terrain.DiffusiveRate / 2) + tumbles)
                );
            double h = double.MinNumber(step, Math.Min(longest, until - spot.Time));
            Vec3 move = (h * here.Velocity) + spot.Orientation.Rotate(Kick(2 * h * terrain.Diffusion)),
                turn = (h * here.Spin) + Kick(2 * h * terrain.RotationalDiffusion);
            Spot later = spot with { Time = spot.Time + h };
            LocalMotion there = terrain.At(terrain.Enclosure.Admit(later.Moved(move).Turned(turn), spot));
            double Error(in LocalMotion at) =>
                Math.Max(
                    (at.Velocity - here.Velocity).Length / (move.Length + (h * here.Swim.Length) + (1e-4 * terrain.Size)),
                    (at.Spin - here.Spin).Length / (turn.Length + 0.01)
                ) * (h / 2);
            double error = Error(there);
            if (error <= LargestError)
            {
                // A long step's correction can lead into an obstacle that the trial has missed.
                later = later
                    .Moved(move + (h / 2 * (there.Velocity - here.Velocity)))
                    .Turned(turn + (h / 2 * (there.Spin - here.Spin)));
                later = terrain.Enclosure.Admit(later, spot);
                error = Math.Max(error, Error(terrain.At(later)));
            }

            step = h * (double.IsNaN(error) ? 0.1 : Math.Clamp(0.6 * LargestError / error, 0.1, 4));
            if (error <= LargestError)
            {
                Arrive(Uniform() < h * tumbles ? later with { Orientation = AnyOrientation() } : later, ref here);
            }
        }
    }

    /// <summary>First with whatever has carried it one way all along, then with the force, then at random.</summary>
    private void Leap(double until)
    {
        double time = until - spot.Time;
        (Vec3 least, Vec3 greatest) = carried ?? default;
        double Steady(int axis) => Math.Max(0, least[axis]) + Math.Min(0, greatest[axis]);
        Spot later = terrain.Leap(spot with { Time = until }, time * new Vec3(Steady(0), Steady(1), Steady(2))).End;
        LocalMotion motion = terrain.At(later);
        later = motion.IsFinite ? terrain.Leap(later, time * motion.Forced).End : later;
        double spread = Spread(time);
        later = terrain.Leap(later, Kick(spread * spread * new Vec3(1, 1, model.Dimensions - 2))).End;
        Arrive(later, ref motion);
    }

    private void Arrive(Spot next, ref LocalMotion motion)
    {
        next = terrain.Enclosure.Admit(next, spot);
        if (terrain.At(next) is { IsFinite: true } found)
        {
            (spot, motion) = (next, found);
            Path.Add((spot, motion));
            Vec3 v = Wanders ? motion.Stream : motion.Stream + motion.Swim;
            (Vec3 least, Vec3 greatest) = carried ?? (v, v);
            carried = (Region.Least(least, v), Region.Greatest(greatest, v));
        }
    }

    private Vec3 Kick(Vec3 variances)
    {
        double One(double variance) => Math.Sqrt(12 * variance) * (Uniform() - 0.5);
        return new(One(variances.X), One(variances.Y), One(variances.Z));
    }

    private Quat AnyOrientation() =>
        model.Dimensions == 2 ? Quat.About(Vec3.UnitZ, Math.Tau * Uniform()) : Quat.FromUniform(Uniform(), Uniform(), Uniform());

    /// <summary>SplitMix64.</summary>
    private double Uniform()
    {
        ulong z = random += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return Math.ScaleB((z ^ (z >> 31)) >> 11, -53);
    }
}
