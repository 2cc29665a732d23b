using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>A <see cref="Wall"/> or a <see cref="FormulaWall"/>.</summary>
internal interface IWall
{
    /// <summary>
    /// A hard wall has no stiffness and no range. It exerts no force, and the integrator keeps the gap from falling below 0.
    /// </summary>
    bool IsHard { get; }

    /// <summary>The spheres that the wall pushes on. With none, it pushes on the reference point.</summary>
    IReadOnlyList<Bead> Beads { get; }

    /// <summary>The least gap of what the wall pushes on.</summary>
    double LeastGap(double time, Vec3 position, Quat orientation);

    /// <param name="coefficients">From <see cref="Field.CoefficientsIn"/>.</param>
    Barrier<V> Bind<V>(V[] coefficients)
        where V : unmanaged, IReal<V>;
}

/// <summary>A sphere fixed in the body.</summary>
internal readonly record struct BeadWide<V>(Vector3Wide<V> Center, V Radius)
    where V : unmanaged, IWide<V>;

/// <summary>How a bead stands to a surface. All vectors are in the body frame.</summary>
/// <param name="Clearance">Its gap, less the wall's range.</param>
/// <param name="Slope">Times <paramref name="Direction"/>, the gradient of that with respect to the bead's centre.</param>
/// <param name="Twirl">Its gradient with respect to a turn about that centre.</param>
internal readonly record struct Contact<V>(
    V Clearance,
    V Slope,
    Vector3Wide<V> Direction,
    Vector3Wide<V> Center,
    Vector3Wide<V> Twirl = default
)
    where V : unmanaged, IWide<V>
{
    /// <summary>The gradient with respect to a twist of the body. It is also the wrench of a unit push.</summary>
    public TwistWide<V> Gradient => AddTo(default, V.All(1));

    public TwistWide<V> AddTo(in TwistWide<V> wrench, V push) =>
        new()
        {
            Linear = wrench.Linear.Plus(push * Slope, Direction),
            Angular = wrench.Angular.PlusCross(push * Slope * Center, Direction).Plus(push, Twirl),
        };
}

internal delegate Contact<V> Surface<V>(V time, AnchoredPose<V> pose, BeadWide<V> bead)
    where V : unmanaged, IWide<V>;

/// <summary>A wall as a kernel sees it.</summary>
/// <param name="beads">Four numbers for each. With none, it acts on the reference point.</param>
/// <param name="isFlat">
/// Whether all contacts have the same direction and no twirl, so that their pushes can be summed first.
/// </param>
internal sealed class Barrier<V>(Surface<V> surface, V stiffness, V[] beads, bool isFlat = false)
    where V : unmanaged, IWide<V>
{
    private readonly BeadWide<V>[] pushed =
        beads.Length == 0 ? [default] : [.. beads.Chunk(4).Select(bead => new BeadWide<V>(Vector3Wide<V>.At(bead, 0), bead[3]))];

    public Surface<V> Touch => surface;

    /// <summary>The same wall, acting only on the lowest point of the body's surface.</summary>
    /// <param name="find">Finds that point, or null if it is the nearest of the beads.</param>
    public Barrier<V> OnSurface(Func<AnchoredPose<V>, BeadWide<V>>? find) =>
        new(surface, stiffness, beads, isFlat) { Lowest = (time, pose) => find?.Invoke(pose) ?? Nearest(time, pose).Bead };

    private Func<V, AnchoredPose<V>, BeadWide<V>>? Lowest { get; init; }

    /// <summary>Adds the springs of a soft wall, and returns the least clearance.</summary>
    public V Repel(V time, in AnchoredPose<V> pose, ref TwistWide<V> wrench)
    {
        (V? least, V total, Vector3Wide<V> lever, Contact<V> contact) = (null, default, default, default);
        foreach (BeadWide<V> bead in Pushed(time, pose))
        {
            contact = surface(time, pose, bead);
            least = least is { } other ? V.IfLess(contact.Clearance, other, contact.Clearance, other) : contact.Clearance;

            // This way round, a clearance that is NaN shows in the force.
            V squeeze = V.IfLess(default, contact.Clearance, default, contact.Clearance);
            if (isFlat)
            {
                (total, lever) = (total + (squeeze * contact.Slope), lever.Plus(squeeze * contact.Slope, bead.Center));
            }
            else
            {
                wrench = contact.AddTo(wrench, -stiffness * squeeze);
            }
        }

        wrench.Linear = wrench.Linear.Plus(-stiffness * total, contact.Direction);
        wrench.Angular = wrench.Angular.PlusCross(-stiffness * lever, contact.Direction);
        return least!.Value;
    }

    /// <summary>The bead with the least clearance.</summary>
    public (BeadWide<V> Bead, V Clearance) Nearest(V time, in AnchoredPose<V> pose)
    {
        BeadWide<V>[] all = Pushed(time, pose);
        (BeadWide<V> nearest, V least) = (all[0], surface(time, pose, all[0]).Clearance);
        foreach (BeadWide<V> bead in all.AsSpan(1))
        {
            V clearance = surface(time, pose, bead).Clearance;
            V Pick(V own, V other) => V.IfLess(clearance, least, own, other);
            (Vector3Wide<V> a, Vector3Wide<V> b) = (bead.Center, nearest.Center);
            nearest = new(new(Pick(a.X, b.X), Pick(a.Y, b.Y), Pick(a.Z, b.Z)), Pick(bead.Radius, nearest.Radius));
            least = Pick(clearance, least);
        }

        return (nearest, least);
    }

    private BeadWide<V>[] Pushed(V time, in AnchoredPose<V> pose) => Lowest is null ? pushed : [Lowest(time, pose)];
}
