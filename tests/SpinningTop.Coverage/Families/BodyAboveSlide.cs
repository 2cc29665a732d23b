using SpinningTop.Coverage.Theory;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;

namespace SpinningTop.Coverage.Families;

/// <summary>
/// A heavy body on a hard no-slip plane. In Boltzmann's distribution its gap is exponential, whatever its orientation and however
/// its mobility changes.
/// </summary>
internal static class BodyAboveSlide
{
    private const int Bins = 6,
        Normals = 20_000;

    /// <summary>Chiral, and always the same, since beads that are large for their body keep its table small.</summary>
    private static readonly Bead[] Beads =
    [
        new(new(-0.4, -0.25, -0.1), 0.42),
        new(new(0.3, -0.3, -0.1), 0.36),
        new(new(0.3, 0.35, -0.15), 0.38),
        new(new(0.2, 0.35, 0.5), 0.35),
    ];

    /// <summary>Nothing drifts along the wall, so the MSD there is 4 ⟨D∥⟩ t at every time.</summary>
    public static void DrawSphere(Trial trial)
    {
        trial.Shape(1);
        double weight = Settle(trial, depth: 1);
        trial.ExpectSteady("height", "z", 1 + (1 / weight), trial.Length);
        double width = 0.5 / weight * trial.Length;
        trial.SetHistogram("z", trial.Length, trial.Length + (Bins * width), Bins);
        for (int bin = 0; bin < Bins; bin++)
        {
            trial.Expect("histogram_formula", bin, Exp(-0.5 * bin) - Exp(-0.5 * (bin + 1)), 1 / width);
        }

        // The root of the gap smooths the logarithm of lubrication.
        var root = new Equilibrium(x => x * Exp(-weight * x * x), 0.002, Sqrt(20 / weight));
        double diffusion = root.Mean(x => 8 * PI * Particle.Invert(SphereNearWall.At(x * x).Resistance(Vec3.UnitZ))[0, 0]);
        trial.Observe("along", "(x - x0)^2 + (y - y0)^2");
        foreach ((int sample, double time) in trial.Times())
        {
            trial.ExpectAt(sample, "observable_along", 0, 4 * diffusion * time, trial.Length * trial.Length);
        }
    }

    /// <summary>The wall's normal n in the body frame has the weight exp(−w d(n)), where d is the height at contact.</summary>
    public static void DrawBeads(Trial trial)
    {
        Vec3 reference = trial.Uniform(0, 0.4) * Vec3.From(trial.Direction(3).ToArray());
        trial.Set("particle.beads", Beads.Select(bead => (double[])[.. bead.Center.ToArray(), bead.Radius]));
        trial.Set("particle.scale", trial.Length);
        trial.Set("particle.reference", (trial.Length * reference).ToArray());
        double weight = Settle(trial, depth: 1.4);

        double Depth(Vec3 n) => Beads.Max(bead => bead.Radius - n.Dot(bead.Center - reference));
        (Vec3 Normal, double Weight)[] states =
        [
            .. from k in Enumerable.Range(0, Normals)
            let up = (((2 * k) + 1.0) / Normals) - 1
            let n = Quat.About(Vec3.UnitZ, k * PI * (3 - Sqrt(5))).Rotate(new(Sqrt(1 - (up * up)), 0, up))
            select (n, Exp(-weight * Depth(n))),
        ];
        double Mean(Func<Vec3, double> of) =>
            states.Sum(state => state.Weight * of(state.Normal)) / states.Sum(state => state.Weight);
        trial.ExpectSteady("height", "z", Mean(Depth) + (1 / weight), trial.Length);
        trial.ExpectSteady("twist", "e1z*e2z*e3z", Mean(n => n.X * n.Y * n.Z));
        for (int axis = 0; axis < 3; axis++)
        {
            trial.Expect("average_orientation", trial.Entry(2, axis), Mean(n => n[axis]));
            trial.Expect("average_orientation_square", trial.Entry(2, axis), Mean(n => n[axis] * n[axis]));
        }
    }

    /// <summary>Draws the weight, and runs until the start is forgotten.</summary>
    /// <param name="depth">No part of the body is further from its reference point.</param>
    private static double Settle(Trial trial, double depth)
    {
        double weight = trial.LogUniform(1.5, 5);
        trial.Dimensions = 3;
        trial.Set("external.force", trial.Axis(2, -weight * trial.Force));
        trial.Set("external.walls", new[] { new { plane = new { normal = trial.Axis(2) }, hydrodynamic = true } });
        trial.Set("initial.position", trial.Axis(2, (depth + (1 / weight)) * trial.Length));
        trial.Set("initial.randomOrientation", true);

        // The height relaxes at about D w²/4 with D = 4/3, which the wall more than halves, and the orientation at over 1.
        double slowest = Min(1, weight * weight / 6);
        trial.Equilibrate(slowest);
        trial.RunFor(trial.LogUniform(0.5, 5) / slowest);
        return weight;
    }
}
