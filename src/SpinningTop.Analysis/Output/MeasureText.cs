using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Output;

internal static class MeasureText
{
    public static string Text(this Measure measure) => NumberText.WithError(measure.Value, measure.Error ?? 0);

    public static string Unit(this Measure measure, UnitSystem units)
    {
        string label = units.Label(measure.Units.Length, measure.Units.Time);
        return measure.Name == HeightLaw.Product && label != "1" ? $"{label} {units.Temperature}" : label;
    }
}
