using SpinningTop.Kernels;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Tests;

internal static class Bits
{
    /// <summary>The numbers of a simulation, in a form that tells −0 from 0.</summary>
    public static long[] Of(Simulation simulation)
    {
        Model model = simulation.Model;
        Quat q = model.InitialOrientation ?? default;
        double[] numbers =
        [
            .. model.Particle.Resistance.Flattened(),
            model.ThermalEnergy,
            model.Viscosity,
            .. model.Drive.ToArray(),
            .. model.External.ToArray(),
            .. model.InitialPosition.ToArray(),
            q.W,
            q.X,
            q.Y,
            q.Z,
            .. model.Fields.SelectMany(field => field.Coefficients(model)),
            .. simulation.Time.Times,
            simulation.Step(),
            simulation.Trajectories,
            simulation.Keep,
        ];
        return [.. numbers.Select(BitConverter.DoubleToInt64Bits), (long)simulation.Seed];
    }
}
