using System.ComponentModel;

namespace SpinningTop.Cluster;

/// <summary>Lengths of time as Slurm writes them: [D-]HH:MM:SS.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class WallTime
{
    /// <summary>
    /// Null for any other form. Slurm reads a bare 30 as minutes and 1:30 as minutes and seconds, which few expect.
    /// </summary>
    public static TimeSpan? TryParse(string text)
    {
        (string dayText, string clock) = text.Split('-') is [string before, string after] ? (before, after) : ("0", text);
        return
            clock.Split(':') is [string h, string m, string s]
            && (Number(dayText), Number(h), Number(m), Number(s))
                is (int days, int hours, int minutes and < 60, int seconds and < 60)
            ? new TimeSpan(days, hours, minutes, seconds)
            : null;
    }

    public static string Format(double seconds)
    {
        TimeSpan time = TimeSpan.FromSeconds(Math.Clamp(Math.Round(seconds), 0, 1e11));
        return (time.Days > 0 ? $"{time.Days}-" : "") + $"{time.Hours:00}:{time.Minutes:00}:{time.Seconds:00}";
    }

    private static int? Number(string digits) =>
        digits.Length is > 0 and <= 6 && digits.All(char.IsAsciiDigit) ? int.Parse(digits) : null;
}
