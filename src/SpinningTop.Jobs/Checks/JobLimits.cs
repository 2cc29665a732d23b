namespace SpinningTop.Jobs.Checks;

/// <summary>
/// The sizes past which a job is refused. Each is far above real use, and below where a count or an array would overflow.
/// </summary>
internal static class JobLimits
{
    public const int FileMegabytes = 32;
    public const int ValuesInFile = 2_000_000;

    /// <summary>Outside lists. The configuration library's time grows with the square of this.</summary>
    public const int KeysInFile = 1000;

    public const int Parameters = 200;

    /// <summary>In characters.</summary>
    public const int FormulaLength = 10_000;

    /// <summary>Of brackets.</summary>
    public const int FormulaDepth = 50;

    /// <summary>Of one formula with its parameters written out. The value of each lies on the stack.</summary>
    public const int FormulaOperations = 2000;

    /// <summary>
    /// The operations of a wall's gap times the beads. The kernel has code for each, and takes seconds to compile.
    /// </summary>
    public const int WallOperations = 5000;

    /// <summary>Each takes a table of up to 16 MB, which every rank, checkpoint and result holds.</summary>
    public const int ShapesNearWall = 24;

    public const int SweepEntries = 256;

    /// <summary>An HDF5 dataset has at most 32 dimensions.</summary>
    public const int Axes = 16;

    public const int Points = 10_000_000;
    public const int SweptValues = 50_000_000;
    public const int Samples = 1_000_000;
    public const int Keep = 1_000_000;

    /// <summary>Counts up to here are exact in a double.</summary>
    public const long Trajectories = 1_000_000_000_000_000;

    public const double StepsInTrajectory = 1e14;
    public const double Steps = 1e18;
    public const double PointBytes = 1e9;
    public const double ResultBytes = 1e12;

    /// <summary>
    /// The error of the mean squared displacement needs the fourth power of a distance, summed over the ensemble.
    /// </summary>
    public const double Distance = 1e70;
}
