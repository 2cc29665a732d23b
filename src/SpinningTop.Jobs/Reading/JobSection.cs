using SpinningTop.Physics;

namespace SpinningTop.Jobs.Reading;

/// <summary>
/// A section of a job, as its reader sees it. A reader is plain code that asks for values and builds an object; it runs once
/// for the job and again for each sweep point. Getters never throw: they report a fault and return a placeholder of the
/// right shape. A key that no reader asks for is unknown, so a reader asks for all of its keys before it gives up.
/// What a getter returns, default or not, goes into the resolved job.
/// </summary>
internal sealed partial class JobSection
{
    private readonly JobPass pass;
    private readonly JobSection? parent;
    private readonly string name;
    private readonly JobNode? node;
    private readonly JobNode? resolved;
    private int faults;

    /// <summary>The whole job.</summary>
    public JobSection(JobNode root, JobPass pass)
        : this(pass, null, "", root, pass.Record?.Resolved) { }

    private JobSection(JobPass pass, JobSection? parent, string name, JobNode? node, JobNode? resolved) =>
        (this.pass, this.parent, this.name, this.node, this.resolved) = (pass, parent, name, node, resolved);

    public UnitSystem Units => pass.Units;

    /// <summary>The job's: 2 or 3.</summary>
    public int Dimensions => pass.Dimensions;

    /// <summary>Null on every pass but the first.</summary>
    public JobRecord? Record => pass.Record;

    /// <summary>The dotted path, empty for the whole job.</summary>
    public string Path => parent?.PathOf(name) ?? "";

    /// <summary>
    /// Whether a fault was reported through this section or one opened from it. If so, its values may be placeholders.
    /// </summary>
    public bool HasFaults => faults > 0;

    /// <summary>
    /// Whether the job will be refused, so that a slow solve can be skipped. Ask only after asking for every key.
    /// </summary>
    public bool HasKnownFault =>
        pass.FaultCount > 0 || (pass.Record is { } record && UnknownKeys.In(Root.node!, record, unusedToo: false).Count > 0);

    /// <summary>Whether any number here is swept, also through a formula that was read. It looks at every value.</summary>
    public bool IsSwept => node is not null && HoldsSlot(node);

    private JobSection Root => parent?.Root ?? this;

    public bool Has(string key) => Look(key) is not null;

    /// <summary><see cref="IsSwept"/> for one key.</summary>
    public bool IsSweptAt(string key) => node?.Find(key) is { } value && HoldsSlot(value);

    /// <summary>Whether a key that takes a word or a number holds a word, as opposed to a formula.</summary>
    public bool HoldsWord(string key) =>
        Look(key) is { Kind: NodeKind.Text, Text: { } text }
        && text.Trim().All(char.IsLetter)
        && pass.Scope.Find(text.Trim()) is null;

    /// <summary>Whether a key holds this word, in any letter case.</summary>
    public bool IsWord(string key, string word) => string.Equals(Look(key)?.Text, word, StringComparison.OrdinalIgnoreCase);

    /// <summary>What a key holds; <see cref="NodeKind.Null"/> if it is absent.</summary>
    public NodeKind KindOf(string key) => Look(key) is { } value ? (value.IsPatch ? NodeKind.List : value.Kind) : NodeKind.Null;

    /// <summary>How deep lists are nested under a key: 0 for a number or nothing, 1 for a list, 2 for a table.</summary>
    public int Rank(string key)
    {
        int rank = 0;
        for (
            JobNode? value = Look(key);
            value is { Kind: NodeKind.List } or { IsPatch: true };
            value = value.Count > 0 ? value[0] : null
        )
        {
            rank++;
        }

        return rank;
    }

    /// <summary>The length of a list, or the rows of a table; otherwise 0.</summary>
    public int Length(string key) => Look(key) is { Kind: NodeKind.List } list ? list.Count : 0;

    /// <summary>
    /// The one of these keys that is present. Null if none is, which is a fault if one is required, or if several are.
    /// </summary>
    public string? OneOf(bool required, params ReadOnlySpan<string> keys)
    {
        string? found = null;
        int count = 0;
        foreach (string key in keys)
        {
            if (Has(key))
            {
                (found, count) = (key, count + 1);
            }
        }

        if (count > 1)
        {
            Fault(
                "",
                $"give only one of {Spelling.List([.. keys.ToArray().Where(Has)], "and")}. Setting a key to null removes it."
            );
        }
        else if (count == 0 && required)
        {
            Fault("", $"needs one of {Spelling.List(keys.ToArray())}.");
        }

        return count == 1 ? found : null;
    }

