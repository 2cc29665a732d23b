using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Jobs.Fields;

/// <summary>Reads the section <c>flow</c>. Whether formulas are incompressible is left to the checks of a point.</summary>
internal static class FlowReader
{
    private const string Gradient = "gradient",
        Velocity = "velocity";

    /// <summary>The trace that is put down to the rounding of typed numbers, as a fraction of the largest entry.</summary>
    public const double TraceTolerance = 1e-6;

    private static NumberUnit Rate => new(Time: -1);

    public static Field? Read(JobSection flow, Model? model)
    {
        string key = flow.OneOf(required: false, Gradient, Velocity) ?? Gradient;
        int size = flow.Length(Gradient) == 3 ? 3 : flow.Dimensions;
        Field? field =
            key == Velocity ? ReadVelocity(flow)
            : flow.Varies(Gradient) ? ReadVaryingGradient(flow, size)
            : ReadGradient(flow, size);
        if (field is not null && model is { Particle.StrainCoupling: null })
        {
            flow.Fault(
                key,
                "needs to know how the particle turns and drifts in a strain, which a resistance matrix does not tell. "
                    + "Give the particle as a shape, or add particle.strain with its matrix, "
                    + "or with bretherton (0 for a sphere) and axis."
            );
        }

        return flow.HasFaults ? null : field;
    }

    private static FormulaFlow? ReadVelocity(JobSection flow)
    {
        var speed = new NumberUnit(Length: 1, Time: -1);
        Formula[] velocity = flow.FormulaVector(Velocity, Dependence.Time | Dependence.Position, required: false, speed);
        return flow.HasFaults || velocity.IsZero() ? null : new FormulaFlow(velocity);
    }

    private static FormulaFlow? ReadVaryingGradient(JobSection flow, int size)
    {
        Formula[,] given = flow.FormulaTable(Gradient, size, Dependence.Time, Rate);
        Formula At(int i, int j) => i < size && j < size ? given[i, j] : Formula.Of(0);
        if (flow.HasFaults)
        {
            return null;
        }

        RefuseLeavingPlane(flow, (i, j) => At(i, j).Constant != 0);
        return new FormulaFlow([.. Enumerable.Range(0, 9).Select(n => At(n / 3, n % 3))]);
    }

    private static LinearFlow? ReadGradient(JobSection flow, int size)
    {
        double[,] given = flow.Table(Gradient, size, size, new double[size, size], Rate);
        double[,] gradient = SmallMatrix.Create(3, 3, (i, j) => i < size && j < size ? given[i, j] : 0);
        double largest = gradient.Flattened().Max(Math.Abs),
            trace = gradient[0, 0] + gradient[1, 1] + gradient[2, 2];
        if (flow.HasFaults || largest == 0)
        {
            return null;
        }

        RefuseLeavingPlane(flow, (i, j) => gradient[i, j] != 0);
        if (!flow.HasFaults && Math.Abs(trace) > TraceTolerance * largest)
        {
            flow.Fault(
                Gradient,
                $"must be incompressible, but its diagonal sums to {trace:G4}. Make it sum to 0; "
                    + "to sweep an extension, write the diagonal with a parameter, as \"rate\" and \"-rate\"."
            );
        }

        return new LinearFlow(gradient);
    }

    private static void RefuseLeavingPlane(JobSection flow, Func<int, int, bool> hasEntry)
    {
        if (flow.Dimensions == 2 && Enumerable.Range(0, 3).Any(i => hasEntry(i, 2) || hasEntry(2, i)))
        {
            flow.Fault(Gradient, "must lie in the plane in two dimensions. Give 2 rows of 2 numbers.");
        }
    }
}
