using System.Buffers.Binary;
using System.Text;
using System.Text.Json.Nodes;
using SpinningTop.Jobs;
using SpinningTop.Storage.Hdf5;

namespace SpinningTop.Storage.Format;

/// <summary>
/// The subgroup that only spintop reads: datasets of bytes, each ending in its checksum. The job and the provenance are
/// read from here and not from the root's attributes, since HDF5 keeps text without a checksum and can crash on damaged text.
/// </summary>
internal sealed class SealedRecords(Hdf5File file, Hdf5Group group)
{
    /// <summary>No sweep axis can have this name.</summary>
    public const string GroupName = "spintop-internal";

    public Hdf5Group Group => group;

    /// <summary>Begins a result or a part with its job, both here and in the root's attributes.</summary>
    public static SealedRecords Create(Hdf5File file, Job job)
    {
        file.Root.SetAttribute("format_version", OutputFile.FormatVersion);
        file.Root.SetAttribute("job", job.ResolvedJson);
        var records = new SealedRecords(file, file.Root.CreateGroup(GroupName));
        records.Write("job", Encoding.UTF8.GetBytes(job.ResolvedJson));
        records.Write("particles", job.Particles.Export());
        if (job.Description.Length > 0)
        {
            file.Root.SetAttribute("description", job.Description.Replace('\0', ' '));
            records.Write("description", Encoding.UTF8.GetBytes(job.Description));
        }

        return records;
    }

    /// <summary>Ends a result or a part with how it was made, both here and in the root's attributes.</summary>
    public void WriteProvenance(IReadOnlyList<Leg> legs, IReadOnlyList<string> warnings)
    {
        Provenance provenance = Provenance.Current(legs);
        provenance.WriteAttributes(file.Root);
        file.Root.SetAttribute("warnings", string.Join('\n', warnings));
        var record = new MemoryStream();
        using var writer = new BinaryWriter(record);
        provenance.Write(writer);
        writer.WriteStrings(warnings);
        Write("provenance", record.ToArray());
    }

    /// <summary>Names the results that went into this one, both here and in the root's attributes.</summary>
    public void WriteSources(IReadOnlyList<Source> sources)
    {
        if (sources.Count > 0)
        {
            file.Root.SetAttribute("sources", new JsonArray([.. sources.Select(source => source.ToJson())]).ToJsonString());
            if (sources[0].Use == SourceUse.Pooled)
            {
                file.Root.SetAttribute("remake", Source.Recipe(sources));
            }

            var record = new MemoryStream();
            using var writer = new BinaryWriter(record);
            sources.ToList().ForEach(source => source.Write(writer));
            Write("sources", record.ToArray());
        }
    }

    /// <summary>What this file says of itself.</summary>
    public OutputHead ReadHead()
    {
        string job = Encoding.UTF8.GetString(Read("job"));
        using BinaryReader provenance = new(new MemoryStream(Read("provenance"))),
            sourceList = new(new MemoryStream(ReadOptional("sources")));
        List<Source> sources = [];
        while (sourceList.BaseStream.Position < sourceList.BaseStream.Length)
        {
            sources.Add(Source.Read(sourceList));
        }

        return new(job, Read("particles"), Provenance.Read(provenance))
        {
            Warnings = provenance.ReadStrings(),
            Description = Encoding.UTF8.GetString(ReadOptional("description")),
            Sources = sources,
        };
    }

    public void Write(string name, ReadOnlySpan<byte> bytes)
    {
        Span<byte> seal = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(seal, Checksum.Of(bytes));
        using Hdf5Dataset dataset = group.CreateDataset(name, Hdf5Type.Byte, bytes.Length + seal.Length);
        dataset.Write(0, Hdf5Type.Byte, bytes);
        dataset.Write(bytes.Length, Hdf5Type.Byte, seal);
    }

    public byte[] Read(string name)
    {
        using Hdf5Dataset dataset = group.OpenDataset(name);
        if (dataset.Length is >= sizeof(uint) and <= int.MaxValue / 2)
        {
            var bytes = new byte[dataset.Length - sizeof(uint)];
            Span<byte> seal = stackalloc byte[sizeof(uint)];
            dataset.Read(0, Hdf5Type.Byte, bytes);
            dataset.Read(bytes.Length, Hdf5Type.Byte, seal);
            if (Checksum.Of(bytes) == BinaryPrimitives.ReadUInt32LittleEndian(seal))
            {
                return bytes;
            }
        }

        throw file.Failure($"its record '{name}' fails its checksum");
    }

    private byte[] ReadOptional(string name) => group.Has(name) ? Read(name) : [];
}
