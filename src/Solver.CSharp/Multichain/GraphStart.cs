using RsGame.Games;
using RsGame.Graphs;
using RsGame.Numerics;
using RsGame.PolicyIteration;
using RsGame.Search;
using RsGame.Shapley;

namespace RsGame.Multichain;

/// <summary>
/// A first bias for a game in which a few sweeps have left most states with the very same gain. All actions tie there, so
/// policy iteration would start from whichever is listed first, and might learn of the other states one step at a time. Here
/// each player starts by heading for the states that suit it, and the strong components are solved from the last to the first.
/// A discounted game is one implicit step, so if the players take turns it is solved this way with or without ties. So is a
/// decision process on which the search's short steps have failed, since Howard's policy iteration cannot.
/// </summary>
internal static class GraphStart
{
    /// <summary>In a smaller game even one state a sweep is quick.</summary>
    private const int FewestStates = 200;

    /// <summary>For the average, the horizons of the two implicit steps, as multiples of the number of states.</summary>
    private static readonly double[] Horizons = [1e3, 1e6];

    /// <summary>Null for any other game.</summary>
    /// <param name="workspace">The game.</param>
    /// <param name="iterate">The search so far.</param>
    /// <param name="afterFailure">Whether a step of it has failed.</param>
    public static double[]? Bias(Workspace workspace, BiasIterate iterate, bool afterFailure)
    {
        bool isMostlyConcurrent = workspace.Shapley is { Mode: StageMode.Free, Profile.HasTurns: false };
        if (workspace.Game.StateCount < FewestStates || (afterFailure ? !IsLinearDecisionProcess(workspace) : isMostlyConcurrent))
            return null;
        (double accuracy, double decay, workspace.Progress) = (iterate.Accuracy, iterate.Decay, iterate.BestValue);
        int[] states = workspace.AllStates();
        double[] gains = Array.ConvertAll(states, iterate.ResidualOf);
        double common = Majority(gains, accuracy);
        int[] tied = Array.FindAll(states, state => Math.Abs(gains[state] - common) <= accuracy);
        bool isFlat = !afterFailure && 2 * tied.Length >= states.Length && !workspace.IsConcurrent(tied);
        bool takesQuickTurns = workspace.Shapley is { Means: not null, Profile.IsConcurrent: false };
        if (!isFlat && !afterFailure && !(decay > 0 && takesQuickTurns))
            return null;

        if (isFlat)
            HeadForBetterGains(workspace, tied, state => gains[state] - common);
        var iteration = new ProximalIteration(workspace, accuracy);
        Partition components = workspace.Graph.StrongComponents.Of(states);
        Hold first = Hold.Everybody;
        foreach (double rate in decay > 0 ? [decay] : Array.ConvertAll(Horizons, horizon => 1 / (horizon * states.Length)))
        {
            iteration.Step(components, rate, still: common, first);
            iteration.Measure(states);
            Vectors.Shift(iteration.Bias, -Vectors.Range(iteration.Bias).Midpoint);
            (common, first) = (Bounds.Hull(iteration.Gains).Midpoint, Hold.Nobody);
        }

        return iteration.Bias;
    }

    /// <summary>Whether one player alone has choices, and the risk plays no part.</summary>
    private static bool IsLinearDecisionProcess(Workspace workspace) =>
        (workspace.Risk == 0 || workspace.Shapley.Profile.LongestRow == 1)
        && Math.Min(workspace.Game.Minimizer.Actions.Length, workspace.Game.Maximizer.Actions.Length)
            == workspace.Game.StateCount;

    /// <summary>The value that most entries have, if there is one, by the vote of Boyer and Moore.</summary>
    private static double Majority(double[] values, double tolerance)
    {
        (double leader, int lead) = (0, 0);
        foreach (double value in values)
            (leader, lead) = lead == 0 ? (value, 1) : (leader, lead + (Math.Abs(value - leader) <= tolerance ? 1 : -1));
        return leader;
    }

    private static void HeadForBetterGains(Workspace workspace, int[] tied, Func<int, double> excess)
    {
        foreach (Side side in Sides.Both)
            workspace.ExitOrder.Head(tied, exit => side.Sign() * excess(exit) < 0, side, workspace.Shapley.PolicyOf(side));
    }
}
