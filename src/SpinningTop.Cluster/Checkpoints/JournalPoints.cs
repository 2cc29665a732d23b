using Microsoft.Win32.SafeHandles;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Outputs;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;
using SpinningTop.Storage.Format;
using SpinningTop.Storage.Posix;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>
/// The finished points of a run that is stopped or still going, read from its journal. It takes no lock and writes nothing.
/// </summary>
internal sealed class JournalPoints : IPointValues
{
    private readonly string path;
    private readonly FileStream stream;
    private readonly SortedDictionary<long, (Frame Frame, int Index)> places = [];
    private readonly PointWarnings warnings;
    private readonly Job job;
    private readonly double[] result;
    private (Frame Frame, ResultBatch Batch)? loaded;
    private long loadedPoint = -1;
    private double steps;

    private JournalPoints(string path, FileStream stream, Job job) =>
        (this.path, this.stream, this.job, warnings, result) = (path, stream, job, new(job), new double[job.Layout.Size]);

    public IReadOnlyList<long> Finished => field ??= [.. places.Keys];

    /// <summary>Null if no point is finished yet.</summary>
    /// <param name="state">How the run stands, as the end of a sentence.</param>
    /// <exception cref="BadInputException">The journal does not hold what the checkpoint vouches for.</exception>
    public static ResultFile? Open(OutputPaths paths, Checkpoint? checkpoint, string state)
    {
        // Opened by .NET, it would be locked.
        int descriptor = Libc.Open(paths.Journal, Libc.ReadOnly | Libc.CloseOnExec, 0);
        if (descriptor < 0)
        {
            return checkpoint?.Journal.Length > 0 && File.Exists(paths.Checkpoint)
                ? throw new BadInputException($"{paths.Journal}, which holds the finished points, is missing or cannot be read.")
                : null;
        }

        var stream = new FileStream(new SafeFileHandle(descriptor, ownsHandle: true), FileAccess.Read);
        ResultFile? file = null;
        try
        {
            return file = Scan(paths, stream, checkpoint, state);
        }
        catch (InvalidDataException damage)
        {
            throw new BadInputException($"{paths.Journal}, which holds the finished points, {damage.Message}.");
        }
        finally
        {
            (file is null ? stream : null)?.Dispose();
        }
    }

    public bool Has(string dataset) => job.Layout.Has(dataset);

    public double[] Read(string dataset, long point)
    {
        if (point != loadedPoint)
        {
            (Frame frame, int index) = places[point];
            loaded = loaded?.Frame == frame ? loaded : (frame, Load(frame));
            loaded!.Value.Batch.CopyResult(index, result);
            loadedPoint = point;
        }

        return job.Layout.Slice(result, dataset).ToArray();
    }

    /// <summary>Opening has checked it all.</summary>
    public void Verify() { }

    public void Dispose() => stream.Dispose();

    private static ResultFile? Scan(OutputPaths paths, FileStream stream, Checkpoint? checkpoint, string state)
    {
        OutputHead? head = checkpoint?.Head;
        JournalPoints? points = null;
        var frames = new FrameChain(stream);
        (long start, ulong seal) = (0, 0);
        foreach (StoredMessage results in new NumericsMarks().Read(Frames()))
        {
            points ??= head is null
                ? throw new InvalidDataException("has no checkpoint beside it")
                : new(paths.Journal, stream, head.ResolveJob(paths.Output));
            points.Add(new(start, seal, results.Numerics), results);
        }

        if (points is null)
        {
            return null;
        }

        Job job = points.job;
        string note =
            $"PARTIAL RESULT: only {points.places.Count:N0} of the {job.PointCount:N0} points are finished, and {state}";
        job.Description = head!.Description;
        head = head with
        {
            Warnings = [note, .. job.Warnings, .. points.warnings.Lines()],
            Provenance = head.Provenance with { Legs = points.Legs(head.Provenance.Legs, checkpoint) },
        };
        return new(paths.Output, head, job, points);

        // What lies beyond the checkpoint's mark is as good, up to a frame that is still being written.
        IEnumerable<byte[]> Frames()
        {
            JournalMark mark = checkpoint?.Journal ?? new();
            long end = Math.Max(stream.Length, mark.Length);
            using var progress = Progress.Begin("Reading the finished points", end);
            while (
                ((start, seal) = (stream.Position, frames.Seal)).start < end && TryRead(frames, start < mark.Length) is { } frame
            )
            {
                if (start < mark.Length && stream.Position >= mark.Length && frames.Seal != mark.Seal)
                {
                    throw new InvalidDataException("belongs to another checkpoint");
                }

                head = Message.KindOf(frame) == MessageKind.Label ? JournalLabel.Read(frame) : head;
                yield return frame;
                progress.Advance(stream.Position - start);
            }
        }
    }

    private static byte[]? TryRead(FrameChain frames, bool mustBeWhole)
    {
        try
        {
            return frames.Read();
        }
        catch (InvalidDataException) when (!mustBeWhole)
        {
            return null;
        }
    }

    private void Add(Frame frame, StoredMessage results)
    {
        var batch = new ResultBatch(results.Upgraded(job), result.Length);
        for (int index = 0; index < batch.Count; index++)
        {
            batch.CopyResult(index, result);
            places[batch.Point(index)] = (frame, index);
            steps += batch.Steps(index);
            warnings.Note(batch.Point(index), result, results.Numerics);
        }
    }

    /// <summary>A label has its leg as it began. Unless a checkpoint knows more, it lasted until the last point.</summary>
    private IReadOnlyList<Leg> Legs(IReadOnlyList<Leg> labelled, Checkpoint? checkpoint)
    {
        if (checkpoint?.Legs.Count >= labelled.Count)
        {
            return checkpoint.Legs;
        }

        (Leg[] earlier, Leg last, DateTime end) = (
            [.. labelled.SkipLast(1)],
            labelled[^1],
            File.GetLastWriteTimeUtc(stream.SafeFileHandle)
        );
        double own = Math.Max(0, steps - earlier.Sum(leg => leg.Steps));
        return [.. earlier, last with { FinishedUtc = end, Seconds = (end - last.StartedUtc).TotalSeconds, Steps = own }];
    }

    private ResultBatch Load(Frame frame)
    {
        try
        {
            stream.Position = frame.Start;
            return new(new StoredMessage(new FrameChain(stream, frame.Seal).Read(), frame.Numerics).Upgraded(job), result.Length);
        }
        catch (InvalidDataException)
        {
            throw new BadInputException($"{path} has changed while it was read, as when its run is continued. Try again.");
        }
    }

    /// <param name="Seal">The checksum of the frame before it.</param>
    private sealed record Frame(long Start, ulong Seal, int Numerics);
}
