using System.Runtime.ExceptionServices;

namespace SpinningTop.Cluster.Ranks;

/// <summary>Slow work of rank 0, done on a thread of its own so that the main thread can stay in touch with the other ranks.</summary>
internal sealed class Errand
{
    private ExceptionDispatchInfo? failure;
    private volatile bool isDone;

    /// <param name="bell">Rung when the work has ended.</param>
    public Errand(Action work, Doorbell bell) => new Thread(() => Do(work, bell)) { IsBackground = true, Name = "errand" }.Start();

    public bool IsDone => isDone;

    /// <summary>Throws what the work threw, if anything.</summary>
    public void Conclude() => failure?.Throw();

    private void Do(Action work, Doorbell bell)
    {
        try
        {
            work();
        }
        catch (Exception cause)
        {
            failure = ExceptionDispatchInfo.Capture(cause);
        }

        isDone = true;
        bell.Ring();
    }
}
