using System.Text;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Physics;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Cli.Tensors;

internal static class TensorText
{
    public static string Of(TensorSummary summary)
    {
        var text = new StringBuilder();
        UnitSystem units = summary.Units;
        // csharpier-ignore
        void Line(string name, string value) => text.Append($"{name,-22}{value}\n");
        string Unit(string label) => units.Metres is null ? "" : $" {label}";
        string Blocks(params string[] labels) => units.Metres is null ? "" : $"; blocks in {string.Join(", ", labels)}";
        // csharpier-ignore
        Line("particle", summary.Loaded.File is { } file ? string.Join($"\n{"",-22}", FileAccount.Lines(file)) : "from the job");
        Line("units", units.Name);
        if (summary.Body is { } body)
        {
            double radius = summary.HydrodynamicRadius(body);
            Line("method", body.Method);
            if (summary.WallGap is { } gap)
            {
                Line("gap to the wall", $"{gap:g6}{Unit(units.Length)}");
            }

            if (body.Error > 0)
            {
                string faceting =
                    body.FacetingError > 1e-5
                        ? $", and {100 * body.FacetingError:G2}% more if the facets stand for a smooth surface"
                        : "";
                Line("estimated error", $"{100 * body.Error:G2}%{faceting}");
            }

            if (summary.Loaded.BeadError is { } typical)
            {
                Line("typical error", $"up to about {100 * typical:G2}% in H, since beads only approximate a solid body");
            }

            Line("symmetry", BodySymmetry.Of(body.Resistance).Description);
            Line("hydrodynamic radius", $"{radius:g6}{Unit(units.Length)}");
            foreach ((string of, Vec3 point) in summary.Centers)
            {
                Line($"centre of {of}", Tuple(point, 1e-10 * radius) + Unit(units.Length));
            }
        }

        string order = summary.Body is null ? "parallel, perpendicular, rotation" : "translation x y z, then rotation x y z";
        Matrix(
            text,
            $"Resistance H, without the viscosity ({order}){Blocks(units.Label(1), units.Label(2), units.Label(3))}",
            summary.Resistance
        );
        if (summary.Temperature > 0)
        {
            string fluid =
                $"temperature {summary.Temperature:g6}{Unit(units.Temperature)} "
                + $"and viscosity {summary.Viscosity:g6}{Unit(units.Viscosity)}";
            Matrix(
                text,
                $"Diffusion D at {fluid}{Blocks(units.Label(2, -1), units.Label(1, -1), units.Label(0, -1))}",
                summary.Diffusion
            );
        }
        else
        {
            text.Append("\nDiffusion D is 0 at the job's temperature of 0; --temperature sets another.\n");
        }

        if (summary.Body?.StrainCoupling is { } strain)
        {
            Matrix(text, $"Strain coupling G (columns Exx Eyy Exy Exz Eyz){Blocks(units.Label(2), units.Label(3))}", strain);
        }

        foreach ((string of, (double Value, Vec3 Axis)[] axes) in summary.PrincipalAxes)
        {
            text.Append($"\nPrincipal axes of {of}{(of == "rotation" ? ", about the centre of reaction" : "")}\n");
            // csharpier-ignore
            text.AppendJoin("", axes.Select(principal => $"{principal.Value,14:g7}  along {Tuple(principal.Axis, 1e-10)}\n"));
        }

        if (summary.Planar.Length > 0)
        {
            // csharpier-ignore
            text.Append("\nHeld in the plane, as particle.planar\n")
                .AppendJoin("", summary.Planar.Select(entry => $"  {entry.Key,-22}{entry.Value,14:g7}\n"));
        }

        return text.ToString();
    }

    private static string Tuple(Vec3 vector, double rounding) =>
        $"({string.Join(", ", vector.ToArray().Select(part => $"{(Math.Abs(part) < rounding ? 0 : part):g6}"))})";

    private static void Matrix(StringBuilder text, string title, double[,] matrix)
    {
        text.Append($"\n{title}\n");
        foreach (double[] row in matrix.Flattened().Chunk(matrix.GetLength(1)))
        {
            // csharpier-ignore
            text.AppendJoin("", row.Select(entry => $" {entry + 0.0,13:g7}")).Append('\n');
        }
    }
}
