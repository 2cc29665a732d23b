using System.ComponentModel;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Storage.Export;

/// <summary>Extended XYZ: a frame for each time, in the job's units, with the quaternion's scalar last as OVITO has it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class XyzExport
{
    private const string Columns = "Properties=species:S:1:pos:R:3:orientation:R:4:id:I:1:point:I:1:path:I:1";

    public static void Write(ResultFile file, IReadOnlyList<long> points, string path)
    {
        List<StoredPath> particles = PathSelection.Load(file, points);
        IReadOnlyList<double> times = file.Job.Time.Times;
        string cell = Cell(particles, times.Count),
            mark = file.IsPartial ? " partial_result=T" : "";
        PendingFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            foreach (int sample in Progress.Over("Writing the frames", times.Count, Enumerable.Range(0, times.Count)))
            {
                writer.Write($"{particles.Count}\n{cell} {Columns} Time={times[sample]} units={file.Job.Units.Name}{mark}\n");
                for (int id = 1; id <= particles.Count; id++)
                {
                    StoredPath kept = particles[id - 1];
                    (Vec3 r, Quat q) = (kept.Position(sample), kept.Orientation(sample));
                    writer.Write($"X {r.X} {r.Y} {r.Z} {q.X} {q.Y} {q.Z} {q.W} {id} {kept.Point} {kept.Index}\n");
                }
            }
        });
    }

    /// <summary>
    /// One open cell round all frames. Without it a viewer fits its cell to each frame, and a lone particle seems to stand still.
    /// </summary>
    private static string Cell(List<StoredPath> particles, int samples)
    {
        Vec3 low = particles[0].Position(0),
            high = low;
        foreach (Vec3 r in particles.SelectMany(kept => Enumerable.Range(0, samples).Select(kept.Position)))
        {
            low = new(Math.Min(low.X, r.X), Math.Min(low.Y, r.Y), Math.Min(low.Z, r.Z));
            high = new(Math.Max(high.X, r.X), Math.Max(high.Y, r.Y), Math.Max(high.Z, r.Z));
        }

        Vec3 margin = ((high - low).IsZero ? 1 : 0.05 * (high - low).Length) * new Vec3(1, 1, 1);
        (Vec3 origin, Vec3 edges) = (low - margin, high - low + (2 * margin));
        return $"Lattice=\"{edges.X} 0 0 0 {edges.Y} 0 0 0 {edges.Z}\" Origin=\"{origin.X} {origin.Y} {origin.Z}\" pbc=\"F F F\"";
    }
}
