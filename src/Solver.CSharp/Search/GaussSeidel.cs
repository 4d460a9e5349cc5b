using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.Shapley;

namespace RsGame.Search;

/// <summary>
/// Sweeps in place between the steps of Newton's method. Policy iteration changes actions only next to states that have changed
/// already, so on a long chain a change may travel one state a step. A sweep in place that runs the same way carries it the whole
/// length at once. Only the states that a change reaches are solved again.
/// </summary>
internal sealed class GaussSeidel(BiasIterate iterate)
{
    private const int StatesBetweenChecks = 1 << 14;

    private readonly bool[] _hasMoved = new bool[iterate.Bias.Length];

    /// <summary>One sweep from the last state to the first, and one back.</summary>
    /// <param name="mode">Who chooses.</param>
    /// <param name="isUnsettled">Whether a state must be solved again though none of its next states has moved.</param>
    /// <param name="step">For a state and its gain T(w) - w, how far its bias should move.</param>
    /// <param name="smallest">A shorter step is not passed on.</param>
    public void Sweep(StageMode mode, Predicate<int> isUnsettled, Func<int, double, double> step, double smallest)
    {
        double[] bias = iterate.Bias;
        Array.Clear(_hasMoved);
        int solved = 0;
        for (int visit = 1 - bias.Length; visit < bias.Length; visit++)
        {
            int state = Math.Abs(visit);
            if (visit % StatesBetweenChecks == 0 && iterate.MustStop)
                return;
            if (!isUnsettled(state) && !LeadsToMoved(state))
                continue;
            Bounds gain = iterate.Shapley.Resolve(worker: 0, state, iterate.Risk, bias, bias[state], smallest / 4, mode);
            double length = step(state, gain.Midpoint);
            bias[state] += length;
            _hasMoved[state] |= Math.Abs(length) > smallest;
            if (++solved % bias.Length == 0)
                iterate.CountSweep();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool LeadsToMoved(int state)
    {
        Game game = iterate.Shapley.Game;
        (int[] cellRow, int[] rowStart, int[] targets) = (game.StoredCellRow, game.StoredRows.RowStart, game.StoredRows.Targets);
        for (int cell = game.CellStart[state]; cell < game.CellStart[state + 1]; cell++)
        {
            for (int row = cellRow[cell], k = rowStart[row]; k < rowStart[row + 1]; k++)
            {
                if (_hasMoved[Stencils.Target(targets[k], state)])
                    return true;
            }
        }

        return false;
    }
}
