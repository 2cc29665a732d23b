namespace SpinningTop.Coverage.Families;

/// <summary>
/// A passive sphere in a trap that swings along x and travels along y. Each coordinate is an Ornstein–Uhlenbeck process. Some
/// start in a box, or too shortly before t = 0 to have settled.
/// </summary>
internal static class MovingTrap
{
    public static void Draw(Trial trial)
    {
        trial.SometimesCool();
        int dimensions = trial.Dimensions;
        double mobility = trial.Shape(aspect: 1).Along,
            rate = trial.LogUniform(0.3, 1e4),
            thermal = Sqrt(mobility / rate),
            frequency = rate * trial.LogUniform(0.1, 30),
            amplitude = thermal * trial.LogUniform(0.3, 100),
            speed = rate * thermal * trial.LogUniform(0.1, 10);
        double box = trial.Chance(0.6) ? thermal * trial.LogUniform(1, 30) : 0,
            before = trial.Chance(0.6) ? trial.LogUniform(0.1, 5) / rate : 0;
        Vector start = trial.Direction(dimensions) * thermal * trial.LogUniform(0.3, 30);
        trial.Define("A", amplitude * trial.Length);
        trial.Define("omega", frequency / trial.Time);
        trial.Define("v", speed * trial.Length / trial.Time);
        trial.SetFormulas("external.trap.center", "A*sin(omega*t)", "v*t", "0");
        trial.Set("external.trap.stiffness", rate / mobility * trial.Force / trial.Length);
        trial.Set("initial.position", start * trial.Length);
        trial.Set("initial.spread", Enumerable.Repeat(box * trial.Length, dimensions));
        trial.Set("initial.equilibrate", before * trial.Time);
        trial.RunFor(trial.LogUniform(0.5, 30) / rate);

        Vector Settled(double time)
        {
            double lag = Atan(frequency / rate);
            double[] position = [amplitude * Cos(lag) * Sin((frequency * time) - lag), speed * (time - (1 / rate)), 0];
            return Vector.Build.Dense(position[..dimensions]);
        }

        Vector Mean(double time) => Settled(time) + ((start - Settled(-before)) * Exp(-rate * (before + time)));
        double Variance(double time) =>
            double.Lerp(trial.Noise * thermal * thermal, box * box / 12, Exp(-2 * rate * (before + time)));
        double reach = start.L2Norm() + amplitude + box + (speed * trial.End),
            area = trial.Length * trial.Length;
        foreach ((int sample, double time) in trial.Times())
        {
            double scatter = Variance(time) + (Variance(0) * (1 - (2 * Exp(-rate * time))));
            trial.ExpectAt(
                sample,
                "msd",
                0,
                Pow((Mean(time) - Mean(0)).L2Norm(), 2) + (dimensions * scatter),
                area,
                reach * reach
            );
            for (int i = 0; i < dimensions; i++)
            {
                trial.ExpectAt(sample, "mean_position", i, Mean(time)[i], trial.Length, reach);
                trial.ExpectAt(sample, "position_covariance", trial.Entry(i, i), Variance(time), area, reach * reach);
            }
        }
    }
}