    /// <summary>A section within this one. An absent one reads as empty, so that its defaults apply.</summary>
    public JobSection Section(string key)
    {
        JobNode? value = Take(key);
        JobNode? record = resolved is null ? null : resolved.Find(key) ?? new JobNode(NodeKind.Section);
        resolved?.Set(key, record!);
        return Open(key, value, record);
    }

    public JobSection? OptionalSection(string key) => Has(key) ? Section(key) : null;

    /// <summary>A list of sections, empty if the key is absent.</summary>
    public IReadOnlyList<JobSection> Sections(string key)
    {
        JobNode? list = Take(key);
        if (list is not null && list.Kind != NodeKind.List && !(list.IsPatch && list.Keys[^1] == $"{list.Count - 1}"))
        {
            Fault(key, $"must be a list of sections, as in [{{ ... }}], but is {list}.");
            return [];
        }

        var sections = new JobSection[list?.Count ?? 0];
        JobNode? records = resolved is null || sections.Length == 0 ? null : new JobNode(NodeKind.List);
        for (int i = 0; i < sections.Length; i++)
        {
            records?.Add(new JobNode(NodeKind.Section));
            sections[i] = Open($"{key}.{i}", list![i], records?[i]);
        }

        if (records is not null)
        {
            resolved!.Set(key, records);
        }

        return sections;
    }

    /// <summary>
    /// Reports what is wrong and the remedy, as a sentence that follows the key. An empty key names this section.
    /// </summary>
    public void Fault(string key, string message) => Fault(key, key.Length == 0 ? node : node?.Find(key), message);

    /// <summary>Reports the faults of a file that a key names.</summary>
    public void Fault(string key, BadInputException failure)
    {
        foreach (string fault in failure.Faults)
        {
            Fault(key, fault);
        }
    }

    public void Warn(string key, string message) => pass.Add(new Diagnostic(PathOf(key), message, IsFault: false));

    /// <summary>Accepts a key without using it or recording it in the resolved job.</summary>
    public void Ignore(string key) => Take(key);

    /// <summary>
    /// The path that a key names, which is relative to the job; null if it is absent or at fault. The key is then removed,
    /// because a resolved job needs no other file: the reader must <see cref="Put"/> the contents in its place and read those.
    /// </summary>
    public string? TakeFile(string key)
    {
        if (Take(key) is not { } value)
        {
            return null;
        }

        if (value.Text is not { Length: > 0 } path || pass.Record?.Folder is not { } folder)
        {
            Fault(key, value.Text is { Length: > 0 } ? "a resolved job cannot name a file." : $"must be a path, but is {value}.");
            return null;
        }

        node!.Remove(key);
        return System.IO.Path.Combine(folder, path);
    }

    /// <summary>Writes a value into the job as if the user had, or with null removes one. Only the first pass may.</summary>
    public void Put(string key, JobNode? value)
    {
        if (resolved is null || node is null)
        {
            throw new InvalidOperationException(
                $"{PathOf(key)} can be set only in the first pass, and in a section that exists."
            );
        }

        Look(key);
        resolved.Remove(key);
        node.Set(key, value ?? new JobNode(NodeKind.Null));
    }

    private bool HoldsSlot(JobNode value)
    {
        for (int i = 0; i < value.Count; i++)
        {
            if (HoldsSlot(value[i]))
            {
                return true;
            }
        }

        return value.Slot >= 0 || pass.Scope.Known(value) is { IsSwept: true };
    }

    private JobSection Open(string key, JobNode? value, JobNode? record)
    {
        bool isSection = value is null || value.Kind == NodeKind.Section;
        var section = new JobSection(pass, this, key, isSection ? value : null, record);
        pass.Record?.KnownKeys.TryAdd(section.Path, []);
        if (!isSection)
        {
            section.Fault(
                "",
                value,
                value!.Slot >= 0 ? "is a section; sweep one of its numbers." : $"must be a section in braces, but is {value}."
            );
        }

        return section;
    }

    private string PathOf(string key) =>
        key.Length == 0 ? Path
        : parent is null ? key
        : $"{Path}.{key}";

    private void Fault(string key, JobNode? value, string message) => Fault(new Diagnostic(PathOf(key), message, value?.Origin));

    private void Fault(Diagnostic fault)
    {
        pass.Add(fault);
        for (JobSection? section = this; section is not null; section = section.parent)
        {
            section.faults++;
        }
    }

    private JobNode? Look(string key)
    {
        if (pass.Record is { } record)
        {
            record.KnownKeys.TryAdd(Path, []);
            if (record.KnownKeys[Path] is var known && !known.Contains(key))
            {
                known.Add(key);
            }
        }

        return node?.Find(key);
    }

    private JobNode? Take(string key)
    {
        JobNode? value = Look(key);
        if (value is not null && resolved is not null)
        {
            value.IsRead = true;
        }

        return value;
    }
}
