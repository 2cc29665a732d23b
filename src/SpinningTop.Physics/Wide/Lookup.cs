using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpinningTop.Physics.Wide;

/// <summary>
/// A function of three numbers that is read from memory, lane by lane and in single precision. It must give the same bits on
/// every processor, and stay within its memory for any input, since idle lanes hold anything.
/// </summary>
internal abstract unsafe class Lookup
{
    public const int MostLanes = 64,
        Register = 8;

    /// <summary>A multiple of 4.</summary>
    public abstract int Entries { get; }

    /// <remarks>The three rows of numbers go on to a multiple of <see cref="Register"/> lanes.</remarks>
    /// <param name="entries">Takes those of one lane after the other.</param>
    public abstract void Read(float* a, float* b, float* c, int lanes, float* entries);

    /// <summary>The whole number below a place, within the table even for one that is not a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector256<float> Node(Vector256<float> place, int last) =>
        Vector256.Floor(
            Vector256.MinNative(place & Vector256.GreaterThan(place, Vector256<float>.Zero), Vector256.Create((float)last))
        );
}
