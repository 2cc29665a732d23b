namespace SpinningTop.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>Of compare, as of diff.</summary>
    public const int Different = 1;

    /// <summary>EX_TEMPFAIL of sysexits.h: stopped early with a checkpoint, and the same command continues.</summary>
    public const int Stopped = 75;
}
