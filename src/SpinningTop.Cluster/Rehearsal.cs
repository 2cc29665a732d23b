using System.ComponentModel;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Cluster;

/// <summary>
/// The kernel is compiled for the processor at hand when it first runs, which is a quarter of a short run's time. A few
/// steps of a typical job on a spare core have that done while the real job is read and its file is made.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Rehearsal
{
    public static void Start(SimdWidth width)
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => Play(width)) { IsBackground = true, Name = "rehearsal" }.Start();
        }
    }

    private static void Play(SimdWidth width)
    {
        var resistance = new double[6, 6];
        for (int i = 0; i < 6; i++)
        {
            resistance[i, i] = 1 + i;
        }

        var model = new Model(new Particle(resistance)) { ThermalEnergy = 1, Drive = new Wrench(Vec3.UnitZ, Vec3.UnitZ) };
        var simulation = new Simulation(model, TimeGrid.Linear(end: 0.1, samples: 1)) { RequestedStep = 0.01, Trajectories = 16 };
        PointResult.From(simulation, new ResultLayout(simulation, hasRandomPoints: true), Engine.RunAll(simulation, width));
    }
}
