namespace SpinningTop.Coverage;

/// <summary>What a run gave for a probe.</summary>
internal sealed record Comparison(Probe Probe, double Value, double Error)
{
    public const double MissSigmas = 4.5;

    /// <summary>An error below this part of the value is rounding.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The part of the motion's scale by which a number without scatter may be off.</summary>
    public double Tolerance { get; init; } = 1e-4;

    public bool IsCold { get; init; }

    /// <summary>Whether it is among the few that were chosen before the run.</summary>
    public bool IsScored { get; init; }

    public bool IsWarned { get; init; }

    /// <summary>Whether the result says that few events stand behind it.</summary>
    public bool IsRare { get; init; }

    /// <summary>At T = 0 a random start scatters some numbers and leaves others all but alone.</summary>
    public bool HasScatter => Error > (IsCold ? Tolerance * Probe.Scale / MissSigmas : Rounding * Abs(Value));

    public bool IsWithinTwoSigma => Distance <= 2 * Error;

    /// <summary>A NaN misses too.</summary>
    public bool Misses => !(Distance <= (HasScatter ? MissSigmas * Error : Tolerance * Probe.Scale));

    private double Distance => Abs(Value - Probe.Exact);

    public override string ToString() =>
        $"{Probe.Dataset}[{(Probe.Sample is null ? "" : $"{Probe.Sample}, ")}{Probe.Entry}] = "
        + $"{Value:G9} ± {Error:G3}, exact {Probe.Exact:G9}: "
        + (HasScatter ? $"{Distance / Error:G3} σ" : $"{Distance / Probe.Scale:G3} of the scale");
}
