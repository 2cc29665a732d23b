using System.Globalization;
using System.Text;

namespace SpinningTop.Jobs.Reading;

/// <summary>Writes a job as ASCII JSON that is pleasant to edit, with the fewest digits that give each number back.</summary>
internal static class CanonicalJson
{
    private const int Width = 100;

    public static string Of(JobNode root) => Of(root, "") + "\n";

    private static string Of(JobNode node, string indent)
    {
        if (node.Kind is not (NodeKind.List or NodeKind.Section))
        {
            return node.Text is null ? node.Number.ToString(CultureInfo.InvariantCulture).Replace('E', 'e')
                : node.IsBare ? node.Text
                : Quoted(node.Text);
        }

        bool isSection = node.Kind == NodeKind.Section;
        string inner = indent + "  ";
        var parts = new string[node.Count];
        long length = indent.Length;
        for (int at = 0; at < parts.Length; at++)
        {
            parts[at] = isSection ? $"{Quoted(node.Keys[at])}: {Of(node[at], inner)}" : Of(node[at], inner);
            length += parts[at].Length + 2;
        }

        (char open, char close) = isSection ? ('{', '}') : ('[', ']');
        if (parts.Length == 0 || (!isSection && node[0].Count == 0) || (length <= Width && indent.Length > 0))
        {
            string padding = isSection && parts.Length > 0 ? " " : "";
            return $"{open}{padding}{string.Join(", ", parts)}{padding}{close}";
        }

        return $"{open}\n{inner}{string.Join($",\n{inner}", parts)}\n{indent}{close}";
    }

    private static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char letter in text)
        {
            quoted.Append(
                letter is '"' or '\\' ? $"\\{letter}"
                : letter is < ' ' or > '~' ? $"\\u{(int)letter:x4}"
                : letter.ToString()
            );
        }

        return quoted.Append('"').ToString();
    }
}
