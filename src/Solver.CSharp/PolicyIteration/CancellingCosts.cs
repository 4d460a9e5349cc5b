using System.Numerics;
using RsGame.Games;
using RsGame.Graphs;

namespace RsGame.PolicyIteration;

/// <summary>
/// End components whose costs cancel and do not vanish, as when a good is bought and sold at one price. No toll fits there,
/// so the differences between the states' bounds must be exact. They are guessed from the estimate, as short binary fractions,
/// and checked in whole numbers.
/// </summary>
internal static class CancellingCosts
{
    /// <summary>The binary digits kept of a difference, counted from the size of the largest.</summary>
    private const int Digits = 20;

    /// <summary>Null if the opponent has no such end component among these states.</summary>
    public static Quotient[]? Find(
        PolicyEvaluation evaluation, ReadOnlyMemory<int> states, double[] estimate, Func<ReadOnlyMemory<int>, double> rest)
    {
        Workspace workspace = evaluation.Workspace;
        (Restriction restriction, Side side) = (evaluation.Restriction, evaluation.Side);
        Bounds costs = workspace.Shapley.Profile.Costs;
        double unit = Math.ScaleB(1, Math.ILogB(costs.Magnitude) - Digits);
        bool IsTight(int state, int choice)
        {
            evaluation.Stage(worker: 0, estimate).BoundReplies(
                state, side, evaluation.Candidate, restriction.Of(side.Opponent()), out Span<double> lowers, out _);
            return Math.Abs(lowers[choice]) <= unit / 8;
        }

        EndComponents components = evaluation.EndComponents;
        Partition found =
            components.Of(states, (state, choice) => evaluation.IsCostless(state, choice) || IsTight(state, choice));
        if (StayingCosts(evaluation, states.Span) is not { Lower: < 0, Upper: > 0 })
            return null;

        var quotients = new Quotient[found.Count];
        for (int part = 0; part < found.Count; part++)
        {
            int[] members = found[part].ToArray();
            double[] offsets = [.. members.Select(state => Math.Round((estimate[state] - estimate[members[0]]) / unit) * unit)];
            var offsetOf = members.Zip(offsets).ToDictionary();
            foreach (int state in members)
            {
                for (int choice = 0; choice < restriction.ChoiceCount(side.Opponent(), state); choice++)
                {
                    bool stays = components.Stays(state, choice);
                    if (stays && !HoldsExactly(workspace, restriction, side, state, choice, offsetOf))
                        components.Release(state, choice);
                }
            }

            // The opponent can stay, so every state must be worth at least what staying is.
            double lowest = side.Sign() * offsets.Min(offset => side.Sign() * offset);
            quotients[part] = new Quotient(members, rest(members) - lowest, offsets.Any(offset => offset != 0) ? offsets : null);
        }

        return quotients;
    }

    private static Bounds StayingCosts(PolicyEvaluation evaluation, ReadOnlySpan<int> states)
    {
        (Restriction restriction, Side opponent, Bounds costs) = (evaluation.Restriction, evaluation.Side.Opponent(), default);
        foreach (int state in states)
        {
            for (int choice = 0; choice < restriction.ChoiceCount(opponent, state); choice++)
            {
                if (!evaluation.EndComponents.Stays(state, choice))
                    continue;
                foreach (int cell in restriction.Cells(state, opponent, choice))
                    costs = Bounds.Hull([costs, evaluation.Workspace.Costs[cell]]);
            }
        }

        return costs;
    }

    /// <summary>Whether c + w(j) - w(i) is on the player's side of 0 for every outcome, or at θ = 0 in the mean.</summary>
    private static bool HoldsExactly(
        Workspace workspace, Restriction restriction, Side side, int state, int choice, Dictionary<int, double> offsets)
    {
        Game game = workspace.Game;
        (BigInteger numerator, BigInteger denominator) = (0, 1);
        (bool everyOutcomeHolds, bool isMeanExact) = (true, workspace.Risk == 0);
        for (var cells = restriction.Cells(state, side.Opponent(), choice); cells.MoveNext();)
        {
            Row row = game.Transitions[game.CellRow[cells.Current]];
            (BigInteger sum, BigInteger mass) = (0, 0);
            for (int k = 0; k < row.Length; k++)
            {
                BigInteger gain = (int)side.Sign() * (Whole(game.CellCost[cells.Current]) + Whole(row.ExtraCosts[k])
                    + Whole(offsets[row.Targets[k]]) - Whole(offsets[state]));
                (sum, mass) = (sum + (Whole(row.Probabilities[k]) * gain), mass + Whole(row.Probabilities[k]));
                everyOutcomeHolds &= gain.Sign <= 0;
                isMeanExact &= row.Probabilities[k] >= Transitions.SmallestNormal;
            }

            // At θ = 0 uniformization rounds only the chance of staying, which the sum gives away.
            isMeanExact &= !game.IsRounded || mass == Whole(1);
            var (own, other) = restriction.Actions(side, state, cells.Current);
            BigInteger weight = Whole(restriction.Of(side)!.Mixture(state)[own])
                * Whole(restriction.Of(side.Opponent()) is { } opponent ? opponent.Mixture(state)[other] : 1);
            (numerator, denominator) = ((numerator * mass) + (weight * sum * denominator), denominator * mass);
        }

        return everyOutcomeHolds || (isMeanExact && numerator.Sign <= 0);
    }

    /// <summary>The number times 2^1126, which is whole for every double.</summary>
    private static BigInteger Whole(double number) => number == 0
        ? 0
        : new BigInteger(Math.ScaleB(number, 52 - Math.ILogB(number))) << (Math.ILogB(number) + 1074);
}
