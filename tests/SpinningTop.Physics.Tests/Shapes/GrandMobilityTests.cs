using MathNet.Numerics.LinearAlgebra;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.Tests.Shapes;

public sealed class GrandMobilityTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(16)]
    [InlineData(55)]
    [InlineData(115)]
    public void The_tiled_factorisation_agrees_with_MathNet(int points)
    {
        int size = 3 * points;
        Matrix<double> root = Matrix<double>.Build.Random(size, 2 * size, seed: 7),
            matrix = root * root.Transpose();
        Vec3[] places = [.. Vector<double>.Build.Random(size, seed: 8).Chunk(3).Select(parts => Vec3.From(parts))];
        using var mobility = new GrandMobility(size);
        foreach ((int row, int column, double entry) in matrix.EnumerateIndexed().Where(entry => entry.Item1 >= entry.Item2))
        {
            mobility[row, column] = entry;
            mobility.SetForce(row / 3 * 3, places[row / 3]);
        }

        Matrix<double> motions = Matrix<double>.Build.Dense(size, 6, (n, k) =>
            (k < 3 ? Vec3.Unit(k) : Vec3.Unit(k - 3).Cross(places[n / 3]))[n % 3]
        );
        Matrix<double> twists = Matrix<double>.Build.Random(6, 6, seed: 9);

        Assert.Equal(
            0,
            (
                (motions.Transpose() * matrix.Solve(motions))
                - Matrix<double>.Build.DenseOfArray(mobility.Solve(1e-10).Resistance)
            ).L1Norm(),
            1e-11
        );
        Assert.Equal(
            0,
            (
                matrix.Solve(motions * twists)
                - Matrix<double>.Build.DenseOfRowMajor(size, 6, mobility.Forces(twists.ToColumnArrays())[..(6 * size)])
            ).L1Norm(),
            1e-11
        );
    }
}
