using System.Runtime.CompilerServices;
using SpinningTop.Kernels.Streams;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Kernels.Statistics.Windows;

/// <summary>
/// Draws a pose inside a step, given the poses at its ends, to weak order 2. The body turns evenly, and its position follows
/// the chord, bent by the turning of its drive and by the flow. A Brownian bridge adds the variance that a smooth path lacks.
/// Unlike a screw between the ends, this does not let the noise of the orientation bend the path of a fast stream.
/// </summary>
internal sealed class StepInterior
{
    /// <summary>How many indices of a <see cref="SideStream"/> one pose takes.</summary>
    public const int Draws = 3;

    /// <summary>The rows of B, where B Bᵀ = 2 D.</summary>
    private readonly double[] noiseFactor = new double[36];
    private readonly Vec3 driveVelocity;
    private readonly Vec3 gradientX,
        gradientY,
        gradientZ;

    public StepInterior(Model model)
    {
        IReadOnlyList<int> freedoms = model.NoisyFreedoms;
        double[,] twice = model.Diffusion().Times(2);
        double[,] covariance = SmallMatrix.Create(freedoms.Count, freedoms.Count, (i, j) => twice[freedoms[i], freedoms[j]]);
        if (freedoms.Count > 0 && SmallMatrix.Cholesky(covariance) is { } factor)
        {
            noiseFactor = SmallMatrix.Embedded(factor, freedoms).Flattened();
        }

        driveVelocity = Vec3.From(model.DriveVelocity());
        double[] gradient = LinearFlow.Of(model)?.CarryingGradient(model).Flattened() ?? new double[9];
        (gradientX, gradientY, gradientZ) = (Vec3.From(gradient), Vec3.From(gradient.AsSpan(3)), Vec3.From(gradient.AsSpan(6)));
    }

    /// <param name="share">The part of the step that has passed.</param>
    /// <param name="draw">The first index of the stream to use.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Pose At(in Pose before, in Pose after, double step, double share, SideStream stream, long draw)
    {
        double bulge = step * share * (1 - share);
        (Vec3 shift, Vec3 twirl) = Bridge(Math.Sqrt(bulge), stream, draw);
        Vec3 turn = RotationVector(before.Orientation.Inverse() * after.Orientation);
        if (!driveVelocity.IsZero)
        {
            shift += (step * share) * (Bend(share * turn) - Bend(turn));
        }

        Vec3 chord = after.Position - before.Position;
        Vec3 acceleration = new(gradientX.Dot(chord), gradientY.Dot(chord), gradientZ.Dot(chord));
        Vec3 position = before.Position + (share * chord) - (bulge / 2 * acceleration) + before.Orientation.Rotate(shift);
        return new(position, before.Orientation * Rotation((share * turn) + twirl));
    }

    /// <summary>The shorter of the two turns that give a rotation, as its angle times its axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec3 RotationVector(Quat rotation)
    {
        // Its length is the tangent of a quarter of the angle.
        Vec3 slope = 1 / (rotation.W + Math.CopySign(1, rotation.W)) * rotation.Vector;
        double x = slope.Dot(slope);
        double ratio =
            x < 0.01 ? 1 - (x * ((1.0 / 3) - (x * (0.2 - (x * (1.0 / 7)))))) : Azimuth.Arctangent(Math.Sqrt(x)) / Math.Sqrt(x);
        return 4 * ratio * slope;
    }

    /// <summary>The inverse of <see cref="RotationVector"/>. The tangent's series is within 10⁻⁶ up to a radian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quat Rotation(Vec3 turn)
    {
        double x = turn.Dot(turn) * (1.0 / 16);
        if (x > 1.0 / 16)
        {
            return Quat.About(turn.Normalized(), turn.Length);
        }

        Vec3 slope = 0.25 * (1 + (x * ((1.0 / 3) + (x * ((2.0 / 15) + (x * (17.0 / 315))))))) * turn;
        double scale = 2 / (1 + slope.Dot(slope));
        return new(scale - 1, scale * slope.X, scale * slope.Y, scale * slope.Z);
    }

    /// <summary>What an even turn w adds to the mean of the drive's velocity v: a w×v + b w×(w×v), as in <c>Screw</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3 Bend(Vec3 turn)
    {
        double x = turn.Dot(turn);
        double a = 0.5 - (x * ((1.0 / 24) - (x * ((1.0 / 720) - (x * (1.0 / 40320))))));
        double b = (1.0 / 6) - (x * ((1.0 / 120) - (x * ((1.0 / 5040) - (x * (1.0 / 362880))))));
        return turn.Cross((a * driveVelocity) + (b * turn.Cross(driveVelocity)));
    }

    /// <summary>A Gaussian shift and turn in the body frame, with the covariance 2 D scale².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Vec3 Shift, Vec3 Turn) Bridge(double scale, SideStream stream, long draw)
    {
        (double z0, double z1) = stream.Normals(draw);
        (double z2, double z3) = stream.Normals(draw + 1);
        (double z4, double z5) = stream.Normals(draw + 2);
        Vec3 first = new(z0, z1, z2),
            second = new(z3, z4, z5);
        Vec3 shift = new(Part(0, 0).Dot(first), Part(1, 0).Dot(first), Part(2, 0).Dot(first));
        Vec3 coupled = new(Part(3, 0).Dot(first), Part(4, 0).Dot(first), Part(5, 0).Dot(first));
        Vec3 own = new(Part(3, 3).Dot(second), Part(4, 3).Dot(second), Part(5, 3).Dot(second));
        return (scale * shift, scale * (coupled + own));
    }

    /// <summary>Three entries of a row of B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 Part(int row, int column) => Vec3.From(noiseFactor.AsSpan((6 * row) + column, 3));
}
