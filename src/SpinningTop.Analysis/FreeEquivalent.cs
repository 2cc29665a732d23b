using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Analysis;

/// <summary>
/// Theory is exact for a particle on which nothing acts from outside. In the plane, an external torque is just more drive.
/// </summary>
internal static class FreeEquivalent
{
    /// <summary>The free model that moves exactly as this one does, or null.</summary>
    public static Model? Of(Model model) =>
        model.IsFree || (model.Dimensions == 2 && model.Fields.Count == 0 && model.External.Force.IsZero) ? Nearest(model) : null;

    /// <summary>
    /// The model without fields and external force, and with the external torque fixed in the body as it starts.
    /// </summary>
    public static Model Nearest(Model model)
    {
        Vec3 torque = (model.InitialOrientation ?? Quat.Identity).Inverse().Rotate(model.External.Torque);
        return model with { Drive = model.Drive with { Torque = model.Drive.Torque + torque }, External = default, Fields = [] };
    }
}
