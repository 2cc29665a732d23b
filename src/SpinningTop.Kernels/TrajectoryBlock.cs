using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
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
    public const int PoseLength = 7;
    public const int InitialOrientationRow = 7;

    /// <summary>The displacement at t = 0, which is 0 unless the starts are spread or equilibrated.</summary>
    public const int InitialPositionRow = 11;

    /// <summary>See <see cref="Integrators.Tumbles"/>. Only a model that tumbles has this row in its paused states.</summary>
    public const int TumbleClockRow = 14;

    /// <summary>How much of a burst a trajectory has before it, where lanes step apart.</summary>
    public const int StepsLeftRow = 15;

    /// <summary>How much of the burst lay behind a trajectory when it was copied.</summary>
    public const int StepsBehindRow = 16;

    /// <summary>See <see cref="Integrators.HardWalls.Intrusion"/>.</summary>
    public const int IntrusionRow = 17;

    /// <summary>The first of the rows of each <see cref="Integrators.IWatch"/> in turn, and how many there are.</summary>
    public const int WatchRow = 18,
        WatchRows = 4;

    private const int Rows = WatchRow + WatchRows;
    private const int StreamRows = 4;

    private readonly double* rows = scratch.Take<double>(Rows * Stride);

    /// <summary>
    /// The trajectories in use. Kernels may run on to the end of a bundle, over columns whose content means nothing.
    /// </summary>
    public int Count { get; set; }

    /// <summary>The time that the trajectories have reached. A stepper moves it on.</summary>
    public double Time { get; set; }

    /// <summary>The four words of each trajectory's generator, in rows <see cref="Stride"/> apart.</summary>
    public uint* Streams { get; } = scratch.Take<uint>(StreamRows * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Row(int row) => rows + (row * Stride);

    public Vec3 Displacement(int column) => VectorAt(PositionRow, column);

    public Quat Orientation(int column) => QuaternionAt(OrientationRow, column);

    public Vec3 InitialDisplacement(int column) => VectorAt(InitialPositionRow, column);

    public Quat InitialOrientation(int column) => QuaternionAt(InitialOrientationRow, column);

    public bool IsFinite(int column) => double.IsFinite(Displacement(column).Dot(new(1, 1, 1)) + Orientation(column).Norm);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int column, Vec3 displacement, Quat orientation)
    {
        double* p = Row(PositionRow) + column,
            q = Row(OrientationRow) + column;
        (p[0], p[Stride], p[2 * Stride]) = displacement;
        (q[0], q[Stride], q[2 * Stride], q[3 * Stride]) = orientation;
    }

    /// <summary>Makes a column the twin of a trajectory, with its stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(int column, TrajectoryBlock source, int sourceColumn)
    {
        CopyPresent(column, source, sourceColumn);
        for (int row = InitialOrientationRow; row < TumbleClockRow; row++)
        {
            Row(row)[column] = source.Row(row)[sourceColumn];
        }
    }

    /// <summary>The same without its pose at t = 0, which only statistics ask for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyPresent(int column, TrajectoryBlock source, int sourceColumn)
    {
        Time = source.Time;
        Place(column, source.Displacement(sourceColumn), source.Orientation(sourceColumn));
        Row(TumbleClockRow)[column] = source.Row(TumbleClockRow)[sourceColumn];
        CopyStream(column, source, sourceColumn);
    }

    /// <summary>For all trajectories of another block at once.</summary>
    public void CopyPosesAndStreams(TrajectoryBlock source)
    {
        (Time, Count) = (source.Time, source.Count);
        new Span<double>(source.rows, PoseLength * Stride).CopyTo(new(rows, PoseLength * Stride));
        new Span<uint>(source.Streams, StreamRows * Stride).CopyTo(new(Streams, StreamRows * Stride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyWatches(int column, TrajectoryBlock source, int sourceColumn)
    {
        for (int row = WatchRow; row < Rows; row++)
        {
            Row(row)[column] = source.Row(row)[sourceColumn];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyStream(int column, TrajectoryBlock source, int sourceColumn)
    {
        uint* to = Streams + column,
            from = source.Streams + sourceColumn;
        (to[0], to[Stride], to[2 * Stride], to[3 * Stride]) = (from[0], from[Stride], from[2 * Stride], from[3 * Stride]);
    }

    /// <summary>Places a trajectory at its start.</summary>
    public void Start(int column, Quat orientation, Vec3 displacement = default)
    {
        Place(column, displacement, orientation);
        for (int row = 0; row < PoseLength; row++)
        {
            Row(row < 3 ? InitialPositionRow + row : InitialOrientationRow + row - 3)[column] = Row(PositionRow + row)[column];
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

    public void Write(BinaryWriter writer, Model model)
    {
        foreach (int row in StoredRows(model))
        {
            writer.Write(RowBytes(row));
        }
    }

    /// <summary>Reads what <see cref="Write"/> wrote for the same <see cref="Count"/>.</summary>
    public void Read(BinaryReader reader, Model model)
    {
        foreach (int row in StoredRows(model))
        {
            reader.ReadExactly(RowBytes(row));
        }
    }

    private static IEnumerable<int> StoredRows(Model model) =>
        Enumerable.Range(0, TumbleClockRow + (model.Tumbling is null ? 0 : 1)).Concat(Enumerable.Range(Rows, StreamRows));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 VectorAt(int row, int column) => new(Row(row)[column], Row(row + 1)[column], Row(row + 2)[column]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Quat QuaternionAt(int row, int column) =>
        new(Row(row)[column], Row(row + 1)[column], Row(row + 2)[column], Row(row + 3)[column]);

    private Span<byte> RowBytes(int row) =>
        row < Rows ? new(Row(row), Count * sizeof(double)) : new(Streams + ((row - Rows) * Stride), Count * sizeof(uint));
}
