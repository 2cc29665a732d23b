using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Theory;

namespace SpinningTop.Analysis.Fits;

/// <summary>
/// The spiral and the long-time limit of ⟨r⟩ = r₀ + Q₀ A⁻¹ (exp(A t) − I)(v + b), for a free particle that diffuses or tumbles.
/// </summary>
internal sealed class FreeParticleTheory
{
    /// <summary>Below this ω/γ₁, the winding dies within a small part of a turn and cannot be told from the rise.</summary>
    private const double SlowestWinding = 0.5;

    private readonly Model model;
    private readonly Matrix<double> relaxation;
    private readonly Complex[] eigenvalues;

    public FreeParticleTheory(Model free)
    {
        model = free;
        Moments = ExactMoments.Of(free) ?? throw new ArgumentException("The model is not free.", nameof(free));
        relaxation = CreateMatrix.DenseOfArray(Moments.Relaxation).SubMatrix(0, free.Dimensions, 0, free.Dimensions);
        double scale = relaxation.FrobeniusNorm();
        IEnumerable<Complex> scaled = (relaxation / scale).Evd(Symmetricity.Asymmetric).EigenValues;
        eigenvalues = [.. scaled.Select(value => scale * value).OrderBy(value => value.Imaginary)];
    }

    public ExactMoments Moments { get; }

    /// <summary>That of the nearest free particle, or null if this would never forget its orientation.</summary>
    public static FreeParticleTheory? Near(Model model)
    {
        Model free = FreeEquivalent.Nearest(model);
        bool forgets =
            TumbleMoments.Mixes(free) || (free.Tumbling is { Rate.Constant: > 0, Angle: { } angle } && Math.Cos(angle) < 0);
        return forgets ? new(free) : null;
    }

    public bool Tumbles => model.Tumbling is not null;

    /// <summary>The rate at which the particle forgets the last of its initial orientation.</summary>
    public double SlowestRate => eigenvalues.Min(value => -value.Real);

    /// <summary>
    /// False if the mean path is a sum of decays at different rates, of which <see cref="Spiral"/> keeps only the end point.
    /// </summary>
    public bool IsSpiral =>
        model.Dimensions == 2 || Winds || Times(Velocity).Cross(Velocity).Length <= 1e-9 * SlowestRate * Velocity.Dot(Velocity);

    private Vec3 Velocity => Moments.MeanVelocity;

    private bool Winds => eigenvalues[^1].Imaginary >= -SlowestWinding * eigenvalues[^1].Real;

    /// <summary>From the integral of the velocity's autocorrelation. Seen from the body, the Itô drift b changes sign.</summary>
    public double LongTimeDiffusion()
    {
        double[,] d = model.Diffusion();
        Vec3 backwards = (2 * Vec3.From(model.DriveVelocity())) - Velocity;
        return (d[0, 0] + d[1, 1] + d[2, 2] + backwards.Dot(TotalDisplacement())) / model.Dimensions;
    }

    public Spiral Spiral()
    {
        Spiral body =
            model.Dimensions == 2 ? Planar()
            : Winds ? Spatial()
            : Axial();
        Quat toLab = model.InitialOrientation ?? Quat.Identity;
        return body with { A = toLab.Rotate(body.A), B = toLab.Rotate(body.B), C = toLab.Rotate(body.C) };
    }

    private Spiral Planar()
    {
        Vec3 centre = TotalDisplacement();
        return new(SpiralForm.Planar, -relaxation[0, 0], relaxation[1, 0], 0) { A = centre, B = centre.Cross(Vec3.UnitZ) };
    }

    private Spiral Axial()
    {
        double rate = Velocity.IsZero ? SlowestRate : Velocity.Length / TotalDisplacement().Length;
        return new Spiral(SpiralForm.Axial, 0, 0, rate) { C = rate * TotalDisplacement() };
    }

    /// <summary>A has the eigenvalues −γ₁ ± iω and −γ₂. On the plane of the first two, (A + γ₁)² = −ω².</summary>
    private Spiral Spatial()
    {
        double gamma1 = -eigenvalues[2].Real,
            omega = eigenvalues[2].Imaginary,
            gamma2 = -eigenvalues[1].Real;
        Vec3 Shifted(Vec3 vector) => Times(vector) + (gamma1 * vector);
        Vec3 axial =
            (Shifted(Shifted(Velocity)) + (omega * omega * Velocity))
            / (((gamma1 - gamma2) * (gamma1 - gamma2)) + (omega * omega));
        Vec3 centre = (Shifted(Velocity - axial) + (gamma1 * (Velocity - axial))) / ((gamma1 * gamma1) + (omega * omega));
        return new Spiral(SpiralForm.Spatial, gamma1, omega, gamma2)
        {
            A = centre,
            B = -Shifted(centre) / omega,
            C = axial,
        };
    }

    private Vec3 Times(Vec3 vector) => Vec3.From(Moments.Relaxation.Times(vector.ToArray()));

    /// <summary>−A⁻¹(v + b), in the body frame.</summary>
    private Vec3 TotalDisplacement() =>
        -Vec3.From(relaxation.Solve(CreateVector.Dense(Velocity.ToArray()[..model.Dimensions])).ToArray());
}
