using System.Text;

namespace SpinningTop.Jobs.Tests.Fuzzing;

/// <summary>Sound formulas with every operator and kind of name between them. The lines define a, b and c.</summary>
internal static class FormulaSamples
{
    private static readonly string[] Texts =
    [
        "2.5\n-a^2 + 1e-3/a\n4*(1 + 0.5*sin(b*x - t))**-2\n",
        "pi/3\nsqrt(x^2 + y^2)\nif(b <= a, 4*kT*(b^-12 - b^-6), 0)\n",
        "max(1, 2, .5)\n(x > 0)*(y >= a) - (t != 2) + (a == 1) * (a < 3)\nmod(atan2(e1y, e1x) - angle0, 2*pi) + b/eta\n",
    ];

    public static IReadOnlyDictionary<string, byte[]> All { get; } =
        Texts.Index().ToDictionary(each => $"formulas {each.Index}", each => Encoding.UTF8.GetBytes(each.Item));
}
