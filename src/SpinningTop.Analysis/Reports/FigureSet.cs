using System.ComponentModel;
using SpinningTop.Analysis.Reports.Images;
using SpinningTop.Physics;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports;

/// <summary>Figures that are ready to be saved.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FigureSet
{
    private readonly List<Sheet> sheets;

    internal FigureSet(List<Sheet> sheets) => this.sheets = sheets;

    /// <summary>
    /// Saves all in each format, "svg" or "png", or none if one would replace a file unasked. Returns the paths.
    /// </summary>
    public IReadOnlyList<string> Save(string folder, IReadOnlyList<string> formats, bool overwrite)
    {
        (Sheet Sheet, string Format, string Path)[] images =
        [
            .. sheets.SelectMany(sheet =>
                formats.Select(format => (sheet, format, Path.Join(folder, $"{sheet.Name.Replace('.', '-')}.{format}")))
            ),
        ];
        if (!overwrite && images.Select(image => image.Path).FirstOrDefault(File.Exists) is string taken)
        {
            throw new BadInputException($"{taken} exists. Choose another folder, or replace its figures with --overwrite.");
        }

        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"--figures '{folder}' cannot be made a folder: {failure.Message}");
        }

        foreach ((Sheet sheet, string format, string path) in Progress.Over("Saving the figures", images.Length, images))
        {
            PendingFile.Write(path, format == "png" ? sheet.WritePng : sheet.WriteSvg);
        }

        return [.. images.Select(image => image.Path)];
    }
}
