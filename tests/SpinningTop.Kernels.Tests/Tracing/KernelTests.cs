using CsCheck;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Tests.Support;
using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Tests.Tracing;

public class KernelTests
{
    private static readonly string[][] Variants =
    [
        ["external.potential=0.8*cos(1.3*x-2*t)*(1+e1x*y/2)+tanh(y)^2"],
        ["external.potential=0.8*cos(1.3*x-2*t)*(1+e1x*y/2)+tanh(y)^2", "fluid.temperature=0"],
        [
            "external.potential=0.8*cos(1.3*x-2*t)*(1+e1x*y/2)+tanh(y)^2",
            "fluid.temperature=0",
            "fluid.viscosity=0.7",
            "time.step=0.013",
        ],
        ["drive.tumble={'rate':'3+sin(x+t)','angle':1.2}", "initial.equilibrate=1.3"],
        ["drive.tumble.rate=3", "fluid.temperature=0", "external.walls=[{'gap':'9-x^2-y^2','range':1,'stiffness':0.5}]"],
        [
            "external.walls=[{'gap':'2-abs(x)','hard':true},{'gap':'4-x^2-y^2','hard':true}]",
            "statistics={'averages':true,'firstPassage':{'formula':'y-1'}}",
        ],
        [
            "external.walls=[{'gap':'4-x^2-y^2','hard':true}]",
            "drive.tumble.rate=3",
            "fluid.temperature=0",
            "statistics.averages=true",
        ],
        ["external.potential=exp(-x^2)*t", "fluid.temperature=0", "initial.equilibrate=1.3"],
    ];

    /// <summary>Every instruction is stored, so each operation and its derivative must match, at every width.</summary>
    [Fact]
    public unsafe void A_traced_formula_has_the_bits_of_the_plain_one() =>
        Gen.Select(Gen.Int[0, 2], Gen.Double[-3, 3].Array[16], Gen.Int[0, 1 << 20].Array[30])
            .Check(
                drawn =>
                {
                    (int width, double[] xs, int[] choices) = drawn;
                    List<Instruction> steps =
                    [
                        new(Operation.Variable, (int)Variable.X),
                        new(Operation.Constant),
                        new(Operation.Number, Number: 3),
                    ];
                    foreach (int[] choice in choices.Chunk(5))
                    {
                        var operation = (Operation)((int)Operation.Negate + (choice[0] % (Operation.If - Operation.Negate + 1)));
                        steps.Add(new(operation, choice[1] % steps.Count, choice[2] % steps.Count, choice[3] % steps.Count));
                    }

                    var expression = new Expression([.. steps]);
                    var coefficients = new Coefficients(Precision.Double, dropsZeros: true);
                    Term[] constants = coefficients.Of([0.7]);
                    Kernel kernel = Kernel.Of(expression.Identifier, 128 << width, graph =>
                    {
                        graph.BeginRoutine();
                        Term[] values = Everything(expression, constants, graph.Load(Row.OfBlock(0)));
                        Array.ForEach([.. values.Index().Skip(3)], each => graph.Store(Row.OfBlock(each.Index - 2), each.Item));
                    });
                    using var scratch = new Scratch();
                    var block = new TrajectoryBlock(scratch);
                    xs.CopyTo(new Span<double>(block.Row(0), 16));
                    var bound = new BoundKernel(kernel, scratch);
                    bound.Set(coefficients);
                    bound.Run(0, block.Row(0), null, 16);
                    for (int lane = 0; lane < 16; lane++)
                    {
                        Real[] plain = Everything<Real>(expression, [new(0.7)], new(xs[lane]));
                        for (int n = 3; n < plain.Length && double.IsFinite(plain[n].Value); n++)
                        {
                            Assert.Equal(plain[n].Value, block.Row(n - 2)[lane]);
                        }
                    }
                },
                cases: 60
            );

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Formulas_and_tumbles_keep_their_bits_among_other_points_and_across_pauses_and_widths(int dimensions)
    {
        string[] common = ["ensemble.trajectories=37", "time.end=12", "ensemble.keep=3"];
        Simulation[] points =
        [
            .. Variants.Select(sets =>
                dimensions == 2 ? Written.Planar([.. common, .. sets]) : Written.Spatial([.. common, .. sets])
            ),
        ];
        var source = new ScriptedSource(points, pauses: true);

        Assert.All(source.Run([.. SimdWidth.All]).Zip(points), pair =>
            Assert.Equal(Outcome.Of(pair.Second).Bits, pair.First.Bits)
        );
        Assert.InRange(source.Pauses, 5, int.MaxValue);
        Assert.Equal(points.Sum(point => point.TotalSteps()), source.Steps);
    }

    [Fact]
    public void What_depends_only_on_the_time_or_on_the_point_leaves_the_loop_over_the_lanes()
    {
        var schedule = new Schedule(
            Graph.Trace(graph =>
            {
                graph.BeginRoutine();
                Term x = graph.Load(Row.OfBlock(0)),
                    wave = Elementary<Term>.Sin(Term.Sqrt(Graph.Coefficient(0, Precision.Double)) * graph.Read(Input.Start));
                graph.Store(Row.OfBlock(0), (x * wave) + (wave * x) + (0 * Elementary<Term>.Exp(x)));
            })
        );

        Assert.Single(Assert.Single(schedule.PerPoint).Operations);
        Assert.NotEmpty(schedule.PerStep);
        Assert.Equal(2, Assert.Single(schedule.Routines[0]).Operations.DistinctBy(each => each.Node).Count());
    }

    [Fact]
    public void What_follows_from_steady_rows_is_worked_out_before_the_steps()
    {
        var schedule = new Schedule(
            Graph.Trace(graph =>
            {
                graph.SteadyRows.Add(Row.OfBlock(1));
                graph.BeginRoutine();
                graph.BeginRoutine();
                Term steady = graph.Load(Row.OfBlock(1));
                graph.Store(Row.OfBlock(0), graph.Load(Row.OfBlock(0)) * Term.Sqrt(steady + 2.5));
                graph.BeginRoutine();
            })
        );

        int Operations(int routine) => Assert.Single(schedule.Routines[routine]).Operations.DistinctBy(each => each.Node).Count();
        Assert.Equal((2, 1), (Operations(0), Operations(1)));
    }

    /// <summary>The value of each instruction, and then the last one's derivative.</summary>
    private static V[] Everything<V>(Expression expression, V[] constants, V x)
        where V : unmanaged, IReal<V>
    {
        var evaluator = new Evaluator<V>(expression, constants);
        var state = new State<V>(default, new() { Position = new(x, default, default) });
        var values = new V[expression.Instructions.Length];
        evaluator.Evaluate(state, values);
        return [.. values, evaluator.Gradient(state).X];
    }
}
