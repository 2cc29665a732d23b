using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage;

/// <summary>
/// One drawn job and its exact answers. Families reckon in the particle's own units: its longest semi-axis, kT, and the
/// time 1/D_R of a sphere of that radius. <see cref="Length"/>, <see cref="Energy"/> and <see cref="Time"/> are these
/// in the job's units. A job at T = 0 keeps the units of the temperature that it would have had.
/// </summary>
internal sealed class Trial
{
    /// <summary>The default of time.samples, which no job sets.</summary>
    public const int Samples = 100;

    /// <summary>The decay times after which a start counts as forgotten. Under 4·10⁻⁴ of it is left.</summary>
    public const double Settling = 8;

    private const double ColdShare = 0.15,
        Boltzmann = 1.380649e-23;

    private readonly Random random;
    private readonly JsonObject job = [];
    private readonly List<Probe> probes = [];
    private readonly Dictionary<string, string> observables = [];

    /// <param name="name">Tells the trial from all others, and seeds it.</param>
    public Trial(string name)
    {
        Name = name;
        random = new Random((int)XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(name)));
        Dimensions = 2 + Index(2);
        (string units, double length, double boltzmann) = Index(3) switch
        {
            0 => ("reduced", 1, 1),
            1 => ("micro", 1, Boltzmann * 1e18),
            _ => ("SI", 1e-6, Boltzmann),
        };
        double temperature = units == "reduced" ? LogUniform(0.01, 3) : Uniform(277, 330);
        double viscosity = units == "reduced" ? LogUniform(0.3, 3) : LogUniform(1e-3, 0.5);
        Length = length * LogUniform(0.2, 20);
        Energy = boltzmann * temperature;
        Time = 8 * PI * viscosity * Pow(Length, 3) / Energy;
        Set("units", units);
        Set("fluid", new { temperature, viscosity });
        Set("ensemble.seed", random.Next());
    }

    public string Name { get; }

    public int Dimensions { get; set; }

    public double Length { get; }

    public double Energy { get; }

    public double Time { get; }

    public double Force => Energy / Length;

    public bool IsCold { get; private set; }

    /// <summary>kT in the particle's units.</summary>
    public double Noise => IsCold ? 0 : 1;

    /// <summary>The body axis along which a spheroid is long: z, or ∥ in the plane.</summary>
    public int LongAxis => Dimensions == 3 ? 2 : 0;

    public double End { get; private set; }

    public IReadOnlyList<Probe> Probes => probes;

    public int Index(int count) => random.Next(count);

    public bool Chance(double probability) => random.NextDouble() < probability;

    public double Uniform(double from, double to) => from + ((to - from) * random.NextDouble());

    public double LogUniform(double from, double to) => Exp(Uniform(Log(from), Log(to)));

    /// <summary>A rate over the rate of rotational diffusion.</summary>
    public double Peclet() => LogUniform(0.01, 1e6);

    /// <summary>The duration of a tenth of a turn to a thousand turns, at this rate or at D_R if that is faster.</summary>
    public double Turns(double rate) => 2 * PI * LogUniform(0.1, 1000) / Max(rate, Noise);

    public Vector Direction(int components) =>
        Vector.Build.Dense(components, _ => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)).Normalize(2);

    public double[] Axis(int axis, double length = 1) => [.. Enumerable.Range(0, Dimensions).Select(i => i == axis ? length : 0)];

    public IEnumerable<(int Sample, double Time)> Times() => Enumerable.Range(1, Samples).Select(i => (i, End * i / Samples));

    public void SometimesCool()
    {
        IsCold = Chance(ColdShare);
        if (IsCold)
        {
            Set("fluid.temperature", 0);
        }
    }

    public Spheroid Shape(double aspect)
    {
        double width = Length / aspect;
        Set(
            "particle",
            aspect == 1
                ? new { sphere = new { radius = Length } }
                : new { ellipsoid = new { semiAxes = new[] { width, width, Length } } }
        );
        return Spheroid.Of(aspect);
    }

    public void RunFor(double end)
    {
        End = end;
        Set("time.end", end * Time);
    }

    /// <summary>Runs before t = 0 until the start is forgotten, given a lower bound on the slowest rate.</summary>
    public void Equilibrate(double slowest) => Set("initial.equilibrate", Settling / slowest * Time);

    /// <summary>Draws the factor on the noise of translation or rotation.</summary>
    public double NoiseFactor(string motion, bool mayVanish)
    {
        double factor =
            Chance(0.4) ? 1
            : mayVanish && Chance(0.5) ? 0
            : LogUniform(0.5, 2);
        Set($"fluid.noise.{motion}", factor);
        return factor;
    }

    /// <summary>Starts the long axis at an angle from the lab axis along which it would lie by default.</summary>
    public void Tilt(double angle) => Set("initial", Dimensions == 2 ? new { angle } : new { euler = new[] { 0, angle, 0 } });

    public void Set(string key, object value)
    {
        string[] path = key.Split('.');
        JsonNode section = path[..^1].Aggregate((JsonNode)job, (parent, name) => parent[name] ??= new JsonObject());
        section[path[^1]] = JsonSerializer.SerializeToNode(value);
    }

    /// <param name="value">In the job's units.</param>
    public void Define(string parameter, double value) => Set($"parameters.{parameter}", value);

    /// <summary>Sets a vector, of which the plane takes the first two components.</summary>
    public void SetFormulas(string key, params string[] components) => Set(key, components[..Dimensions]);

    /// <summary>Sets one hard wall, built in or as the formula of the same gap.</summary>
    public void SetHardWall(string shape, object builtIn, string gap, string on = "center")
    {
        (string key, object value) = Chance(0.5) ? ("gap", gap) : (shape, builtIn);
        Set(
            "external.walls",
            new[]
            {
                new Dictionary<string, object>
                {
                    [key] = value,
                    ["hard"] = true,
                    ["on"] = on,
                },
            }
        );
    }

    /// <summary>Asks for histogram_formula, of one formula or of two.</summary>
    public void SetHistogram(object formula, object from, object to, int bins) =>
        Set(
            "statistics.histograms",
            new[]
            {
                new
                {
                    of = "formula",
                    formula,
                    from,
                    to,
                    bins,
                },
            }
        );

    public void Observe(string name, string formula)
    {
        observables.Add(name, formula);
        Set("statistics.observables", observables.Select(each => new { name = each.Key, formula = each.Value }));
    }

    /// <summary>Observes a formula whose mean is the same at every time.</summary>
    public void ExpectSteady(string name, string formula, double exact, double unit = 1)
    {
        Observe(name, formula);
        Expect($"average_{name}", 0, exact, unit);
        foreach ((int sample, _) in Times())
        {
            ExpectAt(sample, $"observable_{name}", 0, exact, unit);
        }
    }

    /// <param name="exact">In the particle's units, as is <paramref name="scale"/>.</param>
    /// <param name="unit">The dataset's unit among these, in the job's units.</param>
    public void Expect(string dataset, int entry, double exact, double unit = 1, double scale = 1) =>
        probes.Add(new Probe(dataset, entry, exact * unit, scale * unit));

    public void ExpectAt(int sample, string dataset, int entry, double exact, double unit = 1, double scale = 1) =>
        probes.Add(new Probe(dataset, entry, exact * unit, scale * unit) { Sample = sample });

    /// <summary>The place of an entry of Q, or of another matrix.</summary>
    public int Entry(int row, int column) => (row * Dimensions) + column;

    /// <summary>
    /// Draws the numbers that are scored, from as many datasets as there are, since those of one are correlated.
    /// Half of those with a time are at the last, where errors have had longest to grow.
    /// </summary>
    public HashSet<Probe> Choose(int count)
    {
        Probe[][] datasets = [.. probes.GroupBy(probe => probe.Dataset).Select(dataset => dataset.ToArray())];
        random.Shuffle(datasets);
        return [.. Enumerable.Range(0, count).Select(turn => ChooseFrom(datasets[turn % datasets.Length]))];
    }

    public string ToJson()
    {
        Set("dimensions", Dimensions);
        bool IsBuiltInAverage(Probe probe) => probe.Dataset.Split('_', 2) is ["average", var of] && !observables.ContainsKey(of);
        Set("statistics.averages", probes.Exists(IsBuiltInAverage));
        return job.ToJsonString();
    }

    private Probe ChooseFrom(Probe[] dataset)
    {
        Probe[] candidates = Chance(0.5) ? dataset : [.. dataset.Where(probe => probe.Sample is null or Samples)];
        return candidates[Index(candidates.Length)];
    }
}
