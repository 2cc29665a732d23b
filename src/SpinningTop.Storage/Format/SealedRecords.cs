using System.Buffers.Binary;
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
}
