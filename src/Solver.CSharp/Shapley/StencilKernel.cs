using System.Runtime.CompilerServices;
using RsGame.Games;

namespace RsGame.Shapley;

/// <summary>
/// Weighted sums over a game's <see cref="Stencils"/>. Each is padded with weights of 0 to one length, since a loop that ends
/// now here and now there would spend most of its time on the branch.
/// </summary>
internal sealed class StencilKernel
{
    /// <summary>So many terms are written out, since a loop would cost as much as they do.</summary>
    private const int Unrolled = 3;

    private readonly Stencils _stencils;
    private readonly int[] _cellStart;
    private readonly int _width;
    private readonly Term[] _terms;
    private readonly double[] _constants;

    /// <param name="game">A game with stencils.</param>
    /// <param name="lawWeights">For each outcome of each law, its weight.</param>
    /// <param name="lawConstants">Where each law begins, what is added to its sum.</param>
    public StencilKernel(Game game, double[] lawWeights, double[] lawConstants)
    {
        (_stencils, _cellStart) = (game.Stencils!, game.CellStart);
        (Transitions rows, _width) = (_stencils.Rows, Math.Max(_stencils.LongestRow, Unrolled));
        (_terms, _constants) = (new Term[rows.RowCount * _width], new double[rows.RowCount]);
        for (int row = 0; row < rows.RowCount; row++)
        {
            _constants[row] = lawConstants[rows.RowLaw[row]];
            for (int k = 0; k < rows.Length(row); k++)
                _terms[(row * _width) + k] = new(rows.Targets[rows.RowStart[row] + k], lawWeights[rows.RowLaw[row] + k]);
        }
    }

    /// <summary>Writes the sum of each cell, from a state's first on. All values must be finite.</summary>
    public void Sum(int firstState, double[] values, Span<double> sums)
    {
        for (int state = firstState, count; !sums.IsEmpty; state++, sums = sums[count..])
        {
            count = _cellStart[state + 1] - _cellStart[state];
            Sum(state, _stencils.OfCell.AsSpan(_cellStart[state], count), values, sums[..count]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int state, ReadOnlySpan<int> stencils, double[] values, Span<double> sums)
    {
        (Term[] terms, double[] constants, int width) = (_terms, _constants, _width);
        for (int cell = 0; cell < stencils.Length; cell++)
        {
            ReadOnlySpan<Term> own = terms.AsSpan(stencils[cell] * width, Unrolled);
            double sum = constants[stencils[cell]] + own[0].At(state, values);
            sum = sum + own[1].At(state, values) + own[2].At(state, values);
            for (int k = Unrolled; k < width; k++)
                sum += terms[(stencils[cell] * width) + k].At(state, values);
            sums[cell] = sum;
        }
    }

    private readonly record struct Term(int Entry, double Weight)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double At(int state, double[] values) => Weight * values[Stencils.Target(Entry, state)];
    }
}
