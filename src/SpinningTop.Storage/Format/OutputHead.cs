using SpinningTop.Jobs;
using SpinningTop.Physics;

namespace SpinningTop.Storage.Format;

/// <summary>All that an output holds beside its numbers.</summary>
/// <param name="Particles">The exported particle cache.</param>
internal sealed record OutputHead(string JobJson, byte[] Particles, Provenance Provenance)
{
    public string Description { get; init; } = "";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<Source> Sources { get; init; } = [];

    /// <param name="path">Of the output, for the message.</param>
    public Job ResolveJob(string path)
    {
        try
        {
            Job job = Job.FromResolved(JobJson, ParticleCache.Import(Particles));
            job.Description = Description;
            return job;
        }
        catch (BadInputException refusal)
        {
            throw new BadInputException([
                $"{path} was made by spintop {Provenance.SpintopVersion} from a job that this version cannot read:",
                .. refusal.Faults,
            ]);
        }
    }
}
