using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using SpinningTop.Analysis.Reports.Figures;

namespace SpinningTop.Analysis.Reports.Page;

/// <summary>
/// The JSON values of a page, each stored once and named by its index. Thousands of points share their times, labels
/// and styles. The serializer escapes &lt;, &gt; and &amp;, so no text can end the script element that holds them.
/// </summary>
internal sealed class JsonPool
{
    private readonly Dictionary<string, int> indices = [];

    /// <summary>A particle's shape is long, and the same for many points, so it is written out once.</summary>
    private readonly ConditionalWeakTable<Trace, int[]> traces = [];

    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web);

    /// <summary>The characters stored so far.</summary>
    public long Size { get; private set; }

    public int Add(object? value) => AddJson(JsonSerializer.Serialize(value, Options));

    /// <summary>A list with null for NaN, and with more digits where the values differ only in their later ones.</summary>
    public int AddNumbers(double[]? values, int digits = 5)
    {
        if (values is null || !Array.Exists(values, double.IsFinite))
        {
            return AddJson("null");
        }

        (double low, double high) = (values.Where(double.IsFinite).Min(), values.Where(double.IsFinite).Max());
        double shared = high > low ? Math.Log10(Math.Max(-low, high) / (high - low)) : 9;
        string format = $"G{digits + (int)Math.Clamp(shared, 0, 9)}";
        var text = new StringBuilder("[");
        text.AppendJoin(',', values.Select(value => double.IsFinite(value) ? value.ToString(format) : "null"));
        return AddJson(text.Append(']').ToString());
    }

    /// <summary>As [frame, trace...], where a trace is [style, x, y, z, error, radius] and each entry is an index.</summary>
    public int AddFigure(Figure figure)
    {
        object? heat = figure.Heat is not { } map
            ? null
            : new
            {
                map.Label,
                X = AddNumbers(map.X, digits: 7),
                Y = AddNumbers(map.Y, digits: 7),
                Values = AddNumbers(map.Values, digits: 3),
            };
        int Axis(Axis? axis) =>
            Add(
                axis is null
                    ? null
                    : new
                    {
                        axis.Label,
                        axis.IsLog,
                        axis.HasZero,
                        axis.IsBare,
                        Span = AddNumbers(axis.Span),
                    }
            );
        int frame = Add(
            new
            {
                figure.Name,
                figure.Title,
                figure.Remark,
                X = Axis(figure.X),
                Y = Axis(figure.Y),
                Z = Axis(figure.Z),
                figure.IsMap,
                figure.CanOverlay,
                Heat = heat,
            }
        );
        return Add(figure.Traces.Select(object (trace) => traces.GetValue(trace, AddTrace)).Prepend(frame));
    }

    public void WriteTo(TextWriter writer)
    {
        foreach ((string json, int index) in indices.OrderBy(entry => entry.Value))
        {
            writer.Write(index == 0 ? "[" : ",\n");
            writer.Write(json);
        }

        writer.Write(']');
    }

    private int[] AddTrace(Trace trace)
    {
        int digits = trace.IsCurve ? 5 : 4;
        return
        [
            Add(
                new
                {
                    trace.Label,
                    Mark = trace.Mark.ToString().ToLowerInvariant(),
                    trace.Color,
                    trace.Part,
                }
            ),
            AddNumbers(trace.X, digits),
            AddNumbers(trace.Y, digits),
            AddNumbers(trace.Z, digits),
            AddNumbers(trace.Error, digits: 3),
            AddNumbers(trace.Radius, digits: 3),
        ];
    }

    private int AddJson(string json)
    {
        if (indices.TryAdd(json, indices.Count))
        {
            Size += json.Length + 2;
        }

        return indices[json];
    }
}
