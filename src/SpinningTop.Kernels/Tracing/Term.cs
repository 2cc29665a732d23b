using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Tracing;

/// <summary>
/// A number in each lane that is not known yet. Computing with terms records the operations in this thread's <see cref="Graph"/>.
/// </summary>
/// <param name="Id">The node; 0 is the number 0. A negative one is a coefficient, which needs no graph until it is used.</param>
internal readonly record struct Term(int Id) : IReal<Term>
{
    public static Term operator +(Term a, Term b) => Graph.Current.Apply(Op.Add, a, b);

    public static Term operator -(Term a, Term b) => Graph.Current.Apply(Op.Subtract, a, b);

    public static Term operator -(Term a) => Graph.Current.Apply(Op.Negate, a);

    public static Term operator *(Term a, Term b) => Graph.Current.Apply(Op.Multiply, a, b);

    public static Term operator /(Term a, Term b) => Graph.Current.Apply(Op.Divide, a, b);

    public static implicit operator Term(double value) => All(value);

    public static Term All(double value) => Graph.Current.Literal(value);

    public static Term AddProduct(Term c, Term a, Term b) => Graph.Current.Apply(Op.AddProduct, a, b, c);

    public static Term SubtractProduct(Term c, Term a, Term b) => Graph.Current.Apply(Op.SubtractProduct, a, b, c);

    public static Term Sqrt(Term a) => Graph.Current.Apply(Op.Sqrt, a);

    public static Term Round(Term a) => Graph.Current.Apply(Op.Round, a);

    public static Term IfLess(Term a, Term b, Term whenLess, Term otherwise) =>
        Graph.Current.Apply(Op.IfLess, a, b, whenLess, otherwise);

    public static Term IfAtMost(Term a, Term b, Term whenAtMost, Term otherwise) =>
        Graph.Current.Apply(Op.IfAtMost, a, b, whenAtMost, otherwise);

    public static Term Held(Term a) => Graph.Current.Hold?.Invoke(a) ?? a;

    public static Term Widen(Term a) => Graph.Current.Convert(a, Precision.Double);

    public static Term And(Term a, Term b) => Graph.Current.Apply(Op.And, a, b);

    public static Term Xor(Term a, Term b) => Graph.Current.Apply(Op.Xor, a, b);

    public static Term ShiftLeft(Term a, int bits) => Graph.Current.Shift(Op.ShiftLeft, a, bits);

    public static Term ShiftRight(Term a, int bits) => Graph.Current.Shift(Op.ShiftRight, a, bits);

    public static Term[] Read(Lookup lookup, Term a, Term b, Term c) => Graph.Current.Read(lookup, a, b, c);
}
