using System.Text.RegularExpressions;
using RsGame.Formats.Files;
using RsGame.Formats.Listings;
using RsGame.Formats.Numbers;
using RsGame.Formats.Wording;

namespace RsGame.Formats.Prism;

/// <summary>
/// Reads a .tra file: PRISM's, of a Markov chain, an MDP, or a turn-based or concurrent game, or Storm's, which has its
/// type in place of the counts.
/// </summary>
internal sealed partial class PrismReader(InputFile file, ReadOptions options)
{
    private readonly Lines _lines = new(file, "#", options);

    public static Game Read(InputFile file, ReadOptions options) => new PrismReader(file, options).Read();

    private static int Compare(in ListedOutcome x, in ListedOutcome y) =>
        x.State != y.State ? x.State - y.State
        : x.Minimizer != y.Minimizer ? x.Minimizer - y.Minimizer
        : x.Next != y.Next ? x.Next - y.Next
        : x.Line - y.Line;

    [GeneratedRegex(@"^\s*#\s*Transitions\s*\((\w+)\)")]
    private static partial Regex TypeComment();

    private Game Read()
    {
        if (!_lines.MoveNext())
            throw file.Mistake(FileCode.Empty, "this file holds nothing but comments");

        TraHeader header = char.IsLetter(_lines.Peek()) ? ReadStormHeader() : ReadPrismHeader();
        TransitionLines listed = PartedReading.Read(
            file, header.Line + 1, options, () => new TransitionLines(file, header, new ChoiceModel(file, options)));
        (ChoiceModel model, int states) = (listed.Model, header.States ?? (listed.HighestState + 1));
        if (header.Transitions is { } transitions)
            _lines.RequireCount(header.Line, transitions, model.Listing.Outcomes.Count, "transition");
        if (model.Listing.Outcomes.Count == 0)
            throw file.Mistake(FileCode.NoRows, new Spot(header.Line), "this model has no transitions");

        // Older versions write neither the type nor the number of players.
        string firstAction = model.Actions[model.Listing.Outcomes.All[0].Maximizer];
        model.IsConcurrent = header.Type == "CSG"
            || (header is { Type: null, HasChoices: true } && firstAction is ['[', ..] && listed.Owners.Count == 0);
        int lastPlayer = model.IsConcurrent ? firstAction.AsSpan().Count(',') : listed.Owners.Values.DefaultIfEmpty().Max();
        model.Players = header.HasChoices ? Math.Max(1, header.Players ?? (lastPlayer + 1)) : 0;

        int loops = LoopDeadlocks(model, states, header.Line);
        GroupIntoChoices(model, listed.Owners);
        if (header.Choices is { } choices)
            _lines.RequireCount(header.Line, choices, model.Choices.Count - loops, "choice");

        var companions = new Companions(file, options);
        new RewardFiles(companions, model, states, options).AddRewards();
        LabelFile.Read(companions, model.Labels, states, options);
        UseInitialStates(model.Labels, listed.InitialStates, header.Line);
        return model.ToGame(StateFile.Read(companions, states) ?? ChoiceModel.Numbered(states));
    }

    private TraHeader ReadStormHeader()
    {
        string type = _lines.Word().ToString().ToUpperInvariant();
        if (type is not ("DTMC" or "MDP"))
        {
            throw type is "CTMC" or "MA" or "CTMDP" or "POMDP"
                ? _lines.Mistake(FileCode.UnsupportedModel, Unsupported(type), "of Storm's types, dtmc and mdp are read")
                : _lines.Unexpected("PRISM's counts, or Storm's `dtmc` or `mdp`", type);
        }

        _lines.ExpectEnd();
        return new TraHeader(_lines.Line, type, HasChoices: type == "MDP");
    }

