using RsGame.Monitoring;
using RsGame.Numerics;

namespace RsGame.Chains;

/// <summary>One cycle of Saad and Schultz's GMRES, preconditioned on the right.</summary>
internal sealed class Gmres(int size, Workers workers)
{
    /// <summary>A vector that shrinks more than this in one pass of Gram and Schmidt's method is given a second.</summary>
    private const double MostCancellation = 100;

    private readonly List<double[]> _basis = [];
    private readonly double[] _scratch = HugePages.Allocate<double>(size);

    /// <summary>Writes a linear map's image of <paramref name="x"/>.</summary>
    public delegate void Map(double[] x, double[] result);

    /// <summary>
    /// Adds to <paramref name="solution"/> the correction that best removes <paramref name="residual"/>, stopping when
    /// the Euclidean norm of what is left reaches the target. Returns the steps taken.
    /// </summary>
    public int Improve(
        Map multiply, Map precondition, double[] residual, double target, int mostSteps, double[] solution, SolveMonitor? monitor)
    {
        mostSteps = Math.Min(mostSteps, size);
        var columns = new List<double[]>();
        var rotations = new List<(double Cos, double Sin)>();
        List<double> right = [workers.EuclideanNorm(residual)];
        workers.Copy(residual, Basis(0));
        workers.Scale(Basis(0), 1 / right[0]);
        for (int step = 0; step < mostSteps && Math.Abs(right[step]) > target && monitor?.Interruption is null; step++)
        {
            precondition(Basis(step), _scratch);
            multiply(_scratch, Basis(step + 1));
            double[] column = Orthogonalize(step + 1);
            for (int i = 0; i < step; i++)
                (column[i], column[i + 1]) = Rotate(rotations[i], column[i], column[i + 1]);
            double length = double.Hypot(column[step], column[step + 1]);
            if (!(length > 0 && double.IsFinite(length)))
                break;
            rotations.Add((column[step] / length, column[step + 1] / length));
            column[step] = length;
            columns.Add(column);
            right.Add(-rotations[step].Sin * right[step]);
            right[step] *= rotations[step].Cos;
        }

        double[] combination = Basis(columns.Count), weights = new double[columns.Count];
        for (int i = columns.Count - 1; i >= 0; i--)
        {
            weights[i] = right[i] / columns[i][i];
            for (int j = 0; j < i; j++)
                right[j] -= weights[i] * columns[i][j];
        }

        workers.Clear(combination);
        AddCombination(combination, 1, weights);
        precondition(combination, _scratch);
        workers.AddScaled(solution, 1, _scratch);
        return columns.Count;
    }

    private static (double, double) Rotate((double Cos, double Sin) by, double x, double y) =>
        ((by.Cos * x) + (by.Sin * y), (by.Cos * y) - (by.Sin * x));

    /// <summary>
    /// Makes a new basis vector orthonormal to the earlier ones, and returns its coordinates as it was. The classical method of
    /// Gram and Schmidt takes all products in one pass, which threads can share.
    /// </summary>
    private double[] Orthogonalize(int index)
    {
        double[] vector = Basis(index), column = new double[index + 1];
        for (int pass = 0; pass < 2; pass++)
        {
            double[] products = Products(vector, index);
            Vectors.AddScaled(column.AsSpan(0, index), 1, products);
            column[index] = AddCombination(vector, -1, products);
            if (!(Math.Sqrt(Vectors.Dot(products, products)) > MostCancellation * column[index]))
                break;
        }

        if (column[index] > 0)
            workers.Scale(vector, 1 / column[index]);
        return column;
    }

    /// <summary>The products with the first basis vectors.</summary>
    private double[] Products(double[] vector, int count) => workers.Reduce(
        size,
        (long)size * count,
        (start, end) =>
        {
            double[] products = new double[count];
            for (int i = 0; i < count; i++)
                products[i] = Vectors.Dot(vector.AsSpan(start..end), _basis[i].AsSpan(start..end));
            return products;
        },
        (sums, products) =>
        {
            Vectors.AddScaled(sums, 1, products);
            return sums;
        });

    /// <summary>Adds the first basis vectors with these weights, and returns the Euclidean norm of the result.</summary>
    private double AddCombination(double[] vector, double sign, double[] weights) => Math.Sqrt(workers.Reduce(
        size,
        (long)size * weights.Length,
        (start, end) =>
        {
            Span<double> part = vector.AsSpan(start..end);
            for (int i = 0; i < weights.Length; i++)
                Vectors.AddScaled(part, sign * weights[i], _basis[i].AsSpan(start..end));
            return Vectors.Dot(part, part);
        },
        (a, b) => a + b));

    private double[] Basis(int index)
    {
        if (index == _basis.Count)
            _basis.Add(HugePages.Allocate<double>(size));
        return _basis[index];
    }
}
