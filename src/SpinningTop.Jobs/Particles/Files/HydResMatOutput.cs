using System.Text.RegularExpressions;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>The resistance matrix that HydResMat writes, as entries such as K_11 = 1.23.</summary>
internal static partial class HydResMatOutput
{
    public static bool Fits(FileContents file) => Entry().Count(file.Text) >= 9;

    /// <summary>
    /// trans.txt holds K and then C, rot.txt holds Cᵀ and then Ω. Either may be named, or one file may hold both.
    /// </summary>
    public static ParticleFile Read(FileContents output)
    {
        (string text, string path) = (output.ShortText, output.Path);
        List<(string Label, double[,] Block)> blocks = Blocks(text);
        List<string> notes = [];
        if (blocks.Count == 2)
        {
            (string own, string other) = blocks[0].Label == "K" ? ("trans", "rot") : ("rot", "trans");
            string name = Path.GetFileName(path);
            string partner = Path.Combine(
                Path.GetDirectoryName(path) ?? "",
                name.Contains(own) ? name.Replace(own, other) : $"{other}.txt"
            );
            try
            {
                blocks.AddRange(Blocks(TextFile.Read(partner)));
                notes.Add($"the other half of the matrix is from {partner}");
            }
            catch (BadInputException failure)
            {
                throw new BadInputException(
                    $"HydResMat writes half of the matrix here, and the other half beside it. {partner}: "
                        + failure.Message.Replace($"{partner}: ", "")
                );
            }
        }

        if (
            blocks.Count != 4
            || blocks.FindIndex(block => block.Label == "K") is not ((0 or 2) and int k)
            || blocks[3 - k].Label == "C"
        )
        {
            throw new BadInputException("HydResMat's output needs K and C from trans.txt, and Cᵀ and Ω from rot.txt.");
        }

        double[][,] ordered = [blocks[k].Block, blocks[2 - k].Block, blocks[k + 1].Block, blocks[3 - k].Block];
        double[,] matrix = SmallMatrix.Create(6, 6, (i, j) => ordered[(2 * (i / 3)) + (j / 3)][i % 3, j % 3]);
        return MatrixFile.Checked("HydResMat output", matrix) with
        {
            LeftOut = LeftOutLines.AllBut(text, Entry().Matches(text).Select(entry => TextRow.LineAt(text, entry.Index))),
            Notes = notes,
        };
    }

    private static List<(string Label, double[,] Block)> Blocks(string text)
    {
        List<(string Label, double[,] Block)> blocks = [];
        int count = 0;
        foreach (Match entry in Entry().Matches(text))
        {
            if (count == 36)
            {
                throw new BadInputException("there are more than the 36 entries of one matrix. Keep the output of one run.");
            }

            if (count % 9 == 0)
            {
                blocks.Add((entry.Groups[1].Value, new double[3, 3]));
            }

            int i = count % 9 / 3,
                j = count++ % 3;
            string expected = $"{blocks[^1].Label}_{i + 1}{j + 1}";
            blocks[^1].Block[i, j] =
                entry.Value.StartsWith(expected, StringComparison.Ordinal)
                && TextRow.Parse(entry.Groups[2].Value.TrimEnd(',')) is { } number
                    ? number
                    : throw new BadInputException(
                        $"line {TextRow.LineAt(text, entry.Index)}: {expected} and a finite number must come next."
                    );
        }

        return count is 18 or 36
            ? blocks
            : throw new BadInputException($"a HydResMat file has 18 entries such as K_11 = 1.23, but this has {count}.");
    }

    [GeneratedRegex(@"(?<![\p{L}^])([\p{L}^]+)_[1-3][1-3][ \t]*=[ \t]*([^\s;""]*)")]
    private static partial Regex Entry();
}
