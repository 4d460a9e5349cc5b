using System.Collections.Concurrent;
using RsGame.Games;

namespace RsGame.Verification;

/// <summary>The checking of one player's half of a claim: the minimizer's upper bounds, or the maximizer's lower ones.</summary>
internal sealed record SideCheck(Claim Claim, Side Side, ParallelOptions Parallelism)
{
    private const int MostBreaches = 3;
    private const int StatesInABlock = 256;

    public Game Game => Claim.Game;

    public double Sign => Side.Sign();

    /// <summary>The bound that claims nothing.</summary>
    public double Loosest => Sign * double.PositiveInfinity;

    public int ReplyCount(int state) => Game.PlayerOn(Side.Opponent()).ActionCount(state);

    /// <summary>The bound that the claim gives each state.</summary>
    public double[] Bounds() => [.. Enumerable.Range(0, Game.StateCount).Select(state => Claim.Result.From(state).Of(Side))];

    public Step Step(double[] values, int step = 0) => new(Game, Side, Claim.PolicyOf(Side, step), Claim.Risk, values);

    /// <summary>Whether nothing can happen any more in a state.</summary>
    public bool IsAtRest(int state)
    {
        for (int cell = Game.CellStart[state]; cell < Game.CellStart[state + 1]; cell++)
        {
            Row row = Game.RowOf(state, cell);
            if (Game.CellCost[cell] != 0 || row.Targets.ContainsAnyExcept(state) || row.ExtraCosts.ContainsAnyExcept(0.0))
                return false;
        }

        return true;
    }

    public void ForEachState(Action<int> action) =>
        Parallel.For(0, ((Game.StateCount - 1) / StatesInABlock) + 1, Parallelism, block =>
        {
            for (int state = block * StatesInABlock; state < Math.Min(Game.StateCount, (block + 1) * StatesInABlock); state++)
                action(state);
        });

    /// <summary>The breaches of the few states whose excess is greatest.</summary>
    /// <param name="excess">By roughly how much a state fails; null if it passes.</param>
    /// <param name="explain">Works out the breach in a state that fails.</param>
    public Breach[] Worst(Func<int, double?> excess, Func<int, Breach> explain)
    {
        var failures = new ConcurrentBag<(double Excess, int State)>();
        ForEachState(state =>
        {
            if (excess(state) is { } amount)
                failures.Add((amount, state));
        });
        return
        [
            .. failures.OrderByDescending(failure => failure.Excess).ThenBy(failure => failure.State).Take(MostBreaches)
                .Select(failure => explain(failure.State)),
        ];
    }

    /// <summary>The breaches of inequalities that must hold in every state against every reply.</summary>
    /// <param name="judge">Given a state and a reply, the excess; null if the inequality holds.</param>
    /// <param name="explain">Given a state and its worst reply, the breach.</param>
    public Breach[] WorstReplies(Func<int, int, double?> judge, Func<int, int, Breach> explain)
    {
        (double? Excess, int Reply) WorstReply(int state)
        {
            (double? Excess, int Reply) worst = (null, 0);
            for (int reply = 0; reply < ReplyCount(state); reply++)
            {
                if (judge(state, reply) is { } excess && !(excess <= worst.Excess))
                    worst = (excess, reply);
            }

            return worst;
        }

        return Worst(state => WorstReply(state).Excess, state => explain(state, WorstReply(state).Reply));
    }

    /// <summary>The breaches where a claimed bound is tighter than the one that was proved.</summary>
    /// <param name="proved">Bounds on each state's bound. A state at rest needs none.</param>
    /// <param name="atRest">The value of a state at rest.</param>
    public Breach[] Compare(Func<int, Ball> proved, Func<int, double> atRest)
    {
        double[] claimed = Bounds();
        Ball Proved(int state) => IsAtRest(state) ? atRest(state) : proved(state);
        Ball Excess(int state) => Sign > 0 ? Proved(state) - claimed[state] : claimed[state] - Proved(state);
        return Worst(
            state => claimed[state] == Loosest || Excess(state).IsSurelyAtMostZero ? null : Excess(state).High,
            state => new Breach(BreachKind.StateValue, Side, state, null, claimed[state], Proved(state).Toward(Sign)));
    }
}
