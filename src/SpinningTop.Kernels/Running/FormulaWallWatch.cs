using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Kernels.Running;

/// <summary>
/// Finds the trajectories that are behind a wall given by a formula. It runs after every step, so it is a kernel: to interpret
/// the gap for each trajectory would cost several times as much as the step.
/// </summary>
internal sealed unsafe class FormulaWallWatch
{
    private readonly BoundKernel kernel;

    private FormulaWallWatch(Model model, FormulaWall[] walls, int bits, Scratch scratch)
    {
        var coefficients = new Coefficients(Precision.Double, dropsZeros: true);
        Term[] origin = coefficients.Of(model.InitialPosition.ToArray());
        (Evaluator<Term> Gap, Term[] Beads)[] parts = Array.ConvertAll(walls, wall =>
            (
                new Evaluator<Term>(wall.Gap.Expression, coefficients.Of(wall.Gap.Constants, CoefficientKind.Parameter)),
                coefficients.Of([.. wall.Pushed.SelectMany(bead => bead.Center.ToArray().Append(bead.Radius))])
            )
        );
        string key = $"watch {PoseRows.IsPlanar(model)} {string.Join(' ', walls.Select(wall => wall.Identifier))}";
        kernel = new(Kernel.Of($"{key} {coefficients.Pattern}", bits, Trace), scratch);
        kernel.Set(coefficients);

        void Trace(Graph graph)
        {
            graph.BeginRoutine();
            PoseTerm pose = PoseRows.OfBlock(model).Load();
            VectorTerm position = pose.Position + VectorTerm.At(origin, 0);
            Term isBehind = 0;
            foreach ((Evaluator<Term> gap, Term[] beads) in parts)
            {
                for (int b = 0; b < beads.Length; b += 4)
                {
                    PoseTerm bead = pose with { Position = position + pose.Orientation.ToLab(VectorTerm.At(beads, b)) };
                    isBehind = Term.IfLess(gap.Value(new(graph.Read(Input.Start), bead)), beads[b + 3], 1, isBehind);
                }
            }

            graph.Store(Row.OfBlock(TrajectoryBlock.BehindWallRow), isBehind);
        }
    }

    /// <summary>Null if the model has no such wall.</summary>
    /// <param name="bits">The vector width.</param>
    public static FormulaWallWatch? Of(Model model, int bits, Scratch scratch) =>
        model.Fields.OfType<FormulaWall>().ToArray() is [_, ..] walls ? new(model, walls, bits, scratch) : null;

    /// <summary>For each trajectory, 1 if it is behind a surface and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Look(TrajectoryBlock block, double time)
    {
        kernel.Set(Input.Start, time);
        kernel.Tick();
        for (int first = 0; first < block.Count; first += Kernel.Group)
        {
            kernel.Run(routine: 0, block.Row(0) + first, null, Math.Min(Kernel.Group, block.Count - first));
        }

        return new(block.Row(TrajectoryBlock.BehindWallRow), block.Count);
    }
}
