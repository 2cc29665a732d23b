using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Points;

/// <summary>Reads the section <c>drive.tumble</c>.</summary>
internal static class TumbleReader
{
    private const string Key = "tumble";

    /// <summary>Null if there are no tumbles, which keeps the fast path.</summary>
    public static Tumbling? Read(JobSection drive)
    {
        if (drive.OptionalSection(Key) is not { } tumble)
        {
            return null;
        }

        Formula rate = tumble.Formula("rate", JobSection.AnyState, null, Bound.NonNegative, new NumberUnit(Time: -1));
        double? angle = tumble.OptionalNumber("angle", Bound.NonNegative, NumberUnit.Angle);
        if (angle > ModelReader.LargestAngle)
        {
            tumble.Fault("angle", $"is in radians and must be at most 1e6, but is {angle}.");
        }
        else if (angle > 3.15)
        {
            tumble.Warn("angle", $"{angle} is more than a reversal, which is pi. For degrees, write \"{angle}*pi/180\".");
        }

        return tumble.HasFaults || rate.Constant == 0 ? null : new Tumbling(rate, angle);
    }

    /// <summary>In space, a turn by a given angle is about an axis across the swimming direction. For a constant drive.</summary>
    public static void CheckHeading(JobSection drive, Model model)
    {
        if (model is not { Dimensions: 3, Tumbling.Angle: not null } || !Vec3.From(model.DriveVelocity()).IsZero)
        {
            return;
        }

        JobSection tumble = drive.Section(Key);
        if (model.Drive.IsZero && !drive.IsSweptAt("force") && !drive.IsSweptAt("torque"))
        {
            tumble.Fault(
                "angle",
                "turns the swimming direction, but nothing drives the particle. "
                    + "Give drive.force, or leave out the angle for a uniform new orientation."
            );
        }
        else
        {
            tumble.Warn("angle", "turns the swimming direction, but the particle does not swim. Its z axis is taken instead.");
        }
    }
}
