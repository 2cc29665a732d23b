using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using SpinningTop.Jobs.Accuracy;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs;

/// <summary>
/// The bodies that took a solver to compute, by a hash of their shape, so that each is solved once: not once a point or a rank,
/// and not again on resuming. Their tables for a no-slip wall and the plans for a requested accuracy are kept with them, for
/// the same reason. Any thread may use it.
/// </summary>
public sealed class ParticleCache
{
    /// <summary>Stands in the place of a body's key before the plans, and before a table with its own key.</summary>
    private const string PlansKey = "plans",
        TableKey = "table";

    private readonly ConcurrentDictionary<string, Lazy<RigidBody>> bodies = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, float[]> tables = new(StringComparer.Ordinal);
    private readonly ConcurrentDictionary<string, Lazy<WallShape>> shapes = new(StringComparer.Ordinal);
    private int solved;

    /// <summary>How many bodies and tables were solved here rather than imported.</summary>
    public int Solved => solved;

    /// <summary>Those of the last job that ran pilots with this cache, or null.</summary>
    internal JobPlans? Plans { get; set; }

    /// <summary>Those of earlier results. They are opened only for a table that would otherwise have to be computed.</summary>
    internal IEnumerable<ParticleCache> Lenders { private get; set; } = [];

    /// <summary>What the tables take in a file.</summary>
    internal long TableBytes => tables.Values.Sum(table => (long)table.Length * sizeof(float));

    /// <exception cref="InvalidDataException">The bytes are not those of <see cref="Export"/>.</exception>
    public static ParticleCache Import(byte[] bytes)
    {
        var cache = new ParticleCache();
        using var reader = new BinaryReader(new MemoryStream(bytes));
        double[,] ReadMatrix(int columns) => SmallMatrix.Create(6, columns, (_, _) => reader.ReadDouble());
        try
        {
            while (reader.BaseStream.Position < bytes.Length)
            {
                string key = reader.ReadString();
                if (key == PlansKey)
                {
                    cache.Plans = JobPlans.Read(reader);
                    continue;
                }

                if (key == TableKey)
                {
                    (key, int length) = (reader.ReadString(), reader.ReadInt32());
                    cache.tables[key] =
                        length >= 0 && length <= bytes.Length / sizeof(float) ? new float[length] : throw new FormatException();
                    reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(cache.tables[key].AsSpan()));
                    continue;
                }

                cache.bodies[key] = new(
                    new RigidBody(ReadMatrix(6), ReadMatrix(5))
                    {
                        Method = reader.ReadString(),
                        FacetingError = reader.ReadDouble(),
                        Error = reader.ReadBoolean() ? reader.ReadDouble() : null,
                        CenterOfMass = reader.ReadBoolean()
                            ? new Vec3(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble())
                            : null,
                    }
                );
            }
        }
        catch (Exception failure) when (failure is IOException or FormatException)
        {
            throw new InvalidDataException("The stored resistance matrices are damaged.", failure);
        }

        return cache;
    }

    /// <summary>The same bytes for the same bodies, in whatever order they were solved; none for an empty cache.</summary>
    public byte[] Export()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (string key in bodies.Keys.Where(key => bodies[key].IsValueCreated).Order(StringComparer.Ordinal))
        {
            RigidBody body = bodies[key].Value;
            writer.Write(key);
            Array.ForEach([.. body.Resistance.Flattened(), .. body.StrainCoupling!.Flattened()], writer.Write);
            writer.Write(body.Method);
            writer.Write(body.FacetingError);
            writer.Write(body.Error is not null);
            Array.ForEach<double>(body.Error is { } error ? [error] : [], writer.Write);
            writer.Write(body.CenterOfMass is not null);
            Array.ForEach(body.CenterOfMass?.ToArray() ?? [], writer.Write);
        }

        foreach ((string key, float[] table) in tables.OrderBy(each => each.Key, StringComparer.Ordinal))
        {
            writer.Write(TableKey);
            writer.Write(key);
            writer.Write(table.Length);
            writer.Write(MemoryMarshal.AsBytes(table.AsSpan()));
        }

        if (Plans is { } plans)
        {
            writer.Write(PlansKey);
            plans.Write(writer);
        }

        return bytes.ToArray();
    }

    /// <summary>The body of a kind of shape with these numbers. Its beads are not kept: they are the shape itself.</summary>
    internal RigidBody Solve(string kind, ReadOnlySpan<double> numbers, Func<RigidBody> solver)
    {
        return bodies
            .GetOrAdd(
                KeyOf(kind, numbers),
                new Lazy<RigidBody>(() =>
                {
                    Interlocked.Increment(ref solved);
                    using var progress = Progress.Begin("Solving the shape");
                    return solver() with { Beads = [] };
                })
            )
            .Value;
    }

    /// <summary>A body as it was given, for a wall. The bits of its matrices tell it from any other.</summary>
    internal WallShape ShapeOf(RigidBody body)
    {
        if (body.SemiAxes is var (radius, y, z) && radius == y && radius == z)
        {
            return new SphereShape(radius);
        }

        string key = KeyOf(body.Method, [.. body.Resistance.Flattened(), .. body.StrainCoupling!.Flattened()]);
        float[] Keep(string grid, Func<float[]> compute) => Table($"{key} {grid}", compute);
        return shapes.GetOrAdd(key, new Lazy<WallShape>(() => new SolvedShape(new(body), Keep))).Value;
    }

    private float[] Table(string key, Func<float[]> compute)
    {
        float[] Computed()
        {
            Interlocked.Increment(ref solved);
            return compute();
        }

        return tables.GetOrAdd(key, _ =>
            Lenders.Select(lender => lender.tables.GetValueOrDefault(key)).OfType<float[]>().FirstOrDefault() ?? Computed()
        );
    }

    private static string KeyOf(string kind, ReadOnlySpan<double> numbers)
    {
        var hash = new XxHash128();
        hash.Append(Encoding.UTF8.GetBytes(kind));
        hash.Append(MemoryMarshal.AsBytes(numbers));
        return Convert.ToHexString(hash.GetCurrentHash());
    }
}
