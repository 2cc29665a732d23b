using ScottPlot;
using SkiaSharp;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>A dashed curve. Skia's SVG output has no dashes, and complains on the terminal, so they are cut here.</summary>
internal sealed class DashedLine(double[] x, double[] y, Color color) : IPlottable
{
    private const float Dash = 4;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public static void Draw(SKCanvas canvas, SKPath curve, SKPaint paint)
    {
        using var measure = new SKPathMeasure(curve);
        using var dashes = new SKPath();
        do
        {
            // A curve that fills the figure gets longer dashes, and so never more than some thousands.
            float dash = Math.Max(Dash, measure.Length / 10_000);
            for (int n = 0; n * dash < measure.Length; n += 2)
            {
                measure.GetSegment(n * dash, (n + 1) * dash, dashes, startWithMoveTo: true);
            }
        } while (measure.NextContour());
        canvas.DrawPath(dashes, paint);
    }

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        using var curve = new SKPath();
        for (int n = 0; n < x.Length; n++)
        {
            if (double.IsFinite(x[n] + y[n]))
            {
                Action<SKPoint> go = n > 0 && double.IsFinite(x[n - 1] + y[n - 1]) ? curve.LineTo : curve.MoveTo;
                go(Axes.GetPixel(new Coordinates(x[n], y[n])).ToSKPoint());
            }
        }

        using var paint = new SKPaint
        {
            Color = color.ToSKColor(),
            IsStroke = true,
            StrokeWidth = Pen.Thin,
            IsAntialias = true,
        };
        Draw(rp.Canvas, curve, paint);
    }
}
