using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Wide;
using static SpinningTop.Physics.Tests.NoSlip.NearWall;

namespace SpinningTop.Physics.Tests.NoSlip;

public class TableTests
{
    private static readonly Quat Askew = Quat.FromEuler(0.4, 1.1, -0.7);

    /// <summary>The symmetric ones lie askew, so that their symmetry has to be found.</summary>
    private static readonly Dictionary<string, RigidBody> Bodies = new()
    {
        ["chiral"] = Chiral,
        ["scaled and moved"] = Chiral.Scaled(2.3e-6).About(new(3e-6, -1e-6, 2e-6)),
        ["mirrored"] = OfBeads(
            new(default, 0.7),
            new(Askew.Rotate(new(1.3, 0, 0)), 0.55),
            new(Askew.Rotate(new(0.2, 1.4, 0)), 0.6)
        ),
        ["round"] = OfBeads(new(default, 0.8), new(Askew.Rotate(new(1.3, 0, 0)), 0.5), new(Askew.Rotate(new(2.4, 0, 0)), 0.6)),
        ["sphere"] = Sphere(0.7),
    };

    /// <summary>In sizes.</summary>
    private static readonly Gen<(Quat Turn, double Gap)> Poses = Gen.Select(
        Orientations,
        Gen.Double[-3, 2].Select(power => Math.Pow(10, power))
    );

    public static TheoryData<string> Tabulated => ["chiral", "scaled and moved", "mirrored", "round"];

    [Theory]
    [MemberData(nameof(Tabulated))]
    public void Between_its_nodes_a_table_is_within_1_percent_of_the_direct_solution(string name)
    {
        (RigidBody body, Outline outline) = (Bodies[name], Bodies[name].Outline!);
        Poses.Check(
            pose =>
            {
                double gap = pose.Gap * outline.Frame.Size;
                Matrix<double> mobility = Mobility(DragAt(body, PositionAt(body, pose.Turn, gap), pose.Turn));
                Assert.InRange(Error(outline.Resistance(body.Resistance, NormalIn(pose.Turn), gap), mobility), 0, 0.01);
            },
            cases: 300
        );
        Assert.Equal(0, outline.Shape.Table!.TrustedGap);
    }

    [Theory]
    [InlineData("chiral", false, 1)]
    [InlineData("mirrored", false, 2)]
    [InlineData("round", true, 4)]
    public void The_symmetry_is_found(string name, bool isRound, int flips)
    {
        Form form = ((SolvedShape)Bodies[name].Outline!.Shape).Form;
        Assert.Equal((isRound, flips), (form.IsRound, form.Flips.Length));
    }

    [Theory]
    [MemberData(nameof(Tabulated))]
    public void In_a_shear_beads_move_as_Blakes_image_says(string name) =>
        Orientations.Check(
            turn =>
            {
                RigidBody body = Bodies[name];
                (Vec3 shear, double size) = (Normal.Cross(new(0.4, 1.3, -0.2)), body.Outline!.Frame.Size);
                Vec3 position = PositionAt(body, turn, 0.12 * size),
                    own = turn.Inverse().Rotate(shear);
                double[] exact = Blake.Solve(body.Beads, NormalIn(turn), Normal.Dot(position - Point), own).Twist;
                Model model = ModelOf(body);
                var flow = new LinearFlow(SmallMatrix.Create(3, 3, (i, j) => shear[i] * Normal[j]));
                model = model with { Fields = [flow, model.NoSlipWall! with { Point = default }] };
                (TwistWide<Real> twist, Vector3Wide<Real> stream) = Drift.Of(model).At(State.Of(0, position - Point, turn));
                Vec3 velocity = Real.ToVec3(twist.Linear) + turn.Inverse().Rotate(Real.ToVec3(stream));
                Assert.InRange((velocity - Vec3.From(exact)).Length, 0, 1e-3 * size * shear.Length);
                Assert.InRange((Real.ToVec3(twist.Angular) - Vec3.From(exact.AsSpan(3))).Length, 0, 1e-3 * shear.Length);
            },
            cases: 2
        );

    /// <summary>The slopes jump between cells, so the few differences that reach into another cell are let off.</summary>
    [Theory]
    [InlineData("chiral")]
    [InlineData("round")]
    public void The_slopes_are_those_of_the_values(string name)
    {
        const double Nudge = 2e-4;
        WallShape shape = Bodies[name].Outline!.Shape;
        List<double> errors = [];
        Gen.Select(Directions, Directions, Gen.Double[-0.02, 0.6], Gen.Double[-1, 1])
            .Check(drawn =>
            {
                (Vec3 normal, Vec3 axis, double gap, double rise) = drawn;
                Real Height(double way) => new(shape.Hull.Depth(normal) + gap + (way * rise));
                Vector3Wide<Real> Turned(double way) => Real.Of(Quat.About(axis, way).Rotate(normal));
                Matrix<double> Change(Func<double, Hindrance<Real>> at) =>
                    Columns(x => at(Nudge).Times(x).Minus(at(-Nudge).Times(x)));
                Matrix<double> read = Change(way => shape.At(Height(way), Turned(way))),
                    sloped = Change(way => shape.At(Height(0), Turned(0)).Near(Height(way), Turned(way)));
                errors.Add((read - sloped).FrobeniusNorm() / read.FrobeniusNorm());
            });
        Assert.InRange(errors.Count(error => !(error < 0.01)), 0, 4);
    }

    [Theory]
    [InlineData("chiral")]
    [InlineData("round")]
    [InlineData("sphere")]
    public void The_mobility_is_positive_even_behind_the_wall(string name) =>
        Gen.Select(Orientations, Gen.OneOf(Gen.Double[-0.5, 0.1], Gen.Double[-50, 50], Gen.OneOfConst(0, 1e12, -1e12)))
            .Check(
                pose =>
                {
                    (RigidBody body, (Quat turn, double gap)) = (Bodies[name], pose);
                    Matrix<double> mobility = Mobility(DragAt(body, PositionAt(body, turn, gap), turn));
                    double[] ratios =
                    [
                        .. (CreateMatrix.DenseOfArray(body.Resistance) * mobility).Evd().EigenValues.Select(value => value.Real),
                    ];
                    Assert.All(ratios, ratio => Assert.InRange(ratio, 1e-5, 1.01));
                },
                cases: 500
            );

    /// <summary>A trajectory that has overflowed must not take the process with it.</summary>
    [Fact]
    public void Any_number_is_read_from_within_the_table()
    {
        // With ones at every node, a weighted mean of anything else would show.
        var chart = new Chart(4, 8, Stretch: 1.3, Scale: 0.4);
        var table = new Interpolant(
            chart,
            [.. Enumerable.Repeat(1f, chart.Directions * (Chart.Layers + 1) * Interpolant.Block)],
            _ => 0.7
        );
        Gen<double> wild = Gen.OneOf(
            Gen.Double[-20, 20],
            Gen.OneOfConst(double.NaN, double.PositiveInfinity, double.NegativeInfinity, 3e9, -3e9, 1e30, 0)
        );
        Hull hull = Chiral.Outline!.Shape.Hull;
        Gen.Select(wild, wild, wild)
            .Check(
                place =>
                {
                    (double a, double b, double c) = place;
                    double value = Real.Read(table, new(a), new(b), new(c))[0].Value;
                    Assert.True(double.IsNaN(value) || Math.Abs(a) + Math.Abs(b) > 40 || Math.Abs(value - 1) < 0.01, $"{value}");
                    Assert.Contains(hull.Lowest(new Vec3(a, b, c)), hull.Few!);
                },
                cases: 2000
            );
    }
}
