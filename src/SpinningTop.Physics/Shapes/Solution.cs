namespace SpinningTop.Physics.Shapes;

/// <summary>What solving for the forces on a body's elements gives, by either method.</summary>
/// <param name="Body">H and G.</param>
/// <param name="Forces">From six twists, the forces that make these motions, at 6 · unknown + motion.</param>
internal sealed record Solution(RigidBody Body, Func<double[][], double[]> Forces)
{
    /// <summary>Ends the method of a body that was not factored, and is stored with it.</summary>
    public const string ByIteration = ", by iteration";
}
