using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;

namespace SpinningTop.Kernels.Streams;

/// <summary>The noise at one vector width. S is its single-precision lanes and W its words.</summary>
internal sealed unsafe class VectorNoise<S, W>(NoiseKind kind) : NoiseSource
    where S : unmanaged, ILanes<S>
    where W : unmanaged, IWords<W>
{
    private const int Bundle = EnsembleTree.Bundle;
    private const uint SignBit = 0x80000000;

    public override bool IsBoxMuller => kind == NoiseKind.Gaussian;

    public override NoiseSource Gaussian => field ??= new VectorNoise<S, W>(NoiseKind.Gaussian);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(TrajectoryBlock block, int column, int steps, int rowsPerStep, float* target)
    {
        for (int lane = 0, lanes = Math.Min(Bundle, block.Count - column); lane < lanes; lane += S.Count)
        {
            if (kind == NoiseKind.Gaussian)
            {
                DrawGaussian(block.Streams + column + lane, steps * rowsPerStep, target + lane);
            }
            else
            {
                DrawThreePoint(block.Streams + column + lane, steps, rowsPerStep, target + lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void DrawSigns(TrajectoryBlock block, int column, int rows, float* target)
    {
        for (int lane = 0, lanes = Math.Min(Bundle, block.Count - column); lane < lanes; lane += S.Count)
        {
            var stream = new Xoshiro<W>(block.Streams + column + lane);
            W bits = stream.Next();
            for (int row = 0; row < rows; row++, bits <<= 1)
            {
                *(W*)(target + (row * Bundle) + lane) = (bits & W.Word(SignBit)) | Unsafe.BitCast<S, W>(S.All(1));
            }

            stream.Save(block.Streams + column + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void DrawGaussian(uint* state, int rows, float* target)
    {
        var stream = new Xoshiro<W>(state);
        W word = stream.Next();
        S square = BoxMuller<S, W>.SquaredRadius(BoxMuller<S, W>.Split(word));
        for (float* last = target + ((rows - 2) * Bundle); target < last; target += 2 * Bundle)
        {
            S radius = BoxMuller<S, W>.Radius(word, square);
            W angle = stream.Next();
            square = BoxMuller<S, W>.SquaredRadius(BoxMuller<S, W>.Split(word = stream.Next()));
            BoxMuller<S, W>.Spread(radius, angle, out *(S*)target, out *(S*)(target + Bundle));
        }

        BoxMuller<S, W>.Spread(BoxMuller<S, W>.Radius(word, square), stream.Next(), out *(S*)target, out *(S*)(target + Bundle));
        stream.Save(state);
    }

    /// <summary>
    /// Each variate is one base-6 digit of a word: 2 gives +√3 and 3 gives −√3. The sixth is still fair to 2⁻²⁵.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void DrawThreePoint(uint* state, int steps, int rowsPerStep, float* target)
    {
        // Conversion starts to round above this at 11184810.5 × 2⁷, the nearest such boundary to ⅔ × 2³¹.
        const double Threshold = 11184810.0 * 128;
        const double RootThree = 1.7320508075688772;
        var stream = new Xoshiro<W>(state);
        for (int step = 0; step < steps; step++)
        {
            W bits = stream.Next();
            for (int row = 0; row < rowsPerStep; row++, target += Bundle)
            {
                S size = Unsafe.BitCast<W, S>(W.SignedToSingle(bits) & W.Word(~SignBit));
                S value = Unsafe.BitCast<W, S>((bits & W.Word(SignBit)) | Unsafe.BitCast<S, W>(S.All(RootThree)));
                *(S*)target = S.IfLess(S.All(Threshold), size, value, default);
                bits = (bits << 2) + (bits + bits);
            }
        }

        stream.Save(state);
    }
}
