using SpinningTop.Physics.Formulas;

namespace SpinningTop.Jobs.Formulas;

/// <summary>The names that every formula knows.</summary>
internal static class Vocabulary
{
    public const string Pi = "pi";

    private static readonly (string Name, Operation Operation)[] Functions =
    [
        ("sin", Operation.Sin),
        ("cos", Operation.Cos),
        ("tan", Operation.Tan),
        ("asin", Operation.Asin),
        ("acos", Operation.Acos),
        ("atan", Operation.Atan),
        ("atan2", Operation.Atan2),
        ("sinh", Operation.Sinh),
        ("cosh", Operation.Cosh),
        ("tanh", Operation.Tanh),
        ("exp", Operation.Exp),
        ("log", Operation.Log),
        ("sqrt", Operation.Sqrt),
        ("abs", Operation.Abs),
        ("sign", Operation.Sign),
        ("min", Operation.Min),
        ("max", Operation.Max),
        ("floor", Operation.Floor),
        ("round", Operation.Round),
        ("mod", Operation.Mod),
        ("if", Operation.If),
    ];

    /// <summary>In the order of <see cref="Physics.Formulas.Variable"/>.</summary>
    private static readonly string[] Variables = "t x y z e1x e1y e1z e2x e2y e2z e3x e3y e3z angle".Split(' ');

    public static IEnumerable<string> FunctionNames => Functions.Select(function => function.Name);

    public static bool StartsName(char letter) => char.IsAsciiLetter(letter) || letter == '_';

    public static bool ContinuesName(char letter) => StartsName(letter) || char.IsAsciiDigit(letter);

    public static bool IsName(string word) => word.Length > 0 && StartsName(word[0]) && word.All(ContinuesName);

    public static Operation? Function(string name) =>
        Array.FindIndex(Functions, function => function.Name == name) is >= 0 and int at ? Functions[at].Operation : null;

    /// <summary>The instruction that reads a variable, now or with the ending 0 at the start; or null.</summary>
    public static Instruction? Variable(string name) =>
        Array.IndexOf(Variables, name) is >= 0 and int now ? new(Operation.Variable, now)
        : name is [.., '0'] && Array.IndexOf(Variables, name[..^1]) is > 0 and int then ? new(Operation.StartVariable, then)
        : null;

    /// <summary>Those of the present state.</summary>
    public static IEnumerable<string> VariableNames(int dimensions) => Variables.Where(name => Exists(name, dimensions));

    /// <summary>Whether a job of so many dimensions has this variable.</summary>
    public static bool Exists(string variable, int dimensions) =>
        dimensions == 2 ? !variable.Contains('z') && !variable.Contains('3') : variable is not ("angle" or "angle0");
}
