using SpinningTop.Jobs.Sweeps;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Fields;

/// <summary>
/// Looks for the start that lies deepest behind a wall of any shape. It descends from the worst of some scattered starts, which
/// finds even a small obstacle, since a gap falls towards it from afar. A run also counts every crossing.
/// </summary>
internal static class StartSearch
{
    private const int Scattered = 128,
        MostMoves = 60;

    private const double FinestMove = 1e-5;

    public static double LeastGap(FormulaWall wall, Model model)
    {
        // A start is six fractions: of the spread's three edges, and of a full turn about each Euler axis.
        bool turns = model.InitialOrientation is null && (wall.Beads.Count > 0 || wall.DependsOn.HasFlag(Dependence.Orientation));
        int[] free =
        [
            .. Enumerable.Range(0, 6).Where(i => i < 3 ? model.InitialSpread[i] > 0 : turns && (i == 3 || model.Dimensions == 3)),
        ];
        double[] worst = new double[6];
        double least = GapAt(wall, model, worst);
        bool Improves(double[] start)
        {
            double gap = GapAt(wall, model, start);
            bool isLess = gap < least;
            (worst, least) = isLess ? (start, gap) : (worst, least);
            return isLess;
        }

        var random = new SplitMix(0);
        for (int n = 0; n < Scattered && free.Length > 0; n++)
        {
            Improves([.. Enumerable.Range(0, 6).Select(i => free.Contains(i) ? random.Uniform(-0.5, 0.5) : 0)]);
        }

        double move = 0.25;
        for (int n = 0; n < MostMoves && move > FinestMove; n++)
        {
            bool hasMoved = false;
            foreach (int i in free)
            {
                hasMoved |= Improves(Moved(worst, i, move)) || Improves(Moved(worst, i, -move));
            }

            move = hasMoved ? move : move / 2;
        }

        return least;
    }

    private static double[] Moved(double[] start, int index, double move)
    {
        double[] moved = [.. start];
        moved[index] = index < 3 ? Math.Clamp(start[index] + move, -0.5, 0.5) : start[index] + move;
        return moved;
    }

    private static double GapAt(FormulaWall wall, Model model, double[] start)
    {
        Vec3 edges = model.InitialSpread;
        return wall.LeastGap(
            0 - model.Equilibration,
            model.InitialPosition + new Vec3(start[0] * edges.X, start[1] * edges.Y, start[2] * edges.Z),
            model.InitialOrientation ?? Quat.FromEuler(Math.Tau * start[3], Math.Tau * start[4], Math.Tau * start[5])
        );
    }
}
