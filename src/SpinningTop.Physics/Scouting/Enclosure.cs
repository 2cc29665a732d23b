using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Scouting;

/// <summary>The hard walls of a model. They exert no force, so scouts are kept in the fluid by being put back.</summary>
internal sealed class Enclosure(Model model)
{
    private const int MostRounds = 30,
        Bisections = 30;

    private readonly IWall[] walls = [.. model.Fields.OfType<IWall>().Where(wall => wall.IsHard)];

    /// <summary>A spot in the fluid near the goal: straight out of the wall, or else the last on the way from home.</summary>
    /// <returns>The goal itself if that is in the fluid. Home's position if no other is found.</returns>
    public Spot Admit(Spot goal, Spot home)
    {
        Spot spot = goal;
        for (int round = 0; round < MostRounds && double.IsFinite(spot.Position.Length); round++)
        {
            if (Breached(spot) is not { } wall)
            {
                return spot;
            }

            spot = PushedOut(wall, spot);
        }

        Spot At(double share) => goal with { Position = home.Position + (share * (goal.Position - home.Position)) };
        (double near, double far) = (0, 1);
        for (int n = 0; n < Bisections; n++)
        {
            double share = (near + far) / 2;
            (near, far) = Breached(At(share)) is null ? (share, far) : (near, share);
        }

        return walls.Length == 0 ? goal : goal with { Position = near == 0 ? home.Position : At(near).Position };
    }

    private static double Gap(IWall wall, Spot spot) => wall.LeastGap(spot.Time, spot.Position, spot.Orientation);

    private IWall? Breached(Spot spot)
    {
        foreach (IWall wall in walls)
        {
            if (!(Gap(wall, spot) >= 0))
            {
                return wall;
            }
        }

        return null;
    }

    /// <summary>Newton's step, to a little inside the fluid, so that finite differences do not reach behind the wall.</summary>
    private Spot PushedOut(IWall wall, Spot spot)
    {
        double gap = Gap(wall, spot),
            nudge = (1e-7 * model.Particle.Size) + (1e-11 * spot.Position.Length);
        double Slope(int axis) => axis < model.Dimensions ? (Gap(wall, spot.Moved(nudge * Vec3.Unit(axis))) - gap) / nudge : 0;
        Vec3 gradient = new(Slope(0), Slope(1), Slope(2));
        return spot.Moved(((1000 * nudge) - (gap / gradient.Length)) / gradient.Length * gradient);
    }
}
