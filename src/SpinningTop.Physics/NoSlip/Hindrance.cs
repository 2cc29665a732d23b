using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// What a no-slip wall does to a body at one pose: the matrix L in μ = C L Lᵀ Cᵀ, where C Cᵀ is the mobility without the wall.
/// L has no units and is the identity far away. Its diagonal is positive, and so μ is. Vectors are along the shape's axes.
/// </summary>
internal abstract class Hindrance<V>
    where V : unmanaged, IReal<V>
{
    /// <summary>The same at a pose within a step of this one. It need only be right to first order in the distance.</summary>
    public abstract Hindrance<V> Near(V otherHeight, in Vector3Wide<V> otherNormal);

    /// <summary>
    /// The same for the end of a trial step. Where L is steep this follows its tangent, and so keeps Milstein's term.
    /// </summary>
    public virtual Hindrance<V> Ahead(V otherHeight, in Vector3Wide<V> otherNormal) => Near(otherHeight, otherNormal);

    public abstract TwistWide<V> Times(in TwistWide<V> x);

    public abstract TwistWide<V> TransposedTimes(in TwistWide<V> x);

    /// <summary>
    /// C⁻¹ times what the wall adds to the velocity in a shear, for a body of size 1 in a fluid of viscosity 1.
    /// </summary>
    /// <param name="shear">The derivative of the flow along the wall's normal.</param>
    public abstract TwistWide<V> Slip(in Vector3Wide<V> shear);
}
