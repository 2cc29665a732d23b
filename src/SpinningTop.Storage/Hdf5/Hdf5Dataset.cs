namespace SpinningTop.Storage.Hdf5;

/// <summary>A dataset of any shape, read and written as one row-major run of elements.</summary>
internal sealed unsafe class Hdf5Dataset : Hdf5Object
{
    private const int MaximumRank = 32;

    public Hdf5Dataset(Hdf5File file, long id)
        : base(file, id)
    {
        using Hdf5Handle space = file.Own(H5.H5Dget_space(id));
        long* lengths = stackalloc long[MaximumRank];
        Shape = new ReadOnlySpan<long>(lengths, (int)file.Check(H5.H5Sget_simple_extent_dims(space.Id, lengths, null))).ToArray();
        Length = file.Check(H5.H5Sget_simple_extent_npoints(space.Id));
    }

    public long[] Shape { get; }

    public long Length { get; }

    /// <param name="first">The row-major index of the first element.</param>
    /// <param name="type">The type of the elements in memory.</param>
    public void Write(long first, Hdf5Type type, ReadOnlySpan<byte> elements)
    {
        fixed (byte* data = elements)
        {
            Transfer(first, elements.Length / type.Bytes, type, data, isWrite: true);
        }
    }

    /// <inheritdoc cref="Write"/>
    public void Read(long first, Hdf5Type type, Span<byte> elements)
    {
        fixed (byte* data = elements)
        {
            Transfer(first, elements.Length / type.Bytes, type, data, isWrite: false);
        }
    }

    public void MakeScale(string name)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        File.Check(H5.H5DSset_scale(Id, name));
    }

    public void AttachScale(int dimension, Hdf5Dataset scale)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        File.Check(H5.H5DSattach_scale(Id, scale.Id, (uint)dimension));
    }

    /// <summary>The library moves boxes, and a run of elements is at most two boxes for each dimension.</summary>
    private void Transfer(long first, long count, Hdf5Type type, byte* data, bool isWrite)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first + count, Length);
        using Lock.Scope scope = Hdf5Library.Enter();
        using Hdf5Handle inFile = File.Own(H5.H5Dget_space(Id));
        long* start = stackalloc long[MaximumRank],
            box = stackalloc long[MaximumRank];
        while (count > 0)
        {
            long size = LargestBox(first, count, start, box);
            if (Shape.Length > 0)
            {
                File.Check(H5.H5Sselect_hyperslab(inFile.Id, operation: 0, start, null, box, null));
            }

            using Hdf5Handle inMemory = Space(new ReadOnlySpan<long>(box, Shape.Length));
            File.Check(
                isWrite
                    ? H5.H5Dwrite(Id, type.Id, inMemory.Id, inFile.Id, H5.Default, data)
                    : H5.H5Dread(Id, type.Id, inMemory.Id, inFile.Id, H5.Default, data)
            );
            first += size;
            count -= size;
            data += size * type.Bytes;
        }
    }

    /// <summary>Finds the largest box that begins the run, and returns its number of elements.</summary>
    private long LargestBox(long first, long count, long* start, long* box)
    {
        long size = 1;
        bool innerAreWhole = true;
        for (int d = Shape.Length - 1; d >= 0; d--)
        {
            (first, start[d]) = Math.DivRem(first, Shape[d]);
            box[d] = innerAreWhole ? Math.Min(Shape[d] - start[d], count / size) : 1;
            innerAreWhole &= box[d] == Shape[d];
            size *= box[d];
        }

        return size;
    }
}
