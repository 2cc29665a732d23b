using System.Reflection;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace SpinningTop.Kernels.Tracing;

/// <summary>The runtime's portable vector operations at one width, for generated code to call.</summary>
/// <param name="abreast">How many registers of lanes a loop works on side by side.</param>
internal sealed class VectorMethods(int bits, int abreast)
{
    private readonly Dictionary<string, MethodInfo>[] known =
    [
        [],
        [],
        [],
    ];

    private readonly (Type Functions, Type Doubles, Type Singles) types = bits switch
    {
        512 => (typeof(Vector512), typeof(Vector512<double>), typeof(Vector512<float>)),
        256 => (typeof(Vector256), typeof(Vector256<double>), typeof(Vector256<float>)),
        _ => (typeof(Vector128), typeof(Vector128<double>), typeof(Vector128<float>)),
    };

    public int Abreast => abreast;

    public int Bytes => bits / 8;

    public Type TypeOf(Precision precision) => precision == Precision.Single ? types.Singles : types.Doubles;

    /// <summary>An operator or a function whose first parameter has this precision.</summary>
    public MethodInfo Find(string name, Precision precision)
    {
        if (!known[(int)precision].TryGetValue(name, out MethodInfo? method))
        {
            Type vector = TypeOf(precision);
            MethodInfo[] overloads = Overloads(name.StartsWith("op_", StringComparison.Ordinal) ? vector : types.Functions, name);
            known[(int)precision][name] = method = Array.Find(overloads, each => Takes(each, vector))
                ?? overloads.First(each => each.IsGenericMethodDefinition).MakeGenericMethod(vector.GenericTypeArguments);
        }

        return method;
    }

    /// <summary>c − a b in one instruction, or null where the processor has none that gives the same bits.</summary>
    public MethodInfo? FindSubtractProduct(Precision precision)
    {
        const string Name = nameof(Fma.MultiplyAddNegated);
        if (
            !known[(int)precision].TryGetValue(Name, out MethodInfo? method)
            && (bits == 512 ? Avx512F.IsSupported : Fma.IsSupported)
        )
        {
            MethodInfo[] overloads = bits == 512 ? Overloads(typeof(Avx512F), $"Fused{Name}") : Overloads(typeof(Fma), Name);
            known[(int)precision][Name] = method = overloads.First(each =>
                Takes(each, TypeOf(precision)) && each.GetParameters().Length == 3
            );
        }

        return method;
    }

    private static MethodInfo[] Overloads(Type type, string name) =>
        (MethodInfo[])type.GetMember(name, MemberTypes.Method, BindingFlags.Public | BindingFlags.Static);

    /// <summary>Products and quotients also come with a plain number on either side.</summary>
    private static bool Takes(MethodInfo method, Type vector) =>
        Array.TrueForAll(method.GetParameters(), each => each.ParameterType == vector || each.ParameterType == typeof(int));
}
