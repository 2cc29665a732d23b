using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>A closed surface of triangles, in one or several parts, whose normals all point outwards.</summary>
public sealed class SurfaceMesh
{
    public const int MostTriangles = BoundaryElements.MostPanels;

    /// <summary>Corners closer than this fraction of the body's size are one. STL holds single precision.</summary>
    private const double Resolution = 1e-6;

    /// <summary>The corners about their mean, in units of the size.</summary>
    private readonly Vec3[] points;

    private readonly int[][] triangles;
    private readonly Dictionary<(int, int), List<int>> sides;
    private readonly List<List<int>> parts = [];
    private readonly Vec3 center;
    private readonly double size;

    /// <param name="vertices">They may repeat.</param>
    /// <param name="faces">Three indices each, in either sense.</param>
    /// <exception cref="BadInputException">The mesh is too large, open or degenerate.</exception>
    public SurfaceMesh(IReadOnlyList<Vec3> vertices, IReadOnlyList<int[]> faces)
    {
        CheckCount(faces.Count);
        Vec3[] corners = [.. faces.SelectMany(face => face.Select(index => vertices[index]))];
        center = corners.Aggregate(default(Vec3), (sum, corner) => sum + (corner / corners.Length));
        size = corners.Select(corner => (corner - center).Length).DefaultIfEmpty().Max();
        if (!(size > 0 && double.IsFinite(size)))
        {
            throw NoAreaFault();
        }

        (Vertices, int[] indices) = Weld(corners);
        points = [.. Vertices.Select(vertex => (vertex - center) / size)];

        // A triangle without area may close a crack between its neighbours, or be stray.
        triangles = [.. indices.Chunk(3).Where(face => face.Distinct().Count() == 3)];
        int[][] proper = [.. triangles.Where(HasArea)];
        DegenerateTriangles = faces.Count - proper.Length;
        triangles = Sides(proper).Values.All(shared => shared.Count == 2) ? proper : triangles;
        sides = Sides(triangles);
        CheckClosed();
        Orient();
    }

    public IReadOnlyList<Vec3> Vertices { get; }

    public IReadOnlyList<int[]> Triangles => triangles;

    /// <summary>How many of the given triangles have no area, and so carry no force.</summary>
    public int DegenerateTriangles { get; }

    /// <exception cref="BadInputException">There are more triangles than the solver takes.</exception>
    public static void CheckCount(long triangles)
    {
        if (triangles > MostTriangles)
        {
            throw new BadInputException(
                $"{triangles:N0} triangles would need {GrandMobility.Memory(3 * triangles)} of memory; the limit is "
                    + $"{MostTriangles:N0} triangles. Give the mesh as particle.file, which is coarsened."
            );
        }
    }

    public RigidBody Solve(double tolerance = BoundaryElements.UsualTolerance)
    {
        // Within one part's box another may be a cavity or overlap it, and then volumes do not add.
        Vec3[][] clouds =
        [
            .. parts.Select(part => part.SelectMany(face => triangles[face].Select(index => points[index])).ToArray()),
        ];
        (double Low, double High)[][] boxes =
        [
            .. clouds.Select(cloud =>
                Enumerable.Range(0, 3).Select(k => (cloud.Min(point => point[k]), cloud.Max(point => point[k]))).ToArray()
            ),
        ];
        bool areApart = boxes.All(a =>
            boxes.All(b => a == b || a.Zip(b).Any(k => k.First.High <= k.Second.Low || k.Second.High <= k.First.Low))
        );
        (double volume, Vec3 moment) = Moments(Enumerable.Range(0, triangles.Length));
        Vec3[][] faces = [.. triangles.Where(HasArea).Select(face => face.Select(index => Vertices[index]).ToArray())];
        return BoundaryElements.Solve(faces, tolerance) with
        {
            CenterOfMass = areApart ? center + (size / volume * moment) : null,
            FacetingError = Math.Abs(FacetedVolume()) / volume,
        };
    }

    internal static BadInputException NoAreaFault() => new("the mesh is degenerate: it has no triangle with an area.");

    internal static BadInputException OpenFault(int edges, Vec3 from, Vec3 to) =>
        new(
            $"the mesh is open: {edges} edges belong to only one triangle. The first runs from {from} to {to}. "
                + "Fill its holes, and give a sheet a thickness."
        );

    /// <summary>
    /// An edge of length l that bends by θ between triangles of heights h₁ and h₂ cuts θ l h₁ h₂/12 off a smooth body, for the
    /// strips of a cylinder as for the triangles of a sphere.
    /// </summary>
    /// <param name="first">Twice the area of one triangle, along its normal.</param>
    /// <param name="second">The same of the other.</param>
    /// <param name="edge">In the sense of the first.</param>
    internal static double VolumeCutOff(Vec3 first, Vec3 second, Vec3 edge)
    {
        // An edge that bends by more than 35° is taken to be meant.
        const double SharpCosine = 0.82;
        bool isSmooth = first.Dot(second) > SharpCosine * first.Length * second.Length;
        return isSmooth ? first.Cross(second).Dot(edge) / (12 * edge.Dot(edge)) : 0;
    }

