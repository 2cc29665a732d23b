using Microsoft.Win32.SafeHandles;
using SpinningTop.Cluster.Checkpoints;
using SpinningTop.Physics;

namespace SpinningTop.Cluster.Tests;

public sealed class OutputLockTests : ScratchFiles
{
    /// <summary>ENOSYS, as on Lustre mounted without flock.</summary>
    private const int Unsupported = 38;

    /// <summary>A holder that had to be watched with this beat would keep the test waiting for days.</summary>
    private const int EndlessBeat = 100_000_000;

    [Fact]
    public void The_kernel_keeps_a_second_holder_out_until_the_first_has_gone()
    {
        using (OutputLock.Take(Files))
        {
            Assert.Contains(
                $"process {Environment.ProcessId}",
                Assert.Throws<BadInputException>(() => OutputLock.Take(Files, 20)).Message
            );
        }

        Assert.False(File.Exists(Files.Lock));
        OutputLock.Take(Files).Dispose();
    }

    [Fact]
    public void Without_flock_a_beating_holder_keeps_its_lock()
    {
        using OutputLock first = OutputLock.Take(Files, 20, _ => Unsupported);

        Assert.Throws<BadInputException>(() => OutputLock.Take(Files, 2000, _ => Unsupported));
        first.Confirm();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Unsupported)]
    public void A_holder_on_another_node_that_no_longer_beats_is_replaced(int flockResult)
    {
        Leave(new("elsewhere", 1, Token: 5));

        using OutputLock taken = OutputLock.Take(Files, 20, _ => flockResult);

        taken.Confirm();
    }

    [Fact]
    public void A_lock_from_this_node_or_from_long_ago_is_taken_without_waiting()
    {
        Leave(new(Environment.MachineName, Environment.ProcessId, Token: 5));
        OutputLock.Take(Files, EndlessBeat).Dispose();

        Leave(new("elsewhere", 1, Token: 5));
        File.SetLastWriteTimeUtc(Files.Lock, DateTime.UtcNow.AddHours(-1));
        OutputLock.Take(Files, EndlessBeat).Dispose();
        Assert.False(File.Exists(Files.Lock));
    }

    [Fact]
    public void A_holder_that_was_replaced_finds_out_and_leaves_the_lock_alone()
    {
        OutputLock suspended = OutputLock.Take(Files, EndlessBeat, _ => 0);
        using OutputLock successor = OutputLock.Take(Files, 20, _ => Unsupported);

        Assert.Throws<RunFailedException>(suspended.Confirm);
        suspended.Dispose();
        successor.Confirm();
    }

    private void Leave(LockHolder holder)
    {
        using SafeFileHandle file = File.OpenHandle(Files.Lock, FileMode.Create, FileAccess.Write);
        holder.Write(file);
    }
}
