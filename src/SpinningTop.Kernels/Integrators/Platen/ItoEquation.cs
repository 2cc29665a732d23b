using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;

namespace SpinningTop.Kernels.Integrators.Platen;

/// <summary>
/// The terms of the Itô equation in the body frame: the velocity μ (drive + Qᵀ external + fields) + ∇·D, and the columns
/// of σ, where σ σᵀ = 2D. They are worked out here afresh, so that a mistake in the default scheme's would show.
/// </summary>
internal sealed class ItoEquation
{
    private readonly Model model;
    private readonly double[,] diffusion,
        sigmaTransposed;
    private Term[] divergence = [],
        drive = [],
        external = [],
        mobility = [],
        kicks = [];

    public ItoEquation(Model model)
    {
        (this.model, diffusion) = (model, model.Diffusion());
        IReadOnlyList<int> freedoms = model.NoisyFreedoms;
        Noises = freedoms.Count;
        double[,] factor = SmallMatrix.Cholesky(
            SmallMatrix.Create(Noises, Noises, (i, j) => 2 * diffusion[freedoms[i], freedoms[j]])
        ) ?? throw new RunFailedException("The diffusion matrix is too close to singular for the platen integrators. Use srk2.");
        double[,] sigma = SmallMatrix.Embedded(factor, freedoms);
        sigmaTransposed = SmallMatrix.Create(Noises, 6, (j, i) => sigma[i, freedoms[j]]);
    }

    /// <summary>The number of Wiener processes: at most 6, or 3 in the plane.</summary>
    public int Noises { get; }

    /// <summary>tr D^RR.</summary>
    public Term RotationalTrace { get; private set; }

    public void SetStep(double step, Coefficients coefficients)
    {
        // ∇·D = Σ D^RT_ij eᵢ × eⱼ. Its rotational part vanishes, because D^RR is symmetric.
        double[,] d = diffusion;
        divergence = coefficients.Of([d[4, 2] - d[5, 1], d[5, 0] - d[3, 2], d[3, 1] - d[4, 0], 0, 0, 0]);
        RotationalTrace = coefficients.Of([d[3, 3] + d[4, 4] + d[5, 5]])[0];
        (drive, external) = (coefficients.Of(model.Drive.ToArray()), coefficients.Of(model.External.ToArray()));
        mobility = coefficients.Of(model.Mobility().Flattened());
        kicks = coefficients.Of(sigmaTransposed.Times(Math.Sqrt(step)).Flattened());
    }

    /// <summary>σʲ √h for each Wiener process j, over a share of a step.</summary>
    public TwistTerm[] Kicks(Term share) =>
        [.. kicks.Chunk(6).Select(column => Twist(Array.ConvertAll(column, entry => Term.Sqrt(share) * entry)))];

    /// <summary>At a displacement from the start plus a shift.</summary>
    public Velocity<Term> Velocity(Equation equation, VectorTerm displacement, VectorTerm shift, QuaternionTerm q, Term time)
    {
        PoseTerm pose = new() { Position = equation.Origin + displacement + shift, Orientation = q };
        Load<Term> load = default;
        load.Wrench.Linear = VectorTerm.At(drive, 0) + q.ToBody(VectorTerm.At(external, 0));
        load.Wrench.Angular = VectorTerm.At(drive, 3) + q.ToBody(VectorTerm.At(external, 3));
        equation.Drift.Act(new(time, pose), pose.Position, ref load);
        var components = new Term[6];
        for (int i = 0; i < 6; i++)
        {
            Term byForce = VectorTerm.At(mobility, 6 * i).Dot(load.Wrench.Linear);
            components[i] = byForce + VectorTerm.At(mobility, (6 * i) + 3).Dot(load.Wrench.Angular) + divergence[i];
        }

        TwistTerm velocity = Twist(components);
        equation.Drift.AddFlow(pose with { Position = displacement + shift + equation.Origin }, ref velocity, ref load);
        return new(velocity, load.Stream);
    }

    private static TwistTerm Twist(Term[] components) =>
        new() { Linear = VectorTerm.At(components, 0), Angular = VectorTerm.At(components, 3) };
}
