namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>
/// Bounds the time of work on a mesh that would grow with the square of the count if every triangle met every other.
/// </summary>
/// <param name="faces">How many the mesh has.</param>
internal sealed class WorkLimit(int faces)
{
    private long left = 100_000_000 + (500L * faces);

    /// <param name="steps">In units of one comparison of two boxes.</param>
    /// <exception cref="BadInputException">The limit is reached.</exception>
    public void Spend(long steps)
    {
        left -= steps;
        if (left < 0)
        {
            throw new BadInputException("the mesh is too intricate to mend here. Unite its solids, and export it as triangles.");
        }
    }
}
