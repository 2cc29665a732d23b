using System.Text;

namespace SpinningTop.Storage.Hdf5;

/// <summary>A group or a dataset: something that has attributes.</summary>
internal abstract unsafe class Hdf5Object : Hdf5Handle
{
    private const int Utf8 = 1;

    protected Hdf5Object(Hdf5File file, long id)
        : base(file.Check(id))
    {
        File = file;
        file.Adopt(this);
    }

    protected Hdf5File File { get; }

    /// <summary>Text of variable length, which h5py reads as str.</summary>
    public void SetAttribute(string name, string text)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        using Hdf5Handle type = TextType(nuint.MaxValue);
        File.Check(H5.H5Tset_cset(type.Id, Utf8));
        fixed (byte* bytes = Encoding.UTF8.GetBytes(text + '\0'))
        {
            byte* pointer = bytes;
            WriteAttribute(name, type.Id, [], &pointer);
        }
    }

    /// <summary>ASCII text of fixed length. One text gives a scalar, more give a list.</summary>
    public void SetFixedAttribute(string name, params string[] texts)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        int width = texts.Max(text => text.Length) + 1;
        using Hdf5Handle type = TextType((nuint)width);
        fixed (byte* bytes = Encoding.ASCII.GetBytes(string.Concat(texts.Select(text => text.PadRight(width, '\0')))))
        {
            WriteAttribute(name, type.Id, texts.Length == 1 ? [] : [texts.Length], bytes);
        }
    }

    /// <summary>One number gives a scalar, more give a list.</summary>
    public void SetAttribute(string name, params ReadOnlySpan<long> numbers)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        fixed (long* data = numbers)
        {
            WriteAttribute(name, Hdf5Type.Int64.Id, numbers.Length == 1 ? [] : [numbers.Length], data);
        }
    }

    public void SetRealAttribute(string name, double number)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        WriteAttribute(name, Hdf5Type.Float64.Id, [], &number);
    }

    public bool HasAttribute(string name)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        return File.Check(H5.H5Aexists(Id, name)) > 0;
    }

    /// <summary>Null if the attribute is missing or is anything but one number.</summary>
    public long? IntegerAttribute(string name)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        if (!HasAttribute(name))
        {
            return null;
        }

        using Hdf5Handle attribute = File.Own(H5.H5Aopen(Id, name, H5.Default)),
            space = File.Own(H5.H5Aget_space(attribute.Id));
        long value;
        return H5.H5Sget_simple_extent_npoints(space.Id) == 1 && H5.H5Aread(attribute.Id, Hdf5Type.Int64.Id, &value) >= 0
            ? value
            : null;
    }

    /// <summary>A shape with no dimensions is a scalar.</summary>
    protected Hdf5Handle Space(ReadOnlySpan<long> shape)
    {
        fixed (long* lengths = shape)
        {
            return File.Own(H5.H5Screate_simple(shape.Length, lengths, null));
        }
    }

    private Hdf5Handle TextType(nuint bytes)
    {
        Hdf5Handle type = File.Own(H5.H5Tcopy(Hdf5Library.Global("H5T_C_S1_g")));
        File.Check(H5.H5Tset_size(type.Id, bytes));
        return type;
    }

    private void WriteAttribute(string name, long type, ReadOnlySpan<long> shape, void* data)
    {
        using Hdf5Handle space = Space(shape),
            attribute = File.Own(H5.H5Acreate2(Id, name, type, space.Id, H5.Default, H5.Default));
        File.Check(H5.H5Awrite(attribute.Id, type, data));
    }
}
