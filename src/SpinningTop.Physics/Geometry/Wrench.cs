namespace SpinningTop.Physics.Geometry;

/// <summary>A force and a torque about the particle's reference point.</summary>
public readonly record struct Wrench(Vec3 Force, Vec3 Torque)
{
    public bool IsZero => Force.IsZero && Torque.IsZero;

    public double[] ToArray() => [Force.X, Force.Y, Force.Z, Torque.X, Torque.Y, Torque.Z];
}
