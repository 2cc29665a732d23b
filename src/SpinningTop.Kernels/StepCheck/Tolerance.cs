using MathNet.Numerics.Distributions;
using SpinningTop.Physics;

namespace SpinningTop.Kernels.StepCheck;

/// <summary>When a difference counts as an error of the run.</summary>
internal static class Tolerance
{
    /// <summary>At T = 0, the share of the motion's size that stands for a standard error.</summary>
    public const double WithoutNoise = 1e-4;

    /// <summary>Above T = 0, a scatter below this share of a value is rounding.</summary>
    public const double Rounding = 1e-9;

    /// <summary>The chance that one kind of test fails anywhere in a job that is sound.</summary>
    private const double FalseAlarm = 0.002;

    public static string InErrors(double errors) =>
        errors < 10 ? $"{errors:0.0} standard errors" : $"{errors:N0} standard errors";

    public static string AsShare(double share) =>
        $"{(share < 0.1 ? $"{100 * share:g2}" : $"{100 * share:N0}")}% of the motion's size";

    /// <summary>The share of a quantity's size that stands for its standard error, where that is smaller.</summary>
    public static double LeastShare(Model model, double trajectories) =>
        Math.Max(Diffuses(model) && model.RotationNoise > 0 ? Rounding : WithoutNoise, OneTumble(model, trajectories));

    /// <summary>Whether every length has a true scatter.</summary>
    public static bool Diffuses(Model model) => model.ThermalEnergy * model.TranslationNoise > 0;

    /// <summary>What one reversal changes in a mean. Early on none may have happened, and the scatter then hides this.</summary>
    public static double OneTumble(Model model, double trajectories) => model.Tumbling is null ? 0 : 2 / trajectories;

    /// <summary>
    /// A millionth of the particle. One that moves less stands still, and what is left of its path is rounding.
    /// </summary>
    public static double LeastLength(Model model) => 1e-6 * model.Particle.Size;

    /// <summary>
    /// Whether so many standard errors, from so many trajectories, are more than chance gives in so many comparisons.
    /// </summary>
    public static bool IsBeyondChance(double errors, double trajectories, double comparisons) =>
        errors > 0
        && 2 * comparisons * StudentT.CDF(0, 1, Math.Clamp(trajectories - 1, 1, 1e4), -Math.Min(errors, 1e30)) < FalseAlarm;
}
