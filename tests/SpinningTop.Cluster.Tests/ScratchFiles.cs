using SpinningTop.Cluster.Checkpoints;

namespace SpinningTop.Cluster.Tests;

/// <summary>Gives each test the files of an output in a folder of its own.</summary>
public abstract class ScratchFiles : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("spintop-test-");

    private protected OutputPaths Files => new(Path.Combine(folder.FullName, "out.h5"));

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }
}
