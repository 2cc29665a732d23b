using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>
/// What matters to the drag of a closed, oriented mesh of unit size, and how much of that a coarser one has lost. Faces matter by
/// their area. Edges matter by their length times their bend, since a rim or a thin tail has much drag and little area.
/// </summary>
internal sealed class OriginalSurface
{
    private const int Samples = 2000;

    private readonly Vec3[] onFaces,
        onEdges;
    private readonly double areaPerVolume;

    public OriginalSurface(TriangleMesh mesh)
    {
        IReadOnlyList<ArraySegment<int>> edges = new EdgeTable(mesh).All;
        double[] areas = [.. mesh.Faces.Select(mesh.Area)],
            bends = new double[edges.Count];
        double volume = mesh.Faces.Sum(face => mesh.Volume(face, default)),
            faceted = 0;
        Weights = [.. areas];
        for (int edge = 0; edge < edges.Count; edge++)
        {
            (int one, int other) = (edges[edge][0], edges[edge][1]);
            Vec3 first = mesh.Spanned(mesh.Faces[one / 3]),
                second = mesh.Spanned(mesh.Faces[other / 3]);
            Vec3 run = mesh.Vertices[mesh.To(one)] - mesh.Vertices[mesh.From(one)];
            bends[edge] = first.Length * second.Length > 0 ? run.Length * (first.Normalized() - second.Normalized()).Length : 0;
            Weights[one / 3] += bends[edge] / 2;
            Weights[other / 3] += bends[edge] / 2;
            faceted += SurfaceMesh.VolumeCutOff(first, second, run);
        }

        (areaPerVolume, FacetingError) = (areas.Sum() / volume, Math.Abs(faceted) / volume);
        onFaces = [.. Drawn(areas).Select(draw => Within(mesh.Corners(mesh.Faces[draw.Index]), draw.U, draw.V))];
        onEdges = [.. Drawn(bends).Select(draw => Along(mesh, edges[draw.Index][0], draw.U))];
    }

    /// <summary>How much each face matters.</summary>
    public double[] Weights { get; }

    /// <summary>See <see cref="RigidBody.FacetingError"/>.</summary>
    public double FacetingError { get; }

    /// <summary>
    /// The estimated relative change of H. A sphere's Ω changes as its volume, three times as fast as its radius. So this is the
    /// volume between the two surfaces, counting gain and loss alike, or three times the mean distance of the edges if that is
    /// more.
    /// </summary>
    public double ErrorOf(TriangleMesh coarse)
    {
        Box[] bounds = [.. coarse.Faces.Select(coarse.Bounds)];
        int nearest = 0;
        double Distance(Vec3 point)
        {
            // The face that was nearest to the last sample is a good first guess.
            double least = DistanceTo(coarse, coarse.Faces[nearest], point);
            Box reach = Box.Around(point).Grown(least);
            for (int face = 0; face < bounds.Length; face++)
            {
                double distance = bounds[face].Meets(reach) ? DistanceTo(coarse, coarse.Faces[face], point) : least;
                if (distance < least)
                {
                    (nearest, least, reach) = (face, distance, Box.Around(point).Grown(distance));
                }
            }

            return least;
        }

        return Math.Max(areaPerVolume * onFaces.Average(Distance), 3 * onEdges.Average(Distance));
    }

    /// <summary>Indices in proportion to their weights, each with two numbers that fill the unit square evenly.</summary>
    private static IEnumerable<(int Index, double U, double V)> Drawn(double[] weights)
    {
        // The inverse of the plastic number, and its square.
        const double StepU = 0.7548776662466927,
            StepV = 0.5698402909980532;
        double spacing = weights.Sum() / Samples,
            reached = 0;
        for (int index = 0, drawn = 0; index < weights.Length; index++)
        {
            for (reached += weights[index]; (drawn + 0.5) * spacing < reached; drawn++)
            {
                yield return (index, (drawn + 1) * StepU % 1, (drawn + 1) * StepV % 1);
            }
        }
    }

    private static Vec3 Within(Vec3[] corners, double u, double v) =>
        u + v > 1
            ? Within(corners, 1 - u, 1 - v)
            : corners[0] + (u * (corners[1] - corners[0])) + (v * (corners[2] - corners[0]));

    private static Vec3 Along(TriangleMesh mesh, int side, double u) =>
        ((1 - u) * mesh.Vertices[mesh.From(side)]) + (u * mesh.Vertices[mesh.To(side)]);

    private static double DistanceTo(TriangleMesh mesh, Triangle face, Vec3 point)
    {
        Vec3 spanned = mesh.Spanned(face);
        (double toOutline, bool isOver) = (double.PositiveInfinity, true);
        for (int k = 0; k < 3; k++)
        {
            Vec3 run = mesh.Vertices[face[k + 1]] - mesh.Vertices[face[k]],
                offset = point - mesh.Vertices[face[k]];
            double along = run.IsZero ? 0 : Math.Clamp(offset.Dot(run) / run.Dot(run), 0, 1);
            toOutline = Math.Min(toOutline, (offset - (along * run)).Length);
            isOver &= run.Cross(offset).Dot(spanned) > 0;
        }

        return isOver ? Math.Abs((point - mesh.Vertices[face.A]).Dot(spanned)) / spanned.Length : toOutline;
    }
}
