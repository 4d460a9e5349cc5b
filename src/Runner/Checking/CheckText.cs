using RsGame.Formats.Files;
using RsGame.Formats.Policies;
using RsGame.Formats.Solutions;
using RsGame.Formats.Text;
using RsGame.Formats.Wording;
using RsGame.Games;

namespace RsGame.Runner.Checking;

/// <summary>Writes the verdicts of <c>check</c> for a person. The diagnostics themselves go to standard error.</summary>
internal static class CheckText
{
    public static void Write(Stream stream, IEnumerable<ModelCheck> checks)
    {
        foreach (ModelCheck check in checks)
            stream.Write(Utf8Text.Encoding.GetBytes(string.Join("\n  ", Lines(check).Select(TerminalText.Harmless)) + "\n"));
    }

    private static IEnumerable<string> Lines(ModelCheck check)
    {
        int errors = check.Diagnostics.Count(diagnostic => diagnostic.IsError);
        int warnings = check.Diagnostics.Count - errors;
        yield return $"{check.Path}: {(errors == 0 ? "ok" : Prose.Count(errors, "error"))}"
            + (warnings == 0 ? "" : $", {Prose.Count(warnings, "warning")}");
        if (check.Game is not { } game)
            yield break;

        yield return $"{Prose.Count(game.StateCount, "state")}, {Prose.Count(game.CellCount, "cell")}, "
            + Prose.Count(game.Transitions.RowCount, "transition row");
        if (game.Ended is { } ended)
            yield return $"play ends in {Prose.Count(ended.AsSpan().Count(true), "state")}";
        foreach (Side side in Sides.Both)
        {
            if (game.PlayerOn(side).Name is not null)
                yield return $"{SolutionSummary.Title(game, side)} has {ActionCounts(game, side)} in a state";
        }

        if (check.Trap is null)
        {
            yield return "irreducible: play reaches every state from every other, whatever the players do";
            yield break;
        }

        yield return "not irreducible: the paper's methods do not apply, though the default method does";
        foreach (string line in check.Trap.Describe().Split('\n'))
            yield return line;
    }

    private static string ActionCounts(Game game, Side side)
    {
        var counts = SolutionValues.LiveStates(game).DefaultIfEmpty().Select(game.PlayerOn(side).ActionCount);
        var (fewest, most) = (counts.Min(), counts.Max());
        return (fewest < most ? $"{fewest:N0} to " : "") + Prose.Count(most, "action");
    }
}
