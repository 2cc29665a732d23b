using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests.Cluster;

/// <summary>Jobs whose ensembles are no multiple of any block, on a coupled particle with no parameter equal to 1.</summary>
internal static class ClusterJobs
{
    public const string Output = "out.h5",
        Checkpoint = "out.h5.checkpoint",
        Journal = "out.h5.checkpoint.journal",
        LockFile = "out.h5.lock";

    /// <summary>Twelve points of uneven cost, four of them deterministic, with kept paths from more than one leaf.</summary>
    public static readonly string Mixed = Job(
        end: 3,
        samples: 40,
        trajectories: 1003,
        keep: 70,
        """
        { "parameter": "time.step", "values": [0.002, 0.01, 0.005, 0.02] },
        { "parameter": "fluid.temperature", "values": [0.3, 0, 0.07] }
        """
    );

    /// <summary>
    /// Nine points of a few trajectories with long stretches between samples, so that any stop falls in the middle of one.
    /// </summary>
    public static readonly string Long = Job(
        end: 1500,
        samples: 3,
        trajectories: 83,
        keep: 2,
        """
        { "parameter": "time.step", "values": [0.02, 0.002, 0.004] },
        { "parameter": "fluid.temperature", "values": [0.3, 0, 0.07] }
        """
    );

    /// <summary>One point that finishes at once, and two that no test could wait for.</summary>
    public static readonly string Endless = Job(
        end: 50,
        samples: 2,
        trajectories: 37,
        keep: 1,
        """
        { "parameter": "time.step", "values": [0.01, 1e-10, 1e-10], "axis": "case" },
        { "parameter": "fluid.temperature", "values": [0.3, 0, 0.07], "axis": "case" }
        """
    );

    /// <summary>Two points, which is fewer than the parts that they are cut into.</summary>
    public static readonly string Small = Job(
        end: 2,
        samples: 5,
        trajectories: 701,
        keep: 1,
        """
        { "parameter": "fluid.temperature", "values": [0, 0.3] }
        """
    );

    /// <summary>Formulas, tumbles and observables. All but a thousandth of its steps come before t = 0.</summary>
    public const string Formulas = """
        {
          "parameters": { "k": 1.3, "omega": 0.7 },
          "particle": { "ellipsoid": { "semiAxes": [0.4, 0.6, 0.9] } },
          "fluid": { "temperature": 0.3, "viscosity": 1.9, "noise": { "translation": 0.6 } },
          "drive": { "force": [0, 0.2, 3], "tumble": { "rate": "0.8 - 0.5*e3z", "angle": 1.2 } },
          "external": { "potential": "0.9*cos(k*x - omega*t) + 0.4*e1y^2" },
          "initial": { "spread": [2, 3, 0], "randomOrientation": true, "equilibrate": 500 },
          "time": { "end": 0.5, "samples": 5, "step": 0.02 },
          "ensemble": { "trajectories": 301, "seed": 7, "keep": 2 },
          "statistics": {
            "observables": [{ "name": "scattering", "formula": "cos(k*(z - z0))" }],
            "histograms": [{ "name": "pose", "of": "formula", "formula": ["cos(k*x)", "e3z"], "from": -1, "to": 1, "bins": 3 }]
          }
        }
        """;

    /// <summary>A workspace that holds job.json.</summary>
    public static Workspace With(string job)
    {
        var workspace = new Workspace();
        workspace.Write("job.json", job);
        return workspace;
    }

    /// <summary>A workspace with the checkpoint and the journal of <see cref="Endless"/>.</summary>
    public static Workspace Stopped()
    {
        Workspace workspace = With(Endless);
        using RunningJob job = Layout.Local.Start(workspace, "job.json", "-o", Output, "--checkpoint-every", "0.05");
        Assert.True(job.WaitFor(() => File.Exists(workspace[Journal])));
        job.Send(Signal.User1);
        job.Finish().Exits(75);
        return workspace;
    }

    public static string[] Files(this Workspace workspace) =>
        [.. Directory.GetFiles(workspace.Folder).Select(path => Path.GetFileName(path)).Order()];

    public static int Occurrences(this string text, string part) => text.AsSpan().Count(part);

    private static string Job(double end, int samples, int trajectories, int keep, string sweep) =>
        $$"""
            {
              "particle": { "resistance": {
                "translation": [1.3, 2.1, 3.2], "rotation": [1.7, 2.9, 4.3], "coupling": [[0.2, 0.1, 0], [0, -0.3, 0.2], [0.1, 0, 0.4]] } },
              "fluid": { "viscosity": 1.9 },
              "drive": { "force": [-0.5, 0.2, 3], "torque": [-0.9, 0, 0.3] },
              "time": { "end": {{end}}, "samples": {{samples}}, "step": 0.01 },
              "ensemble": { "trajectories": {{trajectories}}, "seed": 7, "keep": {{keep}} },
              "sweep": [ {{sweep}} ]
            }
            """;
}
