namespace SpinningTop.Physics;

/// <summary>A coherent set of units. Only Boltzmann's constant enters the equations; the rest are labels.</summary>
/// <param name="Metres">The unit of length in metres, or null where the units have no physical size.</param>
public sealed record UnitSystem(
    string Name,
    double Boltzmann,
    double? Metres,
    string Length,
    string Time,
    string Force,
    string Temperature,
    string Viscosity
)
{
    public static UnitSystem Reduced { get; } = new("reduced", 1, null, "1", "1", "1", "1", "1");

    /// <summary>The temperature is the paper's T′ = 2kT.</summary>
    public static UnitSystem Paper { get; } = new("paper", 0.5, null, "1", "1", "1", "1", "1");

    public static UnitSystem SI { get; } = new("SI", 1.380649e-23, 1, "m", "s", "N", "K", "Pa s");

    /// <summary>Coherent because 1 Pa·s = 1 pN·s/µm².</summary>
    public static UnitSystem Micro { get; } = new("micro", 1.380649e-5, 1e-6, "um", "s", "pN", "K", "Pa s");

    public static IReadOnlyList<UnitSystem> All { get; } = [Reduced, Paper, SI, Micro];

    /// <summary>The label of a product of powers of the base units, as UDUNITS writes it: "um2 s-1", or "1".</summary>
    public string Label(int length = 0, int time = 0, int force = 0)
    {
        string label = $"{Power(Force, force)}{Power(Length, length)}{Power(Time, time)}".TrimEnd();
        return label.Length == 0 ? "1" : label;
    }

    private static string Power(string unit, int power) =>
        power == 0 || unit == "1" ? ""
        : power == 1 ? $"{unit} "
        : $"{unit}{power} ";
}
