namespace SpinningTop.Kernels.Tallies;

/// <summary>A measured number and its standard error.</summary>
internal readonly record struct Estimate(double Value, double Error);
