using RsGame.Games;
using RsGame.Monitoring;

namespace RsGame.Paper;

/// <summary>
/// The paper's operator, Lh(i) = min over μ, max over ν of Σ μ(a) ν(b) e^{θc} P(j | i, a, b) h(j), by one LP for each state.
/// It takes and gives w = (ln h)/θ, since h itself overflows.
/// </summary>
internal sealed class PaperOperator : IDisposable
{
    private readonly Game _game;
    private readonly double _risk;
    private readonly SolveMonitor _watch;
    private readonly StageProgram _stage;
    private readonly double[] _rowValues;
    private readonly double[] _outcomes;
    private readonly double[] _cells;
    private readonly int _longestSum;
    private readonly double _largestCost;

    public PaperOperator(Game game, double risk, SolveMonitor monitor)
    {
        (_game, _risk, _watch) = (game, risk, monitor);
        Transitions transitions = game.Transitions;
        var states = Enumerable.Range(0, game.StateCount);
        int mostActions = states.Max(state => Math.Max(game.Minimizer.ActionCount(state), game.Maximizer.ActionCount(state)));
        _rowValues = new double[transitions.RowCount];
        _outcomes = new double[Enumerable.Range(0, transitions.RowCount).Max(transitions.Length)];
        _cells = new double[states.Max(state => game.CellStart[state + 1] - game.CellStart[state])];
        _stage = new StageProgram(risk, _cells.Length, mostActions);
        _longestSum = _outcomes.Length + mostActions;
        _largestCost = game.CellCost.Max(Math.Abs) + transitions.ExtraCosts.Max(Math.Abs);
        Minimizer = Policy.FirstActions(game.Minimizer);
        Maximizer = Policy.FirstActions(game.Maximizer);
    }

    /// <summary>With <see cref="Maximizer"/>, a mini-max selector of the last function that L was applied to.</summary>
    public Policy Minimizer { get; }

    public Policy Maximizer { get; }

    /// <summary>The largest duality gap of the last sweep: how far its image may lie above the true one.</summary>
    public double Gap { get; private set; }

    /// <summary>How far rounding may move the image of a function of at most this size, either way.</summary>
    public double RoundingError(double size) => ExponentialMean.Error(_longestSum, size + _largestCost);

    /// <summary>Writes Lw to the image. False if the watch stopped the sweep first.</summary>
    public bool TryApply(ReadOnlySpan<double> w, Span<double> image)
    {
        for (int index = 0; index < _rowValues.Length; index++)
        {
            Row row = _game.Transitions[index];
            for (int k = 0; k < row.Length; k++)
                _outcomes[k] = row.ExtraCosts[k] + w[row.Targets[k]];
            _rowValues[index] =
                ExponentialMean.Of(_risk, _outcomes.AsSpan(0, row.Length), row.Probabilities, row.LogProbabilities);
        }

        Gap = 0;
        for (int state = 0; state < _game.StateCount; state++)
        {
            if (_watch.Interruption is not null)
                return false;

            int first = _game.CellStart[state], count = _game.CellStart[state + 1] - first;
            for (int k = 0; k < count; k++)
                _cells[k] = _game.CellCost[first + k] + _rowValues[_game.CellRow[first + k]];

            Bounds value = _stage.Solve(_cells.AsSpan(0, count), Minimizer.Mixture(state), Maximizer.Mixture(state));
            image[state] = value.Upper;
            if (value.Upper > value.Lower)
                Gap = Math.Max(Gap, value.Width);
        }

        return true;
    }

    public void Dispose() => _stage.Dispose();
}
