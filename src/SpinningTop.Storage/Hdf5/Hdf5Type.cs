namespace SpinningTop.Storage.Hdf5;

/// <summary>A type of number, in memory or in a file. The library converts between any two.</summary>
internal sealed class Hdf5Type(string global, int bytes)
{
    public static Hdf5Type Float64 { get; } = new("H5T_NATIVE_DOUBLE_g", 8);

    public static Hdf5Type Int64 { get; } = new("H5T_NATIVE_INT64_g", 8);

    public static Hdf5Type UInt32 { get; } = new("H5T_NATIVE_UINT32_g", 4);

    public static Hdf5Type Byte { get; } = new("H5T_NATIVE_UINT8_g", 1);

    public int Bytes => bytes;

    public long Id => Hdf5Library.Global(global);
}
