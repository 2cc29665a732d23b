namespace SpinningTop.Coverage.Theory;

/// <summary>
/// The first and second moments of a swimmer whose equation is linear in X = (r, Q, 1):
/// dr = (Drift r + Fall + Q Velocity) dt + Q √(2 D) dW, and dQ = Vorticity Q dt + Q (Spin dt + √(2 D_R) ∘ dW)×.
/// For dX = A X dt + Σ B X dW in Itô's sense, M = ⟨X Xᵀ⟩ obeys dM/dt = A M + M Aᵀ + Σ B M Bᵀ.
/// </summary>
internal sealed class PoseMoments(int dimensions, Spheroid body, double noise)
{
    private readonly int one = dimensions + (dimensions * dimensions);

    public Vector Velocity { get; set; } = Vector.Build.Dense(dimensions);

    /// <summary>In the body frame; one number in the plane.</summary>
    public Vector Spin { get; set; } = Vector.Build.Dense(dimensions == 3 ? 3 : 1);

    public Vector Fall { get; set; } = Vector.Build.Dense(dimensions);

    /// <summary>A flow's gradient or a trap's pull, for a sphere only. Its antisymmetric part is the vorticity.</summary>
    public Matrix Drift { get; set; } = Matrix.Build.Dense(dimensions, dimensions);

    public Vector Start { get; set; } = Vector.Build.Dense(dimensions);

    /// <summary>Otherwise Q starts as the identity.</summary>
    public bool StartsAtRandom { get; set; }

    public Spheroid Body => body;

    /// <summary>The place of ⟨X_a X_b⟩ in the solution. The first entries of X are those of r.</summary>
    public static int Product(int a, int b) => (Max(a, b) * (Max(a, b) + 1) / 2) + Min(a, b);

    public int Mean(int a) => Product(a, one);

    /// <summary>The place of an entry of Q in X.</summary>
    public int Q(int component, int bodyAxis) => dimensions + (component * dimensions) + bodyAxis;

    public LinearSystem Solve(double end)
    {
        Matrix[] turns = [.. body.Rotation(dimensions).Select((mobility, axis) => Turn(axis) * Sqrt(2 * noise * mobility))];
        Matrix[] kicks = [.. body.Translation(dimensions).Select((mobility, axis) => Advance(axis) * Sqrt(2 * noise * mobility))];
        Matrix drift = turns.Aggregate(Motion(), (sum, turn) => sum + (turn * turn / 2));
        Matrix[] noises = [.. turns, .. kicks];
        int size = Mean(one) + 1;
        Matrix generator = Matrix.Build.Dense(size, size);
        Vector start = Vector.Build.Dense(size);
        foreach ((int a, int b) in Pairs(one + 1).Where(pair => pair.Row <= pair.Column))
        {
            start[Product(a, b)] = InitialProduct(a, b);
            foreach ((int c, int d) in Pairs(one + 1))
            {
                double carried = (b == d ? drift[a, c] : 0) + (a == c ? drift[b, d] : 0);
                generator[Product(a, b), Product(c, d)] += carried + noises.Sum(matrix => matrix[a, c] * matrix[b, d]);
            }
        }

        return new LinearSystem(generator, start, end);
    }

    public static IEnumerable<(int Row, int Column)> Pairs(int count) =>
        Enumerable.Range(0, count * count).Select(index => DivRem(index, count));

    private Matrix Motion()
    {
        Matrix motion = Matrix.Build.Dense(one + 1, one + 1);
        motion.SetSubMatrix(0, 0, Drift);
        motion.SetColumn(one, 0, dimensions, Fall);
        foreach ((int i, int j) in Pairs(dimensions))
        {
            motion[i, Q(i, j)] = Velocity[j];
            for (int axis = 0; axis < dimensions; axis++)
            {
                motion[Q(i, axis), Q(j, axis)] = (Drift[i, j] - Drift[j, i]) / 2;
            }
        }

        return Spin.Select((rate, axis) => Turn(axis) * rate).Aggregate(motion, (sum, turn) => sum + turn);
    }

    /// <summary>The change of X in a unit move along a body axis.</summary>
    private Matrix Advance(int axis) =>
        Matrix.Build.Dense(one + 1, one + 1, (row, column) => row < dimensions && column == Q(row, axis) ? 1 : 0);

    /// <summary>The change of X in a unit turn about a body axis, or about the plane's normal.</summary>
    private Matrix Turn(int axis)
    {
        (int first, int second) = dimensions == 3 ? ((axis + 1) % 3, (axis + 2) % 3) : (0, 1);
        Matrix turn = Matrix.Build.Dense(one + 1, one + 1);
        for (int i = 0; i < dimensions; i++)
        {
            turn[Q(i, first), Q(i, second)] = 1;
            turn[Q(i, second), Q(i, first)] = -1;
        }

        return turn;
    }

    private double InitialProduct(int a, int b)
    {
        if (!StartsAtRandom || a < dimensions || b == one)
        {
            return InitialMean(a) * InitialMean(b);
        }

        (int i, int j) = DivRem(a - dimensions, dimensions);
        (int k, int l) = DivRem(b - dimensions, dimensions);

        // In the plane, Q₀₀ = Q₁₁ and Q₀₁ = −Q₁₀.
        return a == b ? 1.0 / dimensions
            : dimensions == 2 ? (k - i) * (l - j) / 2.0
            : 0;
    }

    private double InitialMean(int a) =>
        a < dimensions ? Start[a]
        : a == one || (!StartsAtRandom && (a - dimensions) % (dimensions + 1) == 0) ? 1
        : 0;
}
