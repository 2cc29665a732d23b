using System.ComponentModel;

namespace SpinningTop.Cluster;

/// <summary>Hears on rank 0 how a run goes, from one thread at a time.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IRunObserver
{
    /// <summary>Something that the user may like to know.</summary>
    void Note(string text);

    /// <summary>Something that the user must know.</summary>
    void Warn(string text);

    /// <summary>Called as the computing starts and then many times a second, with trajectory-steps.</summary>
    void Progress(double done, double total);
}
