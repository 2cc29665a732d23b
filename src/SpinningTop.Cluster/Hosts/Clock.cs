using System.Diagnostics;

namespace SpinningTop.Cluster.Hosts;

internal static class Clock
{
    /// <summary>Seconds since some fixed moment. Setting the date does not move it.</summary>
    public static double Now => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;
}
