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
        model.Fields.Count == 0
        && model.External.Force.IsZero
        && (model.Dimensions == 2 || model.External.Torque.IsZero)
        && !TumblesByState(model)
            ? Nearest(model)
            : null;

    /// <summary>
    /// The model without fields, external force and tumbles whose rate varies, and with the external torque fixed in the body
    /// as it starts.
    /// </summary>
    public static Model Nearest(Model model)
    {
        Vec3 torque = (model.InitialOrientation ?? Quat.Identity).Inverse().Rotate(model.External.Torque);
        return model with
        {
            Drive = model.Drive with { Torque = model.Drive.Torque + torque },
            External = default,
            Fields = [],
            Tumbling = TumblesByState(model) ? null : model.Tumbling,
        };
    }

    public static bool TumblesByState(Model model) => model.Tumbling is { Rate.Constant: null };
}
