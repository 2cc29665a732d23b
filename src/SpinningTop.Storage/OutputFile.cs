using System.Text;
using SpinningTop.Jobs;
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

    private readonly Lazy<Job> job;

    private protected OutputFile(string path, Hdf5File file)
    {
        (Path, File) = (path, file);
        Records = new SealedRecords(file, file.Root.OpenGroup(SealedRecords.GroupName));
        JobJson = Encoding.UTF8.GetString(Records.Read("job"));
        using var reader = new BinaryReader(new MemoryStream(Records.Read("provenance")));
        Provenance = Provenance.Read(reader);
        Warnings = reader.ReadStrings();
        byte[] particles = Records.Read("particles");
        job = new Lazy<Job>(() => Resolve(particles));
    }

    public string Path { get; }

    /// <summary>The resolved job. Equal text means the same job.</summary>
    public string JobJson { get; }

    public Job Job => job.Value;

    public Provenance Provenance { get; }

    public IReadOnlyList<Leg> Legs => Provenance.Legs;

    public IReadOnlyList<string> Warnings { get; }

    private protected Hdf5File File { get; }

    private protected SealedRecords Records { get; }

    /// <summary>Opens a result or a part, and checks its structure. Data are checked as they are read.</summary>
    /// <param name="verify">Whether to check all the data at once as well, unless the file is large.</param>
    /// <exception cref="BadInputException">The file is missing, damaged, another program's or from a newer spintop.</exception>
    public static OutputFile OpenAny(string path, bool verify = false)
    {
        long bytes = CheckSignature(path);
        Hdf5File file = Hdf5File.Open(path, reason => new BadInputException(
            $"{path} is damaged: {reason}. Copy it again from where it was made, or run its job again."
        ));
        try
        {
            CheckOrigin(path, file.Root);
            OutputFile opened = file.Root.HasAttribute("parts") ? new PartFile(path, file) : new ResultFile(path, file);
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

    /// <summary>Reads all the data and compares them with their checksums.</summary>
    /// <exception cref="BadInputException">The file is damaged.</exception>
    public abstract void Verify();

    public void Dispose()
    {
        File.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Returns the length of the file.</summary>
    private static long CheckSignature(string path)
    {
        if (!System.IO.File.Exists(path))
        {
            throw new BadInputException(
                Directory.Exists(path) ? $"{path} is a folder, not a result file."
                : System.IO.File.Exists($"{path}.checkpoint") ? $"{path} is not finished. 'spintop show' says how far its run is."
                : $"{path} does not exist."
            );
        }

        ReadOnlySpan<byte> signature = [0x89, (byte)'H', (byte)'D', (byte)'F', (byte)'\r', (byte)'\n', 0x1a, (byte)'\n'];
        try
        {
            // Pipes and devices have no length either, and opening one could wait for ever.
            var info = new FileInfo(path);
            if ((info.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? info).Length == 0)
            {
                throw new BadInputException($"{path} is empty, not a spintop result.");
            }

            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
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

    private Job Resolve(byte[] particles)
    {
        try
        {
            return Job.FromResolved(JobJson, ParticleCache.Import(particles));
        }
        catch (BadInputException refusal)
        {
            throw new BadInputException([
                $"{Path} was made by spintop {Provenance.SpintopVersion} from a job that this version cannot read:",
                .. refusal.Faults,
            ]);
        }
    }
}
