using SpinningTop.Kernels.Lanes;
using SpinningTop.Kernels.Tracing;

namespace SpinningTop.Kernels.Integrators;

/// <summary>Runge–Kutta steps for one register of deterministic points, each with its own numbers, step and time.</summary>
/// <param name="bits">The vector width.</param>
internal sealed unsafe class PackStepper(int bits, Scratch scratch)
{
    private BoundKernel? kernel;
    private string? key;

    /// <summary>
    /// Gives a lane to a point. False if that has other kinds of field than the first, and needs another kernel.
    /// </summary>
    public bool TryAssign(Simulation point, int lane)
    {
        var program = new StepProgram(point, Integrator.RungeKutta4.CreateScheme(point), Precision.Double, LaneUse.Points);
        string own = $"{program.Structure} {program.Coefficients.Pattern}";
        if ((key ??= own) != own)
        {
            return false;
        }

        // The first point also fills the lanes that stay empty, so that they compute ordinary numbers.
        int? target = kernel is null ? null : lane;
        (kernel ??= new(Kernel.Of(key, bits, program.Trace), scratch)).Set(program.Coefficients, target);
        return true;
    }

    /// <summary>A lane's time is its start plus so many steps, however they are cut into bursts.</summary>
    public void SetClock(int lane, double step, (double Start, long Taken) clock)
    {
        kernel!.Set(Input.Step, step, lane);
        kernel.Set(Input.Start, clock.Start, lane);
        kernel.Set(Input.Taken, clock.Taken, lane);
    }

    public void Advance(TrajectoryBlock block, int steps)
    {
        for (int n = 0; n < steps; n++)
        {
            kernel!.Tick();
            kernel.Run(StepProgram.Step, block.Row(0), null, block.Count);
        }
    }
}
