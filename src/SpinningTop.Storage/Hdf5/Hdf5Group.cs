using System.Runtime.InteropServices;

namespace SpinningTop.Storage.Hdf5;

internal sealed class Hdf5Group(Hdf5File file, long id) : Hdf5Object(file, id)
{
    public bool Has(string name)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        return File.Check(H5.H5Lexists(Id, name, H5.Default)) > 0;
    }

    public Hdf5Group CreateGroup(string name)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        return new Hdf5Group(File, H5.H5Gcreate2(Id, name, H5.Default, H5.Default, H5.Default));
    }

    public Hdf5Group OpenGroup(string name)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        return new Hdf5Group(File, H5.H5Gopen2(Id, name, H5.Default));
    }

    /// <summary>A contiguous dataset, which takes no space until it is written.</summary>
    public Hdf5Dataset CreateDataset(string name, Hdf5Type type, params ReadOnlySpan<long> shape)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        using Hdf5Handle space = Space(shape);
        return new Hdf5Dataset(File, H5.H5Dcreate2(Id, name, type.Id, space.Id, H5.Default, H5.Default, H5.Default));
    }

    /// <summary>Creates a dataset and fills it.</summary>
    public Hdf5Dataset WriteDataset(string name, Hdf5Type type, ReadOnlySpan<double> values, params ReadOnlySpan<long> shape)
    {
        Hdf5Dataset dataset = CreateDataset(name, type, shape);
        dataset.Write(0, Hdf5Type.Float64, MemoryMarshal.AsBytes(values));
        return dataset;
    }

    public Hdf5Dataset OpenDataset(string name)
    {
        using Lock.Scope scope = Hdf5Library.Enter();
        return Has(name)
            ? new Hdf5Dataset(File, H5.H5Dopen2(Id, name, H5.Default))
            : throw File.Failure($"the dataset {name} is missing");
    }
}
