using System.Runtime.InteropServices;
using RsGame.Formats.Files;
using RsGame.Formats.Wording;
using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Formats.Listings;

/// <summary>One of a state's choices in a PRISM or Storm model.</summary>
/// <param name="State">Its state.</param>
/// <param name="Index">Its number among that state's choices.</param>
/// <param name="Action">Its label's number in <see cref="ChoiceModel.Actions"/>.</param>
/// <param name="Owner">The player, from 0, whose turn it is.</param>
/// <param name="End">Its outcomes end here in the listing, and begin where those of the choice before it end.</param>
internal record struct Choice(int State, int Index, int Action, int Owner, int End);

/// <summary>Makes a game of a model as PRISM and Storm see it: states with choices, and nobody's aim stated.</summary>
/// <remarks>Unless a property names a coalition, the first player has the goal, and the others play against it as one.</remarks>
internal sealed class ChoiceModel(InputFile file, ReadOptions options, Listing? listing = null)
{
    /// <summary>The params under which a solution records how its model was read.</summary>
    public const string GoalParam = "goal";
    public const string RewardsParam = "rewards";

    private const string Idle = "-";

    private readonly TextPool _minimizer = new();
    private readonly TextPool _maximizer = new();
    private readonly List<KeyValuePair<string, object>> _params = [];

    /// <summary>PRISM's own tolerance, since both tools can be told to write few digits.</summary>
    public Listing Listing { get; } = listing ?? new(file, options) { RoundingTolerance = 1e-5 };

    /// <summary>In the order of their states.</summary>
    public List<Choice> Choices => field ??= HugePages.EmptyList<Choice>(Listing.Outcomes.Capacity);

    /// <summary>The choices' labels, which may be empty or repeated in a state; in a concurrent game, "[a,b]".</summary>
    public TextPool Actions { get; } = new();

    /// <summary>0 for a Markov chain and 1 for an MDP.</summary>
    public int Players { get; set; }

    public bool IsConcurrent { get; set; }

    public StateLabelling Labels { get; } = new();

    public static LabelTable Numbered(int states)
    {
        double[] numbers = new double[states];
        for (int state = 0; state < states; state++)
            numbers[state] = state;
        return new([new Variable("state", ValueKind.Number)], states, numbers, []);
    }

    public ChoiceModel ForLaterPart(FilePart part) => new(file, options, Listing.ForLaterPart(part));

    /// <summary>The position of the reward structure that the user asked for, or of the only one; -1 if there is none.</summary>
    public int PickRewards(IReadOnlyList<string> names)
    {
        if (options.Question is { } question)
        {
            question.RewardNames = names;
            return question.Rewards ?? -1;
        }

        List<string> shown = [.. names.Select((name, index) => name.Length > 0 ? name : $"{index + 1}")];
        if (options is { Rewards: null, Criterion.AsProbability: not null } && names.Count != 1)
            return -1;
        if (options.Rewards is null && names.Count == 0)
        {
            options.Warn(file.Mistake(
                FileCode.NoRewards, "this model has no rewards, so every step costs 0", "export it with its rewards"));
            return -1;
        }

        int picked = options.Rewards is null ? (names.Count == 1 ? 0 : -1)
            : shown.Contains(options.Rewards) ? shown.IndexOf(options.Rewards)
            : Enumerable.Range(0, names.Count).FirstOrDefault(index => $"{index + 1}" == options.Rewards, -1);
        if (picked < 0)
        {
            throw file.Mistake(
                FileCode.WhichRewards,
                options.Rewards is null
                    ? $"this model has {names.Count} reward structures"
                    : $"this model has no reward structure `{options.Rewards}`",
                names.Count == 0 ? "it has none at all" : $"choose among {Naming.Some(shown)} with `--rewards NAME`");
        }

        _params.Add(new(RewardsParam, shown[picked]));
        return picked;
    }

