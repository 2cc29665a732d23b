using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;

namespace SpinningTop.Kernels.Streams;

/// <summary>
/// xoshiro128++ (Blackman and Vigna), one generator in each lane, starting from a block's stream rows. Its words are
/// as wide as the single-precision variates made from them, so no lane is ever shuffled.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal unsafe struct Xoshiro<W>(uint* state)
    where W : unmanaged, IWords<W>
{
    private W a = *(W*)state;
    private W b = *(W*)(state + TrajectoryBlock.Stride);
    private W c = *(W*)(state + (2 * TrajectoryBlock.Stride));
    private W d = *(W*)(state + (3 * TrajectoryBlock.Stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public W Next()
    {
        W result = W.RotateLeft(a + d, 7) + a,
            mixed = d ^ b;
        W nextB = W.Xor(b, c, a),
            nextC = W.Xor(b << 9, c, a);
        (a, b, c, d) = (a ^ mixed, nextB, nextC, W.RotateLeft(mixed, 11));
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Save(uint* state)
    {
        *(W*)state = a;
        *(W*)(state + TrajectoryBlock.Stride) = b;
        *(W*)(state + (2 * TrajectoryBlock.Stride)) = c;
        *(W*)(state + (3 * TrajectoryBlock.Stride)) = d;
    }
}
