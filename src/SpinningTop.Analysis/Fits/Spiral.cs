using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.Fits;

internal enum SpiralForm
{
    /// <summary>A concho-spiral: all three terms, with any vectors.</summary>
    Spatial,

    /// <summary>A logarithmic spiral: B is A turned clockwise by a right angle, and C is zero.</summary>
    Planar,

    /// <summary>A path that does not wind: only C.</summary>
    Axial,
}

/// <summary>
/// The displacement A (1 − e^(−γ₁t) cos ωt) + B e^(−γ₁t) sin ωt + C (1 − (1 − εt) e^(−γ₂t))/γ₂. This is the paper's
/// concho-spiral about any axis, and with turns that may be elliptic, as those of a free particle's exact mean path are.
/// </summary>
internal sealed record Spiral(SpiralForm Form, double Gamma1, double Omega, double Gamma2)
{
    public double Epsilon { get; init; }

    public Vec3 A { get; init; }

    public Vec3 B { get; init; }

    /// <summary>A velocity and not a height, so that it stays finite where γ₂ is too small to measure.</summary>
    public Vec3 C { get; init; }

    /// <summary>The normal of the turns, about which ω is counted.</summary>
    public Vec3 Normal => Form == SpiralForm.Planar ? Vec3.UnitZ : B.Cross(A).Normalized();

    /// <summary>The circular part of the turns: from the start to the axis, (α₁, α₂) in the paper.</summary>
    public Vec3 Alpha => 0.5 * (A + Normal.Cross(B));

    public double Period => Math.Tau / Math.Abs(Omega);

    public Vec3 At(double time) => Combine(Terms(time));

    public Vec3 Combine(Vec3 terms) => (terms.X * A) + (terms.Y * B) + (terms.Z * C);

    /// <summary>The three functions of time that multiply A, B and C.</summary>
    public Vec3 Terms(double time)
    {
        double rise = Form == SpiralForm.Planar ? 0 : Rise(time);
        if (Form == SpiralForm.Axial)
        {
            return new Vec3(0, 0, rise);
        }

        (double sin, double cos) = Math.SinCos(Omega * time);
        double decay = Math.Exp(-Gamma1 * time);
        return new Vec3(1 - (decay * cos), decay * sin, rise);
    }

    /// <summary>The point that the path is circling at a time.</summary>
    public Vec3 Centre(double time) => A + (Terms(time).Z * C);

    private double Rise(double time)
    {
        // The series avoids the cancellation in 1 − e^(−x), which would drown the fit's numerical derivatives.
        double x = Gamma2 * time,
            decay = Math.Exp(-x);
        double plain =
            Math.Abs(x) < 1e-2 ? time * (1 - (x / 2 * (1 - (x / 3 * (1 - (x / 4 * (1 - (x / 5)))))))) : (1 - decay) / Gamma2;
        return Epsilon == 0 ? plain : plain + (Epsilon / Gamma2 * time * decay);
    }
}
