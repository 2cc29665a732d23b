using SpinningTop.Jobs.Checks;
using SpinningTop.Jobs.Fields;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Jobs.Points;

/// <summary>Reads everything physical about a point but its particle.</summary>
internal static class ModelReader
{
    /// <summary>Beyond this, rounding leaves too little of an angle.</summary>
    public const double LargestAngle = 1e6;

    /// <summary>
    /// Reads what does not need the particle. The result takes it, reads the fields and gives the model, or null after a
    /// fault.
    /// </summary>
    public static Func<Particle?, Model?> Read(JobSection job)
    {
        JobSection fluid = job.Section("fluid"),
            drive = job.Section("drive");
        JobSection external = job.Section("external"),
            initial = job.Section("initial");
        (double thermalEnergy, double viscosity) = ReadFluid(job, fluid);
        JobSection? noise = fluid.OptionalSection("noise");
        double translationNoise = noise?.Number("translation", 1, Bound.NonNegative) ?? 1,
            rotationNoise = noise?.Number("rotation", 1, Bound.NonNegative) ?? 1;
        (Wrench internalWrench, Field? varyingDrive) = ReadWrench(drive, isDrive: true);
        (Wrench externalWrench, Field? varyingExternal) = ReadWrench(external, isDrive: false);
        Tumbling? tumbling = TumbleReader.Read(drive);
        Vec3 position = initial.Vector("position", default(Vec3), NumberUnit.Distance);
        Quat? orientation = ReadOrientation(initial);
        Vec3 spread = initial.Has("spread") ? ReadSpread(initial) : default;
        double equilibration = initial.OptionalNumber("equilibrate", Bound.NonNegative, new NumberUnit(Time: 1)) ?? 0;
        return particle =>
        {
            bool hasFaults = fluid.HasFaults || drive.HasFaults || external.HasFaults || initial.HasFaults;
            Model? model =
                particle is null || hasFaults
                    ? null
                    : new(particle)
                    {
                        ThermalEnergy = thermalEnergy,
                        Viscosity = viscosity,
                        Drive = internalWrench,
                        External = externalWrench,
                        InitialPosition = position,
                        InitialOrientation = orientation,
                        InitialSpread = spread,
                        Equilibration = equilibration,
                        TranslationNoise = translationNoise,
                        RotationNoise = rotationNoise,
                        Tumbling = tumbling,
                    };
            if (model is not null && varyingDrive is null)
            {
                TumbleReader.CheckHeading(drive, model);
            }

            IReadOnlyList<Field> fields = FieldReaders.Read(job, external, model, varyingDrive, varyingExternal);
            return model is null || fields.Count == 0 ? model : model with { Fields = fields };
        };
    }

    public static (double ThermalEnergy, double Viscosity) ReadFluid(JobSection job, JobSection fluid)
    {
        double temperature = fluid.Number("temperature", 0, Bound.NonNegative, NumberUnit.Temperature);
        double viscosity = fluid.Number("viscosity", 1, Bound.Positive, NumberUnit.Viscosity);
        if (!fluid.HasFaults)
        {
            LikelySlips.InFluid(job, fluid, temperature, viscosity);
        }

        return (fluid.Units.Boltzmann * temperature, viscosity);
    }

    /// <summary>If any component depends on the state, the whole is a field and the constant part is zero.</summary>
    private static (Wrench Constant, Field? Varying) ReadWrench(JobSection section, bool isDrive)
    {
        var unit = new NumberUnit(Force: 1);
        if (!section.Varies("force") && !section.Varies("torque"))
        {
            return (new(section.Vector("force", default(Vec3), unit), section.AxialVector("torque", NumberUnit.Torque)), null);
        }

        Formula[] force = section.FormulaVector("force", JobSection.AnyState, required: false, unit),
            torque = section.AxialFormulaVector("torque", JobSection.AnyState, NumberUnit.Torque);
        return (default, new FormulaWrench(force, torque, isDrive));
    }

    private static Vec3 ReadSpread(JobSection initial) =>
        Vec3.From(
            initial.Numbers("spread", initial.Dimensions, new double[initial.Dimensions], Bound.NonNegative, NumberUnit.Distance)
        );

    /// <summary>Null stands for a random orientation.</summary>
    private static Quat? ReadOrientation(JobSection initial)
    {
        string? key = initial.OneOf(required: false, "euler", "quaternion", "angle");
        bool isRandom = initial.Flag("randomOrientation");
        if (key is null)
        {
            return isRandom ? null : Quat.Identity;
        }

        if (isRandom)
        {
            initial.Fault("", $"give only one of {key} and randomOrientation. Setting a key to null removes it.");
        }

        if ((key == "angle") != (initial.Dimensions == 2))
        {
            initial.Fault(
                key,
                key == "angle" ? "is for two dimensions; give euler or quaternion." : "is for three dimensions; give angle."
            );
            return Quat.Identity;
        }

        if (key == "quaternion")
        {
            return ReadQuaternion(initial);
        }

        double[] angles =
            key == "angle"
                ? [initial.Number(key, null, Bound.Any, NumberUnit.Angle)]
                : initial.Numbers(key, 3, [0, 0, 0], Bound.Any, NumberUnit.Angle);
        double largest = 0;
        foreach (double angle in angles)
        {
            largest = Math.Max(largest, Math.Abs(angle));
        }

        if (largest > LargestAngle)
        {
            initial.Fault(key, $"is in radians and must be at most 1e6 in size, but has {largest}.");
        }
        else if (largest > 6.3)
        {
            initial.Warn(key, $"{largest} is more than a full turn. Angles are in radians, not degrees.");
        }

        return key == "angle" ? Quat.About(Vec3.UnitZ, angles[0]) : Quat.FromEuler(angles[0], angles[1], angles[2]);
    }

    private static Quat ReadQuaternion(JobSection initial)
    {
        double[] parts = initial.Numbers("quaternion", 4, [1, 0, 0, 0]);
        var quaternion = new Quat(parts[0], parts[1], parts[2], parts[3]);
        if (quaternion.Norm < 1e-100)
        {
            initial.Fault(
                "quaternion",
                "is zero, which is no rotation at all. The identity is [1, 0, 0, 0], with the scalar first."
            );
        }
        else if (Math.Abs(quaternion.Norm - 1) > 0.01)
        {
            initial.Warn("quaternion", $"has the length {quaternion.Norm:g4}, and is scaled to 1.");
        }

        return quaternion.Normalized();
    }
}
