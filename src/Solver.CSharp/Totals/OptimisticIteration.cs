using RsGame.Games;
using RsGame.Graphs;
using RsGame.Numerics;
using RsGame.PolicyIteration;
using RsGame.Shapley;

namespace RsGame.Totals;

/// <summary>
/// The quick way to bound a turn-based component at θ = 0, after the optimistic value iteration of Hartmanns and Kaminski
/// (2020): guess both bounds by value iteration, and check the guesses. Each guess pays a toll on every step, so once it has
/// settled it meets Everett's inequality strictly. Where a player can gather tolls for ever, one guess does not settle. That
/// bound is then left to a <see cref="PolicyEvaluation"/> of the policy that the other guess suggests.
/// </summary>
internal sealed class OptimisticIteration
{
    /// <summary>Roughly what policy iteration and the two evaluations of its policies cost, in sweeps of the copy.</summary>
    private const int SweepsWorth = 400;

    /// <summary>A change of more tolerances than this is not the gathering of tolls.</summary>
    private const double FarOff = 1e6;

    private const int SampledStates = 31, SampledMoves = 64;

    private readonly Workspace _workspace;
    private readonly PolicyEvaluation _lower, _upper;
    private readonly double _rest;
    private readonly SweepBudget _budget;
    private readonly ComponentCopy _copy;
    private double[] _previous = [];

    private OptimisticIteration(PolicyEvaluation lower, PolicyEvaluation upper, double rest)
    {
        (_workspace, _lower, _upper, _rest) = (lower.Workspace, lower, upper, rest);
        _budget = new SweepBudget(_workspace, areDear: false);
        _copy = new ComponentCopy(_workspace.Game, lower.Bounds, upper.Bounds);
    }

    /// <summary>Null for a problem that it does not suit.</summary>
    /// <param name="lower">Holds the maximizer's bounds and policy.</param>
    /// <param name="upper">Holds the minimizer's.</param>
    /// <param name="rest">The value to start from.</param>
    public static OptimisticIteration? For(PolicyEvaluation lower, PolicyEvaluation upper, double rest) =>
        lower.Workspace is { Risk: 0, Shapley: { Means: not null, Mode: StageMode.Free } } ? new(lower, upper, rest) : null;

    /// <summary>Whether the last component was given up far from its values, so that other sweeps would fail on it too.</summary>
    public bool WasSlow { get; private set; }

    /// <summary>True if a guess was proved. Whatever is proved improves the bounds and the policies.</summary>
    public bool TryBound(ReadOnlyMemory<int> component, Tolerance tolerance)
    {
        WasSlow = false;
        if (!_budget.Allows(component.Length) || IsLargeWalk(component.Span) || _workspace.IsConcurrent(component.Span))
            return false;

        _copy.Load(component.Span, _rest);
        var (hasLower, hasUpper) = Settle(component.Length, tolerance);
        (hasLower, hasUpper) = (hasLower && TryProve(_lower, component.Span), hasUpper && TryProve(_upper, component.Span));
        _copy.Clear();
        if (hasLower != hasUpper)
            EvaluateReply(hasLower ? _upper : _lower, hasLower ? _lower.Bounds : _upper.Bounds, component, tolerance);
        return hasLower || hasUpper;
    }

    /// <summary>Sweeps the copy, and says which guesses have settled.</summary>
    private (bool Lower, bool Upper) Settle(int states, Tolerance tolerance)
    {
        // The toll must also cover the rounding errors of the iteration and of the check.
        tolerance = tolerance with { Relative = tolerance.Relative + (2 * _workspace.Shapley.Profile.ErrorOfMean) };
        (int sweeps, int lastSweep, double lower, double upper) = (0, int.MaxValue, FarOff, FarOff);
        double Sweep()
        {
            (sweeps, (lower, upper)) = (sweeps + 1, _copy.Sweep(tolerance));

            // Once one guess has settled, the other gets half as long again.
            lastSweep = Math.Min(lower, upper) > 1 ? int.MaxValue : Math.Min(lastSweep, sweeps + (sweeps / 2) + 2);
            return sweeps == lastSweep ? 0 : Math.Max(lower, upper);
        }

        _budget.TryConverge(SweepsWorth, Sweep, confirm: () => true);
        WasSlow = Math.Max(lower, upper) is > FarOff and < double.PositiveInfinity;
        _workspace.CountUpdates((long)sweeps * states);
        return (lower <= 1, upper <= 1);
    }

    /// <summary>Evaluates the policy that is best under the opponent's proved bounds.</summary>
    private void EvaluateReply(PolicyEvaluation evaluation, double[] values, ReadOnlyMemory<int> component, Tolerance tolerance)
    {
        foreach (int state in component.Span)
        {
            _workspace.Resolve(state, values, tolerance: 0);
            evaluation.Candidate.CopyState(state, _workspace.Shapley.PolicyOf(evaluation.Side));
        }

        evaluation.Evaluate(component, values, tolerance);
    }

    /// <summary>
    /// Whether it is large, and most states of a sample have a move that the next can undo, as on a grid. No order of the sweeps
    /// then follows the moves, and the copy would be made in vain.
    /// </summary>
    private bool IsLargeWalk(ReadOnlySpan<int> states)
    {
        (GameGraph graph, int[] cellStart, int balance) = (_workspace.Graph, _workspace.Game.CellStart, 0);
        IEnumerable<int> Successors(int state) => Enumerable.Range(cellStart[state], cellStart[state + 1] - cellStart[state])
            .SelectMany(cell => graph.Successors(cell).ToArray()).Where(next => next != state).Take(SampledMoves);
        for (int sample = 0; states.Length >= StrongComponents.ManyStates && sample < SampledStates; sample++)
        {
            int state = states[sample * (states.Length / SampledStates)];
            balance += Successors(state).Any(next => Successors(next).Contains(state)) ? 1 : -1;
        }

        return balance > 0;
    }

    private bool TryProve(PolicyEvaluation evaluation, ReadOnlySpan<int> states)
    {
        (Side side, double[] bounds) = (evaluation.Side, evaluation.Bounds);
        Span<double> previous = Vectors.Borrow(ref _previous, states.Length);
        for (int position = 0; position < states.Length; position++)
            (previous[position], bounds[states[position]]) = (bounds[states[position]], _copy[states[position]].Of(side));

        // This is the proof: with rounding included, the player's best action gains strictly against every reply.
        bool proved = true;
        for (int position = 0; proved && position < states.Length; position++)
            proved = side.Sign() * _workspace.Resolve(states[position], bounds, tolerance: 0).Of(side) < 0;
        evaluation.KeepBetter(states, previous, proved ? _workspace.Shapley.PolicyOf(side) : null);
        return proved;
    }
}
