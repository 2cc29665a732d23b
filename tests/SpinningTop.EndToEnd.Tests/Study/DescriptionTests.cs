using SpinningTop.EndToEnd.Tests.Support;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Study;

public class DescriptionTests
{
    [Fact]
    public void A_description_outlasts_a_merge_and_does_not_make_another_job()
    {
        const string Note = "Å-sized rods, <b>2nd</b> try";
        using Workspace workspace = With(
            Small.Replace("\"particle\"", $"\"description\": \"{Note}\", \"particle\"", StringComparison.Ordinal)
        );
        workspace.Spintop("run", "job.json", "--part", "0/2", "-o", "a.h5").Succeeds();
        workspace.Spintop("run", "job.json", "--part", "1/2", "-o", "b.h5").Succeeds();

        workspace.Spintop("merge", "a.h5", "b.h5", "-o", Output).Succeeds();

        Assert.Contains(Note, workspace.Spintop("show", Output).Succeeds().Output);
        workspace.Python($"import h5py; assert h5py.File('{Output}').attrs['description'] == '{Note}'").Succeeds();
        Outcome again = workspace.Spintop("run", "job.json", "-o", Output, "--set", "description=other").Succeeds();
        Assert.Contains("already holds this job", again.Error);
    }
}
