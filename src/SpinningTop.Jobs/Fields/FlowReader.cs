using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;

namespace SpinningTop.Jobs.Fields;

/// <summary>Reads the section <c>flow</c>.</summary>
internal static class FlowReader
{
    private const string Key = "gradient";

    /// <summary>The trace that is put down to the rounding of typed numbers, as a fraction of the largest entry.</summary>
    public const double TraceTolerance = 1e-6;

    public static LinearFlow? Read(JobSection flow, Model? model)
    {
        int size = flow.Length(Key) == 3 ? 3 : flow.Dimensions;
        double[,] given = flow.Table(Key, size, size, new double[size, size], new NumberUnit(Time: -1));
        double[,] gradient = SmallMatrix.Create(3, 3, (i, j) => i < size && j < size ? given[i, j] : 0);
        double largest = gradient.Flattened().Max(Math.Abs),
            trace = gradient[0, 0] + gradient[1, 1] + gradient[2, 2];
        if (flow.HasFaults || largest == 0)
        {
            return null;
        }

        if (flow.Dimensions == 2 && Enumerable.Range(0, 3).Any(i => gradient[i, 2] != 0 || gradient[2, i] != 0))
        {
            flow.Fault(Key, "must lie in the plane in two dimensions. Give 2 rows of 2 numbers.");
        }
        else if (Math.Abs(trace) > TraceTolerance * largest)
        {
            flow.Fault(
                Key,
                $"must be incompressible, but its diagonal sums to {trace:G4}. Make it sum to 0; "
                    + "to sweep an extension, put one entry for each diagonal element on the same axis."
            );
        }

        if (model is { Particle.StrainCoupling: null })
        {
            flow.Fault(
                Key,
                "needs to know how the particle turns and drifts in a strain, which a resistance matrix does not tell. "
                    + "Give the particle as a shape, or add particle.strain with its matrix, "
                    + "or with bretherton (0 for a sphere) and axis."
            );
        }

        return flow.HasFaults ? null : new LinearFlow(gradient);
    }
}
