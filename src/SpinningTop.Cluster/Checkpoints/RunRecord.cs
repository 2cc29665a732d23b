using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Outputs;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Checkpoints;

/// <summary>
/// A run's work so far, in memory and on the disk: its ledger, journal, checkpoint and growing output. For one thread at a time.
/// </summary>
internal sealed class RunRecord : IDisposable
{
    private readonly RunOutput claim;
    private readonly Part? part;
    private readonly Checkpoint? resumed;
    private readonly Journal journal;
    private readonly NumericsMarks journalMarks = new();
    private readonly PointWarnings warnings;
    private readonly double[] result;
    private readonly List<Source> sources = [];

    // The output is one of these two.
    private readonly ResultWriter? resultWriter;
    private readonly PartContent? partContent;

    private RunRecord(RunOutput claim, Job job, Part? part, Checkpoint? resumed)
    {
        (this.claim, Job, this.part, this.resumed) = (claim, job, part, resumed);
        Share = Share.Of(job, part);
        Ledger = new Ledger(job.Layout.Size);
        journal = new Journal(Paths.Journal, resumed?.Journal ?? new());
        if (resumed is null && claim.Lock.IsHeld)
        {
            // A killed run may have left one, which must not be taken for this run's.
            File.Delete(Paths.Journal);
        }

        (warnings, result) = (new PointWarnings(job), new double[job.Layout.Size]);
        if (part is null)
        {
            (resultWriter = ResultWriter.Create(Paths.Output, job)).Sources = sources;
            return;
        }

        var partWriter = PartWriter.Create(Paths.Output, job, part.Index, part.Count);
        (partWriter.Sources, partContent) = (sources, new(partWriter));
    }

    public Job Job { get; }

    public Share Share { get; }

    public Ledger Ledger { get; }

    public bool IsFresh => resumed is null;

    public bool IsWholeJob => part is null;

    /// <summary>The results from which this leg or an earlier one has copied points.</summary>
    public IReadOnlyList<Source> Sources => sources;

    public bool IsComplete => Ledger.Completes(Share.Range);

    /// <summary>What the finished points gave cause to say.</summary>
    public IReadOnlyList<string> Warnings => warnings.Lines();

    private OutputPaths Paths => claim.Paths;

    /// <summary>Starts the output, and fills it from the checkpoint if there is one.</summary>
    /// <param name="isCancelled">Ends the reading of a long journal with <see cref="OperationCanceledException"/>.</param>
    public static RunRecord Open(RunOutput claim, Job job, Part? part, Action<string> warn, Func<bool> isCancelled)
    {
        var record = new RunRecord(claim, job, part, claim.CheckpointFor(job, part, warn));
        try
        {
            record.Restore(warn, isCancelled);
            return record;
        }
        catch (InvalidDataException damage)
        {
            record.Dispose();
            claim.Reject(
                $"{claim.Paths.Journal}, which holds the finished points of {claim.Paths.Checkpoint}, {damage.Message}",
                warn
            );
            return new RunRecord(claim, job, part, resumed: null);
        }
        catch
        {
            record.Dispose();
            throw;
        }
    }

    public void Begin(Leg leg) =>
        journal.Label = () => JournalLabel.Of(Job, Legs(leg), isFirst: resumed?.Journal.Length is null or 0);

    /// <summary>Lets other commands see the points that are finished.</summary>
    public void Publish() => journal.Flush();

    /// <inheritdoc cref="Ledger.Enter"/>
    public Fragment? Enter(byte[] message)
    {
        // In this order the ledger and the journal agree whichever write fails, so that a checkpoint can still be tried.
        Fragment? root = Ledger.Enter(message);
        if (Message.KindOf(message) == MessageKind.Results)
        {
            journalMarks.Write(new(message), journal.Append);
            WriteOutput(new(message));
        }

        return root;
    }

    /// <summary>Names the source of the points that were just entered.</summary>
    public void Add(Source source)
    {
        sources.Add(source);
        journal.Append(Message.Of(MessageKind.Source, source.Write));
    }

    /// <summary>Lets <c>show</c> see how far the run is. Any thread may call this.</summary>
    public void Announce(double steps) => claim.Lock.Fraction = Fraction(steps);

