using System.Globalization;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Particles.Files.Meshes;

/// <summary>Steps through the lines of a mesh and their words. A mesh may have millions, so none is copied.</summary>
/// <param name="text">With "\n" for line ends.</param>
/// <param name="areContinued">Whether a backslash at the end of a line joins it to the next.</param>
internal sealed class MeshLines(string text, bool areContinued = false) : IDisposable
{
    private readonly List<Range> words = [];
    private readonly Progress progress = Progress.Begin("Reading a mesh", text.Length);
    private int position,
        linesRead;

    /// <summary>From 1.</summary>
    public int Line { get; private set; }

    /// <summary>How many words the line has before any comment.</summary>
    public int Count => words.Count;

    public LeftOutLines LeftOut { get; } = new();

    /// <summary>Empty beyond the last word.</summary>
    public ReadOnlySpan<char> this[int word] => word < words.Count ? text.AsSpan(words[word]) : [];

    /// <summary>Moves to the next line that has words. False at the end.</summary>
    public bool MoveNext()
    {
        words.Clear();
        while (words.Count == 0 && position < text.Length)
        {
            Line = linesRead + 1;
            do
            {
                ReadLine();
            } while (areContinued && DropsBackslash() && position < text.Length);
        }

        return words.Count > 0;
    }

    public bool Is(int word, string keyword) => this[word].Equals(keyword, StringComparison.OrdinalIgnoreCase);

    public bool IsNumber(int word) => Parse(this[word]) is not null;

    /// <exception cref="BadInputException">The word is missing or no finite number.</exception>
    public double Number(int word) => Parse(this[word]) ?? throw Needs(word, "a finite number");

    /// <exception cref="BadInputException">The word is missing, negative or no whole number.</exception>
    public int Whole(int word) =>
        Number(word) is var number && double.IsInteger(number) && number is >= 0 and <= int.MaxValue
            ? (int)number
            : throw Needs(word, "a whole number that is not negative");

    public Vec3 Point(int firstWord) => new(Number(firstWord), Number(firstWord + 1), Number(firstWord + 2));

    /// <summary>Accepts the rest of the line if it is numbers, such as a colour or a normal.</summary>
    public void SkipNumbers(int firstWord)
    {
        for (int word = firstWord; word < Count; word++)
        {
            // Programs write NaN for a normal that they could not compute.
            _ = this[word].Contains("nan", StringComparison.OrdinalIgnoreCase) ? 0 : Number(word);
        }
    }

    public void LeaveOut(string reason) => LeftOut.Add(Line, reason);

    public string Quoted(int word) => $"'{Spelling.Excerpt(this[word].ToString())}'";

    public BadInputException Fault(string message) => new($"line {Line}: {message}");

    public void Dispose() => progress.Dispose();

    private static double? Parse(ReadOnlySpan<char> word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : TextRow.Parse(word.ToString());

    private BadInputException Needs(int word, string what) =>
        Fault($"column {word + 1} needs {what}, but has {(word < Count ? Quoted(word) : "nothing")}.");

    private void ReadLine()
    {
        int end = text.IndexOf('\n', position) is >= 0 and int found ? found : text.Length;
        linesRead++;
        for (int at = position; at < end; at++)
        {
            int start = at;
            while (at < end && !char.IsWhiteSpace(text[at]) && !BeginsComment(at, start))
            {
                at++;
            }

            if (at > start)
            {
                words.Add(start..at);
            }

            if (at < end && !char.IsWhiteSpace(text[at]))
            {
                if (words.Count == 0)
                {
                    LeftOut.Add(linesRead, "comment");
                }

                break;
            }
        }

        progress.Advance(end + 1 - position);
        position = end + 1;
    }

    /// <summary>Microsoft's C library writes 1.#INF and 1.#QNAN, which must not be read as 1 and a comment.</summary>
    private bool BeginsComment(int at, int wordStart) =>
        text[at] == '#'
            ? at == wordStart || text.AsSpan(at - 1) is not ['.', '#', 'I' or 'Q' or 'S', 'N', ..]
            : at == wordStart && text.AsSpan(at) is ['%' or '!' or ';', ..] or ['/', '/', ..];

    private bool DropsBackslash()
    {
        if (words.Count == 0 || this[words.Count - 1] is not [.., '\\'])
        {
            return false;
        }

        Range last = words[^1];
        words[^1] = last.Start..(last.End.Value - 1);
        words.RemoveRange(words.Count - 1, this[words.Count - 1].IsEmpty ? 1 : 0);
        return true;
    }
}