    private TraHeader ReadPrismHeader()
    {
        string? type = TypeComment().Match(file.Opening()) is { Success: true } comment ? comment.Groups[1].Value : null;
        if (type is not (null or "DTMC" or "MDP" or "LTS" or "SMG" or "STPG" or "CSG"))
            throw file.Mistake(FileCode.UnsupportedModel, Unsupported(type), "the types read are DTMC, MDP, LTS, SMG and CSG");
        if (_lines.Rest is ['0', ' ' or '\t', ..] || _lines.Rest.Contains('.'))
        {
            throw _lines.Mistake(
                FileCode.Malformed,
                "this looks like a transition, but a .tra file must first say what it holds",
                "put PRISM's counts of states and transitions above it, or Storm's `dtmc` or `mdp`");
        }

        int states = _lines.Whole("the number of states");
        int? players = _lines.Skip(':') ? _lines.Whole("the number of players") : null;
        int second = _lines.Whole("the number of choices or transitions");
        int? third = _lines.Rest.IsEmpty ? null : _lines.Whole("the number of transitions");
        return _lines.Rest.IsEmpty
            ? new TraHeader(_lines.Line, type, third is not null, states, players, third is null ? null : second, third ?? second)
            : throw _lines.Mistake(
                FileCode.UnsupportedModel, "a fourth count marks a partially observable model, which cannot be solved");
    }

    private static string Unsupported(string type) => $"a model of type {type} cannot be read from a .tra file";

    /// <summary>Lets each state without transitions lead to itself, as both tools do, and gives the number of these.</summary>
    private int LoopDeadlocks(ChoiceModel model, int states, int headerLine)
    {
        // The stated number may be anything, so it is checked before anything is allocated for it.
        const int Spare = 1000;
        bool[] isLeft = new bool[Math.Min(states, (2L * model.Listing.Outcomes.Count) + Spare)];
        foreach (ref readonly ListedOutcome outcome in model.Listing.Outcomes.All)
        {
            if (outcome.State < isLeft.Length)
                isLeft[outcome.State] = true;
        }

        if (Array.IndexOf(isLeft, false) is not (>= 0 and int first))
            return 0;
        if (isLeft.Length < states)
        {
            throw file.Mistake(
                FileCode.DeadEnd,
                new Spot(headerLine),
                $"state {first} has no transitions, and nor have most of this model's {Prose.Count(states, "state")}",
                "number the states from 0, without gaps");
        }

        int[] deadlocks = [.. Enumerable.Range(0, states).Where(state => !isLeft[state])];
        int idle = model.Actions.Add(model.IsConcurrent ? $"[{string.Join(',', Enumerable.Repeat('-', model.Players))}]" : "");
        foreach (int state in deadlocks)
            model.Listing.Add(new ListedOutcome(state, state, new Numeral(1), headerLine) { Maximizer = idle });
        options.Warn(file.Mistake(
            FileCode.DeadEnd,
            $"no transition leaves the state{(deadlocks.Length == 1 ? "" : "s")} "
            + Naming.Some(deadlocks.Select(state => $"{state}"), ""),
            "play stays there for good, as in PRISM and Storm; if that is not meant, the file may be cut short"));
        return deadlocks.Length;
    }

    private void GroupIntoChoices(ChoiceModel model, Dictionary<int, int> owners)
    {
        Span<ListedOutcome> outcomes = model.Listing.Outcomes.All;
        int sorted = 1;
        while (sorted < outcomes.Length && Compare(outcomes[sorted - 1], outcomes[sorted]) < 0)
            sorted++;
        if (sorted < outcomes.Length)
            outcomes.Sort((x, y) => Compare(x, y));

        for (int start = 0, end; start < outcomes.Length; start = end)
        {
            (int state, int index, int action) = outcomes[start].Cell;
            for (end = start; end < outcomes.Length && outcomes[end].State == state && outcomes[end].Minimizer == index; end++)
            {
                // Each transition of a Markov chain has its own action.
                if (outcomes[end].Maximizer != action && model.Players > 0)
                {
                    throw file.Mistake(
                        FileCode.Malformed,
                        new Spot(outcomes[end].Line),
                        $"this choice has another action, `{model.Actions[action]}`, on line {outcomes[start].Line}");
                }
            }

            model.Choices.Add(new Choice(state, index, action, owners.GetValueOrDefault(state), end));
        }
    }

    /// <summary>Those that the .tra file names count, as in PRISM.</summary>
    private void UseInitialStates(StateLabelling labels, List<int> initial, int headerLine)
    {
        if (initial.Count == 0)
            return;
        List<int> labelled = labels.Declare(StateLabelling.Initial);
        if (labelled.Count > 0 && !labelled.ToHashSet().SetEquals(initial))
        {
            options.Warn(file.Mistake(
                FileCode.NotRead,
                new Spot(headerLine),
                "this file names other initial states than its .lab file, and its own count"));
        }

        labelled.Clear();
        labelled.AddRange(initial);
    }
}
