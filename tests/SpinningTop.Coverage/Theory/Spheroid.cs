namespace SpinningTop.Coverage.Theory;

/// <summary>The mobilities of a prolate spheroid in the units of <see cref="Trial"/>, after Oberbeck and Perrin.</summary>
/// <param name="Tumbling">About a short axis.</param>
/// <param name="Spinning">About the long axis.</param>
internal sealed record Spheroid(double Aspect, double Along, double Across, double Tumbling, double Spinning)
{
    public double Bretherton => ((Aspect * Aspect) - 1) / ((Aspect * Aspect) + 1);

    public static Spheroid Of(double aspect)
    {
        if (aspect == 1)
        {
            return new Spheroid(1, 4.0 / 3, 4.0 / 3, 1, 1);
        }

        double e2 = 1 - (1 / (aspect * aspect)),
            e = Sqrt(e2),
            e3 = e * e2,
            log = 2 * Atanh(e);
        return new Spheroid(
            aspect,
            Along: (((1 + e2) * log) - (2 * e)) / (2 * e3),
            Across: ((2 * e) + (((3 * e2) - 1) * log)) / (4 * e3),
            Tumbling: 3 * (((1 + e2) * log) - (2 * e)) / (4 * e3 * (2 - e2)),
            Spinning: 3 * ((2 * e) - ((1 - e2) * log)) / (4 * e3 * (1 - e2))
        );
    }

    public Vector Translation(int dimensions) => Vector.Build.Dense(dimensions == 3 ? [Across, Across, Along] : [Along, Across]);

    public Vector Rotation(int dimensions) => Vector.Build.Dense(dimensions == 3 ? [Tumbling, Tumbling, Spinning] : [Tumbling]);
}
