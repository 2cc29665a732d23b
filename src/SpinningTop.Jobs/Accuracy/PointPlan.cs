using SpinningTop.Kernels;

namespace SpinningTop.Jobs.Accuracy;

/// <summary>Why a point is not expected to reach the requested accuracy. The numbers are stored.</summary>
internal enum Shortfall : byte
{
    None = 0,
    TooFewSteps = 1,

    /// <summary>Only a relative error is asked for, and the value may be 0.</summary>
    NearZero = 2,

    /// <summary>Shorter and shorter steps do not converge.</summary>
    Unsettled = 3,

    NoValue = 4,
}

/// <summary>The step and the ensemble that the pilots chose for a point, and what they expect of them.</summary>
/// <param name="Step">The longest step.</param>
/// <param name="Trajectories">The size of the ensemble.</param>
/// <param name="PilotSteps">The steps that all pilots took.</param>
/// <param name="Value">The pilots' estimate of the requested entry.</param>
/// <param name="Error">The standard error to expect.</param>
/// <param name="Bias">A bound on the bias to expect.</param>
/// <param name="Shortfall">Why these miss the request, if they do.</param>
internal readonly record struct PointPlan(
    double Step,
    long Trajectories,
    double PilotSteps,
    double Value,
    double Error,
    double Bias,
    Shortfall Shortfall
)
{
    public static PointPlan Read(BinaryReader r) =>
        new(
            r.ReadDouble(),
            r.ReadInt64(),
            r.ReadDouble(),
            r.ReadDouble(),
            r.ReadDouble(),
            r.ReadDouble(),
            (Shortfall)r.ReadByte()
        );

    public Simulation Apply(Simulation unplanned) => unplanned with { RequestedStep = Step, Trajectories = Trajectories };

    public void Write(BinaryWriter writer)
    {
        writer.Write(Step);
        writer.Write(Trajectories);
        Array.ForEach([PilotSteps, Value, Error, Bias], writer.Write);
        writer.Write((byte)Shortfall);
    }
}
