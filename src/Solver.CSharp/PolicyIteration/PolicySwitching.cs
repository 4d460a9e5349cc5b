using RsGame.Games;

namespace RsGame.PolicyIteration;

/// <summary>
/// Policy iteration changes actions only next to states that have changed already, so on a long chain a gain may travel one state
/// a step. Here a player heads for that gain from all states that are worse off, and each state keeps the better of its two
/// values. That is policy switching (see Chang, arXiv:2112.02177), which cannot make a policy worse.
/// </summary>
internal static class PolicySwitching
{
    /// <summary>In a smaller system even one state a step is quick. So is a larger share of states that change at once.</summary>
    private const int FewestStates = 500, StatesPerChange = 50;

    /// <summary>False, with nothing done, unless few states are changing and the players take turns.</summary>
    /// <param name="workspace">The game.</param>
    /// <param name="system">Its values are those of the policies as they were before the last evaluation.</param>
    /// <param name="residuals">Of that evaluation.</param>
    /// <param name="tolerances">Of the residuals.</param>
    /// <param name="evaluate">Solves the system for the player's new choices. False if it fails.</param>
    public static bool Try(Workspace workspace, DiscountedSystem system, double[] residuals, double[] tolerances, Func<bool> evaluate)
    {
        (int changing, int largest) = (0, 0);
        for (int node = 0; node < system.NodeCount && system.NodeCount >= FewestStates; node++)
        {
            changing += Math.Abs(residuals[node]) > tolerances[node] ? 1 : 0;
            largest = Math.Abs(residuals[node]) > Math.Abs(residuals[largest]) ? node : largest;
        }

        if (changing == 0 || changing > system.NodeCount / StatesPerChange || workspace.IsConcurrent(system.States.Span))
            return false;

        (int[] states, double[] values) = (system.States.ToArray(), system.Save());
        Side side = residuals[largest] < 0 ? Side.Minimizer : Side.Maximizer;
        (double sign, double threshold) = (side.Sign(), values[largest] + (residuals[largest] / 2));
        bool IsBetterOff(int state) => sign * system.Values[state] < sign * threshold;
        int[] worseOff = Array.FindAll(states, state => !IsBetterOff(state));
        workspace.ExitOrder.Head(worseOff, IsBetterOff, side, workspace.Shapley.PolicyOf(side));

        bool isEvaluated = evaluate();
        for (int node = 0; node < states.Length && isEvaluated; node++)
            values[node] = sign * Math.Min(sign * values[node], sign * system.Values[states[node]]);
        system.Restore(values);
        return true;
    }
}
