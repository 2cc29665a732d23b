using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// What a no-slip wall does to a body at one pose: the matrix L in μ = C L Lᵀ Cᵀ, where C Cᵀ is the mobility without the wall.
/// L has no units and is the identity far away. Its diagonal is positive, and so μ is. Vectors are along the shape's axes.
/// </summary>
internal abstract class Hindrance<V>
    where V : unmanaged, IReal<V>
{
    public abstract TwistWide<V> Times(in TwistWide<V> x);

    public abstract TwistWide<V> TransposedTimes(in TwistWide<V> x);

    /// <summary>C⁻¹ times what the wall adds to the velocity in a shear, for a body of size 1 in a fluid of viscosity 1.</summary>
    /// <param name="shear">The derivative of the flow along the wall's normal.</param>
    public abstract TwistWide<V> Slip(in Vector3Wide<V> shear);
}
