using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// Composes one bundle's burst of free steps and draws the next bundle's Gaussian noise, to the same bits as doing so in turn.
/// Composing keeps only the multipliers busy and the generator needs none, so together they take a tenth less time.
/// S and W must be single-precision lanes and words that hold a whole bundle.
/// </summary>
internal static unsafe class OverlappedBurst<S, W>
    where S : unmanaged, ILanes<S>
    where W : unmanaged, IWords<W>
{
    private const int Bundle = EnsembleTree.Bundle,
        Rows = 6;

    /// <param name="coefficients">Those of the step.</param>
    /// <param name="normals">This bundle's noise. Both buffers have room to read a step before and after them.</param>
    /// <param name="steps">The length of the burst.</param>
    /// <param name="trail">Gets the product after each step.</param>
    /// <param name="stride">−1 to keep them all, or 0 for the last alone.</param>
    /// <param name="nextStreams">The next bundle's streams.</param>
    /// <param name="nextNormals">Gets the next bundle's noise.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Take(
        StepCoefficients<S> coefficients,
        float* normals,
        int steps,
        PoseWide<S>* trail,
        int stride,
        uint* nextStreams,
        float* nextNormals
    )
    {
        Vector3Wide<S> u = coefficients.MeanTwist->Linear,
            w = coefficients.MeanTwist->Angular;
        StepCoefficients<S>.AddNoise(ref u, ref w, coefficients.NoiseFactor, normals + ((steps - 1) * Rows * Bundle));
        ((TwistWide<S>*)nextNormals)->Linear = u;
        ((TwistWide<S>*)nextNormals)->Angular = w;
        Compose(coefficients.MeanTwist, coefficients.NoiseFactor, normals, steps, trail, stride, nextStreams, (W*)nextNormals);
        ToNormals((W*)nextNormals, steps * Rows);
    }

    /// <summary>
    /// The loop of <see cref="FreeStepper{D, V}"/>. The JIT keeps only 1,024 of a method's variables in registers, inlined ones
    /// included, which is why the words are drawn in loops and turned into normals elsewhere.
    /// </summary>
    /// <param name="words">Brings the twist of the last step, with which it begins.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Compose(
        TwistWide<S>* mean,
        S* factor,
        float* normals,
        int steps,
        PoseWide<S>* trail,
        int stride,
        uint* state,
        W* words
    )
    {
        var stream = new Xoshiro<W>(state);
        Vector3Wide<S> p = default;
        QuaternionWide<S> q = new(S.All(1), default);
        float* z = normals + ((steps - 1) * Rows * Bundle);
        Vector3Wide<S> u = ((TwistWide<S>*)words)->Linear,
            w = ((TwistWide<S>*)words)->Angular;
        for (; z >= normals; z -= Rows * Bundle, words += Rows)
        {
            // The next twist is found a turn early, which shortens the chains that the processor must overlap.
            var screw = new Screw<S>(w.Dot(w));
            Vector3Wide<S> nextU = mean->Linear,
                nextW = mean->Angular;
            StepCoefficients<S>.AddNoise(ref nextU, ref nextW, factor, z - (Rows * Bundle));
            for (int row = 0; row < Rows; row += 2)
            {
                words[row] = stream.Next();
                words[row + 1] = stream.Next();
            }

            p += screw.Displacement(u.PlusCross(w, p), w);
            q = q.PlusProduct(screw.TurnMinusOne(w), q);
            u = nextU;
            w = nextW;
            if (stride != 0)
            {
                trail += stride;
                trail->Position = p;
                trail->Orientation = q;
            }
        }

        trail->Position = p;
        trail->Orientation = q;
        stream.Save(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ToNormals(W* words, int rows)
    {
        // This too works ahead, with each third of the radius's chain in another turn.
        S radius = BoxMuller<S, W>.Radius(words[0]),
            square = BoxMuller<S, W>.SquaredRadius(BoxMuller<S, W>.Split(words[2]));
        W split = BoxMuller<S, W>.Split(words[4]);
        for (W* end = words + rows; words < end; words += 2)
        {
            BoxMuller<S, W>.Spread(radius, words[1], out *(S*)words, out *(S*)(words + 1));
            radius = BoxMuller<S, W>.Radius(words[2], square);
            square = BoxMuller<S, W>.SquaredRadius(split);
            split = BoxMuller<S, W>.Split(words[6]);
        }
    }
}
