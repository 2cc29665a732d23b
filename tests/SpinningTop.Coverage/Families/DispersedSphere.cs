using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>A passive sphere that spreads along x from a steady state. Its answers are a <see cref="Dispersion"/>.</summary>
internal static class DispersedSphere
{
    public static void DrawInSlit(Trial trial) => DrawInChannel(trial, isTube: false, isHard: false);

    public static void DrawInTube(Trial trial)
    {
        trial.Dimensions = 3;
        DrawInChannel(trial, isTube: true, isHard: false);
    }

    public static void DrawInHardChannel(Trial trial) =>
        DrawInChannel(trial, isTube: trial.Dimensions == 3 && trial.Chance(0.8), isHard: true);

    /// <summary>A ratchet's potential. It has one well in a period, so it relaxes at about q² D or faster.</summary>
    public static void DrawInLattice(Trial trial)
    {
        double diffusion = trial.Shape(aspect: 1).Along,
            q = trial.LogUniform(0.5, 10),
            height = trial.Uniform(0.3, 2),
            skew = trial.Uniform(-0.25, 0.25);
        trial.Define("q", q / trial.Length);
        trial.Define("height", height);
        trial.Define("skew", skew);
        trial.Set("external.potential", "height*kT*(sin(q*x) + skew*sin(2*q*x))");

        double Energy(double x) => height * (Sin(q * x) + (skew * Sin(2 * q * x)));
        Expect(trial, Dispersion.InLattice(diffusion, Energy, 2 * PI / q), 0.9 * q * q * diffusion);
        trial.ExpectSteady("well", "sin(q*x)", new Equilibrium(x => Exp(-Energy(x)), 0, 2 * PI / q).Mean(x => Sin(q * x)));
    }

    /// <summary>Poiseuille flow, which vanishes at the walls.</summary>
    private static void DrawInChannel(Trial trial, bool isTube, bool isHard)
    {
        double diffusion = trial.Shape(aspect: 1).Along,
            radius = trial.LogUniform(0.5, 5),
            speed = trial.LogUniform(10, 1000) * diffusion / radius;
        string square = isTube ? "(y^2 + z^2)" : "y^2";
        trial.Define("U", speed * trial.Length / trial.Time);
        trial.Define("R", radius * trial.Length);
        trial.SetFormulas("flow.velocity", $"U*(1 - {square}/R^2)", "0", "0");
        (Func<double, double> energy, double reach) = isHard
            ? SetHardWall(trial, isTube, radius)
            : SetSoftWall(trial, isTube, radius);

        double Weight(double s) => (isTube ? s : 1) * Exp(-energy(s));
        var exact = Dispersion.InChannel(diffusion, s => speed * (1 - Pow(s / radius, 2)), Weight, radius);
        if (isHard)
        {
            double mean = speed * (isTube ? 1.0 / 2 : 2.0 / 3),
                factor = isTube ? 1.0 / 48 : 2.0 / 105;
            exact = exact with { Velocity = mean, Diffusion = diffusion + (factor * Pow(mean * radius, 2) / diffusion) };
        }

        // The start and the flow are even, and between hard walls the slowest even mode has at least this rate.
        Expect(trial, exact, diffusion * Pow(PI / reach, 2));
        trial.ExpectSteady("across", $"{square}/R^2", new Equilibrium(Weight, 0, radius).Mean(s => Pow(s / radius, 2)));
    }

    private static (Func<double, double> Energy, double Reach) SetHardWall(Trial trial, bool isTube, double radius)
    {
        if (isTube)
        {
            trial.SetHardWall("tube", new { axis = trial.Axis(0), radius = "R" }, "R - sqrt(y^2 + z^2)");
        }
        else
        {
            trial.SetHardWall("slit", new { normal = trial.Axis(1), width = "2*R" }, "R - abs(y)");
        }

        return (_ => 0, radius);
    }

    /// <summary>A soft wall, built in or as a formula.</summary>
    /// <returns>Its energy at a distance from the middle, and the radius of a hard wall that would confine less.</returns>
    private static (Func<double, double> Energy, double Reach) SetSoftWall(Trial trial, bool isTube, double radius)
    {
        double range = radius * trial.Uniform(0.4, 0.7),
            stiffness = trial.Uniform(60, 100) / (range * range),
            edge = radius - range;
        (string Key, object Value) shape =
            trial.Chance(0.5) ? ("gap", isTube ? "R - sqrt(y^2 + z^2)" : "R - abs(y)")
            : isTube ? ("tube", new { axis = trial.Axis(0), radius = "R" })
            : ("slit", new { normal = trial.Axis(1), width = "2*R" });
        var wall = new Dictionary<string, object>
        {
            [shape.Key] = shape.Value,
            ["range"] = range * trial.Length,
            ["stiffness"] = stiffness * trial.Force / trial.Length,
        };
        trial.Set("external.walls", new[] { wall });
        return (s => stiffness * Pow(Max(0, s - edge), 2) / 2, edge + (2 / Sqrt(stiffness)));
    }

    private static void Expect(Trial trial, Dispersion exact, double slowest)
    {
        trial.Equilibrate(slowest);
        trial.RunFor(trial.LogUniform(1, 3) * Trial.Settling / slowest);
        trial.Define("V", exact.Velocity * trial.Length / trial.Time);
        trial.Observe("variance", "(x - x0 - V*t)^2");
        trial.Expect("average_velocity", 0, exact.Velocity, trial.Length / trial.Time);
        foreach ((int sample, double time) in trial.Times().Where(at => at.Time * slowest >= Trial.Settling))
        {
            trial.ExpectAt(sample, "observable_variance", 0, exact.VarianceAt(time), trial.Length * trial.Length);
        }
    }
}
