using System.ComponentModel;

namespace SpinningTop.Cluster;

/// <summary>A failure that another rank meets as well and prints, so that the user reads it once.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ReportedElsewhereException(Exception failure) : Exception(failure.Message, failure)
{
    public Exception Failure { get; } = failure;
}
