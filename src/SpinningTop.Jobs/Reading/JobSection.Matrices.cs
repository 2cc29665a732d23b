using SpinningTop.Physics.Shapes;

namespace SpinningTop.Jobs.Reading;

/// <summary>The getter of symmetric matrices.</summary>
internal sealed partial class JobSection
{
    /// <summary>
    /// An exactly symmetric matrix with a positive diagonal. The mirror image of a swept entry follows it. Otherwise the two may
    /// differ by the tolerance times the geometric mean of their diagonal entries, and their mean is taken.
    /// </summary>
    public double[,] SymmetricTable(string key, int size, double tolerance, NumberUnit unit)
    {
        int before = faults;
        double[,] matrix = Table(key, size, size, null, unit);
        if (faults > before)
        {
            return matrix;
        }

        JobNode rows = node!.Find(key)!;
        static JobNode At(JobNode list, int index) => list.Kind == NodeKind.List ? list[index] : list.Find($"{index}")!;
        bool IsSweptAt(int i, int j) => At(At(rows, i), j).Slot >= 0;
        for (int i = 0; i < size; i++)
        {
            if (matrix[i, i] <= 0)
            {
                Fault(
                    $"{key}.{i}.{i}",
                    rows,
                    $"must be greater than 0 for the matrix to be positive definite, but is {matrix[i, i]}."
                );
            }

            for (int j = 0; j < size; j++)
            {
                matrix[j, i] = IsSweptAt(i, j) && !IsSweptAt(j, i) ? matrix[i, j] : matrix[j, i];
            }
        }

        if (faults == before && ResistanceMatrix.Asymmetry(matrix) is var (row, column, asymmetry) && asymmetry > tolerance)
        {
            Fault(
                key,
                $"must be symmetric, but entry {row}.{column} is {matrix[row, column]} "
                    + $"and entry {column}.{row} is {matrix[column, row]}."
            );
        }

        return ResistanceMatrix.Symmetrized(matrix);
    }
}
