using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Reading;

/// <summary>
/// The getters of real numbers, all of which can be swept or be formulas of constants. A key without a fallback is required.
/// The placeholder is NaN. Only the getters of formulas allow a dependence, and such a formula then reads as 0.
/// </summary>
internal sealed partial class JobSection
{
    /// <summary>The length of a list, or the rows of a table, that may be of any length but 0.</summary>
    public const int AnyLength = -1;

    /// <summary>Far beyond any quantity in SI units, and small enough that the product of three such numbers is finite.</summary>
    private const double Largest = 1e100;

    private const double SmallestPositive = 1e-100;

    public double Number(
        string key,
        double? fallback = null,
        Bound bound = Bound.Any,
        NumberUnit unit = default,
        Dependence allowed = Dependence.None
    )
    {
        JobNode? value = Take(key);
        double number = value is not null
            ? Entry(value, key, -1, -1, bound, unit, allowed)
            : fallback ?? Missing(key, allowed == Dependence.None ? "a number" : "a number or a formula");
        resolved?.Set(key, Recorded(value, number));
        return number;
    }

    public double? OptionalNumber(string key, Bound bound = Bound.Any, NumberUnit unit = default) =>
        Has(key) ? Number(key, null, bound, unit) : null;

    public double[] Numbers(
        string key,
        int length,
        double[]? fallback = null,
        Bound bound = Bound.Any,
        NumberUnit unit = default,
        Dependence allowed = Dependence.None
    )
    {
        JobNode? list = Take(key);
        var numbers = new double[
            length != AnyLength ? length
            : list is { Kind: NodeKind.List } ? list.Count
            : fallback?.Length ?? 0
        ];
        fallback?.CopyTo(numbers, 0);
        if (!Fits(list, key, numbers.Length, fallback is not null, length, 0))
        {
            Array.Fill(numbers, double.NaN);
            return numbers;
        }

        for (int at = 0; at < list?.Count; at++)
        {
            int i = IndexAt(list, at);
            numbers[i] = Entry(list[at], key, i, -1, bound, unit, allowed);
        }

        resolved?.Set(key, Recorded(list, JobNode.Of(numbers)));
        return numbers;
    }

    /// <summary>One number for each of the job's dimensions; in two, Z is 0.</summary>
    public Vec3 Vector(string key, Vec3? fallback = null, NumberUnit unit = default) =>
        Vec3.From(
            Numbers(key, Dimensions, fallback is { } v ? (Dimensions == 2 ? [v.X, v.Y] : v.ToArray()) : null, Bound.Any, unit)
        );

    /// <summary>
    /// A torque or an angular velocity: three numbers, or in two dimensions one, which lies along Z. The default is 0.
    /// </summary>
    public Vec3 AxialVector(string key, NumberUnit unit = default) =>
        Dimensions == 2 ? new Vec3(0, 0, Number(key, 0, Bound.Any, unit)) : Vector(key, default(Vec3), unit);

    /// <summary>A list of rows.</summary>
    public double[,] Table(
        string key,
        int rows,
        int columns,
        double[,]? fallback = null,
        NumberUnit unit = default,
        Dependence allowed = Dependence.None
    )
    {
        JobNode? list = Take(key);
        int count =
            rows != AnyLength ? rows
            : list is { Kind: NodeKind.List } ? list.Count
            : fallback?.GetLength(0) ?? 0;
        bool isPatched = fallback?.GetLength(0) == count,
            fits = Fits(list, key, count, isPatched, rows, columns);
        var table = new double[count, columns];
        for (int i = 0; i < count * columns; i++)
        {
            table[i / columns, i % columns] = fits && isPatched ? fallback![i / columns, i % columns] : double.NaN;
        }

        for (int at = 0; fits && at < list?.Count; at++)
        {
            JobNode row = list[at];
            int i = IndexAt(list, at);
            if ((row.Kind == NodeKind.List && row.Count == columns) || Fits(row, $"{key}.{i}", columns, isPatched, columns, 0))
            {
                for (int entry = 0; entry < row.Count; entry++)
                {
                    int j = IndexAt(row, entry);
                    table[i, j] = Entry(row[entry], key, i, j, Bound.Any, unit, allowed);
                }
            }
        }

        resolved?.Set(key, Recorded(list, JobNode.Of(table)));
        return table;
    }

