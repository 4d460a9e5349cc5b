using RsGame.Games;
using RsGame.Numerics;
using RsGame.Shapley;

namespace RsGame.Search;

/// <summary>
/// Proves that a game has several values. It takes one set of states that the maximizer can keep play in at a high
/// cost, and another that the minimizer can keep it in at a low one. Each gets the usual certificate, restricted to the
/// set, so a game that is only slow can never be mistaken for such a one.
/// </summary>
internal sealed class Separation(BiasIterate iterate, Side keeper)
{
    /// <summary>
    /// Tilted weights below e^-70 sum to less than 1e-20 in any row, so they move a bound by under 1e-20 / |θ|.
    /// </summary>
    private const double VanishingExponent = -70;

    /// <summary>
    /// The proof is only a trigger for solving by state, so a set that takes longer than this to settle is given up.
    /// </summary>
    private const int MostPasses = 64, MostRounds = 24;

    /// <summary>How far from the middle of the gap, as a share of it, the gains of each set must lie.</summary>
    private const double Margin = 0.1;

    private readonly Game _game = iterate.Shapley.Game;
    private readonly double _sign = keeper == Side.Maximizer ? 1 : -1;
    private readonly bool[] _inside = new bool[iterate.Bias.Length];
    private readonly Policy _policy = (keeper == Side.Maximizer ? iterate.Shapley.Maximizer : iterate.Shapley.Minimizer).Copy();

    /// <summary>The cost that every state of the set must beat.</summary>
    private readonly double _threshold = iterate.Residual.Midpoint - (keeper.Sign() * Margin * iterate.Gap);

    private Policy Opponent => keeper == Side.Maximizer ? iterate.Shapley.Minimizer : iterate.Shapley.Maximizer;

    private bool KeeperIsFixed => IsFixed(keeper);

    private bool OpponentIsFixed => IsFixed(keeper == Side.Maximizer ? Side.Minimizer : Side.Maximizer);

    /// <summary>Whether the iterate shows that two states' values lie further apart than its accuracy.</summary>
    public static bool IsProved(BiasIterate iterate)
    {
        Separation high = new(iterate, Side.Maximizer), low = new(iterate, Side.Minimizer);
        return high.TryEnclose() && low.TryEnclose() && high.Bound() - low.Bound() > iterate.Accuracy;
    }

    private bool IsFixed(Side side) =>
        iterate.Shapley.Mode == StageMode.BothHeld
        || iterate.Shapley.Mode == (side == Side.Minimizer ? StageMode.MinimizerHeld : StageMode.MaximizerHeld);

    private bool TryEnclose()
    {
        for (int state = 0; state < _inside.Length; state++)
            _inside[state] = _sign * (iterate.Shapley.Gain(state) - _threshold) > 0;
        return TryClose();
    }

    /// <summary>
    /// Drops the actions that let play out of the set, and the states that are left with none, until none does.
    /// </summary>
    private bool TryClose()
    {
        for (int pass = 0; pass < MostPasses; pass++)
        {
            bool shrank = false;
            for (int step = 0; step < _inside.Length; step++)
            {
                int state = pass % 2 == 0 ? step : _inside.Length - 1 - step;
                if (_inside[state] && !KeepsPlay(state))
                    (_inside[state], shrank) = (false, true);
            }

            if (!shrank)
                return _inside.Contains(true);
        }

        return false;
    }

    private bool KeepsPlay(int state)
    {
        Span<double> mixture = _policy.Mixture(state);
        int best = mixture.IndexOf(Vectors.Range(mixture).Upper);
        for (int action = 0; action < mixture.Length; action++)
        {
            if (mixture[action] > 0 && Leaks(state, action))
            {
                if (KeeperIsFixed)
                    return false;
                mixture[action] = 0;
            }
        }

        if (Vectors.Normalize(mixture))
            return true;
        mixture[best] = 1;
        return false;
    }

    /// <summary>
    /// Whether some reply lets play out. For the player whom the risk favours, a way out that has no weight under the
    /// tilt does no harm: the runs that stay, however rare, earn the bound on their own.
    /// </summary>
    private bool Leaks(int state, int action, bool strictly = false)
    {
        ReadOnlySpan<double> replies = Opponent.Mixture(state);
        bool bold = !strictly && _sign * iterate.Risk > 0;
        for (int reply = 0; reply < replies.Length; reply++)
        {
            if (OpponentIsFixed && replies[reply] == 0)
                continue;
            int cell = keeper == Side.Minimizer ? _game.Cell(state, action, reply) : _game.Cell(state, reply, action);
            Row row = _game.RowOf(state, cell);
            for (int k = 0; k < row.Length; k++)
            {
                double gain =
                    iterate.Bias[row.Targets[k]] - iterate.Bias[state] + _game.CellCost[cell] + row.ExtraCosts[k] - _threshold;
                if (!_inside[row.Targets[k]] && !(bold && row.LogProbabilities[k] + (iterate.Risk * gain) < VanishingExponent))
                    return true;
            }
        }

        return false;
    }

    /// <summary>What the keeper's policy proves on the set, after dropping the states where that falls short.</summary>
    private double? Bound()
    {
        for (int round = 0; round < MostRounds; round++)
        {
            var (minimizer, maximizer) = keeper == Side.Minimizer ? (_policy, Opponent) : (Opponent, _policy);
            using var shapley = new ShapleyOperator(_game, iterate.Shapley.Workers.Count, minimizer, maximizer);
            shapley.Apply(iterate.Risk, iterate.Bias, accuracy: 0, OpponentIsFixed ? StageMode.BothHeld : StageMode.Certify);
            double[] proved = keeper == Side.Maximizer ? shapley.Lower : shapley.Upper;
            double weakest = Members().Min(state => _sign * proved[state]);
            if (LeavesAtAll())
                weakest = Math.BitDecrement(weakest - (1e-20 / Math.Abs(iterate.Risk)));
            if (weakest > _sign * _threshold)
                return _sign * weakest;
            foreach (int state in Members())
                _inside[state] = _sign * (proved[state] - _threshold) > 0;
            if (!TryClose())
                break;
        }

        return null;
    }

    private IEnumerable<int> Members() => Enumerable.Range(0, _inside.Length).Where(state => _inside[state]);

    private bool LeavesAtAll() => Members().Any(state =>
        Enumerable.Range(0, _policy.Mixture(state).Length)
            .Any(action => _policy.Mixture(state)[action] > 0 && Leaks(state, action, strictly: true)));
}
