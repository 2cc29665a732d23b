namespace SpinningTop.Jobs.Reading;

/// <summary>Collects faults and warnings, and tells each once however many points or rows share it.</summary>
internal sealed class DiagnosticLog
{
    /// <summary>The point of a diagnostic that is about the whole job.</summary>
    public const long WholeJob = -1;

    private const int MostOfOneKind = 6;

    private readonly List<Entry> entries = [];
    private readonly Dictionary<string, Entry> byKey = [];

    public bool HasFaults { get; private set; }

    /// <summary>Points must come in rising order.</summary>
    public void Add(Diagnostic diagnostic, long point = WholeJob) => Add(new Entry(diagnostic, diagnostic.Kind, point));

    public void AddRange(IEnumerable<Diagnostic> diagnostics, long point = WholeJob)
    {
        foreach (Diagnostic diagnostic in diagnostics)
        {
            Add(diagnostic, point);
        }
    }

    /// <summary>Adds the log of later points.</summary>
    public void Absorb(DiagnosticLog later) => later.entries.ForEach(Add);

    /// <param name="faults">True for the faults, false for the warnings.</param>
    /// <param name="examined">How many points were read.</param>
    /// <param name="describe">Names a point.</param>
    public List<string> Lines(bool faults, long examined, Func<long, string> describe)
    {
        List<string> lines = [];
        foreach (
            IGrouping<string, Entry> kind in entries.Where(entry => entry.First.IsFault == faults).GroupBy(entry => entry.Kind)
        )
        {
            foreach (Entry entry in kind.Take(MostOfOneKind))
            {
                bool isGeneral = entry.Point == WholeJob || (entry.Points >= examined && !entry.Varies);
                string others =
                    entry.Points > 1 ? $", and likewise {entry.Points - 1:N0} more point{(entry.Points > 2 ? "s" : "")}" : "";
                lines.Add(isGeneral ? $"{entry.First}" : $"{entry.First} (At {describe(entry.Point)}{others}.)");
            }

            if (kind.Count() - MostOfOneKind is > 0 and int more)
            {
                lines[^1] += $" The same holds for {more:N0} more.";
            }
        }

        return lines;
    }

    private void Add(Entry entry)
    {
        HasFaults |= entry.First.IsFault;
        string key = $"{entry.First.Key} {entry.Kind}";

        // Two diagnostics of one pass that differ in their numbers, such as two lines of a bead file, are both news.
        if (byKey.TryGetValue(key, out Entry? known) && known.LastPoint == entry.Point)
        {
            key += known.First == entry.First ? "" : entry.First.ToString();
            known = byKey.GetValueOrDefault(key);
        }

        if (known is null)
        {
            entries.Add(byKey[key] = entry);
        }
        else if (known.LastPoint != entry.Point)
        {
            known.Points += entry.Points;
            known.LastPoint = entry.LastPoint;
            known.Varies |= entry.Varies || entry.First.Message != known.First.Message;
        }
    }

    private sealed class Entry(Diagnostic first, string kind, long point)
    {
        public Diagnostic First => first;

        public string Kind => kind;

        public long Point { get; } = point;

        public long LastPoint { get; set; } = point;

        public long Points { get; set; } = 1;

        public bool Varies { get; set; }
    }
}
