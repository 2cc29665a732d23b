using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis.LongTime;

/// <summary>
/// The exact variance of a free particle's position along each lab axis. The 4×4 pose matrix g obeys a linear equation, so
/// ⟨g ⊗ g⟩ = exp(t L) with L = G ⊗ 1 + 1 ⊗ G + 2 Σ D_ij Eᵢ ⊗ Eⱼ, where G = Σ fᵢ Eᵢ + Σ D_ij Eᵢ Eⱼ generates ⟨g⟩.
/// Tumbles add a term. A spread of the starts is left out, since it only adds a constant.
/// </summary>
internal sealed class FreeCovariance
{
    private const int Size = 4,
        Origin = 3;

    /// <summary>Eᵢ: the three shifts and the three turns.</summary>
    private static readonly double[][,] Motions =
    [
        .. Enumerable
            .Range(0, 6)
            .Select(k => SmallMatrix.Create(Size, Size, (i, j) => i == Origin ? 0
                    : k < 3 ? (i == k && j == Origin ? 1 : 0)
                    : j == Origin ? 0
                    : Vec3.Unit(k - 3).Cross(Vec3.Unit(j))[i])),
    ];

    private readonly Model model;
    private readonly double[,] generator;
    private readonly double rate;

    public FreeCovariance(Model free)
    {
        double[,] diffusion = free.Diffusion();
        double[] velocity = free.DriveVelocity();
        double[][,] kicks =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(k => SmallMatrix.Create(Size, Size, (i, j) => Sum(l => diffusion[k, l] * Motions[l][i, j]))),
        ];
        double[][,] squares = [.. Motions.Zip(kicks, (motion, kick) => motion.Times(kick))];
        double[,] mean = SmallMatrix.Create(Size, Size, (i, j) => Sum(k => (velocity[k] * Motions[k][i, j]) + squares[k][i, j]));
        double[,] tumbles = TumbleMoments.Generator(free, Size);
        generator = SmallMatrix.Create(Size * Size, Size * Size, (row, column) =>
        {
            ((int a, int b), (int c, int d)) = (Math.DivRem(row, Size), Math.DivRem(column, Size));
            return (b == d ? mean[a, c] : 0)
                + (a == c ? mean[b, d] : 0)
                + (2 * Sum(k => Motions[k][a, c] * kicks[k][b, d]))
                + tumbles[row, column];
        });
        (model, rate) = (free, 4 * (mean.BlockNorm(0, 0) + (free.Tumbling?.Rate.Constant ?? 0)));
    }

    public double[] VariancesAt(double time)
    {
        time += model.Equilibration;
        double[,] moments = SmallMatrix.ExpMinusIdentity(generator.Times(time), rate * time);
        double Moment(int a, int b) => moments[(Size * a) + b, (Size * Origin) + Origin];
        if (model.InitialOrientation is not Quat start)
        {
            return [.. Enumerable.Repeat((Moment(0, 0) + Moment(1, 1) + Moment(2, 2)) / model.Dimensions, model.Dimensions)];
        }

        double[,] covariance = SmallMatrix.Create(3, 3, (a, b) => Moment(a, b) - (Moment(a, Origin) * Moment(b, Origin)));
        return
        [
            .. Directions
                .Axes(model.Dimensions)
                .Select(start.Inverse().Rotate)
                .Select(axis => axis.Dot(Vec3.From(covariance.Times(axis.ToArray())))),
        ];
    }

    private static double Sum(Func<int, double> term) => Enumerable.Range(0, 6).Sum(term);
}
