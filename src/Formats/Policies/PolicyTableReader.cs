using RsGame.Formats.Csv;
using RsGame.Formats.Files;
using RsGame.Formats.Numbers;
using RsGame.Formats.Wording;
using RsGame.Games;

namespace RsGame.Formats.Policies;

/// <summary>Reads one player's policy from a table in the form that <see cref="PolicyCsvWriter"/> writes.</summary>
internal sealed class PolicyTableReader
{
    private static readonly ColumnName Probability =
        new(PolicyColumns.Probability) { Aliases = ["probability", "prob", "proba", "p"] };

    private readonly Game _game;
    private readonly Side _side;
    private readonly CsvHeader _header;
    private readonly OrderedDictionary<string, (PolicyDraft Draft, int Line)> _steps = [];
    private readonly LabelIndex _actions;
    private readonly LabelIndex _states;
    private readonly int[] _stateColumns;
    private readonly int[] _actionColumns;

    private PolicyTableReader(InputFile file, Game game, Side side)
    {
        (_game, _side, _actions) = (game, side, new LabelIndex(game.PlayerOn(side).Labels));
        var columns = new PolicyColumns(game);
        Variable[] own = [.. _actions.Labels.Variables.Where((_, variable) => _actions.IsEverGiven(variable))];
        ColumnName[] StateColumns(LabelTable labels) => [.. labels.Variables.Select(v => StateColumn(columns, v.Name, own))];
        ColumnName ActionColumn(Variable action) => new(columns.OfAction(action.Name), $"action.{action.Name}");
        (ColumnName[] states, ColumnName[] actions) = (StateColumns(game.StateLabels), Array.ConvertAll(own, ActionColumn));
        _header = CsvHeader.Find(file, [.. states, .. actions], [.. columns.Headings]);

        _states = new LabelIndex(game.StateLabels);
        if (game.StateLabels.Numbers is { } numbers && !states.All(_header.Has) && StateColumns(numbers).All(_header.Has))
            (_states, states) = (new LabelIndex(numbers), StateColumns(numbers));

        string hint = $"the {Naming.Role(side)}'s policy needs the columns "
            + Naming.Some([.. states.Concat(actions).Select(name => name.ToString()), PolicyColumns.Probability])
            + ", as `solve --format csv` writes them";
        _stateColumns = Array.ConvertAll(states, name => _header.Required(name, hint));
        _actionColumns = Array.ConvertAll(_actions.Labels.Variables, action =>
            own.Contains(action) ? _header.Required(ActionColumn(action), hint) : _header.Optional(ActionColumn(action)));

        // These say nothing of this player's policy.
        string[] idle = [PolicyColumns.Bias, .. PolicyColumns.Value, .. columns.Headings];
        foreach (var heading in _header.Headings.Index().Where(one => idle.Contains(one.Item, StringComparer.OrdinalIgnoreCase)))
            _header.Claim(heading.Index);
    }

    private IEnumerable<(Variable Variable, int Column)> Variables =>
        _states.Labels.Variables.Zip(_stateColumns).Concat(_actions.Labels.Variables.Zip(_actionColumns));

    public static Policy Read(InputFile file, Game game, Side side, ReadOptions options) =>
        new PolicyTableReader(file, game, side).Read(options);

    /// <summary>A table for one player may keep a name plain that only the other player's action has too.</summary>
    private static ColumnName StateColumn(PolicyColumns columns, string variable, Variable[] ownActions)
    {
        bool mayBePlain = columns.OfState(variable) != variable
            && !PolicyColumns.Clashes(variable, ownActions.Select(action => action.Name).Concat(Probability.Aliases));
        string[] aliases = mayBePlain ? [ColumnName.LooseKeyOf(variable)] : [];
        return new(columns.OfState(variable), $"state.{variable}") { Aliases = aliases };
    }

    /// <summary>A whole number is the same name with and without ".0".</summary>
    private static double CodeOfName(LabelIndex index, ReadOnlySpan<char> name) =>
        index.CodeOfName(name) is var code and not LabelIndex.NoSuchValue ? code : index.CodeOfName(CellText.WholeForm(name));

    /// <summary>The position of the label in these columns of the current row, or -1.</summary>
    private static int Find(CsvTable table, TableNumbers numbers, LabelIndex index, int[] columns)
    {
        for (int variable = 0; variable < columns.Length; variable++)
        {
            ValueKind kind = index.Labels.Variables[variable].Kind;
            bool isMissing =
                kind == ValueKind.Name ? table[columns[variable]].IsEmpty : CellText.IsMissing(table[columns[variable]]);
            if (isMissing && index.MayLack(variable))
            {
                index.Sought[variable] = double.NaN;
                continue;
            }

            ReadOnlySpan<char> cell = table.Filled(columns[variable]);
            index.Sought[variable] = kind switch
            {
                ValueKind.Name => CodeOfName(index, cell),
                ValueKind.Bool => CellText.Truth(cell) is { } flag ? (flag ? 1 : 0) : LabelIndex.NoSuchValue,
                _ => numbers.Number(columns[variable]),
            };
        }

        return index.FindNearly();
    }

