using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Formulas;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Sweeps;

/// <summary>
/// Reads a sweep entry that draws its values. A draw depends on the seed, the parameter and its index, and on nothing else.
/// </summary>
internal static class RandomValues
{
    private delegate void Draw(SplitMix random, Span<double> value);

    /// <param name="entry">The entry, which has the key "random".</param>
    /// <param name="parameter">Its path, in lower case.</param>
    /// <param name="given">What the job holds there, if anything.</param>
    public static ValueSequence Read(JobSection entry, string parameter, JobNode? given)
    {
        string kind = entry.Choice("random", null, "uniform", "normal", "direction", "orientation", "resistance");
        int[] shape = ShapeOf(parameter, given, entry.Dimensions);
        // csharpier-ignore
        Draw draw = kind switch
        {
            _ when entry.HasFaults => (_, _) => { }
            ,
            "uniform" => Uniform(entry),
            "normal" => Normal(entry),
            "direction" => Direction(entry, out shape),
            "orientation" => Orientation(entry, parameter, out shape),
            _ => Resistance(entry, parameter, out shape),
        };
        int? count = entry.Has("count") ? (int)entry.Integer("count", null, 1, JobLimits.Points) : null;
        ulong key = entry.Seed("seed");
        foreach (char letter in parameter)
        {
            key = SplitMix.Mix(key, (ulong)letter);
        }

        return new(shape, count, (index, _, value) => draw(new SplitMix(SplitMix.Mix(key, (ulong)index)), value))
        {
            IsRandom = true,
        };
    }

    /// <summary>That of the job's own value, or of the model's vectors where the job leaves them out.</summary>
    private static int[] ShapeOf(string parameter, JobNode? given, int dimensions) =>
        given is { Kind: NodeKind.List, Count: > 0 } ? (given[0].Count > 0 ? [given.Count, given[0].Count] : [given.Count])
        : given is { Kind: NodeKind.Number } || parameter.StartsWith(ParameterReader.Key, StringComparison.Ordinal) ? []
        : parameter[(parameter.LastIndexOf('.') + 1)..] switch
        {
            "force" or "position" or "moment" or "field" or "center" or "spread" or "velocity" => [dimensions],
            "torque" when dimensions == 3 => [3],
            "euler" or "semiaxes" => [3],
            _ => [],
        };

    private static Draw Each(Func<SplitMix, double> number) =>
        (random, value) =>
        {
            foreach (ref double component in value)
            {
                component = number(random);
            }
        };

    private static Draw Uniform(JobSection entry)
    {
        (double from, double to, bool isLog) = SweepEntry.ReadRange(entry);
        return Each(random => isLog ? random.LogUniform(from, to) : random.Uniform(from, to));
    }

    private static Draw Normal(JobSection entry)
    {
        double mean = entry.Number("mean", 0),
            deviation = entry.Number("deviation", 1, Bound.Positive);
        return Each(random => mean + (deviation * random.Normal()));
    }

    private static Draw Direction(JobSection entry, out int[] shape)
    {
        double length = entry.Number("length", 1, Bound.Positive);
        shape = [entry.Dimensions];
        return (random, value) =>
            (length * random.Rotation(value.Length).Rotate(Vec3.UnitX)).ToArray().AsSpan(0, value.Length).CopyTo(value);
    }

    private static Draw Orientation(JobSection entry, string parameter, out int[] shape)
    {
        bool isPlanar = entry.Dimensions == 2;
        Require(entry, parameter, isPlanar ? "initial.angle" : "initial.quaternion", "an orientation");
        shape = isPlanar ? [] : [4];
        return isPlanar
            ? Each(random => random.Uniform(-Math.PI, Math.PI))
            : (random, value) =>
            {
                (value[0], value[1], value[2], value[3]) = random.Rotation(3);
            };
    }

    private static Draw Resistance(JobSection entry, string parameter, out int[] shape)
    {
        var family = new RandomResistance(
            entry.Number("from", 0.5, Bound.Positive),
            entry.Number("to", 2, Bound.Positive),
            entry.Number("coupling", 0.8, Bound.NonNegative),
            entry.Number("length", 1, Bound.Positive)
        );
        if (family.Coupling >= 1)
        {
            entry.Fault(
                "coupling",
                $"must be below 1, where the matrix stops being positive definite, but is {family.Coupling}."
            );
        }

        if (parameter == SweepEntry.Planar && entry.Dimensions == 2)
        {
            shape = [6];
            return family.Planar;
        }

        Require(
            entry,
            parameter,
            "particle.resistance.matrix",
            "a resistance",
            entry.Dimensions == 2 ? $" or {SweepEntry.Planar}" : ""
        );
        shape = [6, 6];
        return family.Spatial;
    }

    private static void Require(JobSection entry, string parameter, string expected, string drawn, string alternative = "")
    {
        if (parameter != expected)
        {
            entry.Fault("parameter", $"must be {expected}{alternative} to draw {drawn} in {entry.Dimensions} dimensions.");
        }
    }
}
