using RsGame.Formats.Numbers;
using RsGame.Formats.Policies;
using RsGame.Formats.Rules;
using RsGame.Formats.Text;
using RsGame.Formats.Wording;
using RsGame.Games;
using RsGame.Solutions;

namespace RsGame.Formats.Solutions;

/// <summary>Writes a solution for a person to read: a summary, then each player's actions in the model's own names.</summary>
internal sealed class SolutionTable
{
    // A result of more rows than this is cut down to a sample, unless it goes to a file.
    private const int MostRows = 200;
    private const int SampleStates = 8;
    private const int SampleRows = 16;

    private readonly TextWriter _text;
    private readonly Solution _solution;
    private readonly IReadOnlyList<(Policy Minimizer, Policy Maximizer)> _steps;
    private readonly Side[] _sides;
    private readonly bool _isSample;
    private LabelNames? _stateNames;

    private SolutionTable(TextWriter text, Solution solution, bool abridged)
    {
        (_text, _solution) = (text, solution);
        _steps = solution.Steps ?? [(solution.Minimizer!, solution.Maximizer!)];
        _sides = Array.FindAll(Sides.Both, side => Game.PlayerOn(side).MovesAnywhere && StatesOf(side).Any());
        _isSample = abridged
            && (AllStates.Skip(MostRows / 4).Any() || _sides.Any(side => PolicyRows(side, StatesOf(side)).Skip(MostRows).Any()));
    }

    private Game Game => _solution.Game;

    private Accuracy Accuracy => Accuracy.Of(_solution.Options);

    private string[] StateHeadings => Headings(Game.StateLabels);

    private IEnumerable<int> AllStates => SolutionValues.LiveStates(Game);

    public static void Write(TextWriter text, SolveResult result, bool abridged)
    {
        SolutionSummary.Write(text, result);
        if (result.Solution.Minimizer is null)
            text.WriteLine("\nThis method finds no policies: paper2 and the default, auto, do.");
        else
            new SolutionTable(text, result.Solution, abridged).WriteTables();
    }

    private static string[] Headings(LabelTable labels) => Array.ConvertAll(labels.Variables, variable => variable.Name);

    private static string[] Cells(Label label) => [.. Enumerable.Range(0, label.Table.Variables.Length).Select(label.Text)];

    private void WriteTables()
    {
        bool showsValues =
            _solution.StateValues is not null && Game.StateCount > 1 && AllStates.Any(state => state != Game.Start);
        if (showsValues)
            WriteTable("Value from each state", [.. StateHeadings, "value", "bounds"], 1, Shown(IsLive).Select(ValueRow));
        foreach (Side side in _sides)
        {
            string[] step = _solution.Steps is null ? [] : ["step"];
            string[] headings = [.. step, .. StateHeadings, .. Headings(Game.PlayerOn(side).Labels), "probability"];
            WriteTable(Caption(side), headings, 0, PolicyRows(side, Shown(state => Moves(side, state))));
            WriteRules(side);
        }

        if (_isSample && (showsValues || _sides.Length > 0))
            _text.WriteLine("\nThese are the first rows only. For all of them, add --output FILE (.csv, .json, .html or .txt).");
        if (_sides.Length > 0 && _solution.Steps is null && DependsOnStep())
            _text.WriteLine("\nLater steps may be played differently: --all-steps gives their policies.");
    }

    private void WriteRules(Side side)
    {
        Policy policy = side == Side.Minimizer ? _steps[0].Minimizer : _steps[0].Maximizer;
        LabelNames Names() => _stateNames ??= new LabelNames(Game.StateLabels, _solution.Options.ThreadsOrDefault);
        if (PolicyRules.Of(Game, policy, Names) is not { } rules)
            return;
        string when = _solution.DependsOnStep ? " for the first step" : "";
        _text.WriteLine($"\nIn words{when}, checked {rules.Scope}:");
        foreach (string rule in rules.Lines)
            _text.WriteLine($"  {TerminalText.Harmless(rule)}");
    }

