using System.Reflection;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Formulas;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Tests;

public sealed class ModelTests
{
    /// <summary>A part that is added to the model fails here until somebody has said what it rules out.</summary>
    [Fact]
    public void Every_part_of_the_model_declares_its_effects()
    {
        Model plain = new(Examples.Diagonal(1.3, 2.1, 3.2, 1.7, 2.9, 4.3));
        Wrench load = new(new(0.2, 0, 0), new(0, 0.3, 0));
        Dictionary<string, (Model Changed, Effects Effects)> parts = new()
        {
            [nameof(Model.Particle)] = (plain with { Particle = Examples.Coupled.Particle }, Effects.None),
            [nameof(Model.Viscosity)] = (plain with { Viscosity = 1.7 }, Effects.None),
            [nameof(Model.Drive)] = (plain with { Drive = load }, Effects.None),
            [nameof(Model.InitialPosition)] = (plain with { InitialPosition = load.Force }, Effects.None),
            [nameof(Model.ThermalEnergy)] = (plain with { ThermalEnergy = 0.3 }, Effects.Chance),
            [nameof(Model.InitialOrientation)] = (plain with { InitialOrientation = null }, Effects.Chance),
            [nameof(Model.InitialSpread)] = (plain with { InitialSpread = load.Force }, Effects.Chance),
            [nameof(Model.Equilibration)] = (plain with { Equilibration = 2.3 }, Effects.None),
            [nameof(Model.TranslationNoise)] = (plain with { TranslationNoise = 0.4 }, Effects.None),
            [nameof(Model.RotationNoise)] = (plain with { RotationNoise = 0.4 }, Effects.None),
            [nameof(Model.Tumbling)] = (plain with { Tumbling = new(Formula.Of(0.7), null) }, Effects.Chance | Effects.Tumbles),
            [nameof(Model.External)] = (plain with { External = load }, Effects.DependsOnPose),
            [nameof(Model.Fields)] = (plain with { Fields = [new Dipole(load.Force, load.Torque)] }, Effects.DependsOnPose),
        };
        PropertyInfo[] properties = typeof(Model).GetProperties(
            BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic
        );

        Assert.Equal(
            properties.Where(property => property.CanWrite).Select(property => property.Name).Order(),
            parts.Keys.Order()
        );
        Assert.All(parts.Values, part =>
            Assert.Equal(
                ((part.Effects & ~Effects.Chance) == 0, !part.Effects.HasFlag(Effects.Chance)),
                (part.Changed.IsFree, part.Changed.IsDeterministic)
            )
        );
    }
}
