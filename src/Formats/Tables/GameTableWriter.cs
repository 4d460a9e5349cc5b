using RsGame.Formats.Csv;
using RsGame.Formats.Listings;
using RsGame.Formats.Numbers;
using RsGame.Formats.Wording;
using RsGame.Games;

namespace RsGame.Formats.Tables;

/// <summary>Writes a game as a table that <see cref="GameTableReader"/> reads back to the last bit.</summary>
internal static class GameTableWriter
{
    public static void Write(GameExport export, Stream stream)
    {
        Game game = export.Game;
        (bool hasMinimizer, bool hasMaximizer) = (game.Minimizer.Name is not null, game.Maximizer.Name is not null);
        (string[] states, string[] minimizer, string[] maximizer) =
            (Texts(game.StateLabels), Texts(game.Minimizer.Labels), Texts(game.Maximizer.Labels));
        bool splitsCosts = export.Targets is null
            && export.Cells().Any(cell => AddsUpInexactly(game.CellCost[cell.Cell], export.RowOf(cell.Cell).ExtraCosts));
        (int? horizon, double? discount) = (game.Criterion?.StepLimit, game.Criterion?.DiscountFactor);

        // A table has no targets, but a probability is the mean total of a payment on reaching one.
        (bool[]? targets, double risk) = (export.Targets, export.Targets is null ? export.Risk : 0);
        double atTarget = game.Criterion?.AsProbability is { Avoid: true } ? -1 : 1;
        WarnOfLostCriterion(export);
        WarnOfLostDigits(export);

        using var csv = new CsvWriter(stream);
        (string Heading, bool IsNeeded)[] columns =
        [
            ("state", true), ("minimizer", hasMinimizer), ("maximizer", hasMaximizer), ("next", true), ("probability", true),
            (CriterionText.Payoff(game), true),
            (GameColumns.FixedCostHeading, splitsCosts), (GameColumns.OutcomeCostHeading, splitsCosts),
            (TableSettings.RiskHeading, risk != 0), (TableSettings.StartHeading, game.Start is not null),
            (TableSettings.EndHeading, game.Ended is not null),
            (TableSettings.HorizonHeading, horizon is not null), (TableSettings.DiscountHeading, discount is not null),
        ];
        csv.Row(columns.Where(column => column.IsNeeded).Select(column => column.Heading));
        foreach ((int cell, int state, int minimizerAction, int maximizerAction) in export.Cells())
        {
            Row row = export.RowOf(cell);
            for (int outcome = 0; outcome < row.Length; outcome++)
            {
                csv.Text(states[state]);
                if (hasMinimizer)
                    csv.Text(minimizer[minimizerAction]);
                if (hasMaximizer)
                    csv.Text(maximizer[maximizerAction]);
                csv.Text(states[row.Targets[outcome]]).Formatted(Numeral.Of(row, outcome).ToString());
                if (targets is null)
                    csv.Number(game.CellCost[cell] + row.ExtraCosts[outcome]);
                else
                    csv.Number(targets[row.Targets[outcome]] && !targets[state] ? atTarget : 0);
                if (splitsCosts)
                    csv.Number(game.CellCost[cell]).Number(row.ExtraCosts[outcome]);
                if (risk != 0)
                    csv.Number(risk);
                if (game.Start is { } start)
                    csv.Text(states[start]);
                if (game.Ended is not null)
                    csv.Text(game.HasEnded(state) ? "true" : "false");
                if (horizon is { } steps)
                    csv.Number(steps);
                if (discount is { } factor)
                    csv.Number(factor);
                csv.EndRow();
            }
        }
    }

    private static string[] Texts(LabelTable labels) => [.. labels.Select(Naming.Cell)];

    private static bool AddsUpInexactly(double shared, ReadOnlySpan<double> extras)
    {
        foreach (double extra in extras)
        {
            if (shared + extra - shared != extra || shared + extra - extra != shared)
                return true;
        }

        return false;
    }

    private static void WarnOfLostCriterion(GameExport export)
    {
        (string Message, string Hint)? loss = export.Game.Criterion switch
        {
            Criterion.Reach { Avoid: false } => (
                "a table cannot ask for a probability, so each move into a target pays 1",
                "the total is then that probability, from every state but a target itself"),
            Criterion.Reach => (
                "a table cannot ask for a probability, so each move into a state that refutes the property pays -1",
                "the total is then that probability less 1, from every state but such a one"),
            Criterion.Total { EndlessIsInfinite: true } => (
                "a table cannot say that the total is infinite if play never ends",
                "such play keeps what it has gathered, as under `Fc`, so the value may be lower unless play must end"),
            Criterion.Average when export.Game.Ended is not null => (
                "a table in which play ends asks for the total, and not for the long-run average", "solve it with `--average`"),
            _ => null,
        };
        if (loss is var (message, hint))
            export.WarnOfLoss(message, hint);
    }

    private static void WarnOfLostDigits(GameExport export)
    {
        Transitions laws = export.Game.Transitions;
        bool IsLost(int entry) => laws.Probabilities[entry] < Transitions.SmallestNormal
            && Numeral.Parse(new Numeral(0, laws.LogProbabilities[entry]).ToString())?.TinyLog != laws.LogProbabilities[entry];
        if (Enumerable.Range(0, laws.Probabilities.Length).Any(IsLost))
        {
            export.WarnOfLoss(
                "a probability is so small that the table rounds its exponent", "its logarithm reads back to 15 digits");
        }
    }
}
