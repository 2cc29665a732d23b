namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>What a repair changed, in sentences for the user.</summary>
internal sealed class RepairNotes : List<string>
{
    /// <summary>Says how often something was done, if at all.</summary>
    public void Tell(string what, int count)
    {
        if (count > 0)
        {
            Add($"{what}: {count:N0}.");
        }
    }
}
