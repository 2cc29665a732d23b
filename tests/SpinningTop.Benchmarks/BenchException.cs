namespace SpinningTop.Benchmarks;

/// <summary>A row cannot be measured. Its group fails, and the others still run.</summary>
internal sealed class BenchException(string message) : Exception(message);
