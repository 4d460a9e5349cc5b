using RsGame.Solutions;

namespace RsGame.Verification;

/// <summary>
/// Everett's condition on the bounds u of a total: against every reply, CE[c + u(j) - u(i)] lies on the player's side of 0. A
/// bound that is better than what endless play pays also needs progress: each reply must meet the inequality strictly, or
/// may lead to a state where play has ended or that makes progress.
/// </summary>
internal sealed class TotalCheck(SideCheck check)
{
    private readonly double[] _bounds = check.Bounds();

    public Breach[] OfCosts(Criterion.Total total, Gains? growth)
    {
        bool isEndlessInfinite = total.EndlessIsInfinite;
        double endless = isEndlessInfinite ? double.PositiveInfinity : 0;

        // At θ = 0 a reply also passes if the mean long-run average after it is in the player's favour, for the total is then
        // infinite. That matters where it may lead to either infinity.
        Step? averages = growth is null || check.Claim.Risk != 0 || isEndlessInfinite || !_bounds.Contains(-check.Loosest)
            ? null
            : check.Step(Array.ConvertAll(growth.Values, value => value.Of(check.Side))) with { CountsCosts = false };
        bool Grows(int state, int reply) =>
            averages is { } step && new Inequality(step, state, reply) { Origin = 0 }.Judge(0, out _) == Verdict.Strict;
        if (Check(check.Step(_bounds), check.Game.HasEnded, terminal: _ => 0, endless, Grows) is [_, ..] found)
            return found;

        // An infinite total needs a long-run average of its own sign.
        Breach[] unsupported = check.Worst(
            state => _bounds[state] == -check.Loosest && !(check.Sign * growth?.Values[state].Of(check.Side) < 0) ? 0 : null,
            state => new(BreachKind.Growth, check.Side, state, null, _bounds[state], check.Loosest));
        return unsupported.Length > 0 || !_bounds.Contains(-check.Loosest)
            ? unsupported
            : AverageCheck.OfLevels(check, growth!, BreachKind.Growth, isEndlessInfinite && check.Side == Side.Maximizer);
    }

    public Breach[] OfReach(Criterion.Reach reach)
    {
        bool[] targets = check.Game.StatesWhere(reach.Targets);
        double rest = reach.Avoid ? 1 : 0;
        Breach[] impossible = check.Worst(
            state => _bounds[state] == -check.Loosest ? 0 : null,
            state => new(BreachKind.StateValue, check.Side, state, null, _bounds[state], check.Loosest));
        return impossible.Length > 0 ? impossible : Check(
            check.Step(_bounds) with { Risk = 0, CountsCosts = false },
            state => targets[state] || check.Game.HasEnded(state),
            state => targets[state] ? 1 - rest : rest,
            rest,
            isExcused: (_, _) => false);
    }

    private Breach[] Check(
        Step step, Predicate<int> hasEnded, Func<int, double> terminal, double endless, Func<int, int, bool> isExcused)
    {
        // For each state, its replies that hold but not strictly.
        var ties = new List<int>?[_bounds.Length];
        double? Excess(int state, int reply)
        {
            if (hasEnded(state) || double.IsNaN(_bounds[state]))
                return check.Sign * _bounds[state] >= check.Sign * terminal(state) ? null : double.PositiveInfinity;
            if (!double.IsFinite(_bounds[state]))
                return null;
            Verdict verdict = new Inequality(step, state, reply).Judge(0, out double excess);
            if (verdict == Verdict.Holds)
                (ties[state] ??= []).Add(reply);
            return verdict == Verdict.Fails && !isExcused(state, reply) ? excess : null;
        }

        double Proved(int state, int reply) => new Inequality(step, state, reply).TightestOrigin();
        Breach[] breaches = check.WorstReplies(Excess, (state, reply) => hasEnded(state)
            ? new(BreachKind.StateValue, check.Side, state, null, _bounds[state], terminal(state))
            : new(BreachKind.StateValue, check.Side, state, reply, _bounds[state], Proved(state, reply)));
        if (breaches.Length > 0)
            return breaches;

        RemoveTiesThatProgress(step, ties);
        return check.Worst(
            state => ties[state] is [_, ..] && check.Sign * _bounds[state] < check.Sign * endless ? 0 : null,
            state => new(BreachKind.NoProgress, check.Side, state, ties[state]![0], _bounds[state], endless));
    }

    private void RemoveTiesThatProgress(Step step, List<int>?[] ties)
    {
        var waiting = new List<(int State, int Reply)>?[ties.Length];
        var progressing = new Stack<int>();
        for (int state = 0; state < ties.Length; state++)
        {
            if (ties[state] is null && double.IsFinite(_bounds[state]))
                progressing.Push(state);
            foreach (int reply in ties[state] ?? [])
            {
                foreach (int target in new Inequality(step, state, reply).Successors())
                    (waiting[target] ??= []).Add((state, reply));
            }
        }

        while (progressing.TryPop(out int target))
        {
            foreach (var (state, reply) in waiting[target] ?? [])
            {
                if (ties[state]!.Remove(reply) && ties[state]!.Count == 0)
                    progressing.Push(state);
            }
        }
    }
}
