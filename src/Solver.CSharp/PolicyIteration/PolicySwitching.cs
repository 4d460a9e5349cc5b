using RsGame.Games;

namespace RsGame.PolicyIteration;

/// <summary>
/// Policy iteration changes actions only next to states that have changed already, the <em>front</em>, so on a long chain a gain
/// may travel one state a step. Here the player tries heading for the front from everywhere, and each state keeps the better of
/// its two values. That is policy switching (Chang, arXiv:2112.02177), which cannot make a policy worse.
/// </summary>
internal static class PolicySwitching
{
    /// <summary>In a smaller system even one state a step is quick, and a larger share of changing states is no front.</summary>
    private const int FewestStates = 500, StatesPerChange = 50;

    /// <summary>Does nothing unless few states change, all in one player's favour, and the players take turns.</summary>
    /// <param name="workspace">The game.</param>
    /// <param name="system">Its values are those of the present policies, before the last evaluation improved them.</param>
    /// <param name="changeOf">For a node, the sign of its residual, or 0 if that is within the tolerance.</param>
    /// <param name="evaluate">Solves the system for the player's new choices. False if it fails.</param>
    public static bool Try(Workspace workspace, DiscountedSystem system, Func<int, int> changeOf, Func<bool> evaluate)
    {
        if (system.NodeCount < FewestStates)
            return false;
        int[] states = system.States.ToArray();
        HashSet<int> front = [.. states.Where((_, node) => changeOf(node) != 0).Take((states.Length / StatesPerChange) + 1)];
        if (front.Count == 0 || front.Count > states.Length / StatesPerChange || workspace.IsConcurrent(states))
            return false;

        Side side = Enumerable.Range(0, states.Length).Sum(changeOf) < 0 ? Side.Minimizer : Side.Maximizer;
        int[] behind = Array.FindAll(states, state => !front.Contains(state));
        workspace.ExitOrder.Head(behind, front.Contains, side, workspace.Shapley.PolicyOf(side));

        double[] values = system.Save();
        bool isEvaluated = evaluate();
        for (int node = 0; node < states.Length && isEvaluated; node++)
            values[node] = side.Sign() * Math.Min(side.Sign() * values[node], side.Sign() * system.Values[states[node]]);
        system.Restore(values);
        return true;
    }
}
