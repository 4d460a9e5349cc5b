using RsGame.Games;
using RsGame.Graphs;
using RsGame.PolicyIteration;
using RsGame.Shapley;

namespace RsGame.Multichain;

/// <summary>
/// Seeks better stationary policies for one player of a concurrent game at θ = 0. A discounted policy may play an action rarely
/// although it risks a worse level, since the discount hides that. Without a discount, the opponent waits for it, as in the Big
/// Match. So such actions are forbidden, and the states that are still open are solved again without them.
/// </summary>
internal sealed class ActionPruning(Workspace workspace, LevelEvaluation evaluation, double accuracy)
{
    private const int MostRounds = 8;

    /// <summary>A round ends after this many steps that keep this share of the distance from the levels to the gains.</summary>
    private const int MostIdleSteps = 2;
    private const double NoProgress = 0.9;

    /// <summary>Policies are evaluated from this rate on.</summary>
    private const double LateRate = 2e-6;

    /// <summary>A difference of levels counts from this share of the range of the costs.</summary>
    private const double VisibleShare = 1e-3;

    private readonly Game _game = workspace.Game;
    private readonly Side _side = evaluation.Side;

    // A forbidden action becomes a copy of an allowed one, so that the game and its policies keep their shape.
    private readonly Dictionary<(int State, int Action), int> _substitutes = [];
    private double[] _gains = [];

    /// <param name="isOpen">Whether a state's bounds are still apart.</param>
    public void Run(Predicate<int> isOpen)
    {
        int[] open = Array.FindAll(workspace.AllStates(), isOpen);
        for (int round = 0; round < MostRounds && open.Length > 0 && !workspace.IsInterrupted; round++)
        {
            bool forbade = ForbidRisks(open, Solve(open));
            int[] left = Array.FindAll(open, state => isOpen(state) && (forbade || Shortfall(state) > accuracy / 4));
            if (!forbade && left.Length == open.Length)
                return;
            open = left;
        }
    }

    /// <summary>How much less the player is proved to secure than the pruned game is worth.</summary>
    private double Shortfall(int state) => _side.Sign() * (evaluation.Best.Levels[state] - _gains[state]);

    /// <summary>Solves the pruned game, in which all other states pay their proved levels for ever.</summary>
    private Policy Solve(int[] open)
    {
        using var shapley = new ShapleyOperator(Pruned(), workspace.Shapley.Workers.Count);
        var pruned = new Workspace(shapley, 0, workspace.Monitor) { Progress = workspace.Progress };
        var iteration = new ProximalIteration(pruned, accuracy);
        Partition components = pruned.Graph.StrongComponents.Of(open);
        int[] settled = [.. workspace.AllStates().Except(open)];
        _gains = [.. evaluation.Best.Levels];
        (double rate, double least, int idle) = (ProximalIteration.FirstRate, double.PositiveInfinity, 0);
        for (; rate >= ProximalIteration.SmallestRate && idle < MostIdleSteps; rate /= ProximalIteration.Fall)
        {
            double still = open.Average(state => _gains[state]);
            foreach (int state in settled)
                iteration.Bias[state] += (_gains[state] - still) / rate;
            iteration.Step(components, rate, still);
            iteration.Measure(open);
            foreach (int state in open)
                _gains[state] = iteration.Gains[state].Midpoint;
            if (workspace.IsInterrupted)
                break;
            if (rate > LateRate)
                continue;
            evaluation.TryPolicy(open, Unpruned(shapley.PolicyOf(_side)), iteration.Bias, _gains, rate);
            double shortfall = open.Sum(state => Math.Max(Shortfall(state) - (accuracy / 4), 0));
            (least, idle) = shortfall < NoProgress * least ? (shortfall, 0) : (least, idle + 1);
        }

        return Unpruned(shapley.PolicyOf(_side));
    }

    /// <summary>Forbids the rare actions that lose against a reply which can be repeated. False if there are none.</summary>
    private bool ForbidRisks(int[] open, Policy policy)
    {
        Policy usual = policy.Copy();
        foreach (ref double probability in usual.Probabilities.AsSpan())
            probability = probability < PolicyRounding.Rare ? 0 : probability;
        Restriction restriction = workspace.Fixed.Holding(_side, usual);
        var repeatable = new EndComponents(workspace.Graph, restriction, _side.Opponent());
        repeatable.Of(open, (_, _) => true);

        (double visible, int known) = (VisibleShare * workspace.Shapley.Profile.Costs.Width, _substitutes.Count);
        bool Loses(int state, int action) => Enumerable.Range(0, restriction.ChoiceCount(_side.Opponent(), state))
            .Any(reply => repeatable.Stays(state, reply) && Loss(state, Cell(state, action, reply)) > visible);
        foreach (int state in open.Where(state => Shortfall(state) > visible))
        {
            double[] mixture = [.. policy.Mixture(state)];
            int likeliest = Array.IndexOf(mixture, mixture.Max());
            for (int action = 0; action < mixture.Length; action++)
            {
                bool isRare = mixture[action] is > 0 and < PolicyRounding.Rare && action != likeliest;
                if (_substitutes.ContainsKey((state, action)) || (isRare && Loses(state, action)))
                    _substitutes[(state, action)] = likeliest;
            }
        }

        return _substitutes.Count > known;
    }

    /// <summary>The mean change of the gain in a cell, against the player.</summary>
    private double Loss(int state, int cell)
    {
        Row row = _game.RowOf(state, cell);
        double change = 0;
        for (int k = 0; k < row.Length; k++)
            change += row.Probabilities[k] * (_gains[row.Targets[k]] - _gains[state]);
        return _side.Sign() * change;
    }

    private int Cell(int state, int action, int reply) =>
        _side == Side.Minimizer ? _game.Cell(state, action, reply) : _game.Cell(state, reply, action);

    private Game Pruned()
    {
        (int[] rows, double[] costs) = ([.. _game.CellRow], [.. _game.CellCost]);
        foreach (var ((state, action), substitute) in _substitutes)
        {
            for (int reply = 0; reply < _game.PlayerOn(_side.Opponent()).ActionCount(state); reply++)
            {
                (int cell, int source) = (Cell(state, action, reply), Cell(state, substitute, reply));
                (rows[cell], costs[cell]) = (rows[source], costs[source]);
            }
        }

        return new Game(_game) { CellRow = rows, CellCost = costs };
    }

    private Policy Unpruned(Policy found)
    {
        Policy policy = found.Copy();
        foreach (var ((state, action), substitute) in _substitutes)
        {
            Span<double> mixture = policy.Mixture(state);
            (mixture[substitute], mixture[action]) = (mixture[substitute] + mixture[action], 0);
        }

        return policy;
    }
}
