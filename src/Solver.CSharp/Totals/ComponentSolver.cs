using RsGame.Games;
using RsGame.Numerics;
using RsGame.PolicyIteration;
using RsGame.Solutions;

namespace RsGame.Totals;

/// <summary>
/// Bounds the total on one strong component, once all that it can reach is bounded. <see cref="OptimisticIteration"/> comes
/// first, and replaces the first round if it comes near. Each round solves a slightly discounted game for an estimate and for
/// policies, and evaluates those policies exactly. The discount, the toll and the tolerance fall together from round to round,
/// until the bounds meet or rounding prevails.
/// </summary>
internal sealed class ComponentSolver(
    Workspace workspace, TotalProblem problem, PolicyEvaluation lower, PolicyEvaluation upper, double[] estimates)
{
    /// <summary>
    /// The first toll, as a share of the gap allowed. It suffices where play leaves within about a thousand steps.
    /// </summary>
    private const double FirstToll = 1e-4;

    /// <summary>The least and the most by which the toll falls from one round to the next.</summary>
    private const double LeastFall = 30, MostFall = 1e3;

    /// <summary>Enough for the toll to fall from its first size to the rounding error of the rarest move.</summary>
    private const int MostRounds = 5;

    /// <summary>The range of discount rates that is searched for the probabilities that a concurrent game needs.</summary>
    private const double FirstRate = 1e-6, LastRate = 1e-17, RateFall = 10;

    /// <summary>The range of shares by which the last attempts fall short of the outer bounds.</summary>
    private const double FirstShortfall = 0.3, LastShortfall = 1e-10, ShortfallFall = 2;

    /// <summary>Up to this size, a value is found as accurately from 0 as from a first guess.</summary>
    private const double SmallValue = 16;

    /// <summary>The first round's policies are all but optimal. Proving how nearly is worth it only where it is cheap.</summary>
    private const int LargestToRefineForAverage = 1000;

    private readonly TotalEstimate _estimate =
        new(workspace, problem, estimates, state => new(lower.Bounds[state], upper.Bounds[state]));

    private readonly OptimisticIteration? _optimistic = OptimisticIteration.For(lower, upper, problem.Rest);

    public Workspace Workspace => workspace;

    public bool MetCancellingCosts => lower.MetCancellingCosts || upper.MetCancellingCosts;

    public Bounds this[int state] => new(lower.Bounds[state], upper.Bounds[state]);

    private LocalSearch LastResort => field ??= new(
        lower, upper, (player, states) => player.Evaluate(states, _estimate.Values, tolerance: default, tollsMovesOnly: true));

    /// <summary>A solver for another thread, to work on components that neither reach nor are reached by this one's.</summary>
    public ComponentSolver Fork()
    {
        Workspace other = workspace.Fork();
        (PolicyEvaluation otherLower, PolicyEvaluation otherUpper) = (lower, upper);
        workspace.Shapley.Workers.Both(
            workspace.Game.CellCount, () => otherLower = lower.Fork(other), () => otherUpper = upper.Fork(other));
        return new(other, problem, otherLower, otherUpper, _estimate.Values);
    }

    /// <summary>A state that does not lead back to itself takes one step of backward induction for each bound.</summary>
    public void SolveAlone(int state, Accuracy accuracy)
    {
        double slack = accuracy.IsRelative ? 0 : FirstToll * accuracy.Epsilon;
        double value = Induce(upper, state, origin: 0, slack);
        if (Math.Abs(value) > SmallValue && double.IsFinite(value))
            value = Induce(upper, state, value, slack);
        Induce(lower, state, double.IsFinite(value) ? value : 0, slack);
        UpdateEstimate(state);
    }

    /// <summary>False if some state is left without a finite bound, which may mean that its total is infinite.</summary>
    /// <param name="component">The states, which are reordered.</param>
    /// <param name="accuracy">How much wider the bounds may be here than at the exits.</param>
    /// <param name="widestExit">The gap at the exits that is granted.</param>
    /// <param name="stopsIfUnbounded">Whether to return after the first round in that case.</param>
    public bool Solve(Memory<int> component, Accuracy accuracy, double widestExit, bool stopsIfUnbounded)
    {
        var goal = accuracy with { Epsilon = accuracy.Epsilon + widestExit };
        Tolerance tolerance = accuracy.IsRelative ? new(0, FirstToll * accuracy.Epsilon) : new(FirstToll * accuracy.Epsilon);
        double gap = _optimistic?.TryBound(component, tolerance) == true ? Gap(component.Span, goal) : double.PositiveInfinity;
        bool isNear = gap <= MostFall * goal.Epsilon;
        if (isNear)
            UpdateEstimates(component.Span);
        if (gap <= goal.Epsilon)
            return true;

        bool isDone = (!isNear && TryFirstRound(component, tolerance, goal, stopsIfUnbounded))
            || ((stopsIfUnbounded || problem.IsForAverage) && !IsBounded(component.Span))
            || (problem.IsForAverage && component.Length > LargestToRefineForAverage);
        for (int round = 2; round <= MostRounds && !isDone; round++)
        {
            tolerance = tolerance.Times(1 / Math.Clamp(10 * Gap(component.Span, goal) / goal.Epsilon, LeastFall, MostFall));
            double rate = _estimate.Rate(component.Span, tolerance);
            _estimate.Refine(component, rate, tolerance);
            isDone = Certify(component, rate, tolerance, goal, tollsMovesOnly: round > 2);
        }

        bool isConcurrent = !isDone && workspace.IsConcurrent(component.Span);
        if (isConcurrent && !TrySearchRates(component, goal) && IsBounded(component.Span))
            ApproachFromInside(component, goal);
        UpdateEstimates(component.Span);
        if (isConcurrent || (!isDone && MetCancellingCosts))
        {
            LastResort.Narrow(component.ToArray(), goal);
            UpdateEstimates(component.Span);
        }

        return IsBounded(component.Span);
    }

    /// <summary>Moves a state's estimate within its bounds.</summary>
    public void UpdateEstimate(int state) => _estimate.Values[state] = this[state] is var bounds && double.IsFinite(bounds.Width)
        ? bounds.Midpoint
        : Math.Clamp(_estimate.Values[state], bounds.Lower, bounds.Upper);

    private void UpdateEstimates(ReadOnlySpan<int> states)
    {
        foreach (int state in states)
            UpdateEstimate(state);
    }

    /// <summary>Like <see cref="Certify"/>. The work must also stop if it has given up on totals that look infinite.</summary>
    private bool TryFirstRound(Memory<int> component, Tolerance tolerance, Accuracy goal, bool mayGiveUp)
    {
        foreach (int state in component.Span)
            _estimate.Values[state] = Math.Clamp(problem.Rest, lower.Bounds[state], upper.Bounds[state]);
        return !_estimate.TryStart(component, tolerance, isSlow: _optimistic?.WasSlow == true, mayGiveUp)
            || Certify(component, _estimate.Rate(component.Span, tolerance), tolerance, goal, tollsMovesOnly: false);
    }

    /// <summary>
    /// The discount sets the small probabilities by which a player makes play move on. Large ones cost accuracy, and small ones
    /// make play last so long that even the least toll adds up. So each rate is tried, with the least toll.
    /// </summary>
    private bool TrySearchRates(Memory<int> component, Accuracy goal)
    {
        for (double rate = FirstRate; rate >= LastRate; rate /= RateFall)
        {
            var tolerance = new Tolerance(goal.IsRelative ? 0 : ExpLog.Roundoff * _estimate.Size(component.Span));
            _estimate.Refine(component, rate, tolerance);
            if (Certify(component, rate, tolerance, goal, tollsMovesOnly: true))
                return true;

            // An optimal mixture may leave the opponent a cycle of mean cost exactly 0. A surcharge on costs steers clear of it.
            foreach (PolicyEvaluation evaluation in problem.Targets is null ? (PolicyEvaluation[])[lower, upper] : [])
            {
                _estimate.Refine(component, rate, tolerance, surchargeAgainst: evaluation.Side);
                foreach (int _ in Candidates(evaluation, component, rate))
                    evaluation.Evaluate(component, _estimate.Values, tolerance, tollsMovesOnly: true);
            }

            if (Gap(component.Span, goal) <= goal.Epsilon)
                return true;
        }

        return false;
    }

    private void ApproachFromInside(Memory<int> component, Accuracy goal)
    {
        for (double share = FirstShortfall; share >= LastShortfall; share /= ShortfallFall)
        {
            _estimate.AimShort(component.Span, share);
            if (Certify(component, rate: share * share, default, goal, tollsMovesOnly: true))
                return;
        }
    }

    /// <summary>Evaluates both players' candidates, a pair at a time. True once the goal is met, or the work must stop.</summary>
    private bool Certify(Memory<int> component, double rate, Tolerance tolerance, Accuracy goal, bool tollsMovesOnly)
    {
        using IEnumerator<int> forLower = Candidates(lower, component, rate).GetEnumerator();
        using IEnumerator<int> forUpper = Candidates(upper, component, rate).GetEnumerator();
        for (bool more = true; more;)
        {
            more = false;
            workspace.ForBothSides(component.Length, side =>
            {
                var (candidates, evaluation) = side == Side.Minimizer ? (forUpper, upper) : (forLower, lower);
                if (!candidates.MoveNext())
                    return;
                evaluation.Evaluate(component, _estimate.Values, tolerance, tollsMovesOnly);
                more = true;
            });
            if (Gap(component.Span, goal) <= goal.Epsilon || workspace.IsInterrupted)
                return true;
        }

        return false;
    }

    private IEnumerable<int> Candidates(PolicyEvaluation evaluation, Memory<int> component, double rate) =>
        PolicyRounding.Candidates(
            evaluation,
            workspace.Shapley.PolicyOf(evaluation.Side),
            component,
            rate,
            mayStay: state => evaluation.Side.Sign() * (_estimate.Values[state] - problem.Endless) >= 0);

    private double Induce(PolicyEvaluation evaluation, int state, double origin, double slack)
    {
        double previous = evaluation.Bounds[state];
        evaluation.Bounds[state] = origin;
        double gain = workspace.Resolve(state, evaluation.Bounds, tolerance: 0, slack).Of(evaluation.Side);
        evaluation.Offer(state, previous, origin, gain, workspace.Shapley.PolicyOf(evaluation.Side));
        return evaluation.Bounds[state];
    }

    private double Gap(ReadOnlySpan<int> states, Accuracy accuracy)
    {
        double gap = 0;
        foreach (int state in states)
            gap = Math.Max(gap, accuracy.Gap(this[state]));
        return gap;
    }

    private bool IsBounded(ReadOnlySpan<int> states) => double.IsFinite(Gap(states, new Accuracy(0)));
}