    public Game ToGame(LabelTable states)
    {
        if (options.Question is { } question)
            question.Players = Players;
        else
            RecordGoal();

        LabelActions();
        List<string>? ActionsOf(TextPool side, bool maximizes) =>
            Enumerable.Range(0, Players).Any(player => Maximizes(player) == maximizes) ? side.ToList() : null;
        Game game = Listing.ToGame(Listing.Header(states, ActionsOf(_minimizer, false), ActionsOf(_maximizer, true)) with
        {
            Start = Labels.Start,
            SpeaksOfReward = options.Question is not null || Maximizes(0),
            Parameters = _params,
        });
        Labels.StateCount = states.Count;
        return new Game(game) { StateSets = Labels };
    }

    private bool Maximizes(int player) =>
        options.Question?.Maximizes(player) ?? (player == 0) == (options.Goal == Side.Maximizer);

    private void RecordGoal()
    {
        if (Players > 0 && options.Goal is null)
        {
            throw file.Mistake(
                FileCode.NoGoal,
                $"this file does not say whether its {(Players == 1 ? "" : "first ")}player wants the reward low or high",
                "add `--goal min` or `--goal max`");
        }

        if (Players > 2)
        {
            options.Warn(
                file.Mistake(FileCode.Coalition, $"this game has {Players} players: all but the first play as one against it"));
        }

        if (Players > 0)
            _params.Insert(0, new(GoalParam, options.Goal == Side.Maximizer ? "max" : "min"));
    }

    private void LabelActions()
    {
        Span<ListedOutcome> outcomes = Listing.Outcomes.All;
        ReadOnlySpan<Choice> choices = CollectionsMarshal.AsSpan(Choices);
        int[] uses = new int[Actions.Count];
        Dictionary<(int, int, int), (int, int)> pairs = [];
        for (int first = 0, end = 0, start = 0; first < choices.Length; first = end)
        {
            for (; end < choices.Length && choices[end].State == choices[first].State; end++)
                uses[choices[end].Action]++;
            foreach (Choice choice in choices[first..end])
            {
                // Millions of choices share a few names, each of which is worked out once.
                bool isRepeated = uses[choice.Action] > 1;
                int index = isRepeated || Actions[choice.Action].Length == 0 ? choice.Index : -1;
                if (!pairs.TryGetValue((choice.Action, index, choice.Owner), out (int, int) pair))
                {
                    pairs[(choice.Action, index, choice.Owner)] = pair =
                        IsConcurrent ? Joint(Actions[choice.Action], outcomes[start].Line) : InTurn(choice, isRepeated);
                }

                for (; start < choice.End; start++)
                    (outcomes[start].Minimizer, outcomes[start].Maximizer) = pair;
            }

            foreach (Choice choice in choices[first..end])
                uses[choice.Action] = 0;
        }
    }

    private (int, int) InTurn(Choice choice, bool isRepeated)
    {
        if (Players == 0)
            return (0, 0);
        string action = Actions[choice.Action];
        string name = action.Length == 0 ? $"{choice.Index}" : isRepeated ? $"{action}#{choice.Index}" : action;
        return Maximizes(choice.Owner)
            ? (_minimizer.Add(Idle), _maximizer.Add(name))
            : (_minimizer.Add(name), _maximizer.Add(Idle));
    }

    private (int, int) Joint(ReadOnlySpan<char> action, int line)
    {
        if (action is not ['[', .. var parts, ']'] || parts.Count(',') != Players - 1)
        {
            throw file.Mistake(
                FileCode.Malformed,
                new Spot(line),
                $"expected an action for each of the {Prose.Count(Players, "player")}, like `[a,b]`, at the end of this line",
                "export the model with its actions");
        }

        return (_minimizer.Add(PartOf(parts, maximizes: false)), _maximizer.Add(PartOf(parts, maximizes: true)));
    }

    /// <summary>What one side's players do in a joint action, with commas between them.</summary>
    private ReadOnlySpan<char> PartOf(ReadOnlySpan<char> joint, bool maximizes)
    {
        ReadOnlySpan<char> own = [];
        (int player, int members) = (0, 0);
        foreach (Range part in joint.Split(','))
        {
            if (Maximizes(player++) == maximizes)
                own = members++ == 0 ? joint[part] : string.Concat(own, ",", joint[part]);
        }

        return own.Trim().IsEmpty ? Idle : own.Trim();
    }
}
