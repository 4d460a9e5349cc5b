using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>
/// The stage game at θ = 0 in a state where at most one player has a choice: the best of a few means, with no matrix game. It
/// gives the same kind of bounds as <see cref="LogStageGame"/>, which serves wherever this does not apply. Threads may share it.
/// </summary>
internal sealed class MeanKernel
{
    /// <summary>Below this a sum of products may have lost terms, of less than <see cref="Underflow"/> in all.</summary>
    private const double SmallestSize = 1e-280, Underflow = 1e-305;

    /// <summary>A longer row that many cells share is better valued once.</summary>
    private const int LongestSharedRow = 32;

    private readonly Game _game;
    private readonly int[] _cellStart, _cellRow, _rowStart, _rowLaw, _targets, _minimizerStart, _maximizerStart;
    private readonly double[] _cellCost, _probabilities;
    private readonly double[]? _extraCosts;
    private readonly double _relativeError;

    private MeanKernel(Game game, GameProfile profile)
    {
        Transitions transitions = game.Transitions;
        (_game, _cellStart, _cellRow, _cellCost) = (game, game.CellStart, game.CellRow, game.CellCost);
        (_rowStart, _rowLaw, _targets) = (transitions.RowStart, transitions.RowLaw, transitions.Targets);
        (_minimizerStart, _maximizerStart) = (game.Minimizer.ActionStart, game.Maximizer.ActionStart);
        _probabilities = transitions.Probabilities;
        _extraCosts = profile.ExtraCosts == default ? null : transitions.ExtraCosts;
        _relativeError = profile.ErrorOfMean;
    }

    /// <summary>Null for a game that it does not suit.</summary>
    public static MeanKernel? For(Game game, GameProfile profile) =>
        profile.HasPlainMeans && (profile.LongestRow <= LongestSharedRow || !profile.SharesRows)
            ? new MeanKernel(game, profile)
            : null;

    /// <summary>Bounds on E[c + w(j)] - origin. The upper one is NaN if a value is infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds Cell(int cell, double[] values, double origin)
    {
        (int[] targets, double[] probabilities, double[]? extraCosts) = (_targets, _probabilities, _extraCosts);
        int row = _cellRow[cell], end = _rowStart[row + 1], law = _rowLaw[row];
        double sum = 0, size = 0;
        for (int k = _rowStart[row]; k < end; k++, law++)
        {
            double step = values[targets[k]] - origin, extra = extraCosts is null ? 0 : extraCosts[law];
            sum += probabilities[law] * (step + extra);
            size += probabilities[law] * (Math.Abs(step) + Math.Abs(extra));
        }

        double value = _cellCost[cell] + sum;
        double error = (_relativeError * size) + (3 * ExpLog.Roundoff * Math.Abs(value));
        if (size < SmallestSize && !IsFlat(row, values, origin))
            error += Underflow;
        return new Bounds(value - error, value + error + (0 * size));
    }

    /// <summary>
    /// Does what <see cref="StageGame.Resolve"/> does, unless both players have a choice, a held player mixes, or a value is
    /// infinite. The upper bound is then NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bounds Resolve(
        int state, double[] values, double origin, double tolerance, StageMode mode, Policy minimizer, Policy maximizer)
    {
        int first = _cellStart[state], count = _cellStart[state + 1] - first;
        if (count == 1)
            return Cell(first, values, origin);
        int rows = _minimizerStart[state + 1] - _minimizerStart[state];
        if (rows != 1 && rows != count)
            return new Bounds(double.NaN, double.NaN);

        Span<double> mixture = rows == 1
            ? maximizer.Probabilities.AsSpan(_maximizerStart[state], count)
            : minimizer.Probabilities.AsSpan(_minimizerStart[state], count);
        int last = Policy.PureAction(mixture);
        bool chooses = mode == StageMode.Free || mode == (rows == 1 ? StageMode.MinimizerHeld : StageMode.MaximizerHeld);
        if (!chooses && last < 0)
            return new Bounds(double.NaN, double.NaN);
        if (!chooses && mode != StageMode.Certify)
            return Cell(first + last, values, origin);

        // The minimizer's bounds are negated, so that the chooser maximises.
        int best = 0;
        double secured = double.NegativeInfinity, hoped = secured, lastSecured = secured, lastHoped = secured, check = 0;
        for (int action = 0; action < count; action++)
        {
            Bounds cell = Cell(first + action, values, origin);
            (double low, double high) = rows == 1 ? (cell.Lower, cell.Upper) : (-cell.Upper, -cell.Lower);
            (hoped, check) = (double.MaxNative(hoped, high), check + cell.Upper);
            if (low > secured)
                (secured, best) = (low, action);
            if (action == last)
                (lastSecured, lastHoped) = (low, high);
        }

        if (double.IsNaN(check))
            return new Bounds(double.NaN, double.NaN);
        if (!chooses || secured - lastHoped <= tolerance)
        {
            secured = lastSecured;
        }
        else
        {
            mixture.Clear();
            mixture[best] = 1;
        }

        return rows == 1 ? new Bounds(secured, hoped) : new Bounds(-hoped, -secured);
    }

    private bool IsFlat(int row, double[] values, double origin)
    {
        Row outcomes = _game.Transitions[row];
        for (int k = 0; k < outcomes.Length; k++)
        {
            if (values[outcomes.Targets[k]] != origin || outcomes.ExtraCosts[k] != 0)
                return false;
        }

        return true;
    }
}
