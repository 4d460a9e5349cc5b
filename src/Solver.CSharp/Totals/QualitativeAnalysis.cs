using RsGame.Games;
using RsGame.Graphs;
using RsGame.PolicyIteration;

namespace RsGame.Totals;

/// <summary>The bounds on a total that follow from the graph and the signs of the costs, without arithmetic.</summary>
internal static class QualitativeAnalysis
{
    /// <summary>
    /// Nearly every game needs two or three rounds. One that needs more is left to the numbers, so that this stays linear.
    /// </summary>
    private const int MostRounds = 30;

    /// <summary>Fills in one player's bounds, and the policy that proves them.</summary>
    public static void Bound(PolicyEvaluation evaluation, TotalProblem problem)
    {
        (Workspace workspace, Side side) = (evaluation.Workspace, evaluation.Side);
        bool isReacher = problem.Targets is not null && side == problem.Reacher;
        double unknown = problem.Targets is null ? side.Sign() * double.PositiveInfinity
            : isReacher ? problem.Rest
            : 1 - problem.Rest;
        for (int state = 0; state < evaluation.Bounds.Length; state++)
            evaluation.Bounds[state] = workspace.Game.HasEnded(state) ? problem.Terminal(state) : unknown;

        if (isReacher)
            ReachAlmostSurely(evaluation, problem.Targets!, 1 - problem.Rest, isForbidden: null);
        else if (problem.EndlessIsInfinite && side == Side.Minimizer)
            ReachAlmostSurely(evaluation, Ended(workspace.Game), 0, cell => !workspace.Costs.IsCostless(cell));
        else
            AvoidLosses(evaluation, problem);
    }

    public static bool[] Ended(Game game) => game.Ended ?? new bool[game.StateCount];

    /// <summary>The states from which a player cannot be sure never to meet one of the targets.</summary>
    private static PositiveAttractor Meeting(Workspace workspace, Side side, bool[] targets)
    {
        var meeting = new PositiveAttractor(workspace.Graph, workspace.Fixed, side);
        for (int state = 0; state < targets.Length; state++)
        {
            if (targets[state])
                meeting.Add(state);
        }

        meeting.PropagateInAnyOrder();
        return meeting;
    }

    private static void AvoidLosses(PolicyEvaluation evaluation, TotalProblem problem)
    {
        PositiveAttractor losses = problem.Targets is { } targets
            ? Meeting(evaluation.Workspace, evaluation.Side, targets)
            : evaluation.Workspace.Losses(evaluation.Side);
        for (int state = 0; state < evaluation.Bounds.Length; state++)
        {
            if (losses.Contains(state))
                continue;
            evaluation.Bounds[state] = problem.Rest;
            losses.Avoid(state, evaluation.Policy);
        }
    }

    private static void ReachAlmostSurely(PolicyEvaluation evaluation, bool[] targets, double value, Predicate<int>? isForbidden)
    {
        Workspace workspace = evaluation.Workspace;
        var reach = new AlmostSureReach(workspace.Graph, workspace.Fixed, evaluation.Side, targets, isForbidden);
        for (int round = 1; reach.Round().Count > 0; round++)
        {
            if (round == MostRounds || workspace.IsInterrupted)
                return;
        }

        for (int state = 0; state < targets.Length; state++)
        {
            if (reach.Lost.Contains(state))
                continue;
            evaluation.Bounds[state] = value;
            reach.Win(state, evaluation.Policy);
        }
    }
}
