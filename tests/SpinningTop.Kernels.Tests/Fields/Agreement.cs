using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Tests.Support;

namespace SpinningTop.Kernels.Tests.Fields;

internal static class Agreement
{
    /// <summary>What the only observable of a run says about its outcome.</summary>
    public static string? WarningOf(this Outcome outcome, Simulation run) =>
        run.Observables.Single().Warning(new ResultLayout(run, hasRandomPoints: true), outcome.All);

    /// <summary>Every entry is zero within 4.5 standard errors, and no error exceeds the given one.</summary>
    public static void AssertVanishes(this Outcome outcome, string dataset, double largestError)
    {
        for (int n = 0; n < outcome[dataset].Length; n++)
        {
            outcome.AssertEntry(dataset, n, 0, largestError);
        }
    }

    /// <summary>One entry is exact within 4.5 standard errors, and its error does not exceed the given one.</summary>
    public static void AssertEntry(this Outcome outcome, string dataset, int index, double exact, double largestError)
    {
        double value = outcome[dataset][index],
            error = outcome[dataset + "_sem"][index];
        Assert.True(
            Math.Abs(value - exact) <= 4.5 * error && error <= largestError,
            $"{dataset}[{index}] = {value} ± {error}, exactly {exact}"
        );
    }
}
