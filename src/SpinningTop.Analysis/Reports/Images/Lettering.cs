using System.Reflection;
using ScottPlot;
using SkiaSharp;

namespace SpinningTop.Analysis.Reports.Images;

/// <summary>
/// The typeface of saved figures. Compute nodes often have no fonts, so the program carries Inter. It comes from the
/// package Avalonia.Fonts.Inter, whose assembly is embedded as plain data.
/// </summary>
internal sealed class Lettering : IFontResolver
{
    public const string Family = "Inter";
    private static readonly Lazy<Lettering> Installed = new(() => new Lettering());
    private readonly SKTypeface typeface = SKTypeface.FromData(SKData.CreateCopy(RegularFace()));

    private Lettering()
    {
        Fonts.FontResolvers.Insert(0, this);
        Fonts.Default = Family;
    }

    public static void Install() => _ = Installed.Value;

    public static SKFont Font(float size) => new(Installed.Value.typeface, size) { Subpixel = true };

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => typeface;

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => typeface;

    /// <summary>
    /// The package's one resource is an index (its length, a version, a count, then each path, offset and size) and the files.
    /// </summary>
    private static byte[] RegularFace()
    {
        using var package = new BinaryReader(typeof(Lettering).Assembly.GetManifestResourceStream("Inter.dll")!);
        using Stream resource = Assembly
            .Load(package.ReadBytes((int)package.BaseStream.Length))
            .GetManifestResourceStream("!AvaloniaResources")!;
        using var index = new BinaryReader(resource);
        long start = sizeof(int) + index.ReadInt32();
        _ = index.ReadInt32();
        for (int left = index.ReadInt32(); left > 0; left--)
        {
            (string path, int offset, int size) = (index.ReadString(), index.ReadInt32(), index.ReadInt32());
            if (path.EndsWith("Inter-Regular.ttf", StringComparison.Ordinal))
            {
                resource.Position = start + offset;
                return index.ReadBytes(size);
            }
        }

        throw new InvalidOperationException("The font package holds no Inter-Regular.ttf.");
    }
}
