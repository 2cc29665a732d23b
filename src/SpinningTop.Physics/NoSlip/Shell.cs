using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// A surface of any shape as a few boundary elements. It is covered with small beads, and those of one patch bear equal forces.
/// That keeps the mobility positive for any mesh, and lets far less fluid through than one bead for each patch would.
/// </summary>
internal sealed class Shell
{
    public const int Patches = 240;

    private const int BeadsPerPatch = 48,
        SamplesPerBead = 8,
        SmoothingRounds = 16;

    /// <summary>The wall's images are smooth, and need only so many points of a patch.</summary>
    private const int PointsPerPatch = 4;

    /// <summary>In spacings, the radius with which a sphere gets its exact drag near a wall.</summary>
    private const double BeadRadius = 0.35;

    private readonly Frame[] flips;

    /// <summary>The samples of those patches of which the others are images.</summary>
    private readonly Vec3[][] patches;
    private readonly double spacing;

    /// <summary>The patches have the symmetry of the form's reversals.</summary>
    public Shell(Form form)
    {
        Vec3[][] triangles = form.Triangles;
        flips = Array.ConvertAll(form.Flips, rows => new Frame(default, rows, 1));
        bool IsFirst(Sample sample) => flips.MaxBy(flip => Form.Slant.Dot(flip.Along(sample.Point))) == flips[0];
        double area = triangles.Aggregate(0.0, (sum, each) => sum + Area(each));
        spacing = Math.Sqrt(area / (Patches * BeadsPerPatch));
        patches = Clusters(Array.FindAll(Samples(triangles, Math.Sqrt(area / Patches)), IsFirst), Patches / flips.Length);
        double squares = patches.Aggregate(0.0, (sum, patch) => sum + Squares(patch));
        Width = Math.Sqrt(6 * squares / patches.Sum(patch => patch.Length));
    }

    /// <summary>The side of a square that is spread out like a typical patch.</summary>
    public double Width { get; }

    public static double Area(Vec3[] triangle) => Across(triangle).Length / 2;

    public Elements Elements()
    {
        (Bead Bead, double Share)[][] beads = Spread(BeadsPerPatch, BeadRadius * spacing);
        var rows = new double[3 * beads.Length][];
        Parallel.For(0, beads.Length, moved =>
        {
            double[][,] blocks = [.. beads[..(moved + 1)].Select(pushed => Mobility(beads[moved], pushed))];
            for (int i = 0; i < 3; i++)
            {
                rows[(3 * moved) + i] = [.. blocks.SelectMany(block => (double[])[block[i, 0], block[i, 1], block[i, 2]])];
            }
        });
        return new(3, Spread(PointsPerPatch, radius: 0), rows);
    }

    /// <summary>So many beads on each patch, evenly apart, each with its share of the area.</summary>
    private (Bead Bead, double Share)[][] Spread(int count, double radius)
    {
        var own = new (Bead Bead, double Share)[patches.Length][];
        Parallel.For(0, own.Length, n =>
            own[n] = Array.ConvertAll(Clusters(Array.ConvertAll(patches[n], point => new Sample(point, default)), count), part =>
                (new Bead(Mean(part), radius), (double)part.Length / patches[n].Length)
            )
        );
        return
        [
            .. flips.SelectMany(flip =>
                own.Select(patch => Array.ConvertAll(patch, each => (flip.ToInner(each.Bead), each.Share)))
            ),
        ];
    }

    private static Vec3 Across(Vec3[] triangle) => (triangle[1] - triangle[0]).Cross(triangle[2] - triangle[0]);

    private static Vec3 Mean(Vec3[] points) => points.Aggregate((sum, point) => sum + point) / points.Length;

    private static double Squares(Vec3[] points) =>
        Mean(points) is var mean ? points.Aggregate(0.0, (sum, point) => sum + (point - mean).Dot(point - mean)) : 0;

    /// <summary>Lloyd's method, from samples that are each the furthest from those before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vec3[][] Clusters(Sample[] samples, int count)
    {
        var centers = new Sample[count];
        var owners = new int[samples.Length];
        var squares = new double[samples.Length];
        IGrouping<int, Sample>[] clusters = [];
        for (int round = 0; round <= SmoothingRounds; round++)
        {
            Array.Fill(squares, double.PositiveInfinity);
            for (int cluster = 0; cluster < count; cluster++)
            {
                (Vec3 point, Vec3 facing) = round == 0 ? samples[Array.IndexOf(squares, squares.Max())] : centers[cluster];
                for (int n = 0; n < samples.Length; n++)
                {
                    (Vec3 apart, Vec3 turned) = (samples[n].Point - point, samples[n].Facing - facing);
                    if (apart.Dot(apart) + turned.Dot(turned) is var square && square < squares[n])
                    {
                        (owners[n], squares[n]) = (cluster, square);
                    }
                }
            }

            clusters = [.. samples.Index().GroupBy(sample => owners[sample.Index], sample => sample.Item)];
            foreach (IGrouping<int, Sample> cluster in clusters)
            {
                centers[cluster.Key] = new(
                    Mean([.. cluster.Select(each => each.Point)]),
                    Mean([.. cluster.Select(each => each.Facing)])
                );
            }
        }

        return Array.ConvertAll(clusters, cluster => cluster.Select(each => each.Point).ToArray());
    }

    /// <summary>Points that each stand for the same area. The golden ratio spreads them across a triangle.</summary>
    private Sample[] Samples(Vec3[][] triangles, double patchWidth)
    {
        const double Golden = 0.6180339887498949;
        double share = spacing * spacing / SamplesPerBead,
            next = share / 2;
        List<Sample> samples = [];
        foreach (Vec3[] corners in triangles)
        {
            double area = Area(corners);
            for (; next < area; next += share)
            {
                double across = samples.Count * Golden % 1;
                Vec3 point =
                    corners[0] + (Math.Sqrt(next / area) * (corners[1] - corners[0] + (across * (corners[2] - corners[1]))));
                samples.Add(new(point, patchWidth * Across(corners).Normalized()));
            }

            next -= area;
        }

        return [.. samples];
    }

    /// <summary>The mean velocity of one patch for a force on another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[,] Mobility((Bead Bead, double Share)[] moved, (Bead Bead, double Share)[] pushed)
    {
        (double plain, Vec3 x, Vec3 y, Vec3 z) = (0, default, default, default);
        foreach (((Vec3 first, double radius), double share) in moved)
        {
            foreach (((Vec3 second, _), double other) in pushed)
            {
                Vec3 apart = first - second;
                double square = apart.Dot(apart);
                (double own, double along) = BeadModel.Translation(radius, radius, Math.Sqrt(square));
                Vec3 part = (square > 0 ? share * other * along / square : 0) * apart;
                (plain, x, y, z) = (
                    plain + (share * other * own),
                    x + (apart.X * part),
                    y + (apart.Y * part),
                    z + (apart.Z * part)
                );
            }
        }

        Vec3[] rows = [x, y, z];
        return SmallMatrix.Create(3, 3, (i, j) => rows[i][j] + (i == j ? plain : 0));
    }

    /// <param name="Facing">A multiple of the normal, which keeps a patch from bending round an edge.</param>
    private readonly record struct Sample(Vec3 Point, Vec3 Facing);
}
