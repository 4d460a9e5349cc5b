using RsGame.Games;

namespace RsGame.PolicyIteration;

/// <summary>
/// Policy iteration changes actions only next to states that have changed already, so on a long chain a gain may travel one state
/// a step. Here a player heads for that gain from all states that are worse off, and each state keeps the better of its two
/// values. That is policy switching (see Chang, arXiv:2112.02177), which cannot make a policy worse.
/// </summary>
/// <param name="workspace">The game.</param>
/// <param name="system">Its values are those of the policies as they were before its last evaluation.</param>
/// <param name="side">The player whose policy is being improved.</param>
internal sealed class PolicySwitching(Workspace workspace, DiscountedSystem system, Side side)
{
    /// <summary>Few states change if at most one in so many does.</summary>
    public const int StatesPerChange = 50;

    /// <summary>In a smaller system even one state a step is quick.</summary>
    private const int FewestStates = 500;

    private readonly double _sign = side.Sign();

    /// <summary>False, with nothing done, unless the player gains in just a few states and the players take turns.</summary>
    /// <param name="residuals">Of the last evaluation.</param>
    /// <param name="tolerances">Of those.</param>
    /// <param name="evaluate">Solves the system for the player's new choices. False if it fails.</param>
    public bool Try(double[] residuals, double[] tolerances, Func<bool> evaluate)
    {
        if (system.NodeCount < FewestStates || LargestOfFewGains(residuals, tolerances) is not { } front)
            return false;
        (int[] states, double[] values) = (system.States.ToArray(), system.Save());
        double threshold = values[front] + (residuals[front] / 2);
        bool IsBetterOff(int state) => _sign * system.Values[state] < _sign * threshold;
        int[] worseOff = Array.FindAll(states, state => !IsBetterOff(state));
        workspace.ExitOrder.Head(worseOff, IsBetterOff, side, workspace.Shapley.PolicyOf(side));

        bool isEvaluated = evaluate();
        for (int node = 0; node < states.Length && isEvaluated; node++)
            values[node] = _sign * Math.Min(_sign * values[node], _sign * system.Values[states[node]]);
        system.Restore(values);
        return true;
    }

    private int? LargestOfFewGains(double[] residuals, double[] tolerances)
    {
        (int gaining, int largest) = (0, 0);
        for (int node = 0; node < system.NodeCount; node++)
        {
            gaining += _sign * residuals[node] < -tolerances[node] ? 1 : 0;
            largest = _sign * residuals[node] < _sign * residuals[largest] ? node : largest;
        }

        bool areFew = gaining > 0 && gaining <= system.NodeCount / StatesPerChange;
        return areFew && !workspace.IsConcurrent(system.States.Span) ? largest : null;
    }
}
