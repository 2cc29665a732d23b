using System.ComponentModel;
using System.Runtime.InteropServices;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage.Export;

/// <summary>H5MD 1.1 as MDAnalysis reads it: three dimensions, explicit steps and times, and units from its short list.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class H5mdExport
{
    /// <summary>What the user must know about the units of a job whose own have no physical size.</summary>
    public const string NominalUnits =
        "The job's units have no physical size. "
        + "MDAnalysis needs some, so lengths are labelled Angstrom and times ps, which it leaves unscaled.";

    public static void Write(ResultFile file, IReadOnlyList<long> points, string path)
    {
        List<StoredPath> particles = PathSelection.Load(file, points);
        using var pending = new PendingFile(path);
        Hdf5File output = pending.CreateHdf5();
        WriteHeader(output.Root, file);

        Hdf5Group group = output.Root.CreateGroup("particles").CreateGroup("trajectory"),
            box = group.CreateGroup("box");
        box.SetAttribute("dimension", 3);
        box.SetFixedAttribute("boundary", "none", "none", "none");
        group.WriteDataset("species", Hdf5Type.Int64, [.. particles.Select(kept => (double)kept.Point)], particles.Count);

        // MDAnalysis knows neither um nor m.
        double? metres = file.Job.Units.Metres;
        double scale = metres is null ? 1 : Math.Round(metres.Value * 1e9);
        Hdf5Dataset positions = CreateElement(group, "position", file, particles.Count, width: 3);
        Hdf5Dataset orientations = CreateElement(group, "orientation", file, particles.Count, width: 4);
        positions.SetAttribute("unit", metres is null ? "Angstrom" : "nm");
        orientations.SetAttribute("long_name", "quaternion from body to lab, scalar first");
        WriteFrames(positions, sample => particles.Select(kept => scale * kept.Position(sample)).SelectMany(r => r.ToArray()));
        WriteFrames(orientations, sample => particles.Select(kept => kept.Orientation(sample)).SelectMany(Entries));
        pending.Commit();
    }

    private static double[] Entries(Quat q) => [q.W, q.X, q.Y, q.Z];

    private static void WriteHeader(Hdf5Group root, ResultFile file)
    {
        Hdf5Group h5md = root.CreateGroup("h5md"),
            creator = h5md.CreateGroup("creator"),
            parameters = root.CreateGroup("parameters");
        h5md.SetAttribute("version", 1, 1);
        h5md.CreateGroup("author").SetFixedAttribute("name", "unknown");
        creator.SetFixedAttribute("name", "spintop");
        creator.SetFixedAttribute("version", file.Provenance.SpintopVersion);
        parameters.SetAttribute("job", file.JobJson);
        parameters.SetAttribute("warnings", string.Join('\n', file.Warnings));
        if (file.Job.Units.Metres is null)
        {
            parameters.SetAttribute("units", NominalUnits);
        }
        else
        {
            Hdf5Group units = h5md.CreateGroup("modules").CreateGroup("units");
            units.SetAttribute("version", 1, 0);
            units.SetFixedAttribute("system", "SI");
        }
    }

    /// <summary>A time-dependent element, whose step is the number of the sample. Returns its values, still empty.</summary>
    private static Hdf5Dataset CreateElement(Hdf5Group group, string name, ResultFile file, int particles, int width)
    {
        double[] times = [.. file.Job.Time.Times];
        Hdf5Group element = group.CreateGroup(name);
        element.WriteDataset("step", Hdf5Type.Int64, [.. times.Select((_, sample) => (double)sample)], times.Length);

        // Units are text of variable length, because MDAnalysis cannot look up the bytes that h5py makes of any other.
        element
            .WriteDataset("time", Hdf5Type.Float64, times, times.Length)
            .SetAttribute("unit", file.Job.Units.Metres is null ? "ps" : "s");
        return element.CreateDataset("value", Hdf5Type.Float64, times.Length, particles, width);
    }

    private static void WriteFrames(Hdf5Dataset dataset, Func<int, IEnumerable<double>> frame)
    {
        long written = 0;
        int frames = (int)dataset.Shape[0];
        IEnumerable<int> samples = Progress.Over("Writing the frames", frames, Enumerable.Range(0, frames));
        foreach (double[] block in samples.SelectMany(frame).Chunk(1 << 16))
        {
            dataset.Write(written, Hdf5Type.Float64, MemoryMarshal.AsBytes(block.AsSpan()));
            written += block.Length;
        }
    }
}
