namespace SpinningTop.Kernels.Results;

/// <summary>The dimensions that results share.</summary>
public sealed class StandardDimensions(Simulation simulation)
{
    public Dimension Time { get; } = new("time", "time", simulation.Time.Times, new(Time: 1));

    public Dimension Component { get; } = Dimension.Counting("component", "lab axis", simulation.Model.Dimensions);

    public Dimension SecondComponent { get; } = Dimension.Counting("component_2", "lab axis", simulation.Model.Dimensions);

    public Dimension BodyAxis { get; } = Dimension.Counting("body_axis", "body axis", simulation.Model.Dimensions);

    public Dimension Quaternion { get; } = Dimension.Counting("quaternion", "quaternion component, scalar first", 4);

    public Dimension Path { get; } =
        Dimension.Counting("path", "index of the trajectory", (int)Math.Min(simulation.Keep, simulation.Trajectories));

    public Dimension Batch { get; } =
        Dimension.Counting("batch", "batch of trajectories", new EnsembleTree(simulation.Trajectories).Batches);

    public Dimension Row { get; } =
        Dimension.Counting("row", "row of the resistance matrix", simulation.Model.Particle.Freedoms.Count);

    public Dimension Column { get; } =
        Dimension.Counting("column", "column of the resistance matrix", simulation.Model.Particle.Freedoms.Count);
}
