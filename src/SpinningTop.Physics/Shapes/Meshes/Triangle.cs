namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>The indices of three vertices. Seen from the front they run anticlockwise.</summary>
internal readonly record struct Triangle(int A, int B, int C)
{
    public Triangle Reversed => new(C, B, A);

    public bool RepeatsCorner => A == B || B == C || C == A;

    /// <summary>The same for every order of the same corners.</summary>
    public Triangle Sorted =>
        A > B ? new Triangle(B, A, C).Sorted
        : B > C ? new Triangle(A, C, B).Sorted
        : this;

    /// <summary>Counts on round the triangle, so corner 3 is corner 0.</summary>
    public int this[int corner] =>
        (corner % 3) switch
        {
            0 => A,
            1 => B,
            _ => C,
        };

    public bool Has(int vertex) => A == vertex || B == vertex || C == vertex;

    public Triangle Replacing(int old, int vertex) => new(A == old ? vertex : A, B == old ? vertex : B, C == old ? vertex : C);
}
