using System.Globalization;

namespace SpinningTop.Jobs.Reading;

internal enum NodeKind
{
    /// <summary>JSON's null, which stands for an absent key.</summary>
    Null,
    Number,
    Text,
    List,
    Section,
}

/// <summary>Where a value was written: a line of a file, or without a line an option, a variable or a sweep entry.</summary>
/// <param name="Name">As the user knows it.</param>
/// <param name="Line">From 1, or 0 if there is none.</param>
internal sealed record Origin(string Name, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{Name}, line {Line}" : Name;
}

/// <summary>A value of a job, with its origin. Keys ignore letter case. True and false are text.</summary>
internal sealed class JobNode
{
    private readonly List<string>? keys;
    private readonly List<JobNode>? children;

    public JobNode(NodeKind kind, Origin? origin = null)
    {
        (Kind, Origin) = (kind, origin);
        keys = kind == NodeKind.Section ? [] : null;
        children = kind is NodeKind.Section or NodeKind.List ? [] : null;
    }

    public NodeKind Kind { get; }

    public Origin? Origin { get; }

    public double Number { get; private init; }

    /// <summary>A text, or a number as it was written.</summary>
    public string? Text { get; private init; }

    /// <summary>In JSON, the text stands without quotes.</summary>
    public bool IsBare { get; private init; }

    /// <summary>Whether it is a text other than true and false. Where a number is asked for, that is a formula.</summary>
    public bool IsFormula => Kind == NodeKind.Text && Text is not ("true" or "false");

    /// <summary>For a swept number, its place among a point's values; else −1.</summary>
    public int Slot { get; private init; } = -1;

    /// <summary>Whether a reader has used this value.</summary>
    public bool IsRead { get; set; }

    public int Count => children?.Count ?? 0;

    public IReadOnlyList<string> Keys => keys ?? [];

    /// <summary>
    /// Single entries set by index, as in drive.force.2=3, over a list that only its reader's default can supply.
    /// </summary>
    public bool IsPatch => keys is { Count: > 0 } && keys.TrueForAll(key => IndexOf(key) >= 0);

    public JobNode this[int index] => children![index];

    public static JobNode Of(double number) => new(NodeKind.Number) { Number = number };

    /// <summary>A swept number, with its value at the first point.</summary>
    public static JobNode Swept(int slot, double first, Origin origin) =>
        new(NodeKind.Number, origin) { Slot = slot, Number = first };

    /// <summary>A number, true or false, in JSON's spelling.</summary>
    public static JobNode Bare(string text, Origin? origin = null) => Of(text, origin, bare: true);

    /// <summary>Text that spells a number is one, as in any configuration, and keeps its spelling for readers of text.</summary>
    public static JobNode Of(string text, Origin? origin = null, bool bare = false) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? new(NodeKind.Number, origin)
            {
                Number = number,
                Text = text,
                IsBare = bare,
            }
            : new(NodeKind.Text, origin) { Text = text, IsBare = bare };

    public static JobNode Of(ReadOnlySpan<double> numbers)
    {
        var list = new JobNode(NodeKind.List);
        foreach (double number in numbers)
        {
            list.Add(Of(number));
        }

        return list;
    }

    public static JobNode Of(double[,] table)
    {
        var list = new JobNode(NodeKind.List);
        for (int row = 0; row < table.GetLength(0); row++)
        {
            list.Add(new JobNode(NodeKind.List));
            for (int column = 0; column < table.GetLength(1); column++)
            {
                list[row].Add(Of(table[row, column]));
            }
        }

        return list;
    }

    /// <summary>The index that a key spells without leading zeros, or −1.</summary>
    public static int IndexOf(string key) =>
        key is not ['0', _, ..] && int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : -1;

    /// <summary>The value under a key of a section or an index of a list, or null if there is none.</summary>
    public JobNode? Find(string key) =>
        Position(key) is >= 0 and int at && children![at].Kind != NodeKind.Null ? children[at] : null;

    public bool Holds(string key) => Position(key) >= 0;

    public void Add(JobNode item) => children!.Add(item);

    /// <summary>Sets a key of a section, or an entry of a list up to one past its end. False if there is no such place.</summary>
    public bool Set(string key, JobNode value)
    {
        if (Position(key) is >= 0 and int at)
        {
            children![at] = value;
            return true;
        }

        if (Kind != NodeKind.Section && (Kind != NodeKind.List || IndexOf(key) != Count))
        {
            return false;
        }

        keys?.Add(key);
        children!.Add(value);
        return true;
    }

    public void Remove(string key)
    {
        if (Position(key) is >= 0 and int at)
        {
            keys?.RemoveAt(at);
            children!.RemoveAt(at);
        }
    }

    /// <summary>The value as a message names it.</summary>
    public override string ToString() =>
        Kind switch
        {
            NodeKind.Null => "null",
            NodeKind.List => $"a list of {Count}",
            NodeKind.Section => "a section in braces",
            _ when Text is null => Number.ToString(CultureInfo.InvariantCulture),
            _ => IsBare || Kind == NodeKind.Number ? Spelling.Excerpt(Text) : $"\"{Spelling.Excerpt(Text)}\"",
        };

    private int Position(string key)
    {
        if (keys is null)
        {
            return IndexOf(key) is int index && index < Count ? index : -1;
        }

        for (int at = 0; at < keys.Count; at++)
        {
            if (string.Equals(keys[at], key, StringComparison.OrdinalIgnoreCase))
            {
                return at;
            }
        }

        return -1;
    }
}
