using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics;

/// <summary>Sudden turns at random times.</summary>
/// <param name="Rate">Tumbles in unit time.</param>
/// <param name="Angle">
/// The turn, about a random axis across the swimming direction. Null makes the new orientation uniform.
/// </param>
internal sealed record Tumbling(Formula Rate, double? Angle)
{
    /// <summary>
    /// The direction of the drive's velocity in the body frame. A particle at rest counts as swimming along its z.
    /// </summary>
    public static Vec3 Heading(Model model) =>
        Vec3.From(model.DriveVelocity()) is { IsZero: false } v ? v.Normalized() : Vec3.UnitZ;

    /// <summary>⟨R⟩ for the rotation Q ← Q R of one tumble, under a constant drive.</summary>
    public double[,] MeanRotation(Model model)
    {
        double cos = Angle is { } angle ? PortableMath.SinCos(angle).Cos : 0;
        Vec3 n = Heading(model);

        // ⟨R⟩ = cos θ I + (1 − cos θ) ⟨a aᵀ⟩ over the axes a.
        double Axes(int i, int j) =>
            model.Dimensions == 2 ? (i == 2 && j == 2 ? 1 : 0)
            : Angle is null ? 0
            : ((i == j ? 1 : 0) - (n[i] * n[j])) / 2;
        return SmallMatrix.Create(3, 3, (i, j) => (i == j ? cos : 0) + ((1 - cos) * Axes(i, j)));
    }

    /// <summary>The same for a velocity of swimming that may vary.</summary>
    public static Vector3Wide<V> Heading<V>(in Vector3Wide<V> swimming)
        where V : unmanaged, IWide<V>
    {
        V speed = V.Sqrt(swimming.Dot(swimming));
        Vector3Wide<V> heading = V.IfLess(default, speed, V.All(1) / speed, default) * swimming;
        return new(heading.X, heading.Y, V.IfLess(default, speed, heading.Z, V.All(1)));
    }
}
