namespace SpinningTop.Physics;

/// <summary>The ways in which a part of a <see cref="Model"/> rules out a short cut.</summary>
[Flags]
internal enum Effects
{
    None = 0,

    /// <summary>The velocity in the body frame varies, so neither the free kernel nor the exact moments apply.</summary>
    DependsOnPose = 1,

    /// <summary>Trajectories differ, so one cannot stand for all.</summary>
    Chance = 2,

    /// <summary>The orientation jumps, so the free kernel does not apply, nor any theory that knows only diffusion.</summary>
    Tumbles = 4,
}
