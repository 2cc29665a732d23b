using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.Integrators;

/// <summary>The seven rows of a pose. Those that stay 0 in the plane are null, which takes them out of the kernel.</summary>
internal sealed class PoseRows(Row?[] rows)
{
    public Row?[] Rows => rows;

    /// <summary>A program that builds its own model can tilt a planar particle's start.</summary>
    public static bool IsPlanar(Model model) => model is { Dimensions: 2, InitialOrientation: null or { X: 0, Y: 0 } };

    public static PoseRows OfBlock(Model model) => Of(model, row => Row.OfBlock(TrajectoryBlock.PositionRow + row));

    public static PoseRows OfStart(Model model) =>
        Of(model, row =>
            Row.OfBlock(row < 3 ? TrajectoryBlock.InitialPositionRow + row : TrajectoryBlock.InitialOrientationRow + row - 3)
        );

    public static PoseRows InWork(Model model, Func<Row> newRow) => Of(model, _ => newRow());

    public static PoseTerm Widen(in PoseTerm pose) => Join(Array.ConvertAll(Split(pose), Term.Widen));

    /// <summary>a &lt; b ? whenLess : otherwise.</summary>
    public static PoseTerm IfLess(Term a, Term b, in PoseTerm whenLess, in PoseTerm otherwise) =>
        Join([.. Split(whenLess).Zip(Split(otherwise), (first, second) => Term.IfLess(a, b, first, second))]);

    public PoseTerm Load() => Join(Array.ConvertAll(rows, row => row is { } known ? Graph.Current.Load(known) : default));

    public void Store(in PoseTerm pose)
    {
        Term[] values = Split(pose);
        for (int n = 0; n < rows.Length; n++)
        {
            if (rows[n] is { } row)
            {
                Graph.Current.Store(row, values[n]);
            }
        }
    }

    private static PoseRows Of(Model model, Func<int, Row> row)
    {
        var rows = new Row?[7];
        for (int n = 0; n < rows.Length; n++)
        {
            rows[n] = IsPlanar(model) && n is 2 or 4 or 5 ? null : row(n);
        }

        return new(rows);
    }

    private static Term[] Split(in PoseTerm pose)
    {
        (VectorTerm r, VectorTerm v) = (pose.Position, pose.Orientation.Vector);
        return [r.X, r.Y, r.Z, pose.Orientation.Scalar, v.X, v.Y, v.Z];
    }

    private static PoseTerm Join(Term[] values) =>
        new() { Position = VectorTerm.At(values, 0), Orientation = new(values[3], VectorTerm.At(values, 4)) };
}
