using System.Buffers;
using CsCheck;
using SpinningTop.Cluster.Messages;
using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster.Tests;

public sealed class LedgerTests
{
    private static readonly Job Job = TestJob.Of(7001, [0.3], steps: 1);

    [Fact]
    public void Leaves_in_any_order_give_the_same_root()
    {
        Simulation point = Job.Point(0);
        byte[] expected = new Fragment(0, point.Tree.Depth, point.TotalSteps(), Engine.RunAll(point, SimdWidth.Best)).ToMessage();

        Gen.Shuffle(Leaves.Of(point).ToArray())
            .Check(messages =>
            {
                var ledger = new Ledger(Job.Layout.Size);
                Assert.All(messages[..^1], message => Assert.Null(ledger.Enter(message)));
                Assert.Equal(expected, ledger.Enter(messages[^1])!.ToMessage());
            });
    }

    [Fact]
    public void A_point_is_finished_by_its_result_and_then_takes_no_room()
    {
        Simulation point = Job.Point(0);
        LeafRange whole = LeafRange.OfPoints(0, 1);
        var ledger = new Ledger(Job.Layout.Size);
        ledger.Enter(new PausedLeaf(new(0, 5), BitConverter.GetBytes(30.0)).ToMessage());
        ledger.Enter(new PausedLeaf(new(0, 5), BitConverter.GetBytes(70.0)).ToMessage());
        Assert.Equal(70, ledger.Steps);
        Assert.Equal([whole], ledger.Gaps(whole));

        Leaves.Of(point).ForEach(message => ledger.Enter(message));
        Assert.Equal((point.TotalSteps(), false), (ledger.Steps, ledger.Completes(whole)));

        var batch = new ArrayBufferWriter<byte>();
        ResultBatch.Append(batch, 0, point.TotalSteps(), new double[Job.Layout.Size]);
        ledger.Enter(batch.WrittenSpan.ToArray());
        Assert.Equal((point.TotalSteps(), true), (ledger.Steps, ledger.Completes(whole)));
        Assert.Empty(ledger.Fragments());
        Assert.Empty(ledger.PausedLeaves());
    }

    /// <summary>Integrates each leaf of a point into a message of its own.</summary>
    private sealed class Leaves(Simulation point) : ILeafSource
    {
        private readonly List<byte[]> messages = [];

        public bool ShouldPause => false;

        public static List<byte[]> Of(Simulation point)
        {
            var leaves = new Leaves(point);
            new Engine(SimdWidth.Best).Run(leaves);
            return leaves.messages;
        }

        public LeafTask? Next() => messages.Count < point.Tree.Leaves ? new(0, point, messages.Count) : null;

        public void Advanced(long steps) { }

        public void Finished(LeafTask task, Tally tally) =>
            messages.Add(
                new Fragment(
                    0,
                    point.Tree.Depth,
                    Share.StepsOf(point.Tree, point.TotalSteps(), task.Leaf, task.Leaf + 1),
                    tally
                ).ToMessage()
            );

        public void Paused(LeafTask task, byte[] state) => Assert.Fail("No pause was asked for.");
    }
}
