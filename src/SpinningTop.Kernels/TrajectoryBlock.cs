using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels;

/// <summary>
/// The state of one leaf's trajectories, in double precision: one row for each variable and one column for each
/// trajectory, whatever the vector width. Positions are measured from the start, so a distant start costs no digits.
/// </summary>
internal sealed unsafe class TrajectoryBlock(Scratch scratch)
{
    /// <summary>A leaf and a little more, because rows a power of two apart would compete for the same cache sets.</summary>
    public const int Stride = EnsembleTree.LargestLeaf + EnsembleTree.Bundle;

    public const int PositionRow = 0;
    public const int OrientationRow = 3;
    public const int InitialOrientationRow = 7;

    /// <summary>Three rows for a scheme that has variables of its own.</summary>
    public const int SchemeRow = 11;

    private const int Rows = 14;
    private const int StreamRows = 4;

    private readonly double* rows = scratch.Take<double>(Rows * Stride);

    /// <summary>
    /// The trajectories in use. Kernels may run on to the end of a bundle, over columns whose content means nothing.
    /// </summary>
    public int Count { get; set; }

    /// <summary>The four words of each trajectory's generator, in rows <see cref="Stride"/> apart.</summary>
    public uint* Streams { get; } = scratch.Take<uint>(StreamRows * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Row(int row) => rows + (row * Stride);

    public Vec3 Displacement(int column) =>
        new(Row(PositionRow)[column], Row(PositionRow + 1)[column], Row(PositionRow + 2)[column]);

    public Quat Orientation(int column) =>
        new(
            Row(OrientationRow)[column],
            Row(OrientationRow + 1)[column],
            Row(OrientationRow + 2)[column],
            Row(OrientationRow + 3)[column]
        );

    public void Place(int column, Vec3 displacement, Quat orientation)
    {
        ReadOnlySpan<double> values =
        [
            displacement.X,
            displacement.Y,
            displacement.Z,
            orientation.W,
            orientation.X,
            orientation.Y,
            orientation.Z,
        ];
        for (int row = 0; row < values.Length; row++)
        {
            Row(PositionRow + row)[column] = values[row];
        }
    }

    /// <summary>Makes a column the twin of a trajectory, with its stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(int column, TrajectoryBlock source, int sourceColumn)
    {
        for (int row = 0; row < Rows; row++)
        {
            Row(row)[column] = source.Row(row)[sourceColumn];
        }

        for (int row = 0; row < StreamRows; row++)
        {
            Streams[(row * Stride) + column] = source.Streams[(row * Stride) + sourceColumn];
        }
    }

    /// <summary>Places a trajectory at its start.</summary>
    public void Start(int column, Quat orientation)
    {
        Place(column, default, orientation);
        for (int row = 0; row < 4; row++)
        {
            Row(InitialOrientationRow + row)[column] = Row(OrientationRow + row)[column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3Wide<V> LoadVector<V>(int row, int column)
        where V : unmanaged, ILanes<V> =>
        new(V.Load(Row(row) + column), V.Load(Row(row + 1) + column), V.Load(Row(row + 2) + column));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public QuaternionWide<V> LoadQuaternion<V>(int row, int column)
        where V : unmanaged, ILanes<V> => new(V.Load(Row(row) + column), LoadVector<V>(row + 1, column));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store<V>(int row, int column, in Vector3Wide<V> value)
        where V : unmanaged, ILanes<V>
    {
        V.Store(value.X, Row(row) + column);
        V.Store(value.Y, Row(row + 1) + column);
        V.Store(value.Z, Row(row + 2) + column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store<V>(int row, int column, in QuaternionWide<V> value)
        where V : unmanaged, ILanes<V>
    {
        V.Store(value.Scalar, Row(row) + column);
        Store(row + 1, column, value.Vector);
    }

    /// <summary>Copies the poses from a column on into whole registers, as many as the span holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LoadPoses<V>(int column, Span<PoseWide<V>> poses)
        where V : unmanaged, ILanes<V>
    {
        for (int i = 0; i < poses.Length; i++, column += V.Count)
        {
            poses[i].Position = LoadVector<V>(PositionRow, column);
            poses[i].Orientation = LoadQuaternion<V>(OrientationRow, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StorePoses<V>(int column, ReadOnlySpan<PoseWide<V>> poses)
        where V : unmanaged, ILanes<V>
    {
        for (int i = 0; i < poses.Length; i++, column += V.Count)
        {
            Store(PositionRow, column, poses[i].Position);
            Store(OrientationRow, column, poses[i].Orientation);
        }
    }

    public void Write(BinaryWriter writer)
    {
        for (int row = 0; row < Rows + StreamRows; row++)
        {
            writer.Write(RowBytes(row));
        }
    }

    /// <summary>Reads what <see cref="Write"/> wrote for the same <see cref="Count"/>.</summary>
    public void Read(BinaryReader reader)
    {
        for (int row = 0; row < Rows + StreamRows; row++)
        {
            reader.ReadExactly(RowBytes(row));
        }
    }

    private Span<byte> RowBytes(int row) =>
        row < Rows ? new(Row(row), Count * sizeof(double)) : new(Streams + ((row - Rows) * Stride), Count * sizeof(uint));
}
