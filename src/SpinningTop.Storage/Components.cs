using System.ComponentModel;
using SpinningTop.Kernels.Results;

namespace SpinningTop.Storage;

/// <summary>Names for the entries of small vectors and matrices: x, y, z in the lab and e1, e2, e3 in the body.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Components
{
    /// <summary>
    /// One name for each entry, row-major, such as "x_e1". With no dimensions there is one entry, with an empty name.
    /// </summary>
    public static List<string> Names(IEnumerable<Dimension> dimensions)
    {
        List<string> names = [""];
        foreach (Dimension dimension in dimensions)
        {
            names =
            [
                .. names.SelectMany(outer =>
                    Enumerable.Range(0, dimension.Length).Select(index => Join(outer, Name(dimension, index)))
                ),
            ];
        }

        return names;
    }

    internal static string Join(string name, string component) =>
        $"{name}{(name.Length > 0 && component.Length > 0 ? "_" : "")}{component}";

    private static string Name(Dimension dimension, int index) =>
        dimension.Name switch
        {
            "component" or "component_2" => $"{"xyz"[index]}",
            "quaternion" => $"{"wxyz"[index]}",
            "body_axis" => $"e{index + 1}",
            _ => $"{index}",
        };
}
