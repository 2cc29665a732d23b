using Complex = System.Numerics.Complex;

namespace SpinningTop.Coverage.Theory;

/// <summary>A phase with dψ = (b − a sin ψ) dt + √(2 D) dW.</summary>
internal sealed record Adler(double Drive, double Locking, double Diffusion)
{
    /// <summary>The m-th harmonic falls at least as exp(−m² D/2a), so these suffice up to a = 500 D.</summary>
    private const int Harmonics = 200;

    /// <summary>The steady ⟨exp(iψ)⟩, as a continued fraction.</summary>
    public Complex Mean =>
        Enumerable
            .Range(1, Harmonics)
            .Reverse()
            .Aggregate(Complex.Zero, (next, m) => Locking / 2 / (new Complex(Diffusion * m, -Drive) + (Locking / 2 * next)));

    public double MeanRate => Drive - (Locking * Mean.Imaginary);

    /// <summary>exp(iψ) without noise, from ψ = 0. Riccati's equation holds for tan(ψ/2).</summary>
    public Complex ColdAt(double time)
    {
        double square = (Locking * Locking) - (Drive * Drive),
            root = Sqrt(Abs(square)),
            growth = (square > 0 ? Tanh(root * time / 2) : Tan(root * time / 2)) / root;
        return Complex.FromPolarCoordinates(1, 2 * Atan2(Drive * growth, 1 + (Locking * growth)));
    }
}
