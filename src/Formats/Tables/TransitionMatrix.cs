using RsGame.Formats.Csv;
using RsGame.Formats.Files;
using RsGame.Formats.Listings;
using RsGame.Games;

namespace RsGame.Formats.Tables;

/// <summary>Reads a Markov chain from a square table, which has a row for each state and a column for each next state.</summary>
internal static class TransitionMatrix
{
    /// <summary>The first row whose headings name the rows below it, or null if this is no such table.</summary>
    public static CsvHeader? FindHeader(InputFile file)
    {
        Dictionary<char, CsvHeader> above = [];
        foreach (CsvHeader row in CsvHeader.Candidates(file, []).Where(row => row.Headings.Count(cell => cell.Length > 0) > 1))
        {
            int first = Array.FindIndex(row.Headings, cell => cell.Length > 0);
            if (above.Remove(row.Separator, out CsvHeader? header) && header.Headings.Skip(first + 1).Any(Names)
                && row.Headings.Skip(first + 1).All(cell => CellText.IsMissing(cell) || SpreadsheetNumber.Parse(cell) is not null)
                && header.Headings.Skip(first + 1).CountBy(cell => cell).All(heading => heading.Value == 1 || heading.Key == ""))
                return header;

            // No header follows two rows of numbers.
            if (header is not null && EndsInNumber(row) && EndsInNumber(header))
                return null;
            above[row.Separator] = row;

            bool Names(string heading) => heading == row.Headings[first] || heading == $"X{row.Headings[first]}"
                || CellText.WholeForm(heading).SequenceEqual(CellText.WholeForm(row.Headings[first]));
        }

        return null;

        static bool EndsInNumber(CsvHeader row) => SpreadsheetNumber.Parse(row.Headings[^1]) is not null;
    }

    public static Game Read(CsvHeader header, ReadOptions options)
    {
        InputFile file = header.File;
        var listing = new Listing(file, options);
        var states = new TableStates(file, listing, options);
        using var table = new CsvTable(header, options) { IsRow = row => header.Headings.Contains(row[0].ToString()) };
        int label =
            table.Again().Select(row => Enumerable.Range(0, header.Headings.Length).First(at => !row[at].IsEmpty)).First();
        foreach (CsvTable row in table.Again())
        {
            if (states.Own.Add(row.Filled(label), row.Line) is var state && states.Own.LineOf(state) != row.Line)
                throw row.Mistake(FileCode.RepeatedRow, label, $"line {states.Own.LineOf(state)} is this state's row too");
        }

        // R puts an X before a heading that is a number. A further column may hold each state's payoff.
        string NextOf(string heading) =>
            heading is ['X', .. var rest] && states.Own.Find(heading) < 0 && states.Own.Find(rest) >= 0 ? rest : heading;
        string[] others =
            [.. header.Headings.Select((heading, at) => at <= label || states.Own.Find(NextOf(heading)) >= 0 ? "" : heading)];
        (int payoff, bool isReward) = GameColumns.FindPayoff(new CsvHeader(file, header.Line, header.Separator, others));
        int[] columns =
            [.. Enumerable.Range(0, others.Length).Where(at => at > label && at != payoff && header.Headings[at].Length > 0)];
        int[] nexts = Array.ConvertAll(columns, column => states.Named.Add(NextOf(header.Headings[column])));
        Array.ForEach([label, payoff, .. columns], column => header.Claim(column));

        var numbers = new TableNumbers(table, [payoff, .. columns]);
        double[] columnSums = new double[columns.Length];
        for (int state = 0; table.MoveNext(); state++)
        {
            double cost = payoff < 0 ? 0 : numbers.Number(payoff);
            foreach ((int index, int column) in columns.Index().Where(column => !table[column.Item].IsEmpty))
            {
                var (probability, decimals) = numbers.Probability(
                    column, "a square table is a Markov chain; a matrix game has the columns minimizer, maximizer and cost");
                columnSums[index] += probability.Value;
                if (!probability.IsZero)
                    listing.Add(new(state, nexts[index], probability, table.Line) { Cost = cost, Decimals = decimals });
            }
        }

        table.WarnOfCommentedRows();
        UnreadColumns.Warn(table, _ => null);
        if (Array.TrueForAll(columnSums, sum => Math.Abs(sum - 1) < 0.01))
            listing.ExplainSum = _ => "the columns sum to 1, so transpose the table: a row must give the next states of its own";
        states.Resolve(options.Criterion, endsOnDone: false);
        Game game = listing.ToGame(
            listing.Header(LabelTable.OfTexts("state", [.. states.Own.Texts]), null, null) with { SpeaksOfReward = isReward });
        if (payoff < 0 && options.Criterion?.AsProbability is null)
        {
            options.Warn(file.Mistake(
                FileCode.NoRewards,
                "this chain has no costs, so every step costs 0",
                "add a column `cost`, or ask for `--reach STATE`"));
        }

        return states.WithEnds(game);
    }
}
