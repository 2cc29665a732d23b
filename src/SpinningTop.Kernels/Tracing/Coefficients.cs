using System.Text;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Tracing;

/// <summary>Collects the numbers of a point, and hands out the terms that stand for them in a kernel.</summary>
/// <param name="precision">That of the step.</param>
/// <param name="dropsZeros">Whether a 0 is left out of the kernel. Lanes that hold different points cannot agree on that.</param>
internal sealed class Coefficients(Precision precision, bool dropsZeros) : ICoefficients<Term>
{
    private readonly List<double> values = [];
    private readonly StringBuilder pattern = new();

    public IReadOnlyList<double> Values => values;

    /// <summary>
    /// How they were grouped, and which were left out. Points that share this and their kinds of field share a kernel.
    /// </summary>
    public string Pattern => pattern.ToString();

    /// <summary>How far it has got.</summary>
    public (int Values, int Pattern) Mark
    {
        get => (values.Count, pattern.Length);
        set
        {
            values.RemoveRange(value.Values, values.Count - value.Values);
            pattern.Length = value.Pattern;
        }
    }

    public Term[] Of(double[] numbers, CoefficientKind kind = CoefficientKind.Rounded)
    {
        var terms = new Term[numbers.Length];
        for (int n = 0; n < terms.Length; n++)
        {
            bool isKept = numbers[n] != 0 || !dropsZeros || kind == CoefficientKind.Parameter;
            terms[n] = isKept
                ? Graph.Coefficient(values.Count, kind == CoefficientKind.Rounded ? precision : Precision.Double)
                : default;
            values.Add(numbers[n]);
            pattern.Append(isKept ? 'x' : '0');
        }

        pattern.Append(' ');
        return terms;
    }

    /// <summary>A whole number that shapes the kernel, such as the length of a loop.</summary>
    public int Shape(int number)
    {
        pattern.Append(number).Append(' ');
        return number;
    }
}
