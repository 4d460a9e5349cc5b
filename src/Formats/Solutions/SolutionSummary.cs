using RsGame.Formats.Numbers;
using RsGame.Formats.Policies;
using RsGame.Formats.Properties;
using RsGame.Formats.Text;
using RsGame.Formats.Wording;
using RsGame.Solutions;

namespace RsGame.Formats.Solutions;

/// <summary>The head of the table: what was solved, the answer, and what it means.</summary>
internal static class SolutionSummary
{
    private const int Width = 100;
    private const int LongestParam = 24;

    public static void Write(TextWriter text, SolveResult result)
    {
        Solution solution = result.Solution;
        Game game = solution.Game;
        text.WriteLine(TerminalText.Harmless($"{game.Name}: {CriterionText.Describe(solution.Criterion, game)}"));
        text.WriteLine();

        List<(string Label, string Text)> lines = [.. Answer(solution)];
        if (result.Property is { } property)
            lines.InsertRange(0, PropertyText.Lines(property, Accuracy.Of(solution.Options)));
        bool hasOtherStates = SolutionValues.LiveStates(game).Any(state => state != game.Start);
        if (hasOtherStates && Infinities(solution) is { } infinities)
            lines.Add(("Infinite", infinities));
        if (result.Evaluation is { } evaluation)
            lines.AddRange(EvaluationText.Lines(evaluation));
        if (!SolutionValues.AreAllKnown(solution))
            lines.Add(("Reason", result.Reason ?? ""));
        else if ((result.Advice ?? solution.Reason) is { } note)
            lines.Add(("Note", note));
        if (solution.Criterion.AsProbability is null)
            lines.Add(("Risk", Risk(solution)));
        string[] settings = new string[Math.Max(0, game.Parameters.Count - (result.Property is null ? 0 : 1))];
        for (int index = 0; index < settings.Length; index++)
            settings[index] = Setting(game.Parameters[index]);
        if (settings.Length > 0)
            lines.Add(("Params", string.Join(", ", settings)));
        lines.Add(("Size", $"{Prose.Count(game.StateCount, "state")}, {Prose.Count(game.CellCount, "cell")}"));
        lines.Add(("Method", $"{SolutionJson.NameOf(solution.Options.Method)}, {Prose.Count(solution.Sweeps, "sweep")}"));
        if (solution.Paper is { } paper)
            lines.Add(("Paper", Paper(paper, solution)));
        WriteLines(text, lines);
    }

    /// <summary>Writes texts in a column beside their labels. An indented line is a list's item, and is not wrapped.</summary>
    public static void WriteLines(TextWriter text, IReadOnlyList<(string Label, string Text)> lines)
    {
        int indent = lines.Max(line => line.Label.Length) + 2;
        foreach (var (label, content) in lines)
        {
            var wrapped = content.Split('\n')
                .SelectMany(line => line.StartsWith(' ') ? [line] : Prose.Wrap(line, Width - indent))
                .Select(TerminalText.Harmless);
            text.WriteLine(label.PadRight(indent) + string.Join("\n".PadRight(indent + 1), wrapped));
        }
    }

    /// <summary>"market (minimizer)", or just the role where the model gives no other name.</summary>
    public static string Title(Game game, Side side)
    {
        string role = Naming.Role(side);
        return game.PlayerOn(side).Name is { } name && name != role ? $"{name} ({role})" : $"the {role}";
    }

    public static string Risk(Solution solution)
    {
        if (solution.Risk == 0)
            return "θ = 0, the plain mean";
        bool high = solution.Risk > 0;
        List<string> attitudes = [];
        if (solution.Game.Minimizer.Name is not null)
            attitudes.Add($"{Title(solution.Game, Side.Minimizer)} is {(high ? "cautious" : "bold")}");
        if (solution.Game.Maximizer.Name is not null)
            attitudes.Add($"{Title(solution.Game, Side.Maximizer)} is {(high ? "bold" : "cautious")}");
        return $"θ = {Digits.Exact(solution.Risk)} weighs {(high ? "high" : "low")} totals more"
            + (attitudes.Count > 0 ? ":\n" + string.Join(", ", attitudes) : "");
    }

