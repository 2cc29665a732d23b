using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes;

/// <summary>Oberbeck's and Jeffery's exact results for an ellipsoid with its semi-axes along the body axes.</summary>
public static class Ellipsoid
{
    public static RigidBody Sphere(double radius)
    {
        double translation = 6 * Math.PI * radius,
            rotation = 8 * Math.PI * radius * radius * radius;
        return Exact(SmallMatrix.Create(6, 6, (i, j) => i != j ? 0
                : i < 3 ? translation
                : rotation), new double[6, 5]);
    }

    public static RigidBody Solve(double a, double b, double c)
    {
        double longest = Math.Max(a, Math.Max(b, c));
        double[] squares = [(a / longest) * (a / longest), (b / longest) * (b / longest), (c / longest) * (c / longest)];

        // aᵢ² αᵢ, where αᵢ = ∫ ds/((aᵢ² + s) Δ). Their sum is χ = ∫ ds/Δ.
        var terms = new double[3];
        for (int i = 0; i < 3; i++)
        {
            terms[i] = squares[i] * CarlsonD(squares[(i + 1) % 3], squares[(i + 2) % 3], squares[i]) * 2 / 3;
        }

        double[,] resistance = new double[6, 6],
            strain = new double[6, 5];
        for (int i = 0; i < 3; i++)
        {
            int j = (i + 1) % 3,
                k = (i + 2) % 3;
            double perSquare = 16 * Math.PI / (3 * (terms[j] + terms[k]));
            resistance[i, i] = 16 * Math.PI / (terms[0] + terms[1] + terms[2] + terms[i]);
            resistance[3 + i, 3 + i] = perSquare * (squares[j] + squares[k]);
            strain[3 + i, 4 - i] = perSquare * (squares[j] - squares[k]);
        }

        return Exact(resistance, strain).Scaled(longest);
    }

    /// <inheritdoc cref="RigidBody.Faces"/>
    internal static IEnumerable<Vec3[]> Faces(double a, double b, double c, int bands = 14)
    {
        Vec3 Corner(int band, int sector)
        {
            ((double ring, double z), (double y, double x)) = (
                PortableMath.SinCos(Math.PI * band / bands),
                PortableMath.SinCos(Math.PI * sector / bands)
            );
            return new(a * ring * x, b * ring * y, c * z);
        }

        Vec3[] Face(int i, int j) => [Corner(i, j), Corner(i + 1, j), Corner(i + 1, j + 1), Corner(i, j + 1)];
        return Enumerable.Range(0, 2 * bands * bands).Select(n => Face(n % bands, n / bands));
    }

    private static RigidBody Exact(double[,] resistance, double[,] strain) =>
        new(resistance, strain)
        {
            Method = "exact",
            Error = 0,
            CenterOfMass = default(Geometry.Vec3),
        };

    /// <summary>Carlson's elliptic integral R_D by his duplication theorem, which needs only square roots.</summary>
    private static double CarlsonD(double x, double y, double z)
    {
        // Each round takes the root of the arguments' ratios or quarters their differences; once these are below 10⁻⁸,
        // R_D is the power −3/2 of their weighted mean to rounding.
        double sum = 0,
            weight = 1;
        for (int round = 0; round < 28; round++)
        {
            double lambda = (Math.Sqrt(x) * Math.Sqrt(y)) + (Math.Sqrt(z) * (Math.Sqrt(x) + Math.Sqrt(y)));
            sum += 3 * weight / (Math.Sqrt(z) * (z + lambda));
            (x, y, z, weight) = ((x + lambda) / 4, (y + lambda) / 4, (z + lambda) / 4, weight / 4);
        }

        double mean = (x + y + (3 * z)) / 5;
        return sum + (weight / (mean * Math.Sqrt(mean)));
    }
}
