using ScottPlot;
using SkiaSharp;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>A curve with gaps at NaN, which is painted in pixels: for the marks that ScottPlot lacks.</summary>
internal sealed class Sketch(double[] x, double[] y, Action<SKCanvas, SKPath> paint) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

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

        paint(rp.Canvas, curve);
    }
}
