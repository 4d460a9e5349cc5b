using System.Runtime.InteropServices;
using RsGame.Formats.Csv;
using RsGame.Formats.Files;
using RsGame.Formats.Listings;
using RsGame.Formats.Wording;
using RsGame.Games;

namespace RsGame.Formats.Tables;

/// <summary>Reads a game from a table with a row for each outcome.</summary>
internal sealed class GameTableReader
{
    private readonly CsvHeader _header;
    private readonly ReadOptions _options;
    private readonly GameColumns _columns;
    private bool? _namesStatesWithHash;

    private GameTableReader(CsvHeader header, ReadOptions options)
    {
        (_header, _options) = (header, options);
        _columns = new GameColumns(header, needsPayoff: options.Criterion?.AsProbability is null);
    }

    private InputFile File => _header.File;

    public static Game Read(InputFile file, ReadOptions options)
    {
        CsvHeader header = GameColumns.FindHeader(file);
        return !GameColumns.IsComplete(header) && TransitionMatrix.FindHeader(file) is { } square
            && (square.Line <= header.Line || !GameColumns.IsUsable(header))
            ? TransitionMatrix.Read(square, options)
            : new GameTableReader(header, options).Read();
    }

    private Game Read()
    {
        using var table = new CsvTable(_header, _options) { IsRow = IsRowDespiteHash };
        var done = new DoneColumns(table);
        GameRows rows = PartedReading.Read(File, table.NextLine, _options, () => new GameRows(table, _columns, done));
        if (rows.Listing.Outcomes.Count == 0)
        {
            throw _header.Mistake(
                FileCode.NoRows,
                "this table has no rows below its header",
                "give one row for each outcome of each state and pair of actions");
        }

        if (!(rows.HasMarks && DropUnavailableActions(rows)) && _columns.Action >= 0)
            DropActionsThatAreNoChoice(rows);
        TableSettings.WarnOfTitle(_header, _columns, _options);
        rows.Minimizer.Labels.WarnOfLookalikes("action", File, _options);
        rows.Maximizer.Labels.WarnOfLookalikes("action", File, _options);
        rows.Listing.ExplainSum = sum => ExplainSum(table, rows, sum);

        (Listing listing, TableStates states, TableSettings settings) = (rows.Listing, rows.States, rows.Settings);
        Criterion? own = settings.CriterionOf(rows.HasEnded);
        states.Resolve(_options.Criterion ?? own ?? (_options.Ends.Count > 0 ? new Criterion.Total() : null), rows.HasEnded);
        LabelTable labels =
            _columns.State < 0 && !rows.HasEnded ? LabelTable.Blank : LabelTable.OfTexts("state", [.. states.Own.Texts]);
        Game game = listing.ToGame(listing.Header(labels, rows.Minimizer.Actions, rows.Maximizer.Actions) with
        {
            Risk = settings.Risk ?? 0,
            Start = settings.FindStart(states),
            SpeaksOfReward = _columns.SpeaksOfReward,
        });
        rows.Minimizer.RequireIdleAlone(game, File);
        rows.Maximizer.RequireIdleAlone(game, File);
        UnreadColumns.Warn(table, GameColumns.Advice);
        game = settings.WithEnds(states.WithEnds(game));
        return new Game(game) { Criterion = own ?? (game.Ended is null ? null : new Criterion.Total()) };
    }

    /// <summary>A row that begins with # is commented out, unless that is how its first column's labels begin.</summary>
    private bool IsRowDespiteHash(CsvTable table)
    {
        if (!table.HoldsNumber || _columns.Numbers.Contains(0))
            return false;
        return _columns.State != 0 && _columns.Next != 0 || (_namesStatesWithHash ??= table.Again(isRow: row => row.HoldsNumber)
            .Any(row => row[_columns.State == 0 ? _columns.Next : _columns.State] is ['#', ..]));
    }

