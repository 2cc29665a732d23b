using System.ComponentModel;
using System.Diagnostics;

namespace SpinningTop.Kernels;

/// <summary>Measures how fast this machine integrates a point.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Throughput
{
    /// <summary>Trajectory-steps a second on one thread, for work like this point's, leaving out compilation.</summary>
    /// <param name="simulation">The point.</param>
    /// <param name="width">The vector width.</param>
    /// <param name="duration">How long to measure.</param>
    /// <param name="alone">The job has no other deterministic points to fill the lanes with.</param>
    public static double Measure(Simulation simulation, SimdWidth width, TimeSpan duration, bool alone = false)
    {
        var engine = new Engine(width);
        engine.Run(new Trial(simulation, TimeSpan.FromMilliseconds(5), alone));
        var trial = new Trial(simulation, duration, alone);
        engine.Run(trial);
        return trial.Steps / trial.Seconds;
    }

    private sealed class Trial(Simulation simulation, TimeSpan duration, bool alone) : ILeafSource
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();
        private int held;

        /// <summary>Up to the last step. Pausing a leaf with many samples takes longer than the trial.</summary>
        public double Seconds { get; private set; }

        public long Steps { get; private set; }

        public bool ShouldPause => Steps > 0 && clock.Elapsed > duration;

        public LeafTask? Next() =>
            ShouldPause || (alone && held > 0) ? null : new LeafTask(held++, simulation, simulation.Tree.Leaves - 1);

        public void Advanced(long steps) => (Steps, Seconds) = (Steps + steps, clock.Elapsed.TotalSeconds);

        public void Finished(LeafTask task, Tally tally) => held--;

        public void Paused(LeafTask task, byte[] state) => held--;
    }
}
