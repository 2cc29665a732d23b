using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Wide;

/// <summary>A plain double, for running a kernel's mathematics on one pose.</summary>
internal readonly record struct Real(double Value) : IReal<Real>
{
    private ulong Bits => BitConverter.DoubleToUInt64Bits(Value);

    public static Real operator +(Real a, Real b) => new(a.Value + b.Value);

    public static Real operator -(Real a, Real b) => new(a.Value - b.Value);

    public static Real operator -(Real a) => new(-a.Value);

    public static Real operator *(Real a, Real b) => new(a.Value * b.Value);

    public static Real operator /(Real a, Real b) => new(a.Value / b.Value);

    public static Real All(double value) => new(value);

    public static Real AddProduct(Real c, Real a, Real b) => new(Math.FusedMultiplyAdd(a.Value, b.Value, c.Value));

    public static Real SubtractProduct(Real c, Real a, Real b) => AddProduct(c, -a, b);

    public static Real Sqrt(Real a) => new(Math.Sqrt(a.Value));

    public static Real Round(Real a) => new(Math.Round(a.Value));

    public static Real IfLess(Real a, Real b, Real whenLess, Real otherwise) => a.Value < b.Value ? whenLess : otherwise;

    public static Real IfAtMost(Real a, Real b, Real whenAtMost, Real otherwise) => a.Value <= b.Value ? whenAtMost : otherwise;

    public static Real Held(Real a) => a;

    public static Real Widen(Real a) => a;

    public static Real And(Real a, Real b) => OfBits(a.Bits & b.Bits);

    public static Real Xor(Real a, Real b) => OfBits(a.Bits ^ b.Bits);

    public static Real ShiftLeft(Real a, int bits) => OfBits(a.Bits << bits);

    public static Real ShiftRight(Real a, int bits) => OfBits(a.Bits >> bits);

    public static unsafe Real[] Read(Lookup lookup, Real a, Real b, Real c)
    {
        float* numbers = stackalloc float[Lookup.Register + 2],
            entries = stackalloc float[lookup.Entries];
        (numbers[0], numbers[1], numbers[2]) = ((float)a.Value, (float)b.Value, (float)c.Value);
        lookup.Read(numbers, numbers + 1, numbers + 2, lanes: 1, entries);
        var values = new Real[lookup.Entries];
        for (int n = 0; n < values.Length; n++)
        {
            values[n] = new(entries[n]);
        }

        return values;
    }

    public static Real[] Of(double[] values) => Array.ConvertAll(values, All);

    public static Vector3Wide<Real> Of(Vec3 vector) => new(new(vector.X), new(vector.Y), new(vector.Z));

    public static PoseWide<Real> Of(Vec3 position, Quat orientation) =>
        new() { Position = Of(position), Orientation = new(new(orientation.W), Of(orientation.Vector)) };

    public static Vec3 ToVec3(in Vector3Wide<Real> vector) => new(vector.X.Value, vector.Y.Value, vector.Z.Value);

    private static Real OfBits(ulong bits) => new(BitConverter.UInt64BitsToDouble(bits));
}
