namespace SpinningTop.Kernels.Running;

/// <summary>
/// The work of a job is counted in the steps of its points alone. Where a control run follows, the steps of both are scaled
/// down to that count, so that progress neither stalls nor passes its end.
/// </summary>
/// <param name="done">Of the steps of both.</param>
internal sealed class StepCredit(double ownSteps, double controlSteps, double done)
{
    /// <summary>The credit for so many more steps.</summary>
    public long For(long steps)
    {
        double before = Earned();
        done += steps;
        return controlSteps == 0 ? steps : (long)(Earned() - before);
    }

    private double Earned() => Math.Floor(ownSteps * (done / (ownSteps + controlSteps)));
}
