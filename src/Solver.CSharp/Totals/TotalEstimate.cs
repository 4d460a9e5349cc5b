using RsGame.Games;
using RsGame.PolicyIteration;

namespace RsGame.Totals;

/// <summary>
/// Estimates totals by those of a game that stops at a small rate. The undiscounted equations have many solutions wherever play
/// can stand still, and stopping picks out the true one. The policies of each solve are left in the operator.
/// </summary>
internal sealed class TotalEstimate(Workspace workspace, TotalProblem problem, double[] values, Func<int, Bounds> proved)
{
    /// <summary>Stopping takes this many tolerances from the largest value, so that standing still is seen to be worse.</summary>
    private const double VisibleLoss = 8;

    private const double LargestRate = 1e-8, SmallestRate = 1e-18;

    /// <summary>The rate from which a solve that has failed is approached again, and the factor between its stages.</summary>
    private const double EasyRate = 0.1, RateFall = 10;

    /// <summary>A total that still grows with the length of play below this rate looks infinite.</summary>
    private const double LongRunRate = 3e-4;

    /// <summary>A smaller component is quick to solve by any method.</summary>
    private const int LargeComponent = 100;

    /// <summary>Below this share of the largest value, standing still loses too little to matter.</summary>
    private const double SmallValue = 1e-6;

    /// <summary>A component smaller than this is crossed in a few sweeps in any order.</summary>
    private const int SmallestToSort = 16;

    public double[] Values => values;

    /// <summary>The largest distance from what standing still is worth.</summary>
    public double Size(ReadOnlySpan<int> states)
    {
        double size = 0;
        foreach (int state in states)
            size = Math.Max(size, Math.Abs(Values[state] - problem.Rest));
        return size;
    }

    /// <summary>The least rate whose effect can be seen at this tolerance.</summary>
    public double Rate(ReadOnlySpan<int> states, Tolerance tolerance)
    {
        double share = tolerance.Relative + (tolerance.Absolute > 0 ? tolerance.Absolute / Size(states) : 0);
        return Math.Clamp(VisibleLoss * share, SmallestRate, LargestRate);
    }

    /// <summary>
    /// The first solve, from what standing still is worth. Value iteration from there needs no discount to find the true
    /// solution, at least where all values have one sign.
    /// </summary>
    /// <param name="component">The states, which are reordered.</param>
    /// <param name="tolerance">Of the residuals.</param>
    /// <param name="isSlow">Whether value iteration is known to be slow here, and so is of use only as a start.</param>
    /// <param name="mayGiveUp">Whether to give up, with false, on totals that look infinite.</param>
    public bool TryStart(Memory<int> component, Tolerance tolerance, bool isSlow, bool mayGiveUp)
    {
        bool isSorted = component.Length >= SmallestToSort || problem.EndlessIsInfinite;
        if (isSorted)
            Sort(component);

        // A few sweeps over running costs favour whatever is cheap for a while, and such a policy may never end.
        bool keepsPolicy = isSorted && problem.Targets is null;
        if (!(isSlow && keepsPolicy))
        {
            DiscountedSystem system = System(component, SmallestRate, tolerance);
            double[]? ending = keepsPolicy ? system.SaveChoices() : null;
            if (workspace.Solver.TryValueIteration(system))
                return true;
            if (ending is not null)
                system.RestoreChoices(ending);
        }

        // At θ = 0 the last stages are quick even if the totals are infinite, and the long-run averages may be slow.
        mayGiveUp &= workspace.Risk != 0;
        Hold first = keepsPolicy ? Hold.Everybody : Hold.Nobody;
        return TrySolve(System(component, Rate(component.Span, tolerance), tolerance), first, mayGiveUp);
    }

    /// <summary>Solves again from the present values.</summary>
    /// <param name="component">The states.</param>
    /// <param name="rate">The rate of stopping.</param>
    /// <param name="tolerance">Of the residuals.</param>
    /// <param name="surchargeAgainst">
    /// If given, each cell with a cost is made worse for this player than stopping helps it.
    /// </param>
    public void Refine(Memory<int> component, double rate, Tolerance tolerance, Side? surchargeAgainst = null)
    {
        double size = Size(component.Span), surcharge = (surchargeAgainst?.Sign() ?? 0) * VisibleLoss * rate * size;

        // Newton's method can overshoot into standing still, and only the stopping shows that. It must show in small values too.
        if (tolerance.Absolute > 0 && !problem.EndlessIsInfinite)
            tolerance = new(SmallValue * tolerance.Absolute, Math.Min(rate / VisibleLoss, tolerance.Absolute / size));
        TrySolve(System(component, rate, tolerance, surcharge), Hold.Nobody, mayGiveUp: false);
    }

