using SpinningTop.EndToEnd.Tests.Support;
using SpinningTop.Storage;
using static SpinningTop.EndToEnd.Tests.Cluster.ClusterJobs;

namespace SpinningTop.EndToEnd.Tests.Cluster;

public sealed class FormulaJobTests(UnbrokenFormulaRun unbroken) : IClassFixture<UnbrokenFormulaRun>
{
    [Fact]
    public void Two_ranks_give_the_bits_of_one_thread()
    {
        using Workspace workspace = With(Formulas);

        new Layout("mpich", 2).Run(workspace, "job.json", "-o", Output).Succeeds();

        unbroken.AssertSameBits(workspace[Output]);
    }

    /// <summary>On a busy machine the signal can come too early or too late, so there are several attempts.</summary>
    [Fact]
    public void An_interrupt_during_equilibration_changes_no_bit_and_repeats_no_step() =>
        Assert.Contains(Enumerable.Range(0, 10), _ => ShareBeforeInterrupt() is > 0 and < 0.8);

    /// <summary>Interrupts a run, finishes it and checks the result. Returns the share of the steps in its first leg.</summary>
    private double ShareBeforeInterrupt()
    {
        using Workspace workspace = With(Formulas);
        using (RunningJob job = new Layout("local", 1).Start(workspace, "job.json", "-o", Output, "--checkpoint-every", "0.01"))
        {
            // The first checkpoint may come before the first step.
            job.WaitForWrite(workspace[Checkpoint]);
            job.WaitForWrite(workspace[Checkpoint]);
            job.Send(Signal.Interrupt);
            Assert.DoesNotContain("error: ", job.Finish().Error);
        }

        Layout.Local.Run(workspace, "job.json", "-o", Output).Succeeds();

        unbroken.AssertSameBits(workspace[Output]);
        using ResultFile result = ResultFile.Open(workspace[Output]);
        Assert.Equal(result.Job.TotalSteps, result.Legs.Sum(leg => leg.Steps));
        return (double)result.Legs[0].Steps / result.Job.TotalSteps;
    }
}
