using SpinningTop.Kernels.Results;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Comparisons;

/// <summary>The entries of a dataset that two results both have: those at the same times, bins and components.</summary>
/// <param name="Quantity">As the first result has it.</param>
/// <param name="Places">In each result's values for one point.</param>
internal sealed record SharedEntries(Quantity Quantity, (int First, int Second)[] Places)
{
    private const double SameCoordinate = 1e-9;

    /// <summary>The first result's times, and its entries from one to the next. A dataset without times has one.</summary>
    private readonly (int Count, int Stride) times = Quantity.Dimensions.SkipWhile(each => !IsTime(each)).ToArray()
        is [var time, .. var inner]
        ? (time.Length, inner.Aggregate(1, (stride, each) => stride * each.Length))
        : (1, 1);

    /// <summary>Null if the datasets are not the same thing, or share nothing but t = 0.</summary>
    public static SharedEntries? Of(Quantity first, Quantity second)
    {
        // The long name quotes an observable's formula and says what a histogram counts.
        if (
            first.LongName != second.LongName
            || !first.Dimensions.Select(each => each.Name).SequenceEqual(second.Dimensions.Select(each => each.Name))
        )
        {
            return null;
        }

        (int First, int Second)[] places = [(0, 0)];
        foreach ((Dimension own, Dimension other) in first.Dimensions.Zip(second.Dimensions))
        {
            List<(int First, int Second)> shared = Shared(own.Values, other.Values);
            bool areOtherBins = StoredHistogram.IsBins(own) && (shared.Count != own.Length || own.Length != other.Length);
            if (areOtherBins || (own.Name == "time" && shared.Count < 2))
            {
                return null;
            }

            places =
            [
                .. places.SelectMany(outer =>
                    shared.Select(inner =>
                        ((outer.First * own.Length) + inner.First, (outer.Second * other.Length) + inner.Second)
                    )
                ),
            ];
        }

        return places.Length > 0 ? new(first, places) : null;
    }

    /// <summary>Which of the first result's times an entry of it has.</summary>
    public int TimeOf(int place) => place / times.Stride % times.Count;

    /// <summary>The largest entry of either result at each time: a component that vanishes has the others' rounding.</summary>
    public double[] Sizes(Sample first, Sample second)
    {
        var sizes = new double[times.Count];
        foreach ((int i, int j) in Places)
        {
            sizes[TimeOf(i)] = double.MaxNumber(sizes[TimeOf(i)], double.MaxNumber(first.Size(i), second.Size(j)));
        }

        return sizes;
    }

    /// <summary>An entry of the first result in words, as in "time = 3, component = x".</summary>
    public string Describe(int place)
    {
        List<string> parts = [];
        foreach (Dimension dimension in Quantity.Dimensions.Reverse())
        {
            (place, int index) = Math.DivRem(place, dimension.Length);
            bool isAxis = dimension.Name is "component" or "component_2" or "body_axis" or "quaternion";
            string value = isAxis ? Components.Names([dimension])[index] : NumberText.Plain(dimension.Values[index]);
            parts.Insert(0, $"{dimension.Name} = {value}");
        }

        return string.Join(", ", parts);
    }

    private static bool IsTime(Dimension dimension) =>
        dimension.Name == "time" || dimension.Name.EndsWith("_time", StringComparison.Ordinal);

    /// <summary>Both lists rise.</summary>
    private static List<(int, int)> Shared(IReadOnlyList<double> own, IReadOnlyList<double> other)
    {
        List<(int, int)> shared = [];
        (int i, int j) = (0, 0);
        while (i < own.Count && j < other.Count)
        {
            if (Math.Abs(own[i] - other[j]) <= SameCoordinate * Math.Abs(own[i]))
            {
                shared.Add((i++, j++));
            }
            else
            {
                (i, j) = own[i] < other[j] ? (i + 1, j) : (i, j + 1);
            }
        }

        return shared;
    }
}
