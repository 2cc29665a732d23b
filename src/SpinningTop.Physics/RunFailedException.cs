namespace SpinningTop.Physics;

/// <summary>A failure that is no bug and no bad input, such as a full disk. The program prints the message and exits 1.</summary>
public sealed class RunFailedException(string message, Exception? cause = null) : Exception(message, cause);
