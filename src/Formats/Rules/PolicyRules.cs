using RsGame.Formats.Numbers;
using RsGame.Formats.Wording;
using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Formats.Rules;

/// <summary>A few rules that describe a pure policy exactly, such as "admit when jobs ≤ 3".</summary>
/// <param name="Lines">The rules, in the order in which they apply.</param>
/// <param name="Scope">Where they were checked: "in all 21 states".</param>
internal sealed record PolicyRules(string[] Lines, string Scope)
{
    private const int FirstSample = 128, FurtherSample = 48, MostRounds = 16;
    private const int MostConstants = 5, MostFormulas = 2, MostVariables = 24;

    /// <summary>Ranking every state's variables takes long, so in a large game rules must first fit this many states.</summary>
    private const int TrialStates = 2048;

    /// <summary>
    /// Null unless the policy is pure, and rules are found that are fewer than half the states and hold in each.
    /// </summary>
    public static PolicyRules? Of(Game game, Policy policy, Func<LabelNames> states)
    {
        Player player = policy.Player;
        if (PureActions(policy) is not { } played)
            return null;
        int[] choosing = StatesWhere(game, state => player.ActionCount(state) > 1);
        if (choosing.Length < 2)
            return null;

        var actions = new LabelNames(player.Labels);
        if (choosing.Length > 4 * TrialStates && !FitSome(game.StateLabels, choosing.Thinned(TrialStates), played, actions))
            return null;
        RuleLearner learner = Learner(states(), played, actions);
        int[] moving = StatesWhere(game, player.Moves);

        // A move that is forced may break a pattern, and says nothing of the policy. It is worth one more rule at most.
        Rule[]? everywhere = Find(learner, moving), byChoice = choosing.Length < moving.Length ? Find(learner, choosing) : null;
        bool skipsForced = byChoice is not null && !(everywhere?.Length <= byChoice.Length + 1);
        string scope = skipsForced
            ? $"in all {Prose.Count(choosing.Length, "state")} where it has a choice"
            : $"in all {Prose.Count(moving.Length, "state")}{(moving.Length < game.StateCount ? " where it moves" : "")}";
        return (skipsForced ? byChoice : everywhere) is { } rules
            ? new([.. rules.Select((rule, index) => Line(rule, index, skipsForced))], scope)
            : null;
    }

    /// <summary>The label of the one action that is played in each state; null if the policy mixes in any.</summary>
    public static int[]? PureActions(Policy policy)
    {
        int[] played = HugePages.Allocate<int>(policy.Player.ActionStart.Length - 1);
        for (int state = 0; state < played.Length; state++)
        {
            int action = Policy.PureAction(policy.Mixture(state));
            if (action < 0)
                return null;
            played[state] = policy.Player.Actions[policy.Player.ActionStart[state] + action];
        }

        return played;
    }

    private static RuleLearner Learner(LabelNames states, int[] played, LabelNames actions)
    {
        VariableValues[] variables = [.. states.Varying.Take(MostVariables)];
        return new RuleLearner(variables, left => [.. Prescriptions(left, played, actions, variables)]);
    }

    private static bool FitSome(LabelTable labels, int[] states, int[] played, LabelNames actions)
    {
        RuleLearner learner = Learner(new(labels.Only(states)), Array.ConvertAll(states, state => played[state]), actions);
        return Find(learner, [.. Enumerable.Range(0, states.Length)]) is not null;
    }

    private static int[] StatesWhere(Game game, Predicate<int> holds)
    {
        int[] states = HugePages.Allocate<int>(game.StateCount);
        int count = 0;
        for (int state = 0; state < states.Length; state++)
        {
            if (holds(state))
                states[count++] = state;
        }

        return count == states.Length ? states : states[..count];
    }

    /// <summary>Learns from a sample, and adds the states where the rules are wrong to it, until there are none.</summary>
    private static Rule[]? Find(RuleLearner learner, int[] states)
    {
        int[] sample = states.Thinned(FirstSample);
        for (int round = 0; round < MostRounds && learner.Learn(sample) is { } rules; round++)
        {
            int[] wrong = Array.FindAll(states, state => !IsRight(rules, state));
            if (wrong.Length == 0)
                return 2 * rules.Length <= states.Length ? rules : null;
            sample = [.. sample, .. wrong.Thinned(FurtherSample)];
        }

        return null;
    }

    private static bool IsRight(Rule[] rules, int state)
    {
        int first = 0;
        while (!rules[first].Applies(state))
            first++;
        return rules[first].Action.Fits(state);
    }

    /// <summary>The commonest actions in some states, and the formulas that give three or more different actions there.</summary>
    private static IEnumerable<Prescription> Prescriptions(
        int[] states, int[] played, LabelNames actions, VariableValues[] variables)
    {
        var constants = states.CountBy(state => played[state]).OrderByDescending(action => action.Value).Take(MostConstants)
            .Select(action => Prescription.Constant(actions, action.Key, state => played[state]));
        if (actions.Variables is not [{ Kind: ValueKind.Number } amount] || states.DistinctBy(state => played[state]).Count() < 3)
            return constants;

        double Amount(int state) => amount.Number(amount.PositionOf[played[state]]);
        var formulas =
            from variable in variables
            where variable.IsNumeric
            from sign in (int[])[-1, 1]
            from alike in states.GroupBy(state => Amount(state) - (sign * variable.Number(variable.PositionOf[state])))
            where double.IsInteger(alike.Key) && alike.DistinctBy(Amount).Count() >= 3
            orderby alike.Count() descending
            select Prescription.Formula(amount.Name, Amount, alike.Key, sign, variable);
        return constants.Concat(formulas.Take(MostFormulas));
    }

    private static string Line(Rule rule, int index, bool skipsForcedMoves) => (index, rule.Conditions) switch
    {
        (0, []) => skipsForcedMoves ? $"{rule.Action.Text} whenever there is a choice" : $"always {rule.Action.Text}",
        (_, []) when rule.Action.IsRefusal => "otherwise not",
        (_, []) => $"otherwise {rule.Action.Text}",
        _ => $"{(index > 0 ? "else " : "")}{rule.Action.Text} when {rule.When()}",
    };
}
