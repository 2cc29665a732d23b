using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Tests.NoSlip;

/// <summary>Bodies above a tilted no-slip plane that misses the origin.</summary>
internal static class NearWall
{
    public const double Viscosity = 1.7;

    public static readonly Vec3 Point = new(0.3, -1.1, 0.6),
        Normal = new Vec3(2, -3, 6) / 7;

    public static readonly Gen<Quat> Orientations = Gen.Select(
        Gen.Double.Unit,
        Gen.Double.Unit,
        Gen.Double.Unit,
        Quat.FromUniform
    );

    public static readonly Gen<Vec3> Directions = Orientations.Select(turn => turn.Rotate(Vec3.UnitZ));

    /// <summary>Chiral, with unequal radii.</summary>
    public static RigidBody Chiral { get; } =
        OfBeads(new(new(0, 0, 0), 0.7), new(new(1.3, 0, 0), 0.55), new(new(1.3, 1.2, 0), 0.6), new(new(1.2, 1.3, 1.15), 0.5));

    public static RigidBody OfBeads(params Bead[] beads) => WithOutline(BeadModel.Solve(beads));

    public static RigidBody WithOutline(RigidBody body) =>
        body with
        {
            Outline = new(new(() => new SolvedShape(new(body), (_, compute) => compute()))),
        };

    public static RigidBody Sphere(double radius) =>
        Ellipsoid.Sphere(radius) with
        {
            Outline = new(new(() => new SphereShape(radius))),
        };

    public static Model ModelOf(RigidBody body) =>
        new(new(body.Resistance, body.StrainCoupling, body.Beads) { Body = body })
        {
            Viscosity = Viscosity,
            Fields = [new NoSlipWall(Point, Normal, body.Outline!)],
        };

    public static Vec3 NormalIn(Quat orientation) => orientation.Inverse().Rotate(Normal);

    public static Vec3 PositionAt(RigidBody body, Quat orientation, double gap) =>
        Point + ((body.Outline!.Depth(NormalIn(orientation)) + gap) * Normal) + Normal.Cross(new(3, 1, -2));

    public static WallDrag<Real>.Local DragAt(RigidBody body, Vec3 position, Quat orientation) =>
        Drift.Of(ModelOf(body)).DragAt(Real.Of(position, orientation))!;

    /// <summary>μ as a step uses it, without the viscosity.</summary>
    public static Matrix<double> Mobility(WallDrag<Real>.Local drag) => Viscosity * Columns(wrench => drag.Yield(wrench));

    public static Matrix<double> Columns(Func<TwistWide<Real>, TwistWide<Real>> map) =>
        CreateMatrix.DenseOfColumnArrays(
            Enumerable
                .Range(0, 6)
                .Select(n =>
                    Entries(map(n < 3 ? new() { Linear = Real.Of(Vec3.Unit(n)) } : new() { Angular = Real.Of(Vec3.Unit(n - 3)) }))
                )
        );

    public static double[] Entries(TwistWide<Real> twist) =>
        [.. Real.ToVec3(twist.Linear).ToArray(), .. Real.ToVec3(twist.Angular).ToArray()];

    /// <summary>The largest relative error of the mobility of any motion.</summary>
    public static double Error(double[,] exactResistance, Matrix<double> mobility) =>
        CreateMatrix.DenseOfArray(exactResistance).Cholesky().Factor is var root
            ? (root.Transpose() * mobility * root - CreateMatrix.DenseIdentity<double>(6)).L2Norm()
            : 0;

    public static double Error(double[,] exact, double[,] resistance) =>
        Error(exact, CreateMatrix.DenseOfArray(resistance).Inverse());
}
