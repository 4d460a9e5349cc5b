using RsGame.Construction;
using RsGame.Formats.Csv;
using RsGame.Formats.Files;
using RsGame.Formats.Listings;
using RsGame.Formats.Numbers;

namespace RsGame.Formats.Tables;

/// <summary>What the rows of a game's table say, as they stand.</summary>
internal sealed class GameRows : IPartReader<GameRows>
{
    private const string OnlyState = "play";

    private readonly CsvTable _table;
    private readonly GameColumns _columns;
    private readonly DoneColumns _done;
    private char[] _currencies = [];
    private bool _hasHashRows;

    /// <param name="table">The whole table.</param>
    /// <param name="columns">Its main columns.</param>
    /// <param name="done">Those that say whether play ends.</param>
    /// <param name="listing">Where the outcomes go, if not into a new listing.</param>
    public GameRows(CsvTable table, GameColumns columns, DoneColumns done, Listing? listing = null)
    {
        (_table, _columns, _done) = (table, columns, done);
        Settings = new TableSettings(table.Header);
        Listing = listing ?? new Listing(table.Header.File, table.Options) { WarnsOfRepeats = true };
        States = new TableStates(table.Header.File, Listing, table.Options);
        (Minimizer, Maximizer) = (new(columns.Minimizer, Side.Minimizer), new(columns.Maximizer, Side.Maximizer));
    }

    public TableSettings Settings { get; }

    public Listing Listing { get; }

    public TableStates States { get; }

    public PlayerColumn Minimizer { get; private set; }

    public PlayerColumn Maximizer { get; private set; }

    /// <summary>Whether play ends after some row.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>Whether some row has a probability of 0 or an infinite payoff, which may mark an action as unavailable.</summary>
    public bool HasMarks { get; private set; }

    public GameRows ForLaterPart(FilePart part) => new(_table, _columns, _done, Listing.ForLaterPart(part));

    public void Read(FilePart part, ReadOptions options)
    {
        using var table = new CsvTable(_table.Header, options, part) { IsRow = _table.IsRow };
        var numbers = new TableNumbers(table, [.. _columns.Numbers, .. Settings.Numbers]);
        int namingCells = Math.Max(_columns.State, Math.Max(_columns.Minimizer, _columns.Maximizer)) + 1;
        for (Run run = default; table.MoveNext();)
        {
            // A state and a pair of actions mostly have several rows together.
            if (!table.BeginsAsBefore(namingCells))
                run = ReadStateAndActions(table);
            ReadOutcome(table, numbers, run);
        }

        table.WarnOfCommentedRows(warnsOfThoseRead: _columns.State != 0 && _columns.Next != 0);
        (_currencies, _hasHashRows) = (numbers.Currencies, table.HasReadRowsDespiteHash);
    }

    public bool TryAppend(GameRows later)
    {
        // The warnings of both depend on all the rows.
        if (_hasHashRows || later._hasHashRows || !_currencies.SequenceEqual(later._currencies))
            return false;

        int[] named = States.Named.AddAll(later.States.Named), states = States.Own.AddAll(later.States.Own, named);
        int[] minimizer = Minimizer.Append(later.Minimizer, states), maximizer = Maximizer.Append(later.Maximizer, states);
        later.Listing.OnAllThreads(outcomes =>
        {
            foreach (ref ListedOutcome outcome in outcomes)
            {
                (outcome.State, outcome.Next) = (states[outcome.State], named[outcome.Next]);
                (outcome.Minimizer, outcome.Maximizer) = (minimizer[outcome.Minimizer], maximizer[outcome.Maximizer]);
            }
        });
        (HasEnded, HasMarks) = (HasEnded || later.HasEnded, HasMarks || later.HasMarks);
        return Settings.TryAppend(later.Settings, states) && Listing.TryAppend(later.Listing);
    }

    /// <summary>Leaves a Markov chain.</summary>
    public void DropActions()
    {
        foreach (ref ListedOutcome outcome in Listing.Outcomes.All)
            (outcome.Minimizer, outcome.Maximizer) = (0, 0);
        (Minimizer, Maximizer) = (new(-1, Side.Minimizer), new(-1, Side.Maximizer));
    }

    private Run ReadStateAndActions(CsvTable table)
    {
        int state = States.Own.Add(_columns.State < 0 ? OnlyState : table.Filled(_columns.State), table.Line);
        return new Run(state, Minimizer.Read(table, state), Maximizer.Read(table, state));
    }

    private void ReadOutcome(CsvTable table, TableNumbers numbers, Run run)
    {
        bool isDone = _done.Read(table);
        ReadOnlySpan<char> next = _columns.Next < 0 ? OnlyState : table[_columns.Next];
        var (probability, decimals) =
            _columns.Probability < 0 ? (new Numeral(1), Numeral.Exact) : numbers.Probability(_columns.Probability);
        if (next.IsEmpty && !isDone && !probability.IsZero)
            table.Filled(_columns.Next);

        var outcome = new ListedOutcome(run.State, States.Named.Add(next), probability, table.Line)
        {
            Minimizer = run.MinimizerAction,
            Maximizer = run.MaximizerAction,
            Decimals = decimals,
            IsDone = isDone,
            Cost = _columns.Payoff < 0 ? 0 : ReadCost(table, numbers, isPossible: !probability.IsZero),
        };
        if (_columns.Payoff >= 0 && _columns.FixedCost >= 0)
            SplitCost(table, numbers, ref outcome);
        HasEnded |= isDone;
        HasMarks |= probability.IsZero || double.IsInfinity(outcome.Cost);
        Listing.Add(outcome);
        Settings.Read(table, numbers, run.State);
    }

    private double ReadCost(CsvTable table, TableNumbers numbers, bool isPossible)
    {
        ReadOnlySpan<char> text = table[_columns.Payoff];
        return text is not [.., >= '0' and <= '9'] && CellText.Infinity(text) is { } infinity ? (isPossible ? infinity : 0)
            : isPossible || !CellText.IsMissing(text) ? numbers.Number(_columns.Payoff, text)
            : 0;
    }

    private void SplitCost(CsvTable table, TableNumbers numbers, ref ListedOutcome outcome)
    {
        if (table[_columns.FixedCost].IsEmpty || table[_columns.OutcomeCost].IsEmpty)
            return;

        // The parts only add digits to the cost. If the cost has been edited since, it is what counts.
        (double shared, double own) = (numbers.Number(_columns.FixedCost), numbers.Number(_columns.OutcomeCost));
        if (shared + own == outcome.Cost)
        {
            (outcome.FixedCost, outcome.Cost) = (shared, own);
        }
        else if (Math.Abs(shared + own - outcome.Cost) > 1e-8 * (1 + Math.Abs(shared) + Math.Abs(own))
            && table.IsFirstWarning(FileCode.NotRead))
        {
            table.Options.Warn(table.Mistake(
                FileCode.NotRead,
                _columns.Payoff,
                $"`{GameColumns.FixedCostHeading}` and `{GameColumns.OutcomeCostHeading}` do not add up to this, "
                + "which alone counts",
                "remove those two columns from a table that you edit"));
        }
    }
}
