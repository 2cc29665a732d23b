namespace SpinningTop.Benchmarks;

/// <summary>A row cannot be measured. Its group counts as a miss, and the others still run.</summary>
internal sealed class BenchException(string message) : Exception(message);
