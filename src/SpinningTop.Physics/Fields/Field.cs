using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.Fields;

/// <summary>
/// A force and torque that depend on the particle's pose. One implementation serves every integrator and vector width.
/// </summary>
public abstract record Field
{
    /// <summary>False lets an integrator skip the position of its trial poses.</summary>
    public virtual bool DependsOnPosition => true;

    /// <summary>
    /// Names the kind of field in a random stream's key. Each of our fields fixes it, so that a rename changes no result.
    /// </summary>
    internal virtual string Identifier => GetType().Name;

    /// <summary>The shape that is traced into the kernel with the field, if one is.</summary>
    internal virtual NoSlip.Hull? Hull => null;

    /// <summary>
    /// The numbers that <see cref="Apply"/> reads. With the identifier they also identify the field in a random stream's key.
    /// </summary>
    public abstract double[] Coefficients(Model model);

    /// <summary>
    /// A bound on the inverse of the shortest time scale that the field brings, such as mobility times stiffness.
    /// </summary>
    public abstract double Rate(Model model);

    /// <summary>About the greatest speed at which the field carries the particle along within this time.</summary>
    public virtual double Speed(Model model, double duration) => 0;

    /// <summary>Whether rounding the pose to single precision is far below anything the field resolves.</summary>
    public virtual bool ToleratesSinglePrecision(Model model) => false;

    /// <summary>
    /// Adds the force and torque at each pose, in the body frame. Lanes may carry different sweep points, so this reads
    /// only the coefficients and never the record's own properties.
    /// </summary>
    public abstract void Apply<V>(ReadOnlySpan<V> coefficients, ReadOnlySpan<PoseWide<V>> poses, Span<TwistWide<V>> wrenches)
        where V : unmanaged, IWide<V>;

    /// <summary>The coefficients as a kernel takes them.</summary>
    internal virtual V[] CoefficientsIn<V>(Model model, ICoefficients<V> kernel) => kernel.Of(Coefficients(model));

    /// <summary>How our integrators call a field.</summary>
    internal virtual void Act<V>(V[] coefficients, in State<V> state, ref Load<V> load)
        where V : unmanaged, IReal<V> => Apply(coefficients, [state.Pose], new Span<TwistWide<V>>(ref load.Wrench));
}
