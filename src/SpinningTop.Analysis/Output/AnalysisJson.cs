using System.ComponentModel;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using SpinningTop.Analysis.Fits;
using SpinningTop.Jobs;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Output;

/// <summary>
/// An analysis as one JSON document, written as the points arrive. Every number is finite; what is unknown is null.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class AnalysisJson
{
    private const int FlushBytes = 1 << 16;

    public static void Write(
        Stream stream,
        Job job,
        IReadOnlyList<string> warnings,
        IEnumerable<PointAnalysis> points,
        Detail detail
    )
    {
        var summary = new SweepSummary(job);
        using var json = new Utf8JsonWriter(
            stream,
            new() { Indented = true, Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) }
        );
        json.WriteStartObject();
        json.WriteString("units", job.Units.Name);
        json.WriteNumber("dimensions", job.Dimensions);
        json.Array("warnings", warnings, json.WriteStringValue);
        json.Array("points", points, point =>
        {
            summary.Add(point);
            if (detail != Detail.None)
            {
                json.Point(job, point);
            }

            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        });
        json.Object("classes", summary.Classes, entry => json.WriteNumber(entry.Key, entry.Value));
        json.Object("failures", summary.Failures, entry => json.WriteNumber(entry.Key, entry.Value));
        json.Array("height_laws", summary.HeightLaws, law =>
        {
            json.WriteStartObject();
            json.WriteString("where", law.Where);
            json.Array("temperatures", law.Temperatures, json.WriteNumberValue);
            json.Finding(job, "fit", law.Finding);
            json.WriteEndObject();
        });
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    private static void Point(this Utf8JsonWriter json, Job job, PointAnalysis point)
    {
        json.WriteStartObject();
        json.WriteNumber("point", point.Point);
        json.Object("coordinates", job.Axes.Index(), axis =>
            json.WriteNumber(axis.Item.Name, job.ValueOn(axis.Index, point.Point))
        );
        json.WriteNumber("temperature", point.Temperature);
        json.Finding(job, "path", point.Path, titleKey: "class");
        json.Finding(job, "spiral", point.Spiral);
        json.Finding(job, "transport", point.Transport);
        json.Series("radius_against_time", point.Curves?.Radius);
        json.Series("pitch_against_time", point.Curves?.Pitch);
        json.WriteEndObject();
    }

    private static void Finding(this Utf8JsonWriter json, Job job, string name, Finding? finding, string titleKey = "title")
    {
        if (finding is null)
        {
            return;
        }

        json.WriteStartObject(name);
        json.WriteString(titleKey, finding.Title);
        if (name == "transport")
        {
            json.WriteBoolean("long_time", LongTimeTransport.IsLong(finding));
        }

        json.WriteString("failure", finding.Failure);
        json.Array("notes", finding.Notes, json.WriteStringValue);
        json.Object("measures", finding.Measures, measure =>
        {
            json.WriteStartObject(measure.Name);
            json.WriteNumber("value", measure.Value);
            json.Number("error", measure.Error);
            json.Number("margin95", measure.Margin);
            json.Number("exact", measure.Exact);
            json.WriteString("unit", measure.Unit(job.Units));
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }

    private static void Series(this Utf8JsonWriter json, string name, Series? series)
    {
        if (series is not null)
        {
            (string Name, double[]? Values)[] columns =
            [
                ("time", series.Time),
                ("value", series.Value),
                ("error", series.Error),
                ("fit", series.Fit),
                ("exact", series.Exact),
            ];
            json.Object(name, columns, column => json.Array(column.Name, column.Values, json.WriteNumberValue));
        }
    }

    private static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is double known)
        {
            json.WriteNumber(name, known);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private static void Array<T>(this Utf8JsonWriter json, string name, IEnumerable<T>? items, Action<T> write)
    {
        if (items is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        WriteEach(items, write);
        json.WriteEndArray();
    }

    private static void Object<T>(this Utf8JsonWriter json, string name, IEnumerable<T> members, Action<T> write)
    {
        json.WriteStartObject(name);
        WriteEach(members, write);
        json.WriteEndObject();
    }

    private static void WriteEach<T>(IEnumerable<T> items, Action<T> write)
    {
        foreach (T item in items)
        {
            write(item);
        }
    }
}
