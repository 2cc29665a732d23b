using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Theory;

namespace SpinningTop.Physics.Tests;

public class ExactMomentsTests
{
    private static readonly Gen<Vec3> Vectors = Gen.Double[-2, 2].Array[3].Select(components => Vec3.From(components));

    private static readonly Gen<Model> Models = Gen.Select(
        Gen.Double[-1, 1].Array[36],
        Vectors,
        Vectors,
        Vectors,
        Gen.Double[0, 1.5],
        Gen.Double[0.5, 3],
        Gen.Bool,
        (entries, force, torque, angles, energy, viscosity, planar) =>
        {
            double[,] root = SmallMatrix.Create(6, 6, (i, j) => i == j ? 2 + entries[7 * i]
                : i > j ? entries[(6 * i) + j]
                : 0);
            var particle = new Particle(root.Times(root.Transposed()));
            return new Model(planar ? particle.HeldInPlane(Vec3.UnitZ, Vec3.UnitY) : particle)
            {
                Drive = new(force, torque),
                ThermalEnergy = energy,
                Viscosity = viscosity,
                InitialPosition = torque,
                InitialOrientation = Quat.FromEuler(angles.X, angles.Y, angles.Z),
            };
        }
    );

    [Fact]
    public void The_closed_forms_agree_with_the_generator_of_the_pose() =>
        Models.Check(
            model =>
            {
                double[] times = [0, 1e-4, 0.7, 1.4, 2.1, 9];
                ExactMoments moments = ExactMoments.Of(model)!;
                var generator = new PoseGenerator(model);
                foreach ((double time, (Vec3 position, double msd)) in times.Zip(moments.At(times)))
                {
                    Assert.InRange((position - generator.MeanPosition(time)).Length, 0, 1e-10);
                    Assert.Equal(generator.Msd(time), msd, 1e-10 * msd);
                }

                foreach (double time in (double[])[0.7, 9])
                {
                    Matrix<double> turn = generator.Mean(time).SubMatrix(0, 3, 0, 3);
                    Matrix<double> orientation = generator.Start.SubMatrix(0, 3, 0, 3) * turn;
                    Assert.Equal(orientation.ToRowMajorArray(), moments.MeanOrientation(time).Flattened(), AreClose);
                    Assert.Equal(turn.Diagonal().ToArray(), moments.OrientationCorrelation(time).ToArray(), AreClose);
                }
            },
            cases: 20
        );

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.3)]
    public void The_papers_concho_spiral_ends_at_twelve_sevenths_over_the_temperature(double temperature) =>
        Assert.Equal(12 / (7 * temperature), ExactMoments.Of(Examples.Paper(temperature))!.At([0, 1e9])[1].MeanPosition.Z, 1e-10);

    [Fact]
    public void An_active_sphere_has_the_textbook_msd_over_twelve_decades()
    {
        const double Speed = 3.1 / 1.7,
            Translation = 0.4 / 1.7,
            Relaxation = 2 * 0.4 / 2.9;
        var model = new Model(Examples.Diagonal(1.7, 1.7, 1.7, 2.9, 2.9, 2.9))
        {
            ThermalEnergy = 0.4,
            Drive = new(new(0, 3.1, 0), default),
        };
        double[] times = [0, 1e-3, 0.5, 40, 1e4, 1e9];
        foreach ((double t, (_, double msd)) in times.Zip(ExactMoments.Of(model)!.At(times)))
        {
            double exact =
                (6 * Translation * t)
                + (2 * Math.Pow(Speed / Relaxation, 2) * ((Relaxation * t) - 1 + Math.Exp(-Relaxation * t)));
            Assert.Equal(exact, msd, 1e-10 * exact);
        }
    }

    [Fact]
    public void The_moments_do_not_depend_on_the_unit_of_time()
    {
        const double Unit = 1e-12;
        double[] times = [0, 0.3, 0.7, 2.1];
        var moments = ExactMoments.Of(Examples.Coupled)!.At(times);
        var rescaled = ExactMoments.Of(Examples.Rescaled(Examples.Coupled, 1, Unit, 1))!.At([.. times.Select(t => Unit * t)]);

        Assert.Equal(moments.Select(moment => moment.Msd), rescaled.Select(moment => moment.Msd), AreClose);
    }

    [Fact]
    public void An_external_force_has_no_closed_form() => Assert.Null(ExactMoments.Of(Examples.Forced));

    private static bool AreClose(double first, double second) => Math.Abs(first - second) < 1e-11;
}
