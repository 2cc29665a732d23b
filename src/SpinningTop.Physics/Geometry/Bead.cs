namespace SpinningTop.Physics.Geometry;

/// <summary>A sphere fixed in the body frame.</summary>
public readonly record struct Bead(Vec3 Center, double Radius);
