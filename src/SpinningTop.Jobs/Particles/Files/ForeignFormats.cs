using System.Text;
using System.Text.RegularExpressions;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files;

/// <summary>Well-known formats that are not read, so that their users are told what to do and not what a table lacks.</summary>
internal static class ForeignFormats
{
    private const int HeadBytes = 4096;

    private const string Mesh = "Export its surface as STL, OBJ, PLY or OFF.";
    private const string Atoms = "Convert it to PDB or XYZ, for example with Open Babel.";
    private const string Frame = "Write one frame as XYZ or PDB, or as a table of x, y, z and radius.";
    private const string Table = "Save the table as CSV or as text.";
    private const string Unpack = "Unpack it first.";

    /// <summary>The first that fits is named. Signatures are matched against the start of the file, a byte to a letter.</summary>
    private static readonly Format[] All =
    [
        new("an Excel workbook", Table, @"\APK\x03\x04[\s\S]*xl/", ".xlsx .xlsm .xlsb .xls"),
        new("an OpenDocument spreadsheet", Table, @"\APK\x03\x04[\s\S]*opendocument\.spreadsheet", ".ods"),
        new("a 3MF model", Mesh, @"\APK\x03\x04[\s\S]*3D/", ".3mf"),
        new("a NumPy array", "Write it with numpy.savetxt.", @"\A\x93NUMPY|\APK\x03\x04[\s\S]{26}\w+\.npy", ".npy .npz"),
        new("a MATLAB file", "Write the matrix with writematrix, or with save -ascii -double.", @"\AMATLAB [0-9.]+ MAT-file"),
        new(
            "an HDF5 file",
            $"{Table} For a result of spintop, 'spintop show FILE --job' gives its job.",
            @"\A\x89HDF\r\n",
            ".h5 .hdf5"
        ),
        new("a Parquet table", Table, @"\APAR1\x15", ".parquet"),
        new("a Matrix Market file", Table, @"\A%%MatrixMarket", ".mtx"),
        new("a STEP model", Mesh, @"\A\s*ISO-10303-21;", ".step .stp"),
        new("an IGES model", Mesh, @"\A.{72}S[ 0]{6}1\r?\n", ".iges .igs"),
        new("a glTF model", Mesh, @"\AglTF[\x01\x02]\0|""asset""\s*:\s*\{", ".gltf .glb"),
        new("a COLLADA model", Mesh, "<COLLADA", ".dae"),
        new("an AMF model", Mesh, @"<amf[\s>]", ".amf"),
        new("an FBX model", Mesh, @"\A(?:Kaydara FBX|; FBX)", ".fbx"),
        new("a VRML or X3D model", Mesh, @"\A#VRML|<X3D", ".wrl .x3d"),
        new("a Blender file", Mesh, @"\ABLENDER[-_0-9]", ".blend"),
        new("a CAD program's own file", Mesh, null, ".dxf .dwg .sldprt .ipt .f3d .fcstd .3dm .skp .scad .x_t .brep"),
        new("a VTK file", Mesh, @"\A# vtk DataFile|<VTKFile", ".vtk .vtp .vtu"),
        new("a Gmsh mesh", Mesh, @"\A\s*\$MeshFormat", ".msh"),
        new("an mmCIF or CIF structure", Atoms, @"(?m)^data_\S*\s*$[\s\S]*^(?:loop_|_\w)", ".cif .mmcif"),
        new("a MOL2 structure", Atoms, "@<TRIPOS>", ".mol2"),
        new("an SDF or MOL structure", Atoms, @"\A(?:.*\n){3}[ 0-9]{6}.* V[23]000", ".sdf .mol"),
        new("a PQR structure", Atoms, null, ".pqr"),
        new(
            "a GROMACS structure (GRO)",
            "Convert it to PDB with gmx editconf.",
            @"\A.*\n *[0-9]+\s*\n[ 0-9]{4}[0-9][A-Za-z].{9}[ 0-9]{4}[0-9][ \-0-9]{4}\.",
            ".gro"
        ),
        new("a LAMMPS dump", Frame, @"\AITEM: (?:TIME|UNITS)", ".lammpstrj"),
        new("a LAMMPS data file", Frame, @"(?m)^[ \t]*[0-9]+[ \t]+atoms\b[\s\S]*\bxlo[ \t]+xhi", ".lmp"),
        new("a trajectory", Frame, null, ".gsd .dcd .xtc .trr"),
        new("a PDF document", "Copy the numbers into a text file.", @"\A%PDF-"),
        new("a rich-text document", "Save it as plain text.", @"\A\{\\rtf", ".docx .doc .odt"),
        new(
            "an image",
            "Trace the shape, and save it as a mesh or a table of beads.",
            @"\A(?:\x89PNG|\xFF\xD8\xFF|II\*\0|MM\0\*)"
        ),
        new("a web page", "Download the raw file that it shows.", @"(?i)\A\s*<(?:!doctype html|html)"),
        new("an old Office file", Table, @"\A\xD0\xCF\x11\xE0"),
        new("a pointer of Git LFS", "Fetch the file with git lfs pull.", @"\Aversion \S+git-lfs"),
        new("a gzip file", Unpack, @"\A\x1F\x8B\x08"),
        new("a zip archive", Unpack, @"\APK\x03\x04"),
        new(
            "a bzip2, xz, zstd, 7z or tar archive",
            Unpack,
            @"\A(?:BZh[1-9]1AY|\xFD7zXZ|\(\xB5/\xFD|7z\xBC\xAF|[\s\S]{257}ustar)"
        ),
    ];

    /// <summary>The refusal of a file whose first bytes show one of these formats, or null.</summary>
    public static BadInputException? BySignature(FileContents file)
    {
        string head = Encoding.Latin1.GetString(file.Bytes.AsSpan(0, Math.Min(file.Bytes.Length, HeadBytes)));
        Format? shown = Array.Find(All, format => format.Pattern?.IsMatch(head) == true);

        // Many formats are zip archives, whose telling entry may come late.
        return (shown?.Remedy == Unpack ? Named(file) ?? shown : shown)?.Refusal("is", file);
    }

    /// <summary>
    /// The refusal of a file that is named like one of these formats, or null. Only for one that could not be read.
    /// </summary>
    public static BadInputException? ByExtension(FileContents file) => Named(file)?.Refusal("seems to be", file);

    private static Format? Named(FileContents file) =>
        file.Extension.Length == 0 ? null : Array.Find(All, format => format.Extensions.Split(' ').Contains(file.Extension));

    private sealed record Format(string Name, string Remedy, string? Signature, string Extensions = "")
    {
        public Regex? Pattern { get; } = Signature is null ? null : new(Signature);

        public BadInputException Refusal(string verb, FileContents file)
        {
            string kind = file.Bytes.Contains((byte)0) ? "binary format" : "format";
            return new($"this {verb} {Name}, a {kind} that spintop does not read. {Remedy}");
        }
    }
}
