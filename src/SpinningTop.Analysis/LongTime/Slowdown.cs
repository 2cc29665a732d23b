using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Analysis.LongTime;

/// <summary>The least shares of the unbounded mobility that a no-slip wall leaves, where the run found the particle.</summary>
internal readonly record struct Slowdown(double Translation, double Rotation)
{
    /// <summary>
    /// Where D grows in proportion to the gap, a slit of width w relaxes at 7.3 D(w/2)/w² in place of π² D/w². The mobility at
    /// this share of the mean gap makes up for that. A layer of sediment relaxes faster than its mean gap suggests.
    /// </summary>
    private const double ShareOfGap = 2.0 / 3;

    public static Slowdown None => new(1, 1);

    public static Slowdown Of(Model model, LateWindow window)
    {
        if (model.NoSlipWall is not { } wall)
        {
            return None;
        }

        double Height(int sample) => wall.Normal.Dot(window.MeanPosition(sample) - wall.Point);
        return At(model, wall.Outline, Math.Min(Height(window.First), Height(window.Last)));
    }

    /// <summary>The body is tried on its flattest side, and on each other of six for which there is room.</summary>
    /// <param name="height">The mean height of the reference point.</param>
    public static Slowdown At(Model model, Outline outline, double height)
    {
        double[,] unbounded = model.Mobility(),
            factor = outline.Frame.Factor(unbounded);
        double[][,] hindered =
        [
            .. outline
                .Frame.Axes.SelectMany(axis => (Vec3[])[axis, -axis])
                .OrderBy(outline.Depth)
                .Where((normal, rank) => rank == 0 || outline.Depth(normal) < height)
                .Select(normal => Hindered(outline, normal, ShareOfGap * (height - outline.Depth(normal))).SeenThrough(factor)),
        ];
        double Least(int first) =>
            hindered.Min(near => Block(unbounded, first).Solve(Block(near, first)).Evd().EigenValues.Min(share => share.Real));
        return new(Least(0), Least(3));
    }

    private static Matrix<double> Block(double[,] matrix, int first) =>
        CreateMatrix.DenseOfArray(matrix).SubMatrix(first, 3, first, 3);

    /// <summary>L Lᵀ as the run had it. A direct solution for each point of a sweep would take too long.</summary>
    private static double[,] Hindered(Outline outline, Vec3 normal, double gap)
    {
        (WallShape shape, Vec3 inner) = (outline.Shape, outline.Frame.Along(normal));
        double height = shape.Hull.Depth(inner) + Math.Max(shape.LeastGap, gap / outline.Frame.Size);
        Hindrance<Real> hindrance = shape.At(new Real(height), Real.Of(inner));
        double[] Column(int j)
        {
            Vector3Wide<Real> unit = Real.Of(Vec3.Unit(j % 3));
            TwistWide<Real> load = j < 3 ? new() { Linear = unit } : new() { Angular = unit },
                moved = hindrance.Times(hindrance.TransposedTimes(load));
            return [.. Real.ToVec3(moved.Linear).ToArray(), .. Real.ToVec3(moved.Angular).ToArray()];
        }

        return CreateMatrix.DenseOfColumnArrays(Enumerable.Range(0, 6).Select(Column)).ToArray();
    }
}
