using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Lanes;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>
/// The terms of the Itô equation in the body frame: the velocity μ (drive + Qᵀ external + fields) + ∇·D, and the columns
/// of σ, where σ σᵀ = 2D. They are worked out here afresh, so that a mistake in the default scheme's would show.
/// A flow's stream is left out: the stepper adds it in the lab, from <see cref="Flow"/>.
/// </summary>
internal sealed unsafe class ItoEquation<V>
    where V : unmanaged, ILanes<V>
{
    private const int Start = 0,
        Divergence = 3,
        Drive = 9,
        External = 15,
        Mobility = 21;

    private readonly LaneTable<V> constants,
        noiseColumns;
    private readonly (FieldPass Apply, LaneTable<V> Coefficients)[] fields;
    private readonly double[,] sigmaTransposed;
    private readonly TwistWide<V>* wrench;

    public ItoEquation(Model model, Scratch scratch)
    {
        double[,] diffusion = model.Diffusion();
        IReadOnlyList<int> freedoms = model.Particle.Freedoms;
        Noises = freedoms.Count;
        RotationalTrace = diffusion[3, 3] + diffusion[4, 4] + diffusion[5, 5];

        double[,] factor = SmallMatrix.Cholesky(
            SmallMatrix.Create(Noises, Noises, (i, j) => 2 * diffusion[freedoms[i], freedoms[j]])
        ) ?? throw new RunFailedException("The diffusion matrix is too close to singular for the platen integrators. Use srk2.");
        double[,] sigma = SmallMatrix.Embedded(factor, freedoms);
        sigmaTransposed = SmallMatrix.Create(Noises, 6, (j, i) => sigma[i, freedoms[j]]);
        noiseColumns = new(scratch, 6 * Noises);
        wrench = scratch.Take<TwistWide<V>>(1);

        // ∇·D = Σ D^RT_ij eᵢ × eⱼ. Its rotational part vanishes, because D^RR is symmetric.
        var divergence = new Vec3(
            diffusion[4, 2] - diffusion[5, 1],
            diffusion[5, 0] - diffusion[3, 2],
            diffusion[3, 1] - diffusion[4, 0]
        );
        constants = Table(
            scratch,
            [
                .. model.InitialPosition.ToArray(),
                .. divergence.ToArray(),
                0,
                0,
                0,
                .. model.Drive.ToArray(),
                .. model.External.ToArray(),
                .. model.Mobility().Flattened(),
            ]
        );
        Field[] forces = LinearFlow.OtherFields(model);
        fields = [.. forces.Select(field => ((FieldPass)field.Apply, Table(scratch, field.Coefficients(model))))];
        Flow = FlowVelocity<V>.Of(model, scratch);
    }

    private delegate void FieldPass(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches);

    public FlowVelocity<V>? Flow { get; }

    /// <summary>The number of Wiener processes: 6, or 3 in the plane.</summary>
    public int Noises { get; }

    /// <summary>tr D^RR.</summary>
    public double RotationalTrace { get; }

    /// <summary>σʲ √h for each Wiener process j.</summary>
    public TwistWide<V>* Kicks => (TwistWide<V>*)noiseColumns.Entries;

    /// <summary>Where trajectories start, and positions in the block are measured from.</summary>
    public ref readonly Vector3Wide<V> Origin => ref At(Start);

    public void SetStep(double step) => noiseColumns.Set(sigmaTransposed.Times(Math.Sqrt(step)).Flattened());

    /// <summary>The velocity at a pose in the lab, times a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Travel(in PoseWide<V> pose, double step, TwistWide<V>* twist)
    {
        wrench->Linear = At(Drive) + pose.Orientation.ToBody(At(External));
        wrench->Angular = At(Drive + 3) + pose.Orientation.ToBody(At(External + 3));
        foreach (ref readonly var field in fields.AsSpan())
        {
            field.Apply(field.Coefficients.Span, new(in pose), new(wrench, 1));
        }

        for (int i = 0; i < 6; i++)
        {
            V velocity = At(Mobility + (6 * i)).Dot(wrench->Linear) + At(Mobility + (6 * i) + 3).Dot(wrench->Angular);
            ((V*)twist)[i] = velocity + constants.Entries[Divergence + i];
        }

        Flow?.AddLocal(new(in pose), new(twist, 1));
        twist->Linear = V.All(step) * twist->Linear;
        twist->Angular = V.All(step) * twist->Angular;
    }

    private static LaneTable<V> Table(Scratch scratch, double[] values)
    {
        var table = new LaneTable<V>(scratch, values.Length);
        table.Set(values);
        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Vector3Wide<V> At(int index) => ref *(Vector3Wide<V>*)(constants.Entries + index);
}
