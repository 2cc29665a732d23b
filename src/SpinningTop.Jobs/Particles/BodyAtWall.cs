using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.NoSlip;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles;

/// <summary>A body at one pose above a no-slip plane, solved directly.</summary>
/// <param name="Body">With its H there. It has no G, since the wall allows no pure strain.</param>
/// <param name="Warning">Null unless the gap is too small for the method.</param>
internal sealed record BodyAtWall(RigidBody Body, double Gap, string? Warning)
{
    public const string NeedsShape =
        "needs the particle's shape, which a matrix does not tell. Give it as a sphere, beads, a mesh or a built-in shape.";

    /// <param name="normal">Of the plane, in the body frame.</param>
    /// <param name="height">Of the reference point.</param>
    /// <param name="cache">Keeps what took a solver.</param>
    /// <exception cref="BadInputException">The body has no shape, is past a limit or cuts the plane.</exception>
    public static BodyAtWall Of(RigidBody? body, Vec3 normal, double height, ParticleCache? cache = null)
    {
        Outline outline = body?.Outline ?? throw new BadInputException(NeedsShape);
        (double depth, double size) = (outline.Depth(normal), outline.Frame.Size);
        if (height < depth - (1e-9 * size))
        {
            throw new BadInputException(
                $"at a height of {height:G6} the body cuts the wall. "
                    + $"It touches when its reference point is at {depth:G6}, so raise it."
            );
        }

        (double gap, double trusted) = (Math.Max(0, height - depth), size * outline.Shape.TrustedGap);
        RigidBody Solve() => new(outline.Resistance(body.Resistance, normal, Math.Min(gap, 1e15 * size)), new double[6, 5]);
        RigidBody near =
            cache is null || outline.Shape is SphereShape
                ? Solve()
                : cache.Solve($"wall {body.Method}", [.. body.Resistance.Flattened(), .. normal.ToArray(), height], Solve);
        return new(
            body with
            {
                Resistance = near.Resistance,
                StrainCoupling = null,
                Method = $"{body.Method}; near the wall: {outline.Shape.Method}",
            },
            gap,
            gap < trusted ? $"the gap is {gap:G3}. Below {trusted:G2} {outline.Shape.Caveat}." : null
        );
    }
}
