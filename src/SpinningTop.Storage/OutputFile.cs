using SpinningTop.Jobs;
using SpinningTop.Jobs.Relations;
using SpinningTop.Physics;
using SpinningTop.Storage.Format;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage;

/// <summary>
/// A finished output of <c>spintop run</c>, open for reading: a <see cref="ResultFile"/> or a <see cref="PartFile"/>.
/// </summary>
public abstract class OutputFile : IDisposable
{
    internal const int FormatVersion = 1;

    /// <summary>Checking this much takes a fraction of a second.</summary>
    private const long VerifiedOnOpenBytes = 256L << 20;

    private readonly OutputHead head;
    private readonly Lazy<Job> job;
    private readonly IDisposable content;

    /// <param name="content">What it holds open.</param>
    /// <param name="resolved">The head's job, if that is at hand.</param>
    private protected OutputFile(string path, OutputHead head, IDisposable content, Job? resolved = null) =>
        (Path, this.head, this.content, job) = (path, head, content, new(() => resolved ?? head.ResolveJob(path)));

    public string Path { get; }

    /// <summary>The resolved job. Equal text means the same job.</summary>
    public string JobJson => head.JobJson;

    public Job Job => job.Value;

    public Provenance Provenance => head.Provenance;

    public IReadOnlyList<Leg> Legs => Provenance.Legs;

    public IReadOnlyList<string> Warnings => head.Warnings;

    /// <summary>The job's note for people, or empty.</summary>
    internal string Description => head.Description;

    /// <summary>The earlier results that were reused or pooled in this one.</summary>
    internal IReadOnlyList<Source> Sources => head.Sources;

    /// <summary>Its job then has the trajectories of all its sources, but a run of that job would give other numbers.</summary>
    internal bool IsPooled => Sources is [{ Use: SourceUse.Pooled }, ..];

    /// <summary>The runs behind it: those that it pools, or itself.</summary>
    internal IReadOnlyList<Source> Runs =>
        IsPooled ? Sources : [new(SourceUse.Pooled, Path, Job.PointCount, JobJson, Provenance)];

    internal IEnumerable<ulong> Seeds => Runs.Select(run => PooledJob.EnsembleOf(run.JobJson).Seed);

    /// <summary>Headings and texts, for people: the provenance and the sources.</summary>
    internal IEnumerable<KeyValuePair<string, string>> Origin =>
        Provenance
            .Lines()
            .Concat(Sources.Select(source => KeyValuePair.Create(source.UseName, source.Line)))
            .Concat(IsPooled ? [new("remake", Source.Recipe(Sources))] : []);

    /// <summary>Opens a result or a part, and checks its structure. Data are checked as they are read.</summary>
    /// <param name="verify">Whether to check all the data at once as well, unless the file is large.</param>
    /// <exception cref="BadInputException">The file is missing, damaged, another program's or from a newer spintop.</exception>
    public static OutputFile OpenAny(string path, bool verify = false)
    {
        if (path != TextFile.StandardStream)
        {
            return Open(path, path, verify);
        }

        // HDF5 reads no pipe. The copy lasts while it is open.
        using var copy = new FileStream(
            System.IO.Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.Write,
            FileShare.ReadWrite,
            0,
            FileOptions.DeleteOnClose
        );
        Console.OpenStandardInput().CopyTo(copy);
        return Open(copy.Name, TextFile.NameOf(path), verify);
    }

    /// <summary>Reads all the data and compares them with their checksums.</summary>
    /// <exception cref="BadInputException">The file is damaged.</exception>
    public abstract void Verify();

    public void Dispose()
    {
        content.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <param name="path">What the user calls it.</param>
    private static OutputFile Open(string place, string path, bool verify)
    {
        long bytes = CheckSignature(place, path);
        Hdf5File file = Hdf5File.Open(place, reason => new BadInputException(
            $"{path} is damaged: {reason}. Copy it again from where it was made, or run its job again."
        ));
        try
        {
            CheckOrigin(path, file.Root);
            var records = new SealedRecords(file, file.Root.OpenGroup(SealedRecords.GroupName));
            OutputFile opened = file.Root.HasAttribute("parts")
                ? new PartFile(path, file, records)
                : ResultFile.Of(path, file, records);
            if (verify && bytes <= VerifiedOnOpenBytes)
            {
                opened.Verify();
            }

            return opened;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Returns the length of the file.</summary>
    private static long CheckSignature(string place, string path)
    {
        if (!File.Exists(place))
        {
            throw new BadInputException(
                Directory.Exists(path) ? $"{path} is a folder, not a result file."
                : File.Exists($"{path}.checkpoint") ? $"{path} is not finished. 'spintop show' says how far its run is."
                : $"{path} does not exist."
            );
        }

        ReadOnlySpan<byte> signature = [0x89, (byte)'H', (byte)'D', (byte)'F', (byte)'\r', (byte)'\n', 0x1a, (byte)'\n'];
        try
        {
            // Pipes and devices have no length either, and opening one could wait for ever.
            var info = new FileInfo(place);
            if ((info.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? info).Length == 0)
            {
                throw new BadInputException($"{path} is empty, not a spintop result.");
            }

            using var stream = new FileStream(place, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            Span<byte> start = stackalloc byte[signature.Length];
            stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            return start.SequenceEqual(signature)
                ? stream.Length
                : throw new BadInputException(
                    $"{path} is not a spintop result: it does not begin as an HDF5 file. Give the output of 'spintop run'."
                );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path} cannot be read: {failure.Message}");
        }
    }

    private static void CheckOrigin(string path, Hdf5Group root)
    {
        long? version = root.IntegerAttribute("format_version");
        bool hasRecords = root.Has(SealedRecords.GroupName),
            hasAttributes = root.HasAttribute("spintop_version") && root.HasAttribute("job");
        // csharpier-ignore
        string? fault = (version, hasRecords, hasAttributes) switch
        {
            (_, false, false) => "is an HDF5 file, but not a spintop result. Give the output of 'spintop run'.",
            ( > FormatVersion, _, _) =>
                $"has format version {version}, and this spintop reads version {FormatVersion}. Use a newer spintop.",
            (FormatVersion, true, true) => null,
            _ => "is damaged: it is unfinished, or another program has rewritten it. Use the file as 'spintop run' left it.",
        };
        if (fault is not null)
        {
            throw new BadInputException($"{path} {fault}");
        }
    }
}
