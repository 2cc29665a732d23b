using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics.Fields;

namespace SpinningTop.Kernels.Statistics.Histograms;

/// <summary>Equal bins of one coordinate.</summary>
internal readonly record struct BinAxis(Coordinate Coordinate, double From, double To, int Bins)
{
    public double Width => (To - From) / Bins;

    /// <summary>The place after the last bin is for what lies outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int BinOf(double value) => value >= From && value <= To ? Math.Min(Bins - 1, (int)((value - From) / Width)) : Bins;

    public Dimension ToDimension(string name)
    {
        (double from, double width) = (From, Width);
        double[] centers = [.. Enumerable.Range(0, Bins).Select(bin => from + ((bin + 0.5) * width))];
        return new(name, Coordinate.LongName, centers, Coordinate.Units) { HasUnits = Coordinate.HasUnits };
    }

    /// <summary>False for a bin that the coordinate cannot reach, or in all of which a wall pushes the particle away.</summary>
    public bool IsInReach(int bin, IReadOnlyList<Wall> walls)
    {
        Coordinate coordinate = Coordinate;
        double from = From + (bin * Width),
            to = from + Width,
            rounding = 1e-9 * Width;
        bool Repels(Wall wall)
        {
            // However the body is turned, its beads reach this far towards the wall.
            double reach = wall.Beads.Select(bead => bead.Radius - bead.Center.Length).DefaultIfEmpty().Max();
            return coordinate.WidestGap(wall, from, to) - reach < wall.Range + rounding;
        }

        (double least, double greatest) = coordinate.Range;
        return to > least + rounding && from < greatest - rounding && !walls.Any(Repels);
    }
}
