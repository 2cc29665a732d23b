using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;

namespace SpinningTop.Kernels.Tracing;

/// <summary>
/// A kernel with one thread's memory. Each entry of its table fills a register, so lanes can hold one point or different ones.
/// </summary>
internal sealed unsafe class BoundKernel
{
    private readonly Kernel kernel;
    private readonly byte* table,
        work;
    private readonly int[] inputOffsets = [-1, -1, -1];
    private bool isPrepared;

    public BoundKernel(Kernel kernel, Scratch scratch)
    {
        this.kernel = kernel;
        table = scratch.Take<byte>(kernel.TableBytes);

        // A load that widens reads a whole register, past the end of its row.
        work = scratch.Take<byte>(kernel.WorkBytes + kernel.VectorBytes);
        foreach ((Node node, int offset) in kernel.Given)
        {
            if (node.Op == Op.Literal)
            {
                Fill(offset, node.Precision, node.Number, lane: null);
            }
            else if (node.Op == Op.Input)
            {
                inputOffsets[node.Detail] = offset;
            }
        }
    }

    /// <summary>Sets one lane, or all if none is given.</summary>
    public void Set(Coefficients coefficients, int? lane = null)
    {
        foreach ((Node node, int offset) in kernel.Given)
        {
            if (node.Op == Op.Coefficient)
            {
                Fill(offset, node.Precision, coefficients.Values[(int)node.Detail], lane);
            }
        }

        isPrepared = false;
    }

    /// <inheritdoc cref="Set(Coefficients, int?)"/>
    public void Set(Input input, double value, int? lane = null)
    {
        if (inputOffsets[(int)input] >= 0)
        {
            Fill(inputOffsets[(int)input], Precision.Double, value, lane);
            isPrepared &= input != Input.Step;
        }
    }

    /// <summary>One lane of a work row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(Row row, int lane) =>
        row.Precision == Precision.Single ? ((float*)(work + row.Offset))[lane] : ((double*)(work + row.Offset))[lane];

    /// <summary>Works out what depends only on the time, and then counts a step as taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tick()
    {
        Prepare();
        Run(kernel.PerStep, null, null, 0);
        for (int n = 0, taken = inputOffsets[(int)Input.Taken]; taken >= 0 && n < kernel.VectorBytes / sizeof(double); n++)
        {
            ((double*)(table + taken))[n]++;
        }
    }

    /// <summary>
    /// Runs a routine on up to a <see cref="Kernel.Group"/> of lanes, and on to the end of their last register.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int routine, double* block, float* noise, int lanes)
    {
        Prepare();
        Run(kernel.Routines[routine], block, noise, (lanes + kernel.LanesAtOnce - 1) & -kernel.LanesAtOnce);
    }

    /// <summary>Runs a routine without noise on those registers that hold a lane whose bit is set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RunWhere(int routine, double* block, ulong lanes)
    {
        Prepare();
        for (int first = 0, width = kernel.LanesAtOnce; first < Kernel.Group; first += width)
        {
            if (((lanes >> first) & ((1UL << width) - 1)) != 0)
            {
                Run(kernel.Routines[routine], block, null, ((nint)first << 32) + first + width);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Prepare()
    {
        if (!isPrepared)
        {
            isPrepared = true;
            Run(kernel.PerPoint, null, null, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(PassCode? passes, double* block, float* noise, nint lanes) =>
        passes?.Invoke(table, block, work, noise, lanes);

    private void Fill(int offset, Precision precision, double value, int? lane)
    {
        int count = kernel.VectorBytes / (precision == Precision.Single ? sizeof(float) : sizeof(double));
        for (int n = lane ?? 0, last = lane ?? (count - 1); n <= last; n++)
        {
            if (precision == Precision.Single)
            {
                ((float*)(table + offset))[n] = (float)value;
            }
            else
            {
                ((double*)(table + offset))[n] = value;
            }
        }
    }
}
