using RsGame.Games;
using RsGame.Graphs;
using RsGame.Multichain;
using RsGame.PolicyIteration;

namespace RsGame.Totals;

/// <summary>
/// Proves totals infinite. A total is +∞ where the long-run average is above 0, and -∞ where it is below. Where endless play
/// counts as +∞, levels that only rank the states prove that play may never end.
/// </summary>
internal sealed class InfiniteTotals(Workspace workspace, PolicyEvaluation lower, PolicyEvaluation upper)
{
    /// <summary>A level passed back along a move is cut by this share, to stay clear of the rounding in its mean.</summary>
    private const double Margin = 1e-9;

    private LevelCertificate? _lowerGains;
    private LevelCertificate? _upperGains;

    /// <summary>Whether any long-run average or endless play was looked for.</summary>
    public bool WasNeeded => _lowerGains is not null;

    /// <summary>What is known of the long-run averages. A finite bound on a total is a bias that proves the average 0.</summary>
    public (LevelCertificate Lower, LevelCertificate Upper) Averages() =>
        (Complete(_lowerGains ?? Unknown(lower), lower), Complete(_upperGains ?? Unknown(upper), upper));

    public void FindGrowth(double accuracy)
    {
        var (lowerGains, upperGains) = MultichainSolver.Solve(workspace, accuracy);
        (_lowerGains, _upperGains) = (Adopt(lowerGains, lower, _lowerGains), Adopt(upperGains, upper, _upperGains));
        if (workspace.Risk == 0)
        {
            Attract(_lowerGains, lower);
            Attract(_upperGains, upper);
        }
    }

    /// <summary>
    /// For θ ≥ 0 any chance of endless play is infinite. For θ &lt; 0 such runs have no weight, so play must be sure not to end.
    /// </summary>
    public void FindEndlessPlay()
    {
        // In a concurrent game no stationary policy may spoil all that the first search finds, so a second one checks it.
        Policy spoiler = lower.Policy.Copy();
        var (members, _) = EndlessStates(workspace.Fixed, spoiler);
        if (members.Count == 0)
            return;
        (members, int[] ranks) = EndlessStates(workspace.Fixed.Holding(Side.Maximizer, spoiler), spoiler);

        // These levels lie above every average.
        double unit = 2 * (1 + workspace.Shapley.Profile.Costs.Upper);
        (_lowerGains, _upperGains) = (Unknown(lower), Unknown(upper));
        foreach (int state in members)
        {
            (_lowerGains.Levels[state], lower.Bounds[state]) = (unit * (members.Count - ranks[state]), double.PositiveInfinity);
            lower.Policy.CopyState(state, spoiler);
        }
    }

    /// <summary>
    /// At θ = 0, a cell that may lead to either infinity is worth the one with the sign of its mean long-run average. This is
    /// the game in which it leads to that one alone, or null if no open state has such a cell.
    /// </summary>
    public Game? WithInfinitiesWeighed()
    {
        Game game = workspace.Game;
        if (workspace.Risk != 0 || _lowerGains is null || _upperGains is null)
            return null;
        int[]? rows = null;
        foreach (var (evaluation, gains) in ((PolicyEvaluation, LevelCertificate)[])[(lower, _lowerGains), (upper, _upperGains)])
        {
            double infinity = -evaluation.Side.Sign() * double.PositiveInfinity;
            int sure = Enumerable.Range(0, game.Transitions.RowCount).FirstOrDefault(
                row => game.Transitions[row].Targets.ToArray().All(target => evaluation.Bounds[target] == infinity), -1);
            foreach (int state in workspace.AllStates().Where(state => sure >= 0 && lower.Bounds[state] < upper.Bounds[state]))
            {
                for (int cell = game.CellStart[state]; cell < game.CellStart[state + 1]; cell++)
                {
                    if (GrowsDespiteInfinity(game.RowOf(state, cell), evaluation, gains.Levels))
                        (rows ??= [.. game.CellRow])[cell] = sure;
                }
            }
        }

        return rows is null ? null : new Game(game) { CellRow = rows };
    }

    /// <summary>Whether an outcome has no bound, and yet the mean of the levels is clearly in the player's favour.</summary>
    private static bool GrowsDespiteInfinity(Row row, PolicyEvaluation evaluation, double[] levels)
    {
        (double sign, double mean, double size, bool isUnbounded) = (evaluation.Side.Sign(), 0, 0, false);
        for (int k = 0; k < row.Length; k++)
        {
            double bound = evaluation.Bounds[row.Targets[k]], level = double.IsFinite(bound) ? 0 : levels[row.Targets[k]];
            (mean, size) = (mean + (row.Probabilities[k] * level), size + (row.Probabilities[k] * Math.Abs(level)));
            isUnbounded |= sign * bound == double.PositiveInfinity;
        }

        return isUnbounded && -sign * mean > (Margin * size) + (Transitions.SmallestNormal / Margin);
    }