    public double Fraction(double steps) => Share.Steps > 0 ? Math.Min(1, steps / Share.Steps) : 1;

    public void Checkpoint(Leg leg)
    {
        claim.Lock.Confirm();
        long points = Share.Range.EndPoint - Share.Range.From.Point;
        var checkpoint = new Checkpoint(
            Job.ResolvedJson,
            part,
            Job.Particles.Export(),
            Legs(leg),
            journal.Sync(),
            Ledger.FinishedPoints,
            points,
            Fraction(Ledger.Steps)
        );
        IEnumerable<byte[]> tallies = Ledger.Fragments().Select(fragment => fragment.ToMessage());
        checkpoint.Write(Paths.Checkpoint, tallies.Concat(Ledger.PausedLeaves().Select(leaf => leaf.ToMessage())));
    }

    /// <summary>
    /// The output gets its name before the checkpoint goes, so a kill in between leaves both and loses nothing.
    /// </summary>
    public void Complete(Leg leg)
    {
        claim.Lock.Confirm();
        string[] allWarnings = [.. Job.Warnings, .. Warnings];
        using (Progress.Begin("Bringing the output to the disk"))
        {
            resultWriter?.Complete(Legs(leg), allWarnings);
            partContent?.Complete(Ledger.Fragments(), Legs(leg), allWarnings);
        }

        journal.Dispose();
        Paths.DeleteCheckpoint();
    }

    /// <summary>After a write has failed: gives up the output, whose space may be enough for one more checkpoint.</summary>
    public void Salvage(Leg leg)
    {
        CloseOutput();
        try
        {
            Checkpoint(leg);
        }
        catch (Exception failure) when (failure is RunFailedException or BadInputException)
        {
            // The last good checkpoint stands, and the first failure is the one to report.
        }
    }

    public void Dispose()
    {
        CloseOutput();
        journal.Dispose();
        if (File.Exists(Paths.Journal) && !File.Exists(Paths.Checkpoint) && claim.Lock.IsHeld)
        {
            File.Delete(Paths.Journal);
        }
    }

    private List<Leg> Legs(Leg current) => [.. resumed?.Legs ?? [], current];

    private void WriteOutput(StoredMessage results)
    {
        foreach (long point in ResultBatch.Unpack(results.Upgraded(Job), result))
        {
            warnings.Note(point, result, results.Numerics);
            resultWriter?.Write(point, result);
        }

        partContent?.Write(results);
    }

    /// <summary>An output that is not complete leaves no file.</summary>
    private void CloseOutput()
    {
        resultWriter?.Dispose();
        partContent?.Dispose();
    }

    private void Restore(Action<string> warn, Func<bool> isCancelled)
    {
        byte[] Noted(byte[] frame)
        {
            sources.AddRange(Message.KindOf(frame) == MessageKind.Source ? [Source.Read(Message.Open(frame))] : []);
            return frame;
        }

        foreach (StoredMessage results in journalMarks.Read(journal.Replay().Select(Noted)))
        {
            if (isCancelled())
            {
                throw new OperationCanceledException();
            }

            Ledger.Enter(results.Upgraded(Job));
            WriteOutput(results);
        }

        if (resumed is not null)
        {
            RestoreUnfinished(resumed.NumericsVersion, warn);
        }
    }

    /// <summary>One point must not mix two numerics, so an unfinished one whose numerics have changed starts again.</summary>
    private void RestoreUnfinished(int numerics, Action<string> warn)
    {
        SortedDictionary<long, string> restarted = [];
        Checkpoints.Checkpoint.Read(Paths.Checkpoint, bytes =>
        {
            var message = new StoredMessage(bytes, numerics);
            if (message.ChangeFor(Job, message.Point) is { } change)
            {
                restarted[message.Point] = change;
            }
            else
            {
                Ledger.Enter(message.Upgraded(Job));
            }
        });
        foreach ((long point, string change) in restarted)
        {
            warn($"point {point} ({Job.Describe(point)}) starts again, because an earlier spintop began it and {change}.");
        }
    }
}
