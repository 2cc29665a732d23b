using SpinningTop.Coverage.Theory;
using static SpinningTop.Coverage.Theory.PoseMoments;

namespace SpinningTop.Coverage.Families;

/// <summary>What the families share whose answers are <see cref="PoseMoments"/>.</summary>
internal static class LinearSwimmer
{
    /// <summary>Draws a drive whose speed and spin are of the order of a rate. Either may be absent.</summary>
    public static PoseMoments Draw(Trial trial, double aspect, double rate)
    {
        trial.SometimesCool();
        int dimensions = trial.Dimensions;
        Spheroid body = trial.Shape(aspect);
        var swimmer = new PoseMoments(dimensions, body, trial.Noise) { StartsAtRandom = trial.Chance(0.25) };
        trial.Set("initial.randomOrientation", swimmer.StartsAtRandom);
        if (trial.Chance(0.75))
        {
            swimmer.Velocity = trial.Direction(dimensions) * rate * trial.LogUniform(0.3, 30);
            trial.Set("drive.force", swimmer.Velocity / body.Translation(dimensions) * trial.Force);
        }

        if (trial.Chance(0.6))
        {
            swimmer.Spin = trial.Direction(swimmer.Spin.Count) * rate * trial.Uniform(0.2, 1);
            Vector torque = swimmer.Spin / body.Rotation(dimensions) * trial.Energy;
            trial.Set("drive.torque", dimensions == 2 ? torque[0] : torque);
        }

        return swimmer;
    }

    public static void StartOffCentre(Trial trial, PoseMoments swimmer)
    {
        swimmer.Start = trial.Direction(trial.Dimensions) * trial.LogUniform(0.1, 100);
        trial.Set("initial.position", swimmer.Start * trial.Length);
    }

    public static void Expect(Trial trial, PoseMoments swimmer, double rate)
    {
        LinearSystem moments = swimmer.Solve(trial.End);
        double least = Max(swimmer.Start.L2Norm(), swimmer.Velocity.L2Norm() * Min(trial.End, 1 / rate));
        double Reach(Vector state) => Max(least, Sqrt(Enumerable.Range(0, trial.Dimensions).Sum(i => state[Product(i, i)])));
        foreach ((int sample, _) in trial.Times())
        {
            Vector state = moments.AtSample[sample];
            ExpectPosition(trial, swimmer, sample, state, Reach(state));
            ExpectOrientation(trial, swimmer, sample, state);
        }

        Vector mean = moments.LateMean();
        ExpectAverages(trial, swimmer, mean, Reach(mean));
        Vector velocity = (moments.AtSample[^1] - moments.AtSample[Trial.Samples / 2]) / (trial.End / 2);
        double speed = Reach(moments.AtSample[^1]) / (trial.End / 2);
        for (int i = 0; i < trial.Dimensions; i++)
        {
            trial.Expect("average_velocity", i, velocity[swimmer.Mean(i)], trial.Length / trial.Time, speed);
        }
    }

    private static void ExpectPosition(Trial trial, PoseMoments swimmer, int sample, Vector state, double reach)
    {
        double area = trial.Length * trial.Length;
        double msd = swimmer.Start.Select((x, i) => state[Product(i, i)] - (2 * x * state[swimmer.Mean(i)]) + (x * x)).Sum();
        trial.ExpectAt(sample, "msd", 0, msd, area, reach * reach);
        for (int i = 0; i < trial.Dimensions; i++)
        {
            trial.ExpectAt(sample, "mean_position", i, state[swimmer.Mean(i)], trial.Length, reach);
            for (int j = 0; j <= i && (!trial.IsCold || swimmer.StartsAtRandom); j++)
            {
                double covariance = state[Product(i, j)] - (state[swimmer.Mean(i)] * state[swimmer.Mean(j)]);
                trial.ExpectAt(sample, "position_covariance", trial.Entry(i, j), covariance, area, reach * reach);
            }
        }
    }

    private static void ExpectOrientation(Trial trial, PoseMoments swimmer, int sample, Vector state)
    {
        foreach ((int i, int j) in Pairs(trial.Dimensions))
        {
            int q = swimmer.Q(i, j);
            trial.ExpectAt(sample, "mean_orientation", trial.Entry(i, j), state[swimmer.Mean(q)]);
            if (i == j && trial.Dimensions == 3 && !swimmer.StartsAtRandom)
            {
                trial.ExpectAt(sample, "orientation_correlation_p2", i, (1.5 * state[Product(q, q)]) - 0.5);
            }
        }
    }

    private static void ExpectAverages(Trial trial, PoseMoments swimmer, Vector mean, double reach)
    {
        foreach ((int i, int j) in Pairs(trial.Dimensions))
        {
            int entry = trial.Entry(i, j),
                q = swimmer.Q(i, j);
            trial.Expect("average_orientation", entry, mean[swimmer.Mean(q)]);
            trial.Expect("average_orientation_square", entry, mean[Product(q, q)]);
            trial.Expect("average_position_product", entry, mean[Product(i, j)], trial.Length * trial.Length, reach * reach);
        }

        for (int j = 0; j < trial.Dimensions; j++)
        {
            double inBody = Enumerable.Range(0, trial.Dimensions).Sum(i => mean[Product(i, swimmer.Q(i, j))]);
            trial.Expect("average_body_position", j, inBody, trial.Length, reach);
            trial.Expect("average_position", j, mean[swimmer.Mean(j)], trial.Length, reach);
        }
    }
}
