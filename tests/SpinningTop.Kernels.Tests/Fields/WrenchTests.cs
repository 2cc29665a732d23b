using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;
using static SpinningTop.Kernels.Tests.Fields.Bodies;

namespace SpinningTop.Kernels.Tests.Fields;

/// <summary>Each field's force and torque at random poses, against its definition.</summary>
public class WrenchTests
{
    private static readonly Gen<double> Numbers = Gen.Int[-2000, 2000].Select(n => (n + 0.37) / 1000);
    private static readonly Gen<Vec3> Vectors = Gen.Select(Numbers, Numbers, Numbers, (x, y, z) => new Vec3(x, y, z));
    private static readonly Gen<Pose> Poses = Gen.Select(Vectors, Vectors, (r, a) =>
        new Pose(r, Quat.FromEuler(2 * a.X, a.Y, 2 * a.Z))
    );
    private static readonly Gen<Bead[]> BeadSets = Vectors
        .Select(center => new Bead(0.5 * center, 0.1 + Math.Abs(center.X / 10)))
        .Array[0, 4];

    private static readonly Gen<Wall> Walls = Gen.Select(
        Gen.Int[0, 2],
        Vectors,
        Vectors.Select(v => v.Normalized()),
        BeadSets,
        (kind, point, unit, beads) =>
        {
            Wall wall =
                kind == 0 ? new PlaneWall(point, unit)
                : kind == 1 ? new SlitWall(point, unit, 1.3)
                : new TubeWall(point, unit, 1.3);
            return wall with { Stiffness = 3.7, Range = 0.6, Beads = beads };
        }
    );

    [Fact]
    public void A_wall_pushes_down_the_gradient_of_its_energy() =>
        Gen.Select(Walls, Poses)
            .Check(
                sample =>
                    AssertGradient(sample.Item1, sample.Item2, pose =>
                        sample
                            .Item1.Beads.DefaultIfEmpty()
                            .Sum(bead =>
                                3.7 / 2 * Math.Pow(Math.Max(0, 0.6 + bead.Radius - sample.Item1.Gap(pose.Place(bead.Center))), 2)
                            )
                    ),
                cases: 300
            );

    [Fact]
    public void A_force_at_a_point_pushes_down_the_gradient_of_its_energy() =>
        Gen.Select(Vectors, Vectors, Poses)
            .Check(sample =>
                AssertGradient(new PointForce(sample.Item1, sample.Item2), sample.Item3, pose =>
                    -sample.Item1.Dot(pose.Place(sample.Item2))
                )
            );

    [Fact]
    public void A_flow_pushes_through_the_resistance_and_the_strain_coupling() =>
        Poses.Check(pose =>
        {
            Model model = InSmoothFields(3);
            LinearFlow flow = model.Fields.OfType<LinearFlow>().Single();
            double[,] q = SmallMatrix.Create(3, 3, (i, j) => pose.Orientation.Rotate(Vec3.Unit(j))[i]);
            double[,] g = q.Transposed().Times(flow.Gradient).Times(q);
            double[] motion =
            [
                .. q.Transposed().Times(flow.Gradient.Times(pose.Position.ToArray())),
                (g[2, 1] - g[1, 2]) / 2,
                (g[0, 2] - g[2, 0]) / 2,
                (g[1, 0] - g[0, 1]) / 2,
            ];
            double[] strain = [g[0, 0], g[1, 1], (g[0, 1] + g[1, 0]) / 2, (g[0, 2] + g[2, 0]) / 2, (g[1, 2] + g[2, 1]) / 2];

            double[] expected =
            [
                .. model
                    .Particle.Resistance.Times(motion)
                    .Zip(model.Particle.StrainCoupling!.Times(strain), (a, b) => model.Viscosity * (a + b)),
            ];

            Assert.Equal(expected, Wrench(flow, model, pose), (a, b) => Math.Abs(a - b) < 1e-12);
        });

    [Fact]
    public void The_rate_of_a_wall_bounds_the_relaxation_where_the_particle_starts() =>
        Gen.Select(Walls, Poses)
            .Check(
                sample =>
                {
                    (Wall wall, Pose pose) = sample;
                    Model model = Coupled(3) with { InitialPosition = pose.Position, InitialOrientation = pose.Orientation };
                    double[][] slopes =
                    [
                        .. Enumerable
                            .Range(0, 6)
                            .Select(axis =>
                                Wrench(wall, model, pose.Moved(axis, 1e-6))
                                    .Zip(Wrench(wall, model, pose.Moved(axis, -1e-6)), (a, b) => (a - b) / 2e-6)
                                    .ToArray()
                            ),
                    ];
                    Matrix<double> jacobian =
                        Matrix<double>.Build.DenseOfArray(model.Mobility()) * Matrix<double>.Build.DenseOfColumnArrays(slopes);
                    Assert.InRange(jacobian.Evd().EigenValues.Max(value => value.Magnitude), 0, wall.Rate(model));
                },
                cases: 200
            );

    private static void AssertGradient(Field field, Pose pose, Func<Pose, double> energy)
    {
        double[] downhill =
        [
            .. Enumerable.Range(0, 6).Select(axis => (energy(pose.Moved(axis, -1e-6)) - energy(pose.Moved(axis, 1e-6))) / 2e-6),
        ];
        Assert.Equal(downhill, Wrench(field, Coupled(3), pose), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    /// <summary>What the field adds to a wrench that other fields have already filled.</summary>
    private static unsafe double[] Wrench(Field field, Model model, Pose pose)
    {
        double[] place = [.. pose.Position.ToArray(), pose.Orientation.W, .. pose.Orientation.Vector.ToArray()],
            sum = [2, 2, 2, 2, 2, 2];
        double[] coefficients = field.Coefficients(model);
        fixed (
            double* table = coefficients,
                poses = place,
                wrenches = sum
        )
        {
            field.Apply<Lane<double>>(
                new(table, coefficients.Length),
                new ReadOnlySpan<PoseWide<Lane<double>>>(poses, 1),
                new(wrenches, 1)
            );
        }

        return [.. sum.Select(entry => entry - 2)];
    }

    private readonly record struct Pose(Vec3 Position, Quat Orientation)
    {
        public Vec3 Place(Vec3 body) => Position + Orientation.Rotate(body);

        /// <summary>Shifted along a body axis (0 to 2), or turned about one (3 to 5).</summary>
        public Pose Moved(int axis, double amount) =>
            axis < 3
                ? this with
                {
                    Position = Place(amount * Vec3.Unit(axis)),
                }
                : this with
                {
                    Orientation = Orientation * Quat.About(Vec3.Unit(axis - 3), amount),
                };
    }
}
