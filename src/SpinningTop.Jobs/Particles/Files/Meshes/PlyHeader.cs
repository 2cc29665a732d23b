using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files.Meshes;

/// <summary>The header of a PLY file, which declares its tables and their columns.</summary>
internal sealed class PlyHeader
{
    private static readonly (string Name, string Alias, TypeCode Type)[] Types =
    [
        ("char", "int8", TypeCode.SByte),
        ("uchar", "uint8", TypeCode.Byte),
        ("short", "int16", TypeCode.Int16),
        ("ushort", "uint16", TypeCode.UInt16),
        ("int", "int32", TypeCode.Int32),
        ("uint", "uint32", TypeCode.UInt32),
        ("long", "int64", TypeCode.Int64),
        ("ulong", "uint64", TypeCode.UInt64),
        ("float", "float32", TypeCode.Single),
        ("double", "float64", TypeCode.Double),
    ];

    /// <summary>Reads up to the line "end_header".</summary>
    public PlyHeader(MeshLines lines)
    {
        while (lines.MoveNext())
        {
            if (lines.Is(0, "end_header"))
            {
                lines.LeaveOut("header");
                return;
            }

            lines.LeaveOut(Declares(lines) ? "header" : "comment");
        }

        throw new BadInputException("this PLY has no line 'end_header'. Export it again.");
    }

    public bool IsBinary { get; private set; }

    public bool IsBigEndian { get; private set; }

    public List<Element> Elements { get; } = [];

    private static TypeCode TypeAt(MeshLines lines, int word) =>
        Array.FindIndex(Types, type => lines.Is(word, type.Name) || lines.Is(word, type.Alias)) is >= 0 and int found
            ? Types[found].Type
            : throw lines.Fault($"{lines.Quoted(word)} is no type of PLY, such as float or int.");

    /// <summary>
    /// False for a comment, which some programs write without the word. Data would not fit a misspelt declaration.
    /// </summary>
    private bool Declares(MeshLines lines)
    {
        string Name(int word) => lines[word].ToString().ToLowerInvariant();
        switch (Name(0))
        {
            case "format":
                (IsBinary, IsBigEndian) = Name(1) switch
                {
                    "ascii" => (false, false),
                    "binary_little_endian" => (true, false),
                    "binary_big_endian" => (true, true),
                    _ => throw lines.Fault($"{lines.Quoted(1)} is not ascii, binary_little_endian or binary_big_endian."),
                };
                return true;
            case "element":
                Elements.Add(
                    Elements.Count < 100 && !Elements.Exists(element => element.Name == Name(1))
                        ? new Element(Name(1), lines.Whole(2), lines.Line, [])
                        : throw lines.Fault("a PLY may declare each element once, and at most 100.")
                );
                return true;
            case "property":
                Element owner = Elements.LastOrDefault() ?? throw lines.Fault("a property must follow its element.");
                owner.Properties.Add(
                    lines.Is(1, "list")
                        ? new Property(Name(4), TypeAt(lines, 3), TypeAt(lines, 2))
                        : new Property(Name(2), TypeAt(lines, 1), null)
                );
                return true;
            default:
                return lines.IsNumber(0) ? throw lines.Fault("numbers come before 'end_header'.") : lines.Is(0, "ply");
        }
    }

    /// <summary>A table, and the line that declares it.</summary>
    public sealed record Element(string Name, int Count, int Line, List<Property> Properties);

    /// <summary>A column. A list begins with its length, which has a type of its own.</summary>
    public sealed record Property(string Name, TypeCode Type, TypeCode? LengthType);
}