    private static string Written(CsvTable table, LabelTable labels, int[] columns) =>
        columns.Length == 1 && labels.Variables[0].Name is "state" or "action"
        ? table[columns[0]].ToString()
        : string.Join(", ", columns.Select((column, variable) => $"{labels.Variables[variable].Name}={table[column]}"));

    private Policy Read(ReadOptions options)
    {
        (int player, int step) = (_header.Optional(PolicyColumns.Player), _header.Optional(PolicyColumns.Step));
        int probability = _header.Optional(Probability);

        using var table = new CsvTable(_header, options) { IsRow = IsRowDespiteHash };
        var numbers = new TableNumbers(
            table, [probability, .. Variables.Where(own => own.Variable.Kind == ValueKind.Number).Select(own => own.Column)]);
        while (table.MoveNext())
        {
            if (!table[player].IsEmpty && SideOf(table, player) != _side)
                continue;

            int state = Find(table, numbers, _states, _stateColumns);
            if (state < 0)
                throw PolicyDraft.UnknownState(MistakeOn, table.Line, Written(table, _states.Labels, _stateColumns));

            // A row without a player only gives the value of a state where nobody moves.
            if (player >= 0 && _game.PlayerOn(_side).Moves(state))
                table.Filled(player);
            else if (_game.HasEnded(state) || (player >= 0 && table[player].IsEmpty))
                continue;

            PolicyDraft draft = DraftOf(table[step], table.Line);
            int action = draft.Admissible(state, Find(table, numbers, _actions, _actionColumns));
            if (action < 0)
                throw draft.Inadmissible(state, Written(table, _actions.Labels, _actionColumns), table.Line);
            draft.Add(state, action, probability < 0 ? 1 : numbers.Probability(probability).Number.Value, table.Line);
        }

        table.WarnOfCommentedRows(warnsOfThoseRead: _header.Unclaimed.Contains(0));
        UnreadColumns.Warn(table, _ => "a policy's columns are the model's variables, `probability`, `player` and `step`");
        return _steps.Count == 0
            ? throw _header.Mistake(
                FileCode.NoPolicy,
                $"this table has no rows for the {Naming.Role(_side)}",
                "check which option the file was given to")
            : PolicyDraft.Rounded(InOrderOfSteps(), options);
    }

    /// <summary>A row that begins with # is commented out, unless its first cell is a name in the game, or is not read.</summary>
    private bool IsRowDespiteHash(CsvTable table) => _header.Unclaimed.Contains(0)
        ? table.HoldsNumber || _actionColumns.All(column => !table[column].IsEmpty && column > 1)
        : Math.Min(_states.CodeOfName(table[0]), _actions.CodeOfName(table[0])) != LabelIndex.NoSuchValue;

    private DiagnosticException MistakeOn(int code, long line, string message, string? hint) =>
        _header.File.Mistake(code, new Spot((int)line), message, hint);

    private PolicyDraft DraftOf(ReadOnlySpan<char> step, int line)
    {
        if (_steps.Count > 0 && _steps.GetAt(_steps.Count - 1) is var latest && step.SequenceEqual(latest.Key))
            return latest.Value.Draft;
        if (!_steps.TryGetValue(step.ToString(), out var known))
            _steps[step.ToString()] = known = (new PolicyDraft(_game, _side, MistakeOn), line);
        return known.Draft;
    }

    /// <summary>The rows of a single step, whichever it is, are a policy for every step.</summary>
    private IEnumerable<PolicyDraft> InOrderOfSteps()
    {
        foreach (var (expected, (text, (draft, line))) in _steps.OrderBy(step => Digits.Parse(step.Key)).Index())
        {
            yield return _steps.Count == 1 || Digits.Parse(text) == expected ? draft : throw _header.File.Mistake(
                FileCode.DependsOnStep,
                new Spot(line),
                $"expected step {expected}, but the next step that the table has is `{text}`",
                "number the steps from 0, and leave none out");
        }
    }

    private Side SideOf(CsvTable table, int column)
    {
        ReadOnlySpan<char> cell = table.Filled(column);
        ReadOnlySpan<string?> names =
            ["minimizer", "maximizer", _game.Minimizer.Name, _game.Maximizer.Name, "minimiser", "maximiser"];
        for (int index = 0; index < names.Length; index++)
        {
            if (cell.Equals(names[index], StringComparison.OrdinalIgnoreCase))
                return index % 2 == 0 ? Side.Minimizer : Side.Maximizer;
        }

        throw table.Mistake(
            FileCode.UnknownPlayer, column, $"`{cell}` is not a player of this game", "write `minimizer` or `maximizer`");
    }
}