    private static Dictionary<(int, int), List<int>> Sides(int[][] faces)
    {
        Dictionary<(int, int), List<int>> sides = [];
        for (int n = 0; n < 3 * faces.Length; n++)
        {
            (int, int) side = Side(faces[n / 3], n % 3);
            sides.TryAdd(side, []);
            sides[side].Add(n / 3);
        }

        return sides;
    }

    private static (int, int) Side(int[] face, int k) =>
        (Math.Min(face[k], face[(k + 1) % 3]), Math.Max(face[k], face[(k + 1) % 3]));

    private static bool Runs(int[] face, int from, int to) => face[(Array.IndexOf(face, from) + 1) % 3] == to;

    private (List<Vec3> Distinct, int[] Indices) Weld(Vec3[] corners)
    {
        List<Vec3> distinct = [];
        Dictionary<Vec3, int> cells = [];
        var indices = new int[corners.Length];
        for (int n = 0; n < corners.Length; n++)
        {
            Vec3 scaled = (corners[n] - center) / (Resolution * size),
                cell = new(Math.Round(scaled.X), Math.Round(scaled.Y), Math.Round(scaled.Z));
            indices[n] = Enumerable
                .Range(0, 27)
                .Min(k => cells.GetValueOrDefault(cell + new Vec3((k / 9) - 1, (k / 3 % 3) - 1, (k % 3) - 1), distinct.Count));
            if (indices[n] == distinct.Count)
            {
                cells[cell] = distinct.Count;
                distinct.Add(corners[n]);
            }
        }

        return (distinct, indices);
    }

    /// <summary>Twice the area, along the normal.</summary>
    private Vec3 Spanned(int[] face) => (points[face[1]] - points[face[0]]).Cross(points[face[2]] - points[face[0]]);

    private bool HasArea(int[] face) =>
        Spanned(face).Length
        > Resolution / 10 * Enumerable.Range(0, 3).Max(k => (points[face[k]] - points[face[(k + 1) % 3]]).Length);

    private void CheckClosed()
    {
        int open = sides.Values.Count(shared => shared.Count == 1),
            crowded = sides.Values.Count(shared => shared.Count > 2);
        if (triangles.Length == 0)
        {
            throw NoAreaFault();
        }

        if (open > 0)
        {
            (int from, int to) = sides.First(side => side.Value.Count == 1).Key;
            throw OpenFault(open, Vertices[from], Vertices[to]);
        }

        if (crowded > 0)
        {
            (int from, int to) = sides.First(side => side.Value.Count > 2).Key;
            throw new BadInputException(
                $"the mesh is degenerate: {crowded} edges belong to more than two triangles. "
                    + $"The first runs from {Vertices[from]} to {Vertices[to]}. "
                    + "Give the mesh as particle.file, which is repaired."
            );
        }
    }

    /// <summary>
    /// Finds the parts, and turns their triangles to agree with their neighbours and enclose a positive volume.
    /// </summary>
    private void Orient()
    {
        var isPlaced = new bool[triangles.Length];
        for (int seed = Array.IndexOf(isPlaced, false); seed >= 0; seed = Array.IndexOf(isPlaced, false))
        {
            List<int> part = [seed];
            isPlaced[seed] = true;
            for (int n = 0; n < 3 * part.Count; n++)
            {
                int[] face = triangles[part[n / 3]];
                int neighbour = sides[Side(face, n % 3)].First(other => other != part[n / 3]);
                if (Runs(triangles[neighbour], face[n % 3], face[(n + 1) % 3]))
                {
                    Array.Reverse(
                        isPlaced[neighbour]
                            ? throw new BadInputException(
                                "the mesh is degenerate: it has no inside, as it passes through itself."
                            )
                            : triangles[neighbour]
                    );
                }

                if (!isPlaced[neighbour])
                {
                    isPlaced[neighbour] = true;
                    part.Add(neighbour);
                }
            }

            double volume = Moments(part).Volume;
            if (Math.Abs(volume) <= Resolution / 10 * part.Aggregate(0.0, (area, face) => area + Spanned(triangles[face]).Length))
            {
                throw new BadInputException(
                    $"the mesh is degenerate: its part at {Vertices[triangles[seed][0]]} encloses no volume. Give it a thickness."
                );
            }

            part.Where(_ => volume < 0).ToList().ForEach(face => Array.Reverse(triangles[face]));
            parts.Add(part);
        }
    }

    private (double Volume, Vec3 Moment) Moments(IEnumerable<int> faces)
    {
        (double Volume, Vec3 Moment) sum = default;
        foreach (int[] face in faces.Select(index => triangles[index]))
        {
            double volume = points[face[0]].Dot(Spanned(face)) / 6;
            sum = (sum.Volume + volume, sum.Moment + (volume / 4 * (points[face[0]] + points[face[1]] + points[face[2]])));
        }

        return sum;
    }

    /// <summary>The volume between the facets and a smooth surface through their corners.</summary>
    private double FacetedVolume()
    {
        double volume = 0;
        foreach (((int from, int to), List<int> shared) in sides)
        {
            Vec3 first = Spanned(triangles[shared[0]]),
                second = Spanned(triangles[shared[1]]),
                edge = points[to] - points[from];
            volume += (Runs(triangles[shared[0]], from, to) ? 1 : -1) * VolumeCutOff(first, second, edge);
        }

        return volume;
    }
}