    private bool IsLive(int state) => !Game.HasEnded(state);

    private bool Moves(Side side, int state) => IsLive(state) && Game.PlayerOn(side).Moves(state);

    private IEnumerable<int> StatesOf(Side side) => AllStates.Where(Game.PlayerOn(side).Moves);

    /// <summary>A sample opens with the start state, if that is one of them.</summary>
    private IEnumerable<int> Shown(Func<int, bool> isOne)
    {
        IEnumerable<int> states = Enumerable.Range(0, Game.StateCount).Where(isOne);
        if (_isSample && Game.Start is { } start && isOne(start))
            states = states.Where(state => state != start).Prepend(start);
        return _isSample ? states.Take(SampleStates) : states;
    }

    private bool DependsOnStep() => _solution.Options is { FixedMinimizer: null, FixedMaximizer: null, AllSteps: false }
        && _solution.Criterion.DependsOnStep(_solution.Risk);

    private void WriteTable(string caption, string[] headings, int columnsAfterNumber, IEnumerable<string[]> rows)
    {
        _text.WriteLine($"\n{TerminalText.Harmless(caption)}:");
        var table = new TextTable(headings) { Indent = "  ", NumberColumns = [headings.Length - 1 - columnsAfterNumber] };
        table.Write(_text, _isSample ? rows.Take(SampleRows) : rows);
        if (_isSample)
            _text.WriteLine("  ...");
    }

    private string Caption(Side side)
    {
        SolveOptions options = _solution.Options;
        string policy = $"Policy of {SolutionSummary.Title(Game, side)}";
        string when = _solution.Steps is null && _solution.Criterion.DependsOnStep(_solution.Risk) ? " in the first step" : "";
        if (options.FixedPolicyOf(side) is { } given)
            return $"{policy}, as given{(given.Later.Count > 0 ? when : "")}";
        if (options.FixedPolicyOf(side.Opponent()) is not null)
            return $"{policy}, in best response{when}";
        if (_solution.Criterion.DependsOnStep(_solution.Risk))
            return policy + when;

        (Bounds? proved, string scope) = _solution.Result.Match(
            oneValue: _ => (_solution.Guarantee, ""),
            byState => (Game.Start is { } start ? byState.Values[start] : null, " from the start"));
        if (proved is not { } bounds || !double.IsFinite(bounds.Of(side)))
            return policy;
        string quantity = CriterionText.Quantity(_solution.Criterion, Game);
        return side == Side.Minimizer
            ? $"{policy}, which holds the {quantity} to at most {Accuracy.Upper(bounds)}{scope}"
            : $"{policy}, which secures at least {Accuracy.Lower(bounds)}{scope}";
    }

    private string[] ValueRow(int state)
    {
        Bounds value = _solution.ValueFrom(state);
        string estimate = Accuracy.IsSharp(value) ? Accuracy.Estimate(value) : "?";
        return [.. Cells(Game.States[state]), estimate, value.InfiniteSign == 0 ? Accuracy.Interval(value) : ""];
    }

    private IEnumerable<string[]> PolicyRows(Side side, IEnumerable<int> states)
    {
        for (int step = 0; step < _steps.Count; step++)
        {
            Policy policy = side == Side.Minimizer ? _steps[step].Minimizer : _steps[step].Maximizer;
            string[] stepCell = _solution.Steps is null ? [] : [$"{step}"];
            foreach (int state in states)
            {
                string[] stateCells = Cells(Game.States[state]);
                bool isMixed = Policy.PureAction(policy.Mixture(state)) < 0;
                for (int action = 0; action < policy.Player.ActionCount(state); action++)
                {
                    if (policy.Mixture(state)[action] is not (> 0 and var probability))
                        continue;
                    string chance = Digits.Probability(probability, isMixed);
                    yield return [.. stepCell, .. stateCells, .. Cells(policy.Player.Action(state, action)), chance];
                }
            }
        }
    }
}
