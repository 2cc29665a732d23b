using SpinningTop.Kernels.Integrators;
using SpinningTop.Kernels.Running;

namespace SpinningTop.Kernels.Statistics.Windows;

/// <summary>The steps that a leaf is about to take in one call of its stepper.</summary>
internal readonly record struct ComingSteps(double Start, double End, int Count, double Length);

/// <param name="Copies">Room for as many trajectories again.</param>
internal sealed record ObservedLeaf(
    Simulation Simulation,
    Stepper Stepper,
    TrajectoryBlock Trajectories,
    TrajectoryBlock Copies,
    ObservableRecords Records
)
{
    /// <summary>Copies all trajectories and takes the copies to a time within the coming steps.</summary>
    public void CopyAt(double time, ComingSteps steps)
    {
        for (int column = 0; column < Trajectories.Count; column++)
        {
            Copies.Copy(column, Trajectories, column);
        }

        Copies.Count = Trajectories.Count;
        double ahead = (time - steps.Start) / steps.Length;
        int whole = Math.Min((int)ahead, steps.Count);
        if (whole > 0)
        {
            Stepper.Advance(Copies, whole);
        }

        // A smaller rest is rounding.
        if (ahead - whole > 1e-13)
        {
            Stepper.SetStep((ahead - whole) * steps.Length);
            Stepper.Advance(Copies, 1);
            Stepper.SetStep(steps.Length);
        }
    }
}
