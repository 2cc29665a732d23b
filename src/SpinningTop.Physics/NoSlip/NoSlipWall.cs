using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// A plane on which the fluid does not slip. It exerts no force: <see cref="Drift{V}"/> takes the mobility from it, and a
/// <see cref="PlaneWall"/> or a potential keeps the body away.
/// </summary>
/// <param name="Normal">The unit vector into the fluid.</param>
/// <param name="Outline">The particle's.</param>
internal sealed record NoSlipWall(Vec3 Point, Vec3 Normal, Outline Outline) : Field
{
    /// <summary>p, positive for a pusher.</summary>
    public double ForceDipole { get; init; }

    /// <summary>q.</summary>
    public double RotletDipole { get; init; }

    /// <summary>A dipole that would be nearer to the wall acts from this height, where its image is still finite.</summary>
    public double LeastDipoleHeight => Outline.HalfThickness;

    /// <summary>The length over which the mobility changes near contact.</summary>
    public double Grain => Outline.Frame.Size * Outline.Shape.Grain;

    /// <summary>Below this gap the shape's method, or its table, is less accurate than the manual says.</summary>
    public double TrustedGap => Outline.Frame.Size * Math.Max(Outline.Shape.TrustedGap, Outline.Shape.Table?.TrustedGap ?? 0);

    internal override string Identifier => "NoSlipWall";

    internal override Hull Hull => Outline.Shape.Hull;

    /// <summary>Between the wall and the body's surface.</summary>
    public double Gap(Vec3 position, Quat orientation) =>
        Normal.Dot(position - Point) - Outline.Depth(orientation.Inverse().Rotate(Normal));

    public override double[] Coefficients(Model model) => [.. Point.ToArray(), .. Normal.ToArray(), ForceDipole, RotletDipole];

    /// <summary>The gradient of the dipoles' image at contact, and the <see cref="ChangeRate"/>.</summary>
    public override double Rate(Model model)
    {
        double height = LeastDipoleHeight,
            dipoles =
                ((0.75 * Math.Abs(ForceDipole)) + (0.375 * Math.Abs(RotletDipole) / height)) / (8 * Math.PI * model.Viscosity);
        return (dipoles / (height * height * height)) + ChangeRate(model);
    }

    /// <summary>How fast drifting and diffusing change the mobility near contact.</summary>
    public double ChangeRate(Model model)
    {
        // Turning changes nothing for a sphere. For any other shape it moves the rim.
        (double[,] mobility, double[] drive) = (model.Mobility(), model.DriveVelocity());
        double turning = Vec3.From(drive.AsSpan(3)).Length + (mobility.BlockNorm(3, 3) * model.External.Torque.Length),
            rim = Outline.Shape is SphereShape ? 0 : Outline.Frame.Size;
        double speed = Vec3.From(drive).Length + (mobility.BlockNorm(0, 0) * model.ConstantForce.Length) + (rim * turning);
        return (speed / Grain) + (model.Diffusion().BlockNorm(0, 0) / (Grain * Grain));
    }

    public override bool ToleratesSinglePrecision(Model model) => true;

    public override void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches) { }

    internal override V[] CoefficientsIn<V>(Model model, ICoefficients<V> kernel) => [];
}
