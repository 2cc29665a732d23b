using SpinningTop.Physics;

namespace SpinningTop.Jobs.Reading;

/// <summary>What a number measures, as powers of the job's units. It labels the number's axis when it is swept.</summary>
/// <param name="Length">The power of the unit of length.</param>
/// <param name="Time">The power of the unit of time.</param>
/// <param name="Force">The power of the unit of force.</param>
internal readonly record struct NumberUnit(int Length = 0, int Time = 0, int Force = 0)
{
    public static NumberUnit Distance => new(Length: 1);

    public static NumberUnit Torque => new(Length: 1, Force: 1);

    public static NumberUnit Angle => new() { Special = _ => "rad" };

    public static NumberUnit Temperature => new() { Special = units => units.Temperature };

    public static NumberUnit Viscosity => new() { Special = units => units.Viscosity };

    /// <summary>For an array whose entries have no common unit, such as a 6×6 resistance matrix.</summary>
    public static NumberUnit Mixed => new() { Special = units => units.Metres is null ? "1" : "mixed" };

    private Func<UnitSystem, string>? Special { get; init; }

    public string Label(UnitSystem units) => Special?.Invoke(units) ?? units.Label(Length, Time, Force);
}

/// <summary>The sign that a number must have.</summary>
internal enum Bound
{
    Any,
    NonNegative,
    Positive,
}
