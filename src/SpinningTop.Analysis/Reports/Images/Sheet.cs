using System.Text;
using ScottPlot;
using SkiaSharp;
using SpinningTop.Analysis.Reports.Figures;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>One image: a figure, or several in a grid. It is drawn in memory, and needs no display.</summary>
internal sealed record Sheet(string Name, IReadOnlyList<Figure> Panels)
{
    private const float PixelsPerUnit = 1.5f;

    /// <summary>What no reader of the image may miss.</summary>
    public IReadOnlyList<string> Alerts { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    private int Columns => Panels.Count <= 4 ? Panels.Count : (int)Math.Ceiling(Math.Sqrt(Panels.Count));

    // csharpier-ignore
    private (int Width, int Height) Panel =>
        (Panels.Count, InSpace: Panels[0].Z is not null) switch
        {
            (1, true) => (540, 520),
            (1, false) => (600, 430),
            ( <= 4, true) => (310, 500),
            ( <= 4, false) when Panels[0].Heat is not null => (440, 360),
            _ => (340, 340),
        };

    private int PanelsHeight => (Panels.Count + Columns - 1) / Columns * Panel.Height;

    private Footer Footer => field ??= new(this, Columns * Panel.Width);

    private (int Width, int Height) Size => (Columns * Panel.Width, PanelsHeight + Footer.Height);

    public static Sheet Of(Figure[] panels) => new(panels[0].Name, panels);

    public void WritePng(Stream stream)
    {
        using SKSurface surface = SKSurface.Create(
            new SKImageInfo((int)(Size.Width * PixelsPerUnit), (int)(Size.Height * PixelsPerUnit))
        );
        surface.Canvas.Scale(PixelsPerUnit);
        Draw(surface.Canvas);
        using SKImage image = surface.Snapshot();
        using SKData png = image.Encode(SKEncodedImageFormat.Png, quality: 100);
        stream.Write(png.AsSpan());
    }

    public void WriteSvg(Stream stream)
    {
        var svg = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(Size.Width, Size.Height), svg))
        {
            Draw(canvas);
        }

        // The viewer may lack the font, and without a view box a page cannot scale the image.
        // It would also blur the cells of a heat map.
        stream.Write(
            Encoding.UTF8.GetBytes(
                Encoding
                    .UTF8.GetString(svg.ToArray())
                    .Replace(
                        $"font-family=\"{Lettering.Family}\"",
                        $"font-family=\"{Lettering.Family}, Helvetica, Arial, sans-serif\""
                    )
                    .Replace("<svg ", $"<svg viewBox=\"0 0 {Size.Width} {Size.Height}\" ")
                    .Replace("<image ", "<image style=\"image-rendering: pixelated\" ")
            )
        );
    }

    private void Draw(SKCanvas canvas)
    {
        Lettering.Install();
        canvas.Clear(SKColors.White);
        foreach ((int n, Figure figure) in Panels.Index())
        {
            using var plot = new Plot();
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            plot.Title(
                figure.Title,
                size: Math.Min(14, 1.6f * Panel.Width / figure.Title.Split('\n').Max(line => line.Length + 1))
            );
            plot.Axes.Title.Label.Bold = false;
            if (figure.Z is null)
            {
                new FlatPlot(plot, figure).Draw();
            }
            else
            {
                new SpacePlot(plot, figure, Panel.Width, Panel.Height).Draw();
            }

            canvas.Save();
            canvas.Translate(n % Columns * Panel.Width, n / Columns * Panel.Height);
            plot.Render(canvas, Panel.Width, Panel.Height);
            canvas.Restore();
        }

        Footer.Draw(canvas, PanelsHeight);
    }
}
