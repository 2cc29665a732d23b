using CsCheck;

namespace SpinningTop.Physics.Tests;

public class PortableMathTests
{
    [Fact]
    public void Sine_and_cosine_agree_with_the_C_library() =>
        Gen.Double[-1000, 1000]
            .Check(
                angle =>
                {
                    (double sin, double cos) = PortableMath.SinCos(angle);
                    Assert.Equal(Math.Sin(angle), sin, 4e-16);
                    Assert.Equal(Math.Cos(angle), cos, 4e-16);
                },
                cases: 5000
            );

    [Fact]
    public void Exponential_and_logarithm_agree_with_the_C_library() =>
        Gen.Double[-700, 700]
            .Check(
                x =>
                {
                    double exp = Math.Exp(x);
                    Assert.Equal(exp, PortableMath.Exp(x), 5e-16 * exp);
                    Assert.Equal(Math.Log(exp), PortableMath.Log(exp), 7e-16 * Math.Abs(Math.Log(exp)));
                },
                cases: 5000
            );
}
