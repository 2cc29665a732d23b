using System.Runtime.InteropServices;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes.Meshes;

namespace SpinningTop.Jobs.Particles.Files.Meshes;

/// <summary>Collects the vertices and faces of a file, in any order, and makes a particle of them.</summary>
/// <param name="firstIndex">The number that the format gives its first vertex.</param>
/// <param name="placeName">What a face's place in the file counts.</param>
internal sealed class PolygonMesh(int firstIndex = 0, string placeName = "line")
{
    private readonly List<int> corners = [];
    private readonly List<(int Start, int Count, int Place)> faces = [];

    public List<Vec3> Vertices { get; } = [];

    /// <summary>What the reader has to say of the file.</summary>
    public List<string> Warnings { get; } = [];

    public bool HasFaces => faces.Count > 0;

    public static BadInputException NoFacesFault(string format) =>
        new($"this {format} has no faces. Export a closed surface of polygons, or give points as a table of beads.");

    /// <param name="indices">From 0.</param>
    /// <param name="place">Where the face stands in the file.</param>
    /// <exception cref="BadInputException">The face has too few corners, or the mesh too many triangles.</exception>
    public void AddFace(ReadOnlySpan<int> indices, int place)
    {
        if (indices.Length < 3)
        {
            throw new BadInputException($"{placeName} {place}: a face needs at least 3 vertices.");
        }

        faces.Add((corners.Count, indices.Length, place));
        corners.AddRange(indices);
        PreparedMesh.CheckCount(corners.Count - (2L * faces.Count));
    }

    /// <summary>Makes a triangle of the last three vertices.</summary>
    public void CloseTriangle(int place) => AddFace([Vertices.Count - 3, Vertices.Count - 2, Vertices.Count - 1], place);

    /// <exception cref="BadInputException">A face names no vertex, or the mesh is beyond repair.</exception>
    public ParticleFile ToFile(string format, LeftOutLines? leftOut = null)
    {
        if (!HasFaces)
        {
            throw NoFacesFault(format);
        }

        List<Triangle> triangles = [];
        var work = new WorkLimit(PreparedMesh.MostTriangles);
        foreach ((int start, int count, int place) in faces)
        {
            ReadOnlySpan<int> polygon = CollectionsMarshal.AsSpan(corners).Slice(start, count);
            if (polygon.IndexOfAnyExceptInRange(0, Vertices.Count - 1) is var wrong && (wrong >= 0 || Vertices.Count == 0))
            {
                throw new BadInputException(
                    $"{placeName} {place}: '{polygon[Math.Max(wrong, 0)] + firstIndex}' is not one of "
                        + $"the {Vertices.Count:N0} vertices, which count from {firstIndex}."
                );
            }

            EarClipping.Triangulate(Vertices, polygon, triangles, work);
        }

        var mesh = PreparedMesh.Of(new TriangleMesh(Vertices, triangles));
        return new ParticleFile(format)
        {
            Mesh = mesh.Surface,
            Coarsening = mesh.Coarsening,
            Warnings = [.. Warnings, .. mesh.Notes],
            LeftOut = leftOut ?? new(),
        };
    }
}
