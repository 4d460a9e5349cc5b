using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Simulation;

/// <summary>One step of play. An action is given by its position among those of the state.</summary>
internal readonly record struct PlayStep(
    int State, int MinimizerAction, int MaximizerAction, double Cost, int Next, double Duration = 1);

/// <summary>One run of a plan, step by step.</summary>
internal sealed class Playout(PlayPlan plan, int run)
{
    private readonly (Policy Minimizer, Policy Maximizer) _lastPolicies = plan.Policies[^1];
    private readonly int _policyCount = plan.Policies.Count;
    private SplitMix64 _random = new(plan.Seed, run);
    private int _state = plan.Start;
    private long _step;
    private double _timeLeft = double.PositiveInfinity;

    /// <summary>Why the run goes no further, or <see cref="RunEnd.OutOfSteps"/> while it could.</summary>
    public RunEnd End => plan.Ends?[_state] ?? RunEnd.OutOfSteps;

    /// <summary>Whether the run has neither ended nor used up its duration.</summary>
    public bool GoesOn => End == RunEnd.OutOfSteps && _timeLeft > 0;

    public int State => _state;

    /// <summary>A run that has played its warm-up.</summary>
    public static Playout Begin(PlayPlan plan, int run, CancellationToken cancellation)
    {
        var playout = new Playout(plan, run);

        // A run of some duration warms up for a time too: just after an event, the states that are soon left are too likely.
        (long steps, playout._timeLeft) =
            plan.Duration is null ? (plan.Warmup, double.PositiveInfinity) : (long.MaxValue, plan.Warmup);
        for (long step = 0; step < steps && playout._timeLeft > 0 && !cancellation.IsCancellationRequested; step++)
            playout.Next();
        playout._timeLeft = plan.Duration ?? double.PositiveInfinity;
        return playout;
    }

    public PlayStep Next()
    {
        var (minimizer, maximizer) = _step < _policyCount ? plan.Policies[(int)_step] : _lastPolicies;
        PlayStep step = plan.Game.HasRates
            ? new EventSampler(plan.Game, minimizer, maximizer).Next(_state, _timeLeft, ref _random)
            : Draw(minimizer, maximizer);
        (_state, _step, _timeLeft) = (step.Next, _step + 1, _timeLeft - step.Duration);
        return step;
    }

    private PlayStep Draw(Policy minimizer, Policy maximizer)
    {
        int a = _random.Draw(minimizer.Mixture(_state)), b = _random.Draw(maximizer.Mixture(_state));
        int cell = plan.Game.Cell(_state, a, b);
        Row row = plan.Game.Transitions[plan.Game.CellRow[cell]];
        int outcome = _random.Draw(row.Probabilities);
        return new PlayStep(_state, a, b, plan.Game.CellCost[cell] + row.ExtraCosts[outcome], row.Targets[outcome]);
    }
}
