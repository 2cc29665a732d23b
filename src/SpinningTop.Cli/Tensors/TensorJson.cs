using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using SpinningTop.Jobs.Particles.Files;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Cli.Tensors;

internal static class TensorJson
{
    public static string Of(TensorSummary summary)
    {
        var root = new JsonObject
        {
            ["units"] = summary.Units.Name,
            ["format"] = summary.Format,
            ["file"] = summary.Loaded.File is { } file ? Account(file) : null,
            ["temperature"] = summary.Temperature,
            ["viscosity"] = summary.Viscosity,
            ["resistance"] = Table(summary.Resistance),
            ["diffusion"] = Table(summary.Diffusion),
        };
        if (summary.Body is { } body)
        {
            var symmetry = BodySymmetry.Of(body.Resistance);
            root["method"] = body.Method;
            root["errorEstimate"] = body.Error;
            root["facetingError"] = body.FacetingError;
            root["typicalError"] = summary.Loaded.BeadError;
            root["strainCoupling"] = body.StrainCoupling is null ? null : Table(body.StrainCoupling);
            root["hydrodynamicRadius"] = summary.HydrodynamicRadius(body);
            root["orthotropic"] = symmetry.IsOrthotropic;
            root["chiral"] = symmetry.IsChiral;
            root["symmetry"] = symmetry.Description;
            summary
                .Centers.ToList()
                .ForEach(center =>
                    root[$"centerOf{char.ToUpperInvariant(center.Of[0])}{center.Of[1..]}"] = List(center.Point.ToArray())
                );
            root["principalAxes"] = Section(
                summary.PrincipalAxes.Select(block =>
                    (
                        block.Of,
                        (JsonNode)
                            new JsonObject
                            {
                                ["values"] = List(block.Axes.Select(principal => principal.Value)),
                                ["axes"] = Table(SmallMatrix.Create(3, 3, (i, j) => block.Axes[i].Axis[j])),
                            }
                    )
                )
            );
        }

        if (summary.WallGap is { } gap)
        {
            root["wallGap"] = gap;
        }

        if (summary.Planar.Length > 0)
        {
            root["planar"] = Section(summary.Planar.Select(entry => (entry.Key, (JsonNode)entry.Value)));
        }

        root["warnings"] = Texts(summary.Loaded.Warnings);
        var options = new JsonSerializerOptions { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        return root.ToJsonString(options) + "\n";
    }

    private static JsonObject Account(ParticleFile file) =>
        new()
        {
            ["format"] = file.Format,
            ["count"] = FileAccount.Count(file).Number,
            ["countOf"] = $"{FileAccount.Count(file).Of}s",
            ["columns"] = Texts(file.Columns),
            ["unit"] = file.Metres is { } metres ? FileAccount.UnitName(metres) : null,
            ["unitInMetres"] = file.Metres,
            ["leftOut"] = Texts(file.LeftOut.Describe()),
            ["notes"] = Texts(file.Notes),
        };

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    private static JsonObject Section(IEnumerable<(string Key, JsonNode Value)> entries) =>
        new(entries.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value)));

    /// <summary>Adding 0 turns −0 into 0. JSON has no infinity, which only absurd units could give.</summary>
    private static JsonArray List(IEnumerable<double> numbers) =>
        [.. numbers.Select(number => double.IsFinite(number) ? (JsonNode)(number + 0.0) : null)];

    private static JsonArray Table(double[,] table) => new([.. table.Flattened().Chunk(table.GetLength(1)).Select(List)]);
}
