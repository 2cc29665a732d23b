using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Theory;

/// <summary>
/// The exact mean position and mean squared displacement of a particle on which nothing acts from outside, for any
/// resistance matrix, drive, temperature and constant rate of tumbles. docs/model.md derives them.
/// </summary>
public sealed class ExactMoments
{
    private readonly Model model;
    private readonly double[,] meanGenerator = new double[4, 4];
    private readonly double[,] spreadGenerator = new double[5, 5];

    private ExactMoments(Model model)
    {
        this.model = model;
        double[,] d = model.Diffusion();
        double[] f = model.DriveVelocity();
        Vec3 omega = Vec3.From(f.AsSpan(3));
        Vec3 itoDrift = model.ItoDrift();
        Relaxation = SmallMatrix.Create(3, 3, (i, j) =>
            omega.Cross(Vec3.Unit(j))[i]
            + (i == j ? -d[3 + ((i + 1) % 3), 3 + ((i + 1) % 3)] - d[3 + ((i + 2) % 3), 3 + ((i + 2) % 3)] : d[3 + i, 3 + j])
        );
        if (model.Tumbling is { } tumbling)
        {
            (double rate, double[,] turned, double[,] smooth) = (
                tumbling.Rate.Constant!.Value,
                tumbling.MeanRotation(model),
                Relaxation
            );
            Relaxation = SmallMatrix.Create(3, 3, (i, j) => smooth[i, j] + (rate * (turned[i, j] - (i == j ? 1 : 0))));
        }

        MeanVelocity = Vec3.From(f) + itoDrift;

        // The spread's state is (⟨Qᵀ Δr⟩, ⟨Δr²⟩, 1). Seen from the body, the Itô drift has the opposite sign.
        for (int i = 0; i < 3; i++)
        {
            for (int j = 0; j < 3; j++)
            {
                meanGenerator[i, j] = spreadGenerator[j, i] = Relaxation[i, j];
            }

            meanGenerator[i, 3] = MeanVelocity[i];
            spreadGenerator[i, 4] = f[i] - itoDrift[i];
            spreadGenerator[3, i] = 2 * MeanVelocity[i];
            spreadGenerator[3, 4] += 2 * d[i, i];
        }
    }

    /// <summary>A in ⟨Q⟩ = Q₀ exp(A t): the drive's rotation plus D^RR − tr(D^RR) I, plus λ (⟨R⟩ − I) for tumbles.</summary>
    public double[,] Relaxation { get; }

    /// <summary>v + b in d⟨r⟩/dt = ⟨Q⟩ (v + b): the drive's velocity plus the Itô drift, in the body frame.</summary>
    public Vec3 MeanVelocity { get; }

    /// <summary>Null where theory gives no closed result.</summary>
    public static ExactMoments? Of(Model model) => model.Effects.HasFlag(Effects.DependsOnPose) ? null : new ExactMoments(model);

    /// <summary>The moments at increasing times from 0 on.</summary>
    public (Vec3 MeanPosition, double Msd)[] At(IReadOnlyList<double> times)
    {
        var moments = new (Vec3, double)[times.Count];
        double[] mean = [0, 0, 0, 1],
            spread = [0, 0, 0, 0, 1];
        double[,] meanChange = new double[4, 4],
            spreadChange = new double[5, 5];
        double now = 0,
            interval = 0;
        if (model.Equilibration > 0)
        {
            double angle = Relaxation.BlockNorm(0, 0) * model.Equilibration;
            Advance(mean, SmallMatrix.ExpMinusIdentity(meanGenerator.Times(model.Equilibration), angle));
        }

        for (int n = 0; n < moments.Length; n++)
        {
            // Evenly spaced times differ from a common interval only by their own rounding, and share one exponential.
            if (Math.Abs(times[n] - now - interval) > 4e-16 * times[n])
            {
                interval = times[n] - now;
                double angle = Relaxation.BlockNorm(0, 0) * interval;
                meanChange = SmallMatrix.ExpMinusIdentity(meanGenerator.Times(interval), angle);
                spreadChange = SmallMatrix.ExpMinusIdentity(spreadGenerator.Times(interval), angle);
            }

            now = times[n];
            Advance(mean, meanChange);
            Advance(spread, spreadChange);
            moments[n] = (model.InitialPosition + (model.InitialOrientation?.Rotate(Vec3.From(mean)) ?? default), spread[3]);
        }

        return moments;
    }

    /// <summary>⟨Q⟩ at one time; the row is the lab component and the column the body axis.</summary>
    public double[,] MeanOrientation(double time)
    {
        time += model.Equilibration;
        double[,] change = SmallMatrix.ExpMinusIdentity(Relaxation.Times(time), Relaxation.BlockNorm(0, 0) * time);
        return SmallMatrix.Create(3, 3, (i, j) =>
            model.InitialOrientation?.Rotate(Vec3.Unit(j) + new Vec3(change[0, j], change[1, j], change[2, j]))[i] ?? 0
        );
    }

    /// <summary>⟨P₁⟩ of eᵢ(t)·eᵢ(0) for the three body axes.</summary>
    public Vec3 OrientationCorrelation(double time)
    {
        double[,] change = SmallMatrix.ExpMinusIdentity(Relaxation.Times(time), Relaxation.BlockNorm(0, 0) * time);
        return new(1 + change[0, 0], 1 + change[1, 1], 1 + change[2, 2]);
    }

    private static void Advance(double[] state, double[,] change)
    {
        double[] step = change.Times(state);
        for (int i = 0; i < state.Length; i++)
        {
            state[i] += step[i];
        }
    }
}
