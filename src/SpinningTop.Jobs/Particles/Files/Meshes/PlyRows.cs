using System.Runtime.InteropServices;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Particles.Files.Meshes;

/// <summary>The numbers after the header of a PLY file.</summary>
internal abstract class PlyRows
{
    /// <summary>Where the row stands: its line in a text, else its number within its element.</summary>
    public abstract int Place { get; }

    /// <param name="element">Its table.</param>
    /// <param name="row">From 0.</param>
    public abstract void BeginRow(PlyHeader.Element element, int row);

    /// <param name="type">As declared.</param>
    /// <param name="isUsed">Whether it must be finite, which a normal need not be.</param>
    public abstract double Next(TypeCode type, bool isUsed);

    public abstract void EndRow();

    public abstract void EndFile();

    public abstract BadInputException Fault(string message);

    public int NextWhole(TypeCode type) =>
        Next(type, isUsed: true) is var number && double.IsInteger(number) && number is >= 0 and <= int.MaxValue
            ? (int)number
            : throw Fault($"a count or an index must be a whole number that is not negative, but is {number}.");

    protected static BadInputException CutShort(PlyHeader.Element element, int row) =>
        new($"this PLY is cut short: it has {row:N0} of the {element.Count:N0} rows of line {element.Line}. Export it again.");

    /// <summary>A row on each line.</summary>
    public sealed class Text(MeshLines lines) : PlyRows
    {
        private int word;

        public override int Place => lines.Line;

        public override void BeginRow(PlyHeader.Element element, int row)
        {
            word = lines.MoveNext() ? 0 : throw CutShort(element, row);
            if (element.Name is not ("vertex" or "face"))
            {
                lines.LeaveOut("elements other than vertices and faces");
            }
        }

        public override double Next(TypeCode type, bool isUsed) => isUsed || word >= lines.Count ? lines.Number(word++) : word++;

        public override void EndRow()
        {
            if (word < lines.Count)
            {
                throw Fault($"it has {lines.Count} columns, but the header declares {word}. Check its counts and properties.");
            }
        }

        public override void EndFile()
        {
            if (lines.MoveNext())
            {
                throw Fault("this comes after all that the header declares. Correct the counts, or put # before it.");
            }
        }

        public override BadInputException Fault(string message) => lines.Fault(message);
    }

    public sealed class Binary(byte[] bytes, int position, bool isBigEndian) : PlyRows
    {
        private (PlyHeader.Element Element, int Row) current;

        public override int Place => current.Row + 1;

        public override void BeginRow(PlyHeader.Element element, int row) => current = (element, row);

        public override double Next(TypeCode type, bool isUsed)
        {
            double number = type switch
            {
                TypeCode.SByte => Take<sbyte>(),
                TypeCode.Byte => Take<byte>(),
                TypeCode.Int16 => Take<short>(),
                TypeCode.UInt16 => Take<ushort>(),
                TypeCode.Int32 => Take<int>(),
                TypeCode.UInt32 => Take<uint>(),
                TypeCode.Int64 => Take<long>(),
                TypeCode.UInt64 => Take<ulong>(),
                TypeCode.Single => Take<float>(),
                _ => Take<double>(),
            };
            return isUsed && !double.IsFinite(number) ? throw Fault("it has a number that is not finite.") : number;
        }

        public override void EndRow() { }

        public override void EndFile()
        {
            if (bytes.AsSpan(position).ContainsAnyExcept("\r\n"u8))
            {
                throw new BadInputException(
                    $"this PLY is damaged: {bytes.Length - position:N0} bytes follow what its header declares. Export it again."
                );
            }
        }

        public override BadInputException Fault(string message) =>
            new($"{Reading.Spelling.Excerpt(current.Element.Name)} {Place}: {message}");

        private unsafe T Take<T>()
            where T : unmanaged
        {
            Span<byte> value = stackalloc byte[sizeof(T)];
            if (position + value.Length > bytes.Length)
            {
                throw CutShort(current.Element, current.Row);
            }

            bytes.AsSpan(position, value.Length).CopyTo(value);
            position += value.Length;
            if (isBigEndian == BitConverter.IsLittleEndian)
            {
                value.Reverse();
            }

            return MemoryMarshal.Read<T>(value);
        }
    }
}
