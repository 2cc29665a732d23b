using ScottPlot;
using SkiaSharp;
using SpinningTop.Analysis.Reports.Figures;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>What stands under all panels of a sheet, where it hides no data: the legend and the notes, in centred rows.</summary>
internal sealed class Footer
{
    private const int RowHeight = 19,
        FontSize = 12,
        Sample = 20;
    private readonly int width;
    private readonly List<Trace[]> legend;
    private readonly List<(string Text, bool IsAlert)> lines;

    public Footer(Sheet sheet, int width)
    {
        this.width = width;
        IEnumerable<Trace> named = sheet
            .Panels.SelectMany(figure => figure.Traces)
            .Where(trace => trace.Label != "" && trace.Mark != Mark.Pointer);
        legend = Rows(named.DistinctBy(trace => trace.Label).OrderBy(trace => trace.Mark == Mark.Exact), Breadth);
        lines =
        [
            .. sheet.Alerts.Select(alert => (alert, true)),
            .. sheet
                .Notes.SelectMany(note => Rows(note.Split(' '), word => Measure($"{word} ")))
                .Select(words => (string.Join(' ', words), false)),
        ];
    }

    public int Height => legend.Count + lines.Count is > 0 and int rows ? (rows * RowHeight) + 7 : 0;

    public void Draw(SKCanvas canvas, float top)
    {
        using SKFont font = Lettering.Font(FontSize);
        using var ink = new SKPaint { IsAntialias = true };
        float middle = top + 11;
        foreach (Trace[] row in legend)
        {
            float left = 7 + ((width - row.Sum(Breadth)) / 2);
            foreach (Trace trace in row)
            {
                using SKPath sample = SampleOf(trace, left, middle);
                Pen.Paint(canvas, sample, trace);
                canvas.DrawText(trace.Label, left + Sample + 7, middle + 4, font, ink);
                left += Breadth(trace);
            }

            middle += RowHeight;
        }

        foreach ((string text, bool isAlert) in lines)
        {
            ink.Color = Color.FromHex(isAlert ? "#b3261e" : "#5a626c").ToSKColor();
            font.Size = isAlert ? FontSize + 3 : FontSize;
            canvas.DrawText(text, width / 2f, middle + 4, SKTextAlign.Center, font, ink);
            middle += RowHeight;
        }
    }

    private static SKPath SampleOf(Trace trace, float left, float middle)
    {
        var sample = new SKPath();
        if (trace.Mark == Mark.Dots)
        {
            sample.AddCircle(left + Sample - 4, middle, 3.5f);
        }
        else if (trace.Mark == Mark.Area)
        {
            sample.AddRect(SKRect.Create(left, middle - 5, Sample, 10));
        }
        else
        {
            sample.AddPoly([new(left, middle), new(left + Sample, middle)], close: false);
        }

        return sample;
    }

    private static float Measure(string text)
    {
        using SKFont font = Lettering.Font(FontSize);
        return font.MeasureText(text);
    }

    private static float Breadth(Trace trace) => Sample + Measure(trace.Label) + 22;

    private List<T[]> Rows<T>(IEnumerable<T> items, Func<T, float> breadth)
    {
        List<T[]> rows = [];
        foreach (T item in items)
        {
            if (rows is [.., var last] && last.Sum(breadth) + breadth(item) < width - 10)
            {
                rows[^1] = [.. last, item];
            }
            else
            {
                rows.Add([item]);
            }
        }

        return rows;
    }
}
