using System.Globalization;

namespace SpinningTop.Jobs.Reading;

/// <summary>The getters of what cannot be swept. A key without a fallback is required.</summary>
internal sealed partial class JobSection
{
    /// <summary>A whole number, exact in all its digits; 1e6 is one. The placeholder is the least allowed.</summary>
    public long Integer(string key, long? fallback, long least, long most) => (long)Whole(key, fallback, least, most);

    /// <summary>A required list of small whole numbers. The placeholders are the least allowed.</summary>
    public long[] Integers(string key, int length, int least, int most)
    {
        double[] numbers = Numbers(key, length);
        Pin(key);
        bool Suits(double number) => double.IsInteger(number) && number >= least && number <= most;
        if (Array.FindIndex(numbers, number => !Suits(number) && !double.IsNaN(number)) is >= 0 and var wrong)
        {
            Fault($"{key}.{wrong}", $"must be a whole number from {least:N0} to {most:N0}, but is {numbers[wrong]}.");
        }

        return Array.ConvertAll(numbers, number => Suits(number) ? (long)number : least);
    }

    /// <summary>Any 64 bits, 0 by default. A negative number stands for its two's complement.</summary>
    public ulong Seed(string key)
    {
        decimal whole = Whole(key, 0, long.MinValue, ulong.MaxValue);
        ulong seed = whole < 0 ? unchecked((ulong)(long)whole) : (ulong)whole;
        resolved?.Set(key, JobNode.Bare(seed.ToString(CultureInfo.InvariantCulture)));
        return seed;
    }

    public bool Flag(string key, bool fallback = false)
    {
        bool flag = fallback;
        if (Setting(key) is { } value && !bool.TryParse(value.Text, out flag))
        {
            Fault(key, $"must be true or false, but is {value}.");
        }

        resolved?.Set(key, JobNode.Bare(flag ? "true" : "false"));
        return flag;
    }

    /// <summary>The placeholder is empty.</summary>
    public string Text(string key, string? fallback = null)
    {
        JobNode? value = Setting(key);
        string? text = value is null ? fallback : value.Text;
        if (text is null && !IsRefusedSweep(key))
        {
            Fault(key, value is null ? "is missing; give a text in quotes." : $"must be a text in quotes, but is {value}.");
        }

        resolved?.Set(key, JobNode.Of(text ?? ""));
        return text ?? "";
    }

    /// <summary>A list of texts, empty by default.</summary>
    public string[] Texts(string key)
    {
        JobNode list = Setting(key) ?? new JobNode(NodeKind.List);
        string?[] texts = [.. Enumerable.Range(0, list.Count).Select(at => list[at].Text)];
        if (list.Kind != NodeKind.List || texts.Contains(null))
        {
            Fault(key, "must be a list of texts in quotes, as in [\"a\", \"b\"].");
            return [];
        }

        resolved?.Set(key, list);
        return texts!;
    }

    /// <summary>
    /// One of the given words, in any letter case, as it is spelled there. The placeholder is the fallback or the first.
    /// </summary>
    public string Choice(string key, string? fallback, params ReadOnlySpan<string> choices)
    {
        JobNode? value = Setting(key);
        string? chosen = value is null ? fallback : null;
        foreach (string choice in choices)
        {
            chosen = string.Equals(choice, value?.Text?.Trim(), StringComparison.OrdinalIgnoreCase) ? choice : chosen;
        }

        if (chosen is null && !IsRefusedSweep(key))
        {
            string[] words = choices.ToArray();
            string hint = value?.Text is { } typed && Spelling.Nearest(typed, words) is { } near ? $" Did you mean {near}?" : "";
            Fault(
                key,
                value is null
                    ? $"is missing; give {Spelling.List(words)}."
                    : $"must be {Spelling.List(words)}, but is {value}.{hint}"
            );
        }

        chosen ??= fallback ?? choices[0];
        resolved?.Set(key, JobNode.Of(chosen));
        return chosen;
    }

    private decimal Whole(string key, decimal? fallback, decimal least, decimal most)
    {
        decimal whole = fallback ?? least;
        JobNode? value = Setting(key);
        if (value is null && fallback is null && !IsRefusedSweep(key))
        {
            Missing(key, "a whole number");
        }
        else if (value is not null)
        {
            // A decimal holds 64-bit integers exactly, which a double does not. It rounds 1e-40 to 0, hence the second test.
            bool isWhole =
                decimal.TryParse(value.Text ?? value.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out whole)
                && decimal.IsInteger(whole)
                && double.IsInteger(value.Number);
            if (!isWhole || whole < least || whole > most)
            {
                Fault(key, $"must be a whole number from {least:N0} to {most:N0}, but is {value}.");
                whole = least;
            }
        }

        resolved?.Set(key, JobNode.Bare(whole.ToString("0", CultureInfo.InvariantCulture)));
        return whole;
    }

    private bool IsRefusedSweep(string key) => node?.Find(key) is { Slot: >= 0 };

    private JobNode? Setting(string key)
    {
        JobNode? value = Take(key);
        if (value is not { Slot: >= 0 })
        {
            return value;
        }

        Pin(key);
        return null;
    }
}