    private static LevelCertificate Complete(LevelCertificate gains, PolicyEvaluation evaluation)
    {
        // A level of 0 that is not replaced must differ from those that are, since its bias is on another scale. The levels
        // just beyond it move along, which keeps their order.
        double sign = evaluation.Side.Sign();
        for (int state = 0; state < gains.Levels.Length; state++)
        {
            if (double.IsFinite(evaluation.Bounds[state]))
                (gains.Levels[state], gains.Bias[state]) = (0, evaluation.Bounds[state]);
            else if (sign * gains.Levels[state] >= 0)
                gains.Levels[state] += sign * double.Epsilon;
        }

        return gains with { Policy = evaluation.Policy };
    }

    /// <summary>
    /// Takes up the policy that proves the averages, except where a finite bound or endless play rests on another.
    /// </summary>
    private static LevelCertificate Adopt(LevelCertificate gains, PolicyEvaluation evaluation, LevelCertificate? endless)
    {
        double sign = evaluation.Side.Sign(), infinity = -sign * double.PositiveInfinity;
        for (int state = 0; state < gains.Levels.Length; state++)
        {
            if (evaluation.Bounds[state] == infinity)
                (gains.Levels[state], gains.Bias[state]) = (endless!.Levels[state], 0);
            else if (sign * gains.Levels[state] < 0 || !double.IsFinite(evaluation.Bounds[state]))
                evaluation.Policy.CopyState(state, gains.Policy);
            if (sign * gains.Levels[state] < 0)
                evaluation.Bounds[state] = infinity;
        }

        return gains;
    }

    private LevelCertificate Unknown(PolicyEvaluation evaluation) => new(
        [.. Enumerable.Repeat(evaluation.Side.Sign() * double.PositiveInfinity, workspace.Game.StateCount)],
        new double[workspace.Game.StateCount],
        evaluation.Policy);

    /// <summary>The states, and for each how many were found before its own group.</summary>
    private (IReadOnlyList<int> States, int[] Ranks) EndlessStates(Restriction restriction, Policy spoiler)
    {
        var reach = new AlmostSureReach(workspace.Graph, restriction, Side.Minimizer, QualitativeAnalysis.Ended(workspace.Game))
        {
            NeedsOnlyAChance = workspace.Risk < 0,
        };
        int[] ranks = [.. Enumerable.Repeat(-1, workspace.Game.StateCount)];
        while (!workspace.IsInterrupted && reach.Round(spoiler) is [_, ..] group)
        {
            foreach (int state in group)
                ranks[state] = reach.Lost.Members.Count - group.Count;
        }

        foreach (var (rank, state) in reach.Lost.Members.Index().Where(member => ranks[member.Item] < 0))
        {
            ranks[state] = rank;
            reach.Lost.Attract(state, spoiler);
        }

        return (reach.Lost.Members, ranks);
    }

    /// <summary>
    /// At θ = 0 a remote chance of an infinite total gives an average too small to be told from 0. Its level is passed back
    /// along the moves instead, through states all of whose successors are bounded.
    /// </summary>
    private void Attract(LevelCertificate gains, PolicyEvaluation evaluation)
    {
        (Side side, Game game) = (evaluation.Side, workspace.Game);
        double infinity = -side.Sign() * double.PositiveInfinity;
        var attractor = new PositiveAttractor(workspace.Graph, workspace.Fixed, side.Opponent());
        foreach (int state in workspace.AllStates().Where(state => evaluation.Bounds[state] == infinity))
            attractor.Add(state);
        int known = attractor.Members.Count;
        attractor.Propagate();
        foreach (int state in attractor.Members.Skip(known))
        {
            attractor.Attract(state, evaluation.Candidate);
            double least = double.PositiveInfinity;
            for (int choice = 0; choice < workspace.Fixed.ChoiceCount(side.Opponent(), state); choice++)
            {
                double mean = 0;
                for (var cells = evaluation.Restriction.Cells(state, side.Opponent(), choice); cells.MoveNext();)
                {
                    Row row = game.Transitions[game.CellRow[cells.Current]];
                    for (int k = 0; k < row.Length; k++)
                    {
                        double bound = evaluation.Bounds[row.Targets[k]];
                        mean += bound == infinity ? cells.Weight * row.Probabilities[k] * Math.Abs(gains.Levels[row.Targets[k]])
                            : double.IsFinite(bound) || row.Targets[k] == state ? 0
                            : double.NegativeInfinity;
                    }
                }

                least = Math.Min(least, mean);
            }

            if (least < Transitions.SmallestNormal / Margin)
                continue;
            (gains.Levels[state], evaluation.Bounds[state]) = (-side.Sign() * least * (1 - Margin), infinity);
            evaluation.Policy.CopyState(state, evaluation.Candidate);
        }
    }
}
