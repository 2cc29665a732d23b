namespace SpinningTop.Physics;

/// <summary>The user's input is at fault. Each fault names its key or line and the remedy; the program exits 2.</summary>
public sealed class BadInputException(IReadOnlyList<string> faults) : Exception(string.Join('\n', faults))
{
    public BadInputException(string fault)
        : this([fault]) { }

    public IReadOnlyList<string> Faults { get; } = faults;
}