    /// <summary>The least and the greatest value of the states where play goes on.</summary>
    public static string RangeOfValues(Solution solution)
    {
        var accuracy = Accuracy.Of(solution.Options);
        var values = SolutionValues.LiveStates(solution.Game).DefaultIfEmpty().Select(solution.ValueFrom);
        string least = accuracy.Estimate(values.MinBy(value => value.Midpoint));
        string most = accuracy.Estimate(values.MaxBy(value => value.Midpoint));
        string scope = solution.Game.Ended is null ? "" : " where play goes on";
        return least == most ? $"{least} from every state{scope}" : $"{least} to {most}, by state";
    }

    /// <summary>The states whose value is proved infinite, in words; null if there are none.</summary>
    public static string? Infinities(Solution solution)
    {
        if (solution.Game.StateCount == 1 || (double.IsFinite(solution.Value.Lower) && double.IsFinite(solution.Value.Upper)))
            return null;
        string[] groups =
        [
            .. from state in Enumerable.Range(0, solution.Game.StateCount)
               where solution.ValueFrom(state).InfiniteSign != 0
               group state by solution.ValueFrom(state).InfiniteSign into alike
               let names = Naming.Some(alike.Select(state => Naming.Brief(solution.Game.States[state])), count: alike.Count())
               select $"{Digits.Exact(alike.Key * double.PositiveInfinity)} is proved from {names}",
        ];
        return groups.Length == 0 ? null : string.Join('\n', groups);
    }

    private static IEnumerable<(string, string)> Answer(Solution solution)
    {
        (Game game, Accuracy accuracy, Bounds bounds) =
            (solution.Game, Accuracy.Of(solution.Options), SolutionValues.Leading(solution));
        bool isByState = game.StateCount > 1 && solution.Result.Match(oneValue: _ => false, byState: _ => true);
        string? start = isByState && game.Start is { } state ? $" from the start, {game.States[state]}" : null;
        if (!SolutionValues.AreAllKnown(solution) && !(start is not null && accuracy.Accepts(bounds)))
        {
            yield return ("Value", "UNFINISHED: only the bounds are known");
            yield return ("Bounds", accuracy.Interval(bounds) + (start ?? (game.StateCount > 1 ? " from every state" : "")));
        }
        else if (isByState && start is null)
        {
            yield return ("Value", RangeOfValues(solution));
        }
        else
        {
            string others = SolutionValues.AreAllKnown(solution) ? "" : "; UNFINISHED from other states";
            yield return ("Value", accuracy.Estimate(bounds) + start + others);
            if (bounds.InfiniteSign == 0)
                yield return ("Bounds", accuracy.Interval(bounds));
        }
    }

    private static string Paper(PaperFigures paper, Solution solution)
    {
        string first = $"Algorithm 1: ρ̃ = {Digits.Fixed(solution.Estimate, 6)} at n = {paper.N}";
        if (paper.Saddle is not { } saddle)
            return first;
        string pivot = solution.Game.StateCount == 1 ? "the only state" : $"({solution.Game.States[saddle.Pivot]})";
        return $"{first}\nAlgorithm 2: i* = {pivot}, k = {saddle.K}, N = {saddle.Steps}\n"
            + $"γ = {Figure(saddle.Gamma)}, η = {Figure(saddle.Eta)}, M_c = {Figure(saddle.CostSpan)}, "
            + $"θ limit = {Figure(saddle.RiskLimit)}";

        static string Figure(double value) => value is > 0 and < 1e-3 ? Digits.Significant(value, 4) : Digits.Fixed(value, 6);
    }

    public static string Setting(KeyValuePair<string, object> param)
    {
        if (param.Value is not object[] items)
            return $"{param.Key}={Naming.Literal(param.Value)}";
        string literal = Naming.Literal(items).Replace(" ", "");
        return $"{param.Key}={(literal.Length > LongestParam ? "[...]" : literal)}";
    }
}
