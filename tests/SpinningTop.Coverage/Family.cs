using SpinningTop.Coverage.Families;

namespace SpinningTop.Coverage;

/// <summary>A kind of job with exact answers. <paramref name="Draw"/> fills in a trial's job and its answers.</summary>
internal sealed record Family(string Name, Action<Trial> Draw)
{
    public static IReadOnlyList<Family> All { get; } =
    [
        new("free", FreeSwimmer.Draw),
        new("trap", TrappedSwimmer.Draw),
        new("shear", SwimmerInFlow.DrawShear),
        new("extension", SwimmerInFlow.DrawExtension),
        new("rotation", SwimmerInFlow.DrawRotation),
        new("jeffery", JefferyOrbit.Draw),
        new("aligned-rod", AlignedRod.Draw),
        new("turning-dipole", TurningDipole.Draw),
        new("settled-dipole", SettledDipole.Draw),
        new("slit", Slit.Draw),
        new("plane-passage", PlanePassage.Draw),
        new("sphere-passage", SpherePassage.Draw),
        new("washboard", DrivenPhase.DrawWashboard),
        new("rotating-field", DrivenPhase.DrawRotatingField),
        new("light-pattern", PlanarSwimmer.DrawInPattern),
        new("scattering", PlanarSwimmer.DrawScattering),
        new("tumbles", Tumbler.DrawFree),
        new("pulsed-tumbles", Tumbler.DrawPulsed),
        new("chemotaxis", Tumbler.DrawChemotaxis),
        new("taylor-slit", DispersedSphere.DrawInSlit),
        new("taylor-tube", DispersedSphere.DrawInTube),
        new("lattice", DispersedSphere.DrawInLattice),
        new("tether", TetheredBody.Draw),
        new("beads-in-slit", BeadsInSlit.Draw),
        new("moving-trap", MovingTrap.Draw),
        new("hard-swimmer", PlanarSwimmer.DrawInHardSlit),
        new("hard-floor", CoupledBodyOnFloor.Draw),
        new("hard-beads", BeadsInSlit.DrawHard),
        new("hard-taylor", DispersedSphere.DrawInHardChannel),
        new("no-slip-sphere", BodyAboveSlide.DrawSphere),
        new("no-slip-beads", BodyAboveSlide.DrawBeads),
    ];
}
