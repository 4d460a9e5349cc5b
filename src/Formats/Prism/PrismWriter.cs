using RsGame.Formats.Listings;
using RsGame.Formats.Numbers;
using RsGame.Formats.Wording;
using RsGame.Games;

namespace RsGame.Formats.Prism;

/// <summary>Writes a game in the language of PRISM-games: a concurrent game, an MDP or a Markov chain.</summary>
internal sealed class PrismWriter(GameExport export, TextWriter text)
{
    private readonly Game _game = export.Game;
    private readonly Side[] _sides =
        Array.FindAll([Side.Minimizer, Side.Maximizer], side => export.Game.PlayerOn(side).Name is not null);
    private readonly string[][] _actions =
        [Identifiers("min", export.Game.Minimizer.Labels), Identifiers("max", export.Game.Maximizer.Labels)];

    private string Quantity => CriterionText.Payoff(_game);

    public static void Write(GameExport export, TextWriter text) => new PrismWriter(export, text).Write();

    /// <summary>The number keeps names distinct, and the rest shows as much of the label as PRISM's names can.</summary>
    private static string[] Identifiers(string prefix, LabelTable labels) =>
        [.. labels.Select((label, index) => $"{prefix}{index}_{string.Concat(Naming.Cell(label).Take(40).Select(Allowed))}")];

    private static char Allowed(char letter) => char.IsAsciiLetterOrDigit(letter) ? letter : '_';

    /// <summary>PRISM would read a large whole number as a 32-bit integer.</summary>
    private static string Number(double number)
    {
        string text = Digits.Exact(number);
        return Math.Abs(number) > int.MaxValue && !text.AsSpan().ContainsAny('.', 'e') ? text + ".0" : text;
    }

    private static string Comment(string remark) =>
        "// " + string.Concat(remark.Select(letter => letter is >= ' ' and <= '~' ? letter : '?'));

    private void Write()
    {
        WarnOfLosses();
        string property = _sides switch
        {
            [_, _] => $"<<minimizer>> R{{\"{Quantity}\"}}min=?",
            [var only] => $"R{{\"{Quantity}\"}}{(only == Side.Minimizer ? "min" : "max")}=?",
            _ => $"R{{\"{Quantity}\"}}=?",
        };
        text.WriteLine(Comment($"{_game.Name}. Its expected total over 10 steps, as from rsgame solve --risk 0 --horizon 10:"));
        text.WriteLine(Comment($"  {property} [ C<=10 ]"));
        text.WriteLine(_sides.Length switch { 2 => "csg", 1 => "mdp", _ => "dtmc" });
        if (_sides.Length == 2)
            Array.ForEach(_sides, WritePlayer);
        WriteTransitions();
        WriteRewards();
        if (_game.Ended is not null)
            WriteLabel("ended", _game.Ended);
        if (export.Targets is not null)
            WriteLabel("target", export.Targets);
    }

    /// <summary>A module that only says where each action may be played: a command for each run of such states.</summary>
    private void WritePlayer(Side side)
    {
        (Player player, string word) = (_game.PlayerOn(side), Naming.Role(side));
        var runs = new List<(int First, int Last)>?[player.Labels.Count];
        for (int state = 0; state < _game.StateCount; state++)
        {
            foreach (int action in player.Actions.AsSpan(player.ActionStart[state], player.ActionCount(state)))
            {
                List<(int First, int Last)> own = runs[action] ??= [];
                if (own is [.., var latest] && latest.Last == state - 1)
                    own[^1] = (latest.First, state);
                else
                    own.Add((state, state));
            }
        }

        text.WriteLine($"\nplayer {word} {word}_moves endplayer\n\nmodule {word}_moves");
        for (int action = 0; action < runs.Length; action++)
        {
            foreach ((int first, int last) in runs[action] ?? [])
            {
                text.WriteLine(
                    $"  [{_actions[(int)side][action]}] {(first == last ? $"s={first}" : $"s>={first} & s<={last}")} -> true;");
            }
        }

        text.WriteLine("endmodule");
    }

