using System.Text.RegularExpressions;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>The Protein Data Bank's format, of fixed columns and in ångströms: a bead at each atom of the first model.</summary>
internal sealed partial class PdbFile
{
    private const string Water = "water",
        Alternative = "alternative positions",
        LaterModels = "later models";

    private readonly List<double[]> atoms = [];
    private readonly LeftOutLines leftOut = new();
    private readonly Dictionary<string, int> atomsLeftOut = [];

    /// <summary>For each residue that has alternative positions, the letter of its first.</summary>
    private readonly Dictionary<string, char> alternatives = [];
    private long count,
        heteroAtoms;
    private bool hasEnded;

    public static bool Fits(FileContents file) =>
        file.Extension is ".pdb" or ".ent" ? Record().IsMatch(file.Text) : AtomWithPosition().IsMatch(file.Text);

    public static ParticleFile Read(FileContents file)
    {
        var pdb = new PdbFile();
        int number = 0;
        foreach (Range line in file.Text.AsSpan().Split('\n'))
        {
            pdb.Add(++number, file.Text.AsSpan(line).TrimEnd());
        }

        BeadModel.CheckCount(pdb.count);
        if (pdb.count == 0)
        {
            throw new BadInputException("this PDB file has no ATOM or HETATM records other than water.");
        }

        return new ParticleFile("PDB")
        {
            Beads = SmallMatrix.Create(pdb.atoms.Count, 3, (i, j) => pdb.atoms[i][j]),
            Metres = ParticleFile.Angstrom,
            HoldsAtoms = true,
            Columns = ["x (characters 31-38)", "y (39-46)", "z (47-54)"],
            LeftOut = pdb.leftOut,
            Notes =
                pdb.heteroAtoms > 0
                    ? [$"HETATM records, such as those of ligands and ions, give {pdb.heteroAtoms:N0} of the beads"]
                    : [],
            Warnings = [.. pdb.atomsLeftOut.Select(entry => $"atoms are left out as {entry.Key}: {entry.Value:N0}.")],
        };
    }

    private static double[] Position(int number, string line)
    {
        double Coordinate(int axis)
        {
            int start = 30 + (8 * axis);
            string field = line.Substring(start, 8);

            // The point has a fixed place, so a line that has slipped by a character is not read as other numbers.
            return field[4] == '.' && TextRow.Parse(field.Trim()) is { } value
                ? value
                : throw new BadInputException(
                    $"line {number}: characters {start + 1} to {start + 8} need a number with three decimals, but have "
                        + $"'{Spelling.Excerpt(field)}'. PDB has fixed columns; save it again from a molecular viewer, or as XYZ."
                );
        }

        return [Coordinate(0), Coordinate(1), Coordinate(2)];
    }

    private void Add(int number, ReadOnlySpan<char> line)
    {
        if (line.StartsWith("ATOM") || line.StartsWith("HETATM"))
        {
            AddAtom(number, line[..Math.Min(line.Length, 80)].ToString().PadRight(80));
        }
        else if (Record().IsMatch(line))
        {
            hasEnded |= line.StartsWith("END") && count > 0;
            leftOut.Add(number, hasEnded && atomsLeftOut.ContainsKey(LaterModels) ? LaterModels : "records without atoms");
        }
        else if (!line.IsEmpty)
        {
            leftOut.Add(
                number,
                line.StartsWith('#') || line.StartsWith("```")
                    ? "comment"
                    : throw new BadInputException(
                        $"line {number}: '{Spelling.Excerpt(line.ToString())}' is no record of the PDB format. Remove it, "
                            + "or begin it with REMARK."
                    )
            );
        }
    }

    private void AddAtom(int number, string line)
    {
        if (ReasonToLeaveOut(line) is { } reason)
        {
            leftOut.Add(number, reason);
            atomsLeftOut[reason] = atomsLeftOut.GetValueOrDefault(reason) + 1;
        }
        else if (++count <= BeadModel.MostBeads)
        {
            atoms.Add(Position(number, line));
            heteroAtoms += line[0] == 'H' ? 1 : 0;
        }
    }

    private string? ReasonToLeaveOut(string line)
    {
        (char alternative, string residueName, string residue) = (line[16], line[17..21].Trim(), line[21..27]);
        bool isLater = alternative != ' ' && !alternatives.TryAdd(residue, alternative) && alternatives[residue] != alternative;
        return hasEnded ? LaterModels
            : residueName is "HOH" or "DOD" or "H2O" or "WAT" or "SOL" or "TIP" or "TIP3" or "TIP4" or "SPC" ? Water
            : isLater ? Alternative
            : null;
    }

    [GeneratedRegex(@"^(?:ATOM  |HETATM).{24}[ \-0-9]{4}\.[0-9]{3}", RegexOptions.Multiline)]
    private static partial Regex AtomWithPosition();

    /// <summary>The records of version 3.3 of the format, and those of earlier ones that are still met.</summary>
    [GeneratedRegex(
        "^(?:ATOM|HET|HEADER|OBSLTE|TITLE|SPLIT|CAVEAT|COMPND|SOURCE|KEYWDS|EXPDTA|NUMMDL|MDLTYP|AUTHOR|REVDAT"
            + "|SPRSDE|JRNL|REMARK|DBREF|SEQADV|SEQRES|MODRES|FORMUL|HELIX|SHEET|TURN|SSBOND|LINK|CISPEP|SITE|CRYST1|ORIGX|SCALE"
            + "|MTRIX|MODEL|ANISOU|TER|END|CONECT|MASTER|SIGATM|SIGUIJ|HYDBND|SLTBRG|TVECT|FTNOTE|USER|PARENT)",
        RegexOptions.Multiline
    )]
    private static partial Regex Record();
}
