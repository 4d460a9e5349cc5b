using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.Shapley;

namespace RsGame.PolicyIteration;

/// <summary>
/// The equations T(w) + k = w + δ·(w - z) on some states: a game that stops at the rate δ and then pays z, with a cost k added
/// to each step. For δ &gt; 0 they have one solution. It guides the search, and proves nothing.
/// </summary>
internal sealed class DiscountedSystem(
    Workspace workspace, double[] values, ReadOnlyMemory<int> states, double rate, Tolerance tolerance)
    : FixedPointSystem(values, states)
{
    private readonly ShapleyOperator _shapley = workspace.Shapley;

    /// <summary>z, for every state of the game; if null, <see cref="Rest"/> in all.</summary>
    public double[]? Anchor { get; init; }

    public double Rest { get; init; }

    /// <summary>k.</summary>
    public double StepCost { get; init; }

    /// <summary>Added to the cost of each cell that has one.</summary>
    public double Surcharge { get; init; }

    /// <summary>Where each value is known to lie. Newton's method can overshoot so far that no digits are left.</summary>
    public Func<int, Bounds>? Range { get; init; }

    /// <summary>Who chooses; by default, whoever is not fixed.</summary>
    public StageMode Mode { get; init; } = workspace.Shapley.Mode;

    public override int NodeCount => States.Length;

    public override (Policy Minimizer, Policy Maximizer) Policies => (_shapley.Minimizer, _shapley.Maximizer);

    public override double Shift => rate;

    public override bool IsConvex =>
        !Chooses(Cautious) || (workspace.Risk == 0 && !Chooses(Cautious.Opponent()));

    public Side Cautious => workspace.Risk >= 0 ? Side.Minimizer : Side.Maximizer;

    public override ReadOnlySpan<int> StatesOf(int node) => States.Span.Slice(node, 1);

    public override int Source(int node) => States.Span[node];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Residual, double Tolerance) Evaluate(int worker, int node, Hold hold)
    {
        int state = States.Span[node];
        double value = Values[state], allowed = tolerance.At(value);
        StageMode mode = hold == Hold.Nobody ? Mode : hold == Hold.Cautious ? Mode.Holding(Cautious) : StageMode.BothHeld;
        Bounds gain = Surcharge == 0
            ? _shapley.Resolve(worker, state, workspace.Risk, Values, value, allowed / 4, mode)
            : ResolveWithSurcharge(worker, state, allowed / 4, mode);

        // A state that cannot avoid an infinite value has no equation.
        return double.IsFinite(gain.Lower + gain.Upper)
            ? (gain.Midpoint + StepCost - (rate * (value - (Anchor?[state] ?? Rest))), allowed + gain.Width)
            : (0, allowed);
    }

    public override void Move(int node, double step)
    {
        int state = States.Span[node];
        Values[state] += step;
        if (Range is not null && Math.Abs(step) > 1)
            Values[state] = Math.Clamp(Values[state], Range(state).Lower, Range(state).Upper);
    }

    /// <summary>Whether a player is free, and has a choice in one of the states.</summary>
    public bool Chooses(Side side)
    {
        Player player = workspace.Game.PlayerOn(side);
        foreach (int state in Mode.Holding(side) == Mode ? [] : States.Span)
        {
            if (player.ActionCount(state) > 1)
                return true;
        }

        return false;
    }

    private Bounds ResolveWithSurcharge(int worker, int state, double gap, StageMode mode)
    {
        StageGame stage = _shapley.Stage(worker, workspace.Risk, Values, gap);
        stage.Surcharge = (Surcharge, workspace.Costs);
        return _shapley.Resolve(stage, state, mode);
    }
}
