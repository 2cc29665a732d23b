using System.Buffers.Binary;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes.Meshes;

namespace SpinningTop.Jobs.Particles.Files.Meshes;

/// <summary>Binary STL: a title, a count, and for each facet a normal, three corners and two spare bytes.</summary>
internal static class BinaryStlFile
{
    private const int HeaderBytes = 84,
        FacetBytes = 50;

    /// <summary>The title often begins with "solid" too. But the count holds zeros, which no text has.</summary>
    public static bool Is(FileContents file)
    {
        ReadOnlySpan<byte> head = file.Bytes.AsSpan(0, Math.Min(file.Bytes.Length, 1 << 16));
        return head.Length >= HeaderBytes
            && (
                file.Bytes.Length == HeaderBytes + (FacetBytes * Declared(file.Bytes))
                || (file.Extension == ".stl" && head.Contains((byte)0) && !StlFile.Is(TextFile.Decode(head)))
            );
    }

    public static ParticleFile Read(byte[] bytes)
    {
        long declared = Declared(bytes);
        (int held, int spare) = Math.DivRem(bytes.Length - HeaderBytes, FacetBytes);
        bool IsPadding(int facet) => !bytes.AsSpan(HeaderBytes + (FacetBytes * facet)).ContainsAnyExcept("\0 \r\n"u8);
        if (declared == held || (declared < held && IsPadding((int)declared)))
        {
            return Facets(bytes, (int)declared).ToFile("binary STL");
        }

        // Programs that write to a stream leave the count wrong. Their facets fill the file and close, unlike a cut file's.
        string mismatch = $"declares {declared:N0} triangles, but holds {held:N0}";
        string refusal = $"this binary STL is cut short or damaged: it {mismatch}. Export it again.";
        PolygonMesh mesh = spare == 0 ? Facets(bytes, held) : throw new BadInputException(refusal);
        mesh.Warnings.Add(
            $"it {mismatch}, which are read and form a closed surface."
                + (declared > held ? " If the file was cut short, whole parts are missing." : "")
        );
        try
        {
            return mesh.ToFile("binary STL");
        }
        catch (BadInputException) when (declared > held)
        {
            throw new BadInputException(refusal);
        }
    }

    private static long Declared(byte[] bytes) => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(HeaderBytes - 4));

    private static PolygonMesh Facets(byte[] bytes, int count)
    {
        PreparedMesh.CheckCount(count);
        float At(int offset) => BinaryPrimitives.ReadSingleLittleEndian(bytes.AsSpan(offset));
        var mesh = new PolygonMesh();
        for (int facet = 0; facet < count; facet++)
        {
            for (int k = 1; k <= 3; k++)
            {
                int offset = HeaderBytes + (FacetBytes * facet) + (12 * k);
                Vec3 corner = new(At(offset), At(offset + 4), At(offset + 8));
                mesh.Vertices.Add(
                    double.IsFinite(corner.Length)
                        ? corner
                        : throw new BadInputException($"triangle {facet + 1} has a corner that is not finite.")
                );
            }

            mesh.CloseTriangle(facet + 1);
        }

        return mesh;
    }
}
