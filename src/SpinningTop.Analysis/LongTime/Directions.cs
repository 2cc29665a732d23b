using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.LongTime;

/// <summary>How directions lie to each other, up to rounding. The zero vector is both along and across any other.</summary>
internal static class Directions
{
    public const double Rounding = 1e-9;

    public static Vec3[] Axes(int dimensions) => [.. Enumerable.Range(0, dimensions).Select(Vec3.Unit)];

    public static bool IsAlong(this Vec3 one, Vec3 other) => one.Cross(other).Length <= Rounding * one.Length * other.Length;

    public static bool IsAcross(this Vec3 one, Vec3 other) => Math.Abs(one.Dot(other)) <= Rounding * one.Length * other.Length;

    /// <summary>The directions in which a wall can push.</summary>
    public static IReadOnlyList<Vec3> Normals(this Wall wall, int dimensions) =>
        wall is TubeWall ? Across([wall.Direction], dimensions) : [wall.Direction];

    /// <summary>An orthonormal basis of all that is at a right angle to the given unit vectors.</summary>
    public static List<Vec3> Across(IEnumerable<Vec3> given, int dimensions)
    {
        List<Vec3> basis = [];
        Extend(given);
        int spanned = basis.Count;
        Extend(Axes(dimensions));
        return basis[spanned..];

        void Extend(IEnumerable<Vec3> vectors)
        {
            foreach (Vec3 vector in vectors)
            {
                Vec3 rest = basis.Aggregate(vector, (left, known) => left - (left.Dot(known) * known));
                if (rest.Length > Math.Sqrt(Rounding))
                {
                    basis.Add(rest.Normalized());
                }
            }
        }
    }
}
