using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Cluster.Outputs;

/// <summary>Pours parts into one result, and joins the tallies of the points that they share.</summary>
internal sealed class PartJoint(Job job, ResultWriter writer)
{
    /// <summary>For each shared point that is not whole yet, the piece with the earliest numerics.</summary>
    private readonly Dictionary<long, Piece> earliest = [];
    private readonly double[] result = new double[job.Layout.Size];

    public Ledger Ledger { get; } = new(job.Layout.Size);

    public PointWarnings Warnings { get; } = new(job);

    public void Add(PartFile part)
    {
        try
        {
            using Stream content = part.OpenRead();
            foreach (StoredMessage message in PartContent.Read(content))
            {
                if (message.IsResults)
                {
                    AddResults(message.Upgraded(job), message.Numerics);
                }
                else
                {
                    AddFragment(message, part);
                }
            }
        }
        catch (InvalidDataException damage)
        {
            throw new BadInputException(
                $"{part.Path} {damage.Message}. Run part {part.Part}/{part.Parts} again with --overwrite."
            );
        }
    }

    private void AddResults(byte[] results, int numerics)
    {
        // Each of the parts that share a reused point holds all of it.
        foreach (long point in ResultBatch.Unpack(results, result).Where(point => !writer.Has(point)))
        {
            Warnings.Note(point, result, numerics);
            writer.Write(point, result);
        }

        Ledger.Enter(results);
    }

    private void AddFragment(StoredMessage fragment, PartFile part)
    {
        long point = fragment.Point;
        var piece = new Piece(part.Path, fragment.Numerics, fragment.ChangeFor(job, point));
        Piece other = earliest.GetValueOrDefault(point, piece);
        (Piece earlier, Piece later) = other.Numerics <= piece.Numerics ? (other, piece) : (piece, other);
        if (earlier.Change != later.Change)
        {
            throw new BadInputException(
                $"{earlier.Path} shares point {point} with {later.Path}, but is from an earlier spintop, "
                    + $"and {earlier.Change}. Run the earlier part again with --overwrite."
            );
        }

        earliest[point] = earlier;
        if (Ledger.Enter(fragment.Upgraded(job)) is { } root)
        {
            AddResults(ResultBatch.Of(job, root, earlier.Numerics), earlier.Numerics);
            earliest.Remove(point);
        }
    }

    /// <param name="Change">What this version does differently for the point, or null.</param>
    private sealed record Piece(string Path, int Numerics, string? Change);
}
