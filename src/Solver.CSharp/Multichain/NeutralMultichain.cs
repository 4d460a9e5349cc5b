using RsGame.Games;
using RsGame.Graphs;
using RsGame.Numerics;
using RsGame.PolicyIteration;
using RsGame.Shapley;
using RsGame.Solutions;

namespace RsGame.Multichain;

/// <summary>
/// The long-run average from each state at θ = 0. Implicit steps supply the policies. With one held, the opponent faces a
/// multichain decision process (Puterman 1994, chapter 9): each maximal end component has one gain, and a state's level is the
/// total of a game without costs in which staying in an end component pays that gain.
/// </summary>
internal sealed class NeutralMultichain(Workspace workspace, double accuracy)
{
    /// <summary>Policies are evaluated once a step changes no gain by more than this many times the accuracy...</summary>
    private const double SettledGains = 1e3;

    /// <summary>...and after every step from this rate on.</summary>
    private const double LateRate = 1e-5;

    /// <summary>
    /// A concurrent game may never close. It is given up after this many steps that keep this share of its gaps.
    /// </summary>
    private const int MostIdleSteps = 3;
    private const double NoProgress = 0.9;

    /// <summary>The tolls to try in turn, as shares of the accuracy.</summary>
    private static readonly double[] Tolls = [1e-5, LevelEvaluation.LeastToll];

    private readonly ProximalIteration _iteration = new(workspace, accuracy);
    private readonly int[] _states = workspace.AllStates();

    public (LevelCertificate Lower, LevelCertificate Upper) Solve()
    {
        var (game, minimizer, maximizer) = workspace.Fixed;
        using var costless =
            new ShapleyOperator(OutcomeCosts.Removed(game), workspace.Shapley.Workers.Count, minimizer, maximizer);
        var levelSpace = new Workspace(costless, 0, workspace.Monitor) { Graph = workspace.Graph, Progress = workspace.Progress };
        var lower = new LevelEvaluation(workspace, levelSpace, Side.Maximizer, accuracy);
        var upper = new LevelEvaluation(workspace, levelSpace, Side.Minimizer, accuracy);
        Partition components = workspace.Graph.StrongComponents.Of(_states);
        double[] gains = new double[_states.Length];
        (double range, bool isConcurrent) = (workspace.Shapley.Profile.Costs.Width, workspace.IsConcurrent(_states));
        (double rate, double leastGaps, int idle) = (ProximalIteration.FirstRate, double.PositiveInfinity, 0);
        for (; rate >= ProximalIteration.SmallestRate && idle < MostIdleSteps; rate /= ProximalIteration.Fall)
        {
            _iteration.Step(components, rate, still: Vectors.Range(gains).Midpoint);
            _iteration.Measure(_states);
            double change = 0;
            foreach (int state in _states)
            {
                change = Math.Max(change, Math.Abs(_iteration.Gains[state].Midpoint - gains[state]));
                gains[state] = _iteration.Gains[state].Midpoint;
            }

            bool isSettled = change <= SettledGains * accuracy || rate <= LateRate;
            if (workspace.IsInterrupted || (isSettled && TryClose(lower, upper, gains, rate)))
                break;

            // Gains that still move may belong to a game that is only slow.
            double gaps = upper.Best.Levels.Zip(lower.Best.Levels, (high, low) => high - low).Sum();
            bool isIdle = rate <= LateRate && gaps > NoProgress * leastGaps && change <= Math.Sqrt(accuracy * range);
            (leastGaps, idle) = (Math.Min(leastGaps, gaps), isIdle && isConcurrent ? idle + 1 : 0);
        }

        if (isConcurrent && MultichainSolver.WidestGap(lower.Best, upper.Best) > accuracy)
            SearchFurther(lower, upper, gains);
        return (lower.Best, upper.Best);
    }

    private void SearchFurther(LevelEvaluation lower, LevelEvaluation upper, double[] gains)
    {
        bool IsOpen(int state) => upper.Best.Levels[state] - lower.Best.Levels[state] > accuracy;
        new ActionPruning(workspace, lower, accuracy).Run(IsOpen);
        new ActionPruning(workspace, upper, accuracy).Run(IsOpen);

        Partition open = workspace.Graph.StrongComponents.Of(Array.FindAll(_states, IsOpen));
        var search = new LocalSearch(
            lower.Resume(),
            upper.Resume(),
            (player, states) => (player.Side == Side.Maximizer ? lower : upper).TryCandidate(states, gains));
        for (int part = 0; part < open.Count; part++)
            search.Narrow(open[part].ToArray(), new Accuracy(accuracy));
    }

    private bool TryClose(LevelEvaluation lower, LevelEvaluation upper, double[] gains, double rate)
    {
        foreach (double toll in Tolls.Take(rate <= LateRate ? Tolls.Length : 1))
        {
            lower.Improve(_iteration.Bias, gains, rate, toll);
            upper.Improve(_iteration.Bias, gains, rate, toll);
            if (MultichainSolver.WidestGap(lower.Best, upper.Best) <= accuracy)
                return true;
        }

        return false;
    }
}
