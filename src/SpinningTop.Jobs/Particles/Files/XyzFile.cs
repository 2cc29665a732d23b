using System.Text.RegularExpressions;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>XYZ: a count, a title, and then an element and a position in ångströms on each line.</summary>
internal static partial class XyzFile
{
    /// <summary>
    /// The extension is also given to plain tables. So a first column of whole numbers is a type only in a file of that name, and
    /// where the title does not name the columns otherwise.
    /// </summary>
    public static bool Fits(FileContents file)
    {
        if (Start().Match(file.Text) is not { Success: true } start || ColumnNames().IsMatch(start.Groups["title"].Value))
        {
            return false;
        }

        string title = start.Groups["title"].Value;
        int count = (int)Math.Min(long.Parse(start.Groups["count"].Value), BeadModel.MostBeads);
        string[][] atoms = [.. TextRow.Words(file.Text[start.Length..]).Take(count).Select(row => row.Fields)];
        if (atoms is not [[string first, _, _, _, ..], ..] || TextRow.Words(title).Any(row => row.Leading.Length == 4))
        {
            return false;
        }

        return Properties().IsMatch(title)
            || (
                file.Extension == ".xyz"
                    ? char.IsLetter(first[0]) || atoms.All(atom => atom[0].All(char.IsAsciiDigit))
                    : Element().IsMatch(first) && !Axes().IsMatch(title)
            );
    }

    public static ParticleFile Read(FileContents file)
    {
        Match start = Start().Match(file.Text);
        long count = long.Parse(start.Groups["count"].Value);
        BeadModel.CheckCount(count);
        int countLine = TextRow.LineAt(file.Text, start.Groups["count"].Index);
        var leftOut = new LeftOutLines();
        leftOut.Add(countLine, "count");
        leftOut.Add(countLine + 1, "title");
        TextRow[] rows =
        [
            .. TextRow.Words(file.Text).Where(row => row.Line > countLine + 1 && !IsFence(row)).Take((int)count + 1),
        ];
        if (rows.Length < count)
        {
            throw new BadInputException(
                $"line {countLine}: the count is {count}, but {rows.Length} atoms follow the title on line "
                    + $"{countLine + 1}. The file is cut short, or lacks that title."
            );
        }

        List<string> roles = Roles(start.Groups["title"].Value, countLine + 1);
        int[] columns =
        [
            .. ((string[])["x", "y", "z", "radius"]).Select(role => roles.IndexOf(role)).Where(column => column >= 0),
        ];
        double Entry(TextRow row, int j) =>
            row.Number(columns[j]) is double number && (j < 3 || number > 0)
                ? number
                : throw row.Fault($"the radius must be greater than 0, but is {number}.");
        bool IsCut(TextRow row) => row.Fields.Length < rows[0].Fields.Length && row.Numbers.Length >= 3;
        if (rows.Take((int)count).FirstOrDefault(IsCut) is { } cut)
        {
            throw cut.Fault($"there are {cut.Fields.Length} columns, but line {rows[0].Line} has {rows[0].Fields.Length}.");
        }

        return new ParticleFile("XYZ")
        {
            Beads = SmallMatrix.Create((int)count, columns.Length, (i, j) => Entry(rows[i], j)),
            Metres = ParticleFile.Angstrom,
            HoldsAtoms = true,
            Columns = rows[0].Fields.Length > roles.Count ? [.. roles, "the rest (not used)"] : roles,
            LeftOut = leftOut,
            Warnings = rows.Length > count ? [LaterFrames(rows[^1], count, file.Text, leftOut)] : [],
        };
    }

    private static bool IsFence(TextRow row) => row.Fields[0].StartsWith("```", StringComparison.Ordinal);

    /// <summary>Extended XYZ declares its columns in the title, as in Properties=species:S:1:pos:R:3:radius:R:1.</summary>
    private static List<string> Roles(string title, int line)
    {
        if (Properties().Match(title) is not { Success: true } properties)
        {
            return ["element or type (not used)", "x", "y", "z"];
        }

        var declared = properties.Groups["name"].Captures.Zip(properties.Groups["width"].Captures);
        List<string> roles =
        [
            .. declared.SelectMany(property =>
                (property.First.Value.ToLowerInvariant(), int.Parse(property.Second.Value)) switch
                {
                    ("pos", 3) => ["x", "y", "z"],
                    ("radius", 1) => ["radius"],
                    (string name, int width) => Enumerable.Repeat($"{name} (not used)", width),
                }
            ),
        ];
        return roles.Contains("x")
            ? roles
            : throw new BadInputException($"line {line}: the Properties lack the position, pos:R:3.");
    }

    /// <summary>What follows the atoms must be the count of another frame.</summary>
    private static string LaterFrames(TextRow next, long count, string text, LeftOutLines leftOut)
    {
        if (next is not { Fields.Length: 1, Numbers.Length: 1 })
        {
            throw next.Fault(
                $"the count of {count} is reached, and this begins no further frame. Correct the count, or remove this."
            );
        }

        int last = TextRow.LastLine(text);
        for (int line = next.Line; line <= last; line++)
        {
            leftOut.Add(line, "later frames");
        }

        return $"only the first frame is used; another begins on line {next.Line}.";
    }

    [GeneratedRegex(@"\A(?:```\w*)?(?>\s*)(?<count>[1-9][0-9]{0,9})[^\S\n]*\n(?<title>.*)\n")]
    private static partial Regex Start();

    /// <summary>The header of a table of beads: x, y and z, with a size before or after them, or with units.</summary>
    [GeneratedRegex(
        @"\b(?:(?:r|radius|diameter)\W+x\W+y\W+z|x\W+y\W+z\W+(?:r|a|d|radius|diameter))\b|\bx ?[(\[]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ColumnNames();

    [GeneratedRegex(@"\bx\W+y\W+z\b", RegexOptions.IgnoreCase)]
    private static partial Regex Axes();

    [GeneratedRegex("^[A-Z][a-z]?$")]
    private static partial Regex Element();

    [GeneratedRegex(
        @"Properties=""?(?:(?<name>\w{1,60}):[SRIL]:(?<width>[0-9]{1,2})(?![0-9]):?){1,100}",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Properties();
}