    /// <summary>Says whether there were any.</summary>
    private bool DropUnavailableActions(GameRows rows)
    {
        OutcomeList outcomes = rows.Listing.Outcomes;
        Dictionary<(int State, int Minimizer, int Maximizer), double?> marks = [];
        foreach (ref readonly ListedOutcome outcome in outcomes.All)
        {
            ref double? mark = ref CollectionsMarshal.GetValueRefOrAddDefault(marks, outcome.Cell, out bool isKnown);
            mark = isKnown ? mark : 0;
            if (!outcome.Probability.IsZero && !double.IsInfinity(mark ?? 0))
                mark = double.IsInfinity(outcome.Cost) ? outcome.Cost : null;
        }

        var unavailable = new UnavailableActions((side, action, state) =>
            (side == Side.Minimizer ? rows.Minimizer : rows.Maximizer).Actions is { } actions
                ? (actions[action], _columns.State < 0 ? "the only state" : $"the state `{rows.States.Own.Texts[state]}`")
                : null);
        HashSet<(int, int, int)> dropped = [];
        foreach (var state in marks.GroupBy(cell => cell.Key.State))
        {
            // A state that has nothing but marks is a dead end or a mistake, and is left to be reported as that.
            MarkedCell[] cells = [.. state.Select(cell => new MarkedCell(cell.Key.Minimizer, cell.Key.Maximizer, cell.Value))];
            if (Array.Exists(cells, cell => cell.Mark is null))
            {
                var own = cells.Zip(unavailable.Among(state.Key, cells)).Where(cell => cell.Second);
                dropped.UnionWith(own.Select(cell => (state.Key, cell.First.Minimizer, cell.First.Maximizer)));
            }
        }

        unavailable.Warn(File, _options, new Spot(outcomes.LineOfFirst(outcome => dropped.Contains(outcome.Cell)) ?? 0));
        outcomes.RemoveAll(outcome => dropped.Contains(outcome.Cell));
        return outcomes.LineOfFirst(outcome => double.IsInfinity(outcome.Cost)) is { } line
            ? throw File.Mistake(
                FileCode.NotANumber,
                new Spot(line),
                $"this `{_header.Headings[_columns.Payoff]}` is not a finite number",
                "an infinite payoff marks an action as unavailable only if it is bad for its player whatever the other does, "
                + "and that player has another")
            : dropped.Count > 0;
    }

    /// <summary>Where each state's probabilities sum to 1 over all its rows, a column `action` only remarks on a chain.</summary>
    private void DropActionsThatAreNoChoice(GameRows rows)
    {
        (double[] sums, int[] actions) = (new double[rows.States.Own.Count], new int[rows.States.Own.Count]);
        bool hasSeveral = false;
        foreach (ref readonly ListedOutcome outcome in rows.Listing.Outcomes.All)
        {
            hasSeveral |= sums[outcome.State] > 0 && actions[outcome.State] != outcome.Minimizer + outcome.Maximizer;
            (sums[outcome.State], actions[outcome.State]) =
                (sums[outcome.State] + outcome.Probability.Value, outcome.Minimizer + outcome.Maximizer);
        }

        if (!Array.TrueForAll(sums, sum => Math.Abs(sum - 1) <= Rounding.Unremarkable(1)))
            return;
        rows.DropActions();
        if (hasSeveral)
            _header.Release(_columns.Action);
    }

    private string? ExplainSum(CsvTable table, GameRows rows, double sum)
    {
        if (sum < 1.5 || Math.Abs(sum - Math.Round(sum)) > 1e-6)
            return null;
        string[] unread = [.. UnreadColumns.Of(table).Select(column => _header.Headings[column])];
        return _columns.Probability < 0 ? "without a column `probability`, each pair of actions has one row"
            : unread.Length == 0 ? null
            : rows.Minimizer.Actions is null || rows.Maximizer.Actions is null
                ? "if they are for different actions, head their column `minimizer` or `maximizer`; "
                    + $"not read: {Naming.Some(unread)}"
            : $"they may differ in a column that is not read: {Naming.Some(unread)}";
    }
}
