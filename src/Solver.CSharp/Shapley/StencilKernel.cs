using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>
/// Weighted sums over a game's <see cref="Stencils"/>. The terms that name a state are the same in every cell, and are added up
/// beforehand. The offsets are padded with weights of 0 to one length, since a loop that ends now here and now there would spend
/// most of its time on the branch.
/// </summary>
internal sealed class StencilKernel
{
    /// <summary>So many terms are written out, since a loop would cost as much as they do.</summary>
    private const int Unrolled = 2;

    private readonly Stencils _stencils;
    private readonly int[] _cellStart;
    private readonly double[] _lawWeights, _lawConstants;
    private readonly Head[] _heads;
    private readonly Term[] _tails;
    private readonly int _tailLength;

    /// <param name="game">A game with stencils.</param>
    /// <param name="lawWeights">For each outcome of each law, its weight.</param>
    /// <param name="lawConstants">Where each law begins, what is added to its sum.</param>
    public StencilKernel(Game game, double[] lawWeights, double[] lawConstants)
    {
        (_stencils, _cellStart, _lawWeights, _lawConstants) = (game.Stencils!, game.CellStart, lawWeights, lawConstants);
        Term[][] offsets = [.. Enumerable.Range(0, _stencils.Rows.RowCount).Select(OffsetsOf)];
        _tailLength = Math.Max(offsets.Max(terms => terms.Length) - Unrolled, 0);
        (_heads, _tails) = (new Head[offsets.Length], new Term[offsets.Length * _tailLength]);
        for (int row = 0; row < offsets.Length; row++)
        {
            Array.Resize(ref offsets[row], Unrolled + _tailLength);
            _heads[row] = new Head(0, offsets[row][0], offsets[row][1]);
            offsets[row].AsSpan(Unrolled).CopyTo(_tails.AsSpan(row * _tailLength));
        }
    }

    /// <summary>Takes up the values for the sums that follow. All must be finite.</summary>
    public void Prepare(double[] values)
    {
        Transitions rows = _stencils.Rows;
        for (int row = 0; row < _heads.Length; row++)
        {
            double sum = _lawConstants[rows.RowLaw[row]];
            for (int k = 0; k < rows.Length(row); k++)
            {
                if (rows.Targets[rows.RowStart[row] + k] is >= 0 and int hub)
                    sum += _lawWeights[rows.RowLaw[row] + k] * values[hub];
            }

            _heads[row].Constant = sum;
        }
    }

    /// <summary>Writes the sum of each cell, from a state's first on.</summary>
    public void Sum(int firstState, double[] values, Span<double> sums)
    {
        for (int state = firstState, count; !sums.IsEmpty; state++, sums = sums[count..])
        {
            count = _cellStart[state + 1] - _cellStart[state];
            ReadOnlySpan<int> stencils = _stencils.OfCell.AsSpan(_cellStart[state], count);
            SumHeads(state, stencils, values, sums);
            if (_tailLength > 0)
                AddTails(state, stencils, values, sums);
        }
    }

    private Term[] OffsetsOf(int row)
    {
        Transitions rows = _stencils.Rows;
        return
        [
            .. rows[row].Targets.ToArray().Index().Where(entry => entry.Item < 0)
                .Select(entry => new Term(Stencils.Target(entry.Item, state: 0), _lawWeights[rows.RowLaw[row] + entry.Index])),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumHeads(int state, ReadOnlySpan<int> stencils, double[] values, Span<double> sums)
    {
        Unchecked<Head> heads = new(_heads);
        Unchecked<double> near = new(values);
        sums = sums[..stencils.Length];
        for (int cell = 0; cell < stencils.Length; cell++)
        {
            ref readonly Head head = ref heads[stencils[cell]];
            sums[cell] = head.Constant + head.First.At(state, near) + head.Second.At(state, near);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTails(int state, ReadOnlySpan<int> stencils, double[] values, Span<double> sums)
    {
        for (int cell = 0; cell < stencils.Length; cell++)
        {
            foreach (Term term in _tails.AsSpan(stencils[cell] * _tailLength, _tailLength))
                sums[cell] += term.At(state, new(values));
        }
    }

    private record struct Head(double Constant, Term First, Term Second);

    private readonly record struct Term(int Offset, double Weight)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double At(int state, Unchecked<double> values) => Weight * values[state + Offset];
    }
}
