using System.Diagnostics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Lanes;

namespace SpinningTop.Benchmarks;

/// <summary>The kernel's multiplications a second against those of a loop that does nothing else.</summary>
internal static class ArithmeticPeak
{
    /// <summary>
    /// The multiplies and fused multiply-adds of one step: 76 in FreeStepper.Compose, and 19 in each of three Box–Muller pairs.
    /// </summary>
    private const int MultipliesPerStep = 76 + (3 * 19);

    private const int Chains = 12,
        Rounds = 5_000_000;

    public static void Print()
    {
        var simulation = new Simulation(Examples.Coupled, TimeGrid.Linear(40, 40))
        {
            RequestedStep = 0.01,
            Trajectories = 1 << 20,
        };
        (double Kernel, double Peak)[] rates =
        [
            .. Enumerable
                .Range(0, 31)
                .Select(_ =>
                    (
                        MultipliesPerStep * Throughput.Measure(simulation, SimdWidth.Best, TimeSpan.FromMilliseconds(30)),
                        SimdWidth.Best.Bits switch
                        {
                            512 => Peak<Lanes512<float>>(),
                            256 => Peak<Lanes256<float>>(),
                            _ => Peak<Lanes128<float>>(),
                        }
                    )
                ),
        ];
        Console.WriteLine(
            $"share of the core's peak multiply rate at {SimdWidth.Best} bits: {rates.Select(r => r.Kernel / r.Peak).Median():P0} "
                + $"({rates.Select(r => r.Kernel).Median() / 1e9:F1} of {rates.Select(r => r.Peak).Median() / 1e9:F1} × 10⁹ a second)"
        );
    }

    private static double Peak<V>()
        where V : unmanaged, ILanes<V>
    {
        long start = Stopwatch.GetTimestamp();
        Multiply<V>();
        return (double)Chains * Rounds * V.Count / Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>It calls nothing, since a call would move the chains out of their registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static V Multiply<V>()
        where V : unmanaged, ILanes<V>
    {
        V x = V.All(1e-4),
            a = V.All(1),
            b = V.All(2),
            c = V.All(3),
            d = V.All(4),
            e = V.All(5),
            f = V.All(6);
        V g = V.All(7),
            h = V.All(8),
            i = V.All(9),
            j = V.All(10),
            k = V.All(11),
            l = V.All(12);
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c, d) = (V.AddProduct(x, x, a), V.AddProduct(x, x, b), V.AddProduct(x, x, c), V.AddProduct(x, x, d));
            (e, f, g, h) = (V.AddProduct(x, x, e), V.AddProduct(x, x, f), V.AddProduct(x, x, g), V.AddProduct(x, x, h));
            (i, j, k, l) = (V.AddProduct(x, x, i), V.AddProduct(x, x, j), V.AddProduct(x, x, k), V.AddProduct(x, x, l));
        }

        return a + b + c + d + e + f + g + h + i + j + k + l;
    }
}
