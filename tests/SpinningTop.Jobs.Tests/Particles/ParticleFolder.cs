using System.Text;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests.Particles;

/// <summary>A scratch folder with a job that names one particle file.</summary>
internal sealed class ParticleFolder : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("spintop-particle-").FullName;

    public Job Load(string name, byte[] contents, params string[] sets)
    {
        File.WriteAllBytes(Path.Combine(Folder, name), contents);
        return TestJob.LoadIn(
            Folder,
            ParticleReaderTests.JobOf($"\"file\": \"{name}\""),
            ["units=micro", "fluid.viscosity=0.001", .. sets]
        );
    }

    public Job Load(string name, string text, params string[] sets) => Load(name, Encoding.UTF8.GetBytes(text), sets);

    public string Fault(string name, string text, params string[] sets) =>
        Assert.Single(Assert.Throws<BadInputException>(() => Load(name, text, sets)).Faults);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