    /// <summary>
    /// A list of numbers, of vectors or of matrices, each shaped like the first: the lengths, and the numbers row-major.
    /// </summary>
    public (int[] Shape, double[] Numbers) Block(string key)
    {
        JobNode? list = Take(key);
        List<int> shape = [];
        for (JobNode? first = list; first is { Kind: NodeKind.List, Count: > 0 } && shape.Count < 3; first = first[0])
        {
            shape.Add(first.Count);
        }

        if (shape.Count < 2)
        {
            double[] flat = Numbers(key, AnyLength);
            return ([flat.Length], flat);
        }

        List<double> numbers = [];
        JobNode Read(JobNode value, string path, int depth)
        {
            var copy = new JobNode(NodeKind.List);
            bool fits = Fits(value, path, shape[depth], false, shape[depth], depth + 1 < shape.Count ? shape[depth + 1] : 0);
            for (int at = 0; fits && at < value.Count; at++)
            {
                if (depth + 1 == shape.Count)
                {
                    numbers.Add(Entry(value[at], path, at, -1, Bound.Any, default));
                }

                copy.Add(
                    depth + 1 == shape.Count ? Recorded(value[at], numbers[^1]) : Read(value[at], $"{path}.{at}", depth + 1)
                );
            }

            return copy;
        }

        JobNode block = Read(list!, key, 0);
        resolved?.Set(key, block);
        return ([.. shape], [.. numbers]);
    }

    /// <summary>Refuses a sweep over a key that was read, such as one that the shape of the results depends on.</summary>
    public void Pin(string key)
    {
        if (IsSweptAt(key))
        {
            string how = node!.Find(key)!.IsFormula ? ", even through a formula" : "";
            Fault(key, $"cannot be swept{how}: it must be the same for every point. Run one job for each value.");
        }
    }

    private static int IndexAt(JobNode list, int at) => list.Kind == NodeKind.List ? at : JobNode.IndexOf(list.Keys[at]);

    /// <summary>
    /// Whether a value is a list of this many entries, or leaves to a fallback all that it does not set by index.
    /// </summary>
    private bool Fits(JobNode? list, string key, int count, bool hasFallback, int length, int columns)
    {
        if (list is null ? hasFallback : list.Kind == NodeKind.List && list.Count == count && count > 0)
        {
            return true;
        }

        string expected =
            $"a list of {(length == AnyLength ? "" : $"{length} ")}{(columns > 0 ? $"rows of {columns} " : "")}numbers";
        if (list is null)
        {
            Missing(key, expected);
        }
        else if (list.Slot >= 0)
        {
            Fault(key, list, $"is {expected}. Sweep one entry, as in {PathOf(key)}.0, or give whole lists as the values.");
        }
        else if (!list.IsPatch)
        {
            Fault(key, list, $"must be {expected}, but is {(list is { Kind: NodeKind.List, Count: 0 } ? "empty" : list)}.");
        }
        else if (count > 0 && list.Keys.FirstOrDefault(index => JobNode.IndexOf(index) >= count) is { } beyond)
        {
            Fault($"{key}.{beyond}", list.Find(beyond), $"there is no such entry; the indices run from 0 to {count - 1}.");
        }
        else if (hasFallback || list.Count == count)
        {
            return true;
        }
        else
        {
            Fault(key, list, $"has no default, so single entries can be set only once the job gives {expected}.");
        }

        return false;
    }

    private double Missing(string key, string expected)
    {
        Fault(key, $"is missing; give {expected}.");
        return double.NaN;
    }

    private double Entry(
        JobNode value,
        string key,
        int row,
        int column,
        Bound bound,
        NumberUnit unit,
        Dependence allowed = Dependence.None
    )
    {
        double number =
            value.IsFormula ? Evaluate(value, EntryKey(key, row, column), unit, allowed)
            : value.Slot >= 0 ? pass.Swept[value.Slot]
            : value.Number;
        if (value.IsFormula && (double.IsNaN(number) || pass.Scope.Known(value)!.Expression.DependsOn != Dependence.None))
        {
            return number;
        }

        // Adding 0 turns −0 into 0. They are the same physics, but their bits would select different random streams.
        number += 0.0;
        if (value.Slot >= 0 && pass.Record is { } record)
        {
            record.NoteSwept(PathOf(EntryKey(key, row, column)), value, unit);
        }

        string? demand =
            value.Kind != NodeKind.Number && !value.IsFormula ? "must be a number"
            : !double.IsFinite(number) ? "must be a finite number"
            : bound == Bound.Positive && number <= 0 ? "must be greater than 0"
            : bound == Bound.NonNegative && number < 0 ? "must not be negative"
            : Math.Abs(number) > Largest ? "must be at most 1e100 in size"
            : bound != Bound.Any && number is > 0 and < SmallestPositive ? "must not lie between 0 and 1e-100"
            : null;
        if (demand is null)
        {
            return number;
        }

        string found = value.IsFormula
            ? $"the formula {value} gives {number}"
            : $"is {(value.Slot >= 0 ? JobNode.Of(number) : value)}";
        Fault(EntryKey(key, row, column), value, $"{demand}, but {found}.");
        return double.NaN;
    }

    private static string EntryKey(string key, int row, int column) =>
        row < 0 ? key
        : column < 0 ? $"{key}.{row}"
        : $"{key}.{row}.{column}";
}
