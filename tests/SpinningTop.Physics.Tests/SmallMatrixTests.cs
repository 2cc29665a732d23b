using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace SpinningTop.Physics.Tests;

public sealed class SmallMatrixTests
{
    private static readonly Gen<int> Sizes = Gen.Int[1, 7];

    /// <summary>Whole numbers, so that every order of summing gives the same.</summary>
    private static readonly Gen<double> Entries = Gen.Int[-9, 9].Select(entry => (double)entry);

    [Fact]
    public void Products_of_any_shape_agree_with_MathNet() =>
        Gen.Select(Sizes, Sizes, Sizes)
            .SelectMany((rows, inner, columns) => Gen.Select(Entries.Array2D[rows, inner], Entries.Array2D[inner, columns]))
            .Check(factors =>
            {
                (double[,] left, double[,] right) = factors;
                Matrix<double> expected =
                    Matrix<double>.Build.DenseOfArray(left) * Matrix<double>.Build.DenseOfArray(right) * 2.5;
                double[,] product = left.Times(right).Times(2.5);
                Assert.Equal((expected.RowCount, expected.ColumnCount), (product.GetLength(0), product.GetLength(1)));
                Assert.Equal(expected.ToRowMajorArray(), product.Flattened());
            });
}
