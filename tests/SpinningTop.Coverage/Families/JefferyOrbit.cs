using SpinningTop.Coverage.Theory;

namespace SpinningTop.Coverage.Families;

/// <summary>A spheroid of aspect ratio p that tumbles in a shear: in the plane with any noise, and in space at T = 0.</summary>
internal static class JefferyOrbit
{
    /// <summary>The harmonics of the axis fall by √((p − 1)/(p + 1)) each, so at p = 5 those left out are below 10⁻⁶.</summary>
    private const int Nodes = 129;

    public static void Draw(Trial trial)
    {
        trial.SometimesCool();
        trial.Dimensions = trial.IsCold ? trial.Dimensions : 2;
        Spheroid body = trial.Shape(trial.Uniform(1.2, 5));
        double shear = trial.Peclet(),
            frequency = shear / (body.Aspect + (1 / body.Aspect));
        SwimmerInFlow.SetFlow(trial, SwimmerInFlow.Shear(trial) * shear);
        trial.RunFor(trial.Turns(frequency));
        if (trial.Dimensions == 2)
        {
            ExpectInPlane(trial, body, frequency);
        }
        else
        {
            ExpectInSpace(trial, body.Aspect, frequency);
        }
    }

    /// <summary>
    /// The phase ψ, with tan ψ = p tan φ, falls at a constant rate. So the backward equation ∂f/∂t = −Ω ∂f/∂ψ + D_R ∂²f/∂φ²
    /// stays smooth however weak the noise, and Fourier collocation in ψ solves it. Its transpose gives weights for the nodes.
    /// </summary>
    private static void ExpectInPlane(Trial trial, Spheroid body, double frequency)
    {
        double p = body.Aspect,
            angle = trial.Uniform(-PI, PI),
            firstPhase = Atan2(p * Sin(angle), Cos(angle));
        Vector phases = Vector.Build.Dense(Nodes, node => firstPhase + (2 * PI * node / Nodes));
        Vector slope = phases.Map(phase => (p * Pow(Cos(phase), 2)) + (Pow(Sin(phase), 2) / p));
        Matrix byPhase = Matrix.Build.Dense(Nodes, Nodes, (i, j) =>
            i == j ? 0 : Cos(PI * (i - j)) / (2 * Sin(PI * (i - j) / Nodes))
        );
        Matrix byAngle = Matrix.Build.DenseOfDiagonalVector(slope) * byPhase;
        Matrix backward = (trial.Noise * body.Tumbling * byAngle * byAngle) - (frequency * byPhase);
        Vector start = Vector.Build.Dense(Nodes, node => node == 0 ? 1 : 0);
        if (trial.Chance(0.25))
        {
            trial.Set("initial.randomOrientation", true);
            start = (1 / slope).Normalize(1);
        }
        else
        {
            trial.Tilt(angle);
        }

        var weights = new LinearSystem(backward.Transpose(), start, trial.End);
        Vector angles = phases.Map(phase => Atan2(Sin(phase), p * Cos(phase)));
        Vector late = weights.LateMean();
        Matrix axis = Matrix.Build.DenseOfRowVectors(angles.Map(Cos), angles.Map(Sin));
        Expect(trial, sample => axis * weights.AtSample[sample], axis * late, axis.PointwisePower(2) * late);
    }

    /// <summary>The axis lies along a vector that runs round an ellipse in the plane of the shear.</summary>
    private static void ExpectInSpace(Trial trial, double p, double frequency)
    {
        Vector start = trial.Direction(3);
        trial.Set("initial.euler", new[] { Atan2(start[1], start[0]), Acos(start[2]), 0 });
        Vector Axis(double time)
        {
            (double sin, double cos) = SinCos(frequency * time);
            double[] along = [(start[0] * cos) + (p * start[1] * sin), (start[1] * cos) - (start[0] * sin / p), start[2]];
            return Vector.Build.Dense(along).Normalize(2);
        }

        double window = trial.End / 2,
            period = 2 * PI / frequency,
            periods = Floor(window / period);
        Vector Integral(int power, double span) =>
            Vector.Build.Dense(3, i => Quadrature.Of(time => Pow(Axis(time)[i], power), window, window + span));
        Vector Average(int power) =>
            ((periods * Integral(power, period)) + Integral(power, window - (periods * period))) / window;
        Expect(trial, sample => Axis(trial.End * sample / Trial.Samples), Average(1), Average(2));
    }

    private static void Expect(Trial trial, Func<int, Vector> axisAtSample, Vector average, Vector averageSquare)
    {
        for (int i = 0; i < trial.Dimensions; i++)
        {
            int entry = trial.Entry(i, trial.LongAxis);
            trial.Expect("average_orientation", entry, average[i]);
            trial.Expect("average_orientation_square", entry, averageSquare[i]);
            foreach ((int sample, _) in trial.Times())
            {
                trial.ExpectAt(sample, "mean_orientation", entry, axisAtSample(sample)[i]);
            }
        }
    }
}