    /// <summary>
    /// Solves each stage game at values a share short of the outer bounds. Just beyond the true values standing still ties with
    /// the best actions, which misleads policy iteration. Just short of them it is plainly worse.
    /// </summary>
    public void AimShort(ReadOnlySpan<int> component, double share)
    {
        foreach (int state in component)
        {
            var (lower, upper) = proved(state);
            double outer = upper - problem.Rest >= problem.Rest - lower ? upper : lower;
            if (double.IsFinite(outer))
                Values[state] = problem.Rest + ((1 - share) * (outer - problem.Rest));
        }

        foreach (int state in component)
            workspace.Resolve(state, Values, tolerance: 0);
        workspace.CountUpdates(component.Length);
    }

    /// <summary>False only if it gave up.</summary>
    private bool TrySolve(DiscountedSystem system, Hold first, bool mayGiveUp)
    {
        // At a tiny rate, a policy under which play hardly ends takes very long to evaluate. The stages avoid such policies,
        // unless endless play is infinite: they would take a costless cycle for the cheapest way.
        bool prefersStages = system.NodeCount >= LargeComponent && !problem.EndlessIsInfinite;
        if (workspace.Solver.TryPolicyIteration(system, first, onlyNewton: prefersStages))
            return true;
        foreach (int state in system.States.Span)
            Values[state] = problem.Rest;
        for (double rate = EasyRate; rate > system.Shift; rate /= RateFall)
        {
            var tolerance = new Tolerance(0, rate / (RateFall * RateFall));
            var easier = new DiscountedSystem(workspace, Values, system.States, rate, tolerance) { Rest = system.Rest };
            double before = Size(system.States.Span);
            workspace.Solver.TryPolicyIteration(easier);
            if (mayGiveUp && prefersStages && rate < LongRunRate && Size(system.States.Span) > before * RateFall / 2)
                return false;
        }

        workspace.Solver.TryPolicyIteration(system);
        return true;
    }

    /// <summary>Where endless play is infinite, a toll on each step takes the place of stopping.</summary>
    private DiscountedSystem System(Memory<int> component, double rate, Tolerance tolerance, double surcharge = 0)
    {
        if (!problem.EndlessIsInfinite)
        {
            return new(workspace, Values, component, rate, tolerance)
            {
                Rest = problem.Rest,
                Surcharge = surcharge,
                Range = Range,
            };
        }

        double size = Size(component.Span), toll = Math.Max(VisibleLoss * tolerance.At(size), rate * size);
        return new(workspace, Values, component, SmallestRate, tolerance) { StepCost = toll, Range = Range };
    }

    /// <summary>Stopping moves a value towards what standing still is worth, and a wide margin covers all else.</summary>
    private Bounds Range(int state)
    {
        var (lower, upper) = Bounds.Hull([proved(state), new Bounds(problem.Rest, problem.Rest)]);
        return new Bounds(lower - Math.Abs(lower) - 1, upper + Math.Abs(upper) + 1);
    }

    /// <summary>The player who would have play go on, if the signs of the costs show one and the other has any choice.</summary>
    private Side? Resister()
    {
        Bounds costs = workspace.Shapley.Profile.Costs;
        Side side = problem.Targets is not null ? problem.Reacher.Opponent()
            : costs.Upper > Tolerance.Floor ? Side.Maximizer
            : Side.Minimizer;
        bool hasOneSign = costs.Lower >= -Tolerance.Floor || costs.Upper <= Tolerance.Floor;
        return hasOneSign && workspace.Game.PlayerOn(side.Opponent()).Actions.Length > workspace.Game.StateCount ? side : null;
    }

    private void Sort(Memory<int> component) => workspace.ExitOrder.Sort(
        component,
        exit => double.IsFinite(Values[exit]) && (problem.Targets is null || Values[exit] != problem.Rest),
        Resister(),
        workspace.Shapley.Minimizer,
        workspace.Shapley.Maximizer);
}