    private void WriteTransitions()
    {
        text.WriteLine($"\nmodule play\n  s : [0..{Math.Max(1, _game.StateCount - 1)}] init {_game.Start ?? 0};");
        foreach ((int cell, int state, int minimizer, int maximizer) in export.Cells())
        {
            if (cell == _game.CellStart[state] && _game.StateLabels.Variables.Length > 0)
                text.WriteLine($"\n  {Comment(Naming.Brief(_game.States[state]))}");

            Row row = export.RowOf(cell);
            List<string> branches = [];
            for (int outcome = 0; outcome < row.Length; outcome++)
            {
                if (row.Probabilities[outcome] >= Transitions.SmallestNormal)
                    branches.Add($"{Number(row.Probabilities[outcome])}:(s'={row.Targets[outcome]})");
            }

            text.WriteLine($"  [{Move(minimizer, maximizer)}] s={state} -> {string.Join(" + ", branches)};");
        }

        text.WriteLine("endmodule");
    }

    private void WriteRewards()
    {
        text.WriteLine($"\nrewards \"{Quantity}\"");
        foreach ((int cell, int state, int minimizer, int maximizer) in export.Cells())
        {
            // PRISM does not accept a structure without entries.
            if (MeanCost(cell) is var cost && (cost != 0 || cell == 0))
                text.WriteLine($"  {(_sides.Length == 0 ? "" : $"[{Move(minimizer, maximizer)}] ")}s={state} : {Number(cost)};");
        }

        text.WriteLine("endrewards");
    }

    private void WriteLabel(string name, bool[] holds)
    {
        // The states of a run of neighbours are equally far from their places in the list.
        var runs = Enumerable.Range(0, _game.StateCount).Where(state => holds[state]).Index()
            .GroupBy(state => state.Item - state.Index, state => state.Item)
            .Select(run => run.Count() == 1 ? $"s={run.First()}" : $"(s>={run.First()} & s<={run.Last()})");
        text.WriteLine($"\nlabel \"{name}\" = {string.Join(" | ", runs.DefaultIfEmpty("false"))};");
    }

    private string Move(int minimizer, int maximizer) =>
        string.Join(',', _sides.Select(side => _actions[(int)side][side == Side.Minimizer ? minimizer : maximizer]));

    private double MeanCost(int cell)
    {
        Row row = export.RowOf(cell);
        double extra = 0;
        for (int outcome = 0; outcome < row.Length; outcome++)
            extra += row.Probabilities[outcome] * row.ExtraCosts[outcome];
        return _game.CellCost[cell] + extra;
    }

    private void WarnOfLosses()
    {
        Transitions rows = _game.Transitions;
        if (export.Risk != 0)
        {
            export.WarnOfLoss(
                $"a PRISM model cannot hold the risk {Digits.Exact(export.Risk)}",
                "PRISM-games computes plain means: compare it with `--risk 0`");
        }

        if (Enumerable.Range(0, rows.RowCount).Any(row => rows[row].ExtraCosts.ContainsAnyExcept(rows[row].ExtraCosts[0])))
        {
            export.WarnOfLoss(
                $"a PRISM model cannot hold a {Quantity} that depends on the outcome, so its mean is written",
                "that keeps the value at risk 0 only");
        }

        if (rows.Probabilities.Any(probability => probability < Transitions.SmallestNormal))
        {
            export.WarnOfLoss(
                "a PRISM model cannot hold a probability below 1e-308, so such outcomes are left out", "a CSV table keeps them");
        }

        if (Enumerable.Range(0, _game.CellCount).Any(cell => MeanCost(cell) < 0))
        {
            export.WarnOfLoss(
                $"a {Quantity} is negative, which PRISM refuses for some properties",
                $"adding a constant to every {Quantity} shifts the value by as much each step");
        }
    }
}
