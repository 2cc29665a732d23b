using System.ComponentModel;

namespace SpinningTop.Jobs;

/// <summary>Writes amounts of memory and storage for people.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ByteSize
{
    /// <summary>Three digits and a decimal prefix: "1.25 GB".</summary>
    public static string Format(double bytes)
    {
        string[] units = ["B", "kB", "MB", "GB", "TB", "PB"];
        int unit = 0;
        for (; bytes >= 999.5 && unit < units.Length - 1; unit++)
        {
            bytes /= 1000;
        }

        return $"{bytes:g3} {units[unit]}";
    }
}
