using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>
/// Euler angles (φ, θ, χ) that obey ϖ̇ = M⁻¹ω in the Itô sense, as Wittkowski and Löwen print it. The equation and the
/// scheme are unchanged by (φ, θ, χ) → (φ + π, −θ, χ + π) and by whole turns, so taking the angles from the quaternion
/// at each step is the same as carrying them along unwrapped.
/// </summary>
internal readonly struct EulerAngleChart<V> : IChart<EulerAngleChart<V>, V>
    where V : unmanaged, IWide<V>
{
    /// <summary>θ/2, (φ + χ)/2 and (φ − χ)/2.</summary>
    private readonly Phasor<V> tilt,
        spin,
        swing;

    private EulerAngleChart(in QuaternionWide<V> q)
    {
        (V w, V x, V y, V z) = (q.Scalar, q.Vector.X, q.Vector.Y, q.Vector.Z);
        tilt = new(V.Sqrt(V.AddProduct(w * w, z, z)), V.Sqrt(V.AddProduct(x * x, y, y)));
        spin = new(w / tilt.Cos, z / tilt.Cos);
        swing = new(y / tilt.Sin, -x / tilt.Sin);
    }

    public static EulerAngleChart<V> At(in QuaternionWide<V> orientation) => new(orientation);

    public QuaternionWide<V> Orientation(in QuaternionWide<V> turn)
    {
        (V phi, V theta, V chi) = (turn.Vector.X, turn.Vector.Y, turn.Vector.Z);
        return Rotation(tilt.PlusHalf(theta), spin.PlusHalf(phi + chi), swing.PlusHalf(phi - chi)).Normalized();
    }

    public void Move(in QuaternionWide<V> turn, in TwistWide<V> twist, ref PoseWide<V> sum)
    {
        Phasor<V> half = tilt.PlusHalf(turn.Vector.Y),
            theta = half.Doubled();
        Phasor<V> plus = spin.PlusHalf(turn.Vector.X + turn.Vector.Z),
            minus = swing.PlusHalf(turn.Vector.X - turn.Vector.Z);
        V cosChi = V.AddProduct(plus.Cos * minus.Cos, plus.Sin, minus.Sin),
            sinChi = V.SubtractProduct(plus.Sin * minus.Cos, plus.Cos, minus.Sin);

        // M⁻¹Q: the paper's M⁻¹ takes ω in the lab, and the twist has it in the body frame.
        Vector3Wide<V> omega = twist.Angular;
        V phi = V.SubtractProduct(omega.Y * sinChi, omega.X, cosChi) / theta.Sin;
        var angles = new Vector3Wide<V>(
            phi,
            V.AddProduct(omega.X * sinChi, omega.Y, cosChi),
            V.SubtractProduct(omega.Z, theta.Cos, phi)
        );
        sum.Orientation = new(default, sum.Orientation.Vector + angles);
        sum.Position += Rotation(half, plus, minus).ToLab(twist.Linear);
    }

    /// <summary>None, as printed. The Boltzmann distribution would need one: D cot θ for the θ of a sphere.</summary>
    public QuaternionWide<V> OwnDrift(in QuaternionWide<V> turn, V spread) => default;

    /// <summary>Rz(φ) Ry(θ) Rz(χ).</summary>
    private static QuaternionWide<V> Rotation(in Phasor<V> tilt, in Phasor<V> spin, in Phasor<V> swing) =>
        new(tilt.Cos * spin.Cos, new(-tilt.Sin * swing.Sin, tilt.Sin * swing.Cos, tilt.Cos * spin.Sin));
}
