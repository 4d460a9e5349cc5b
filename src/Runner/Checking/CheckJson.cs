using System.Text.Json;
using RsGame.Formats;
using RsGame.Formats.Diagnostics;
using RsGame.Formats.Json;
using RsGame.Formats.Text;

namespace RsGame.Runner.Checking;

/// <summary>Writes the results of <c>check</c> for other tools.</summary>
internal static class CheckJson
{
    private const int FormatVersion = 1;

    public static void Write(Stream stream, IEnumerable<ModelCheck> checks) => JsonOutput.Write(stream, json =>
    {
        json.WriteStartObject();
        json.WriteNumber("format", FormatVersion);
        WriteObjects(json, "models", checks, check => WriteCheck(json, check));
        json.WriteEndObject();
    });

    private static void WriteCheck(Utf8JsonWriter json, ModelCheck check)
    {
        json.WriteString("path", check.Path);
        json.WriteBoolean("ok", check.Game is not null);
        WriteObjects(json, "diagnostics", check.Diagnostics, diagnostic => WriteDiagnostic(json, diagnostic));
        if (check.Game is not { } game)
            return;
        json.WriteString("game", game.Name);
        json.WriteNumber("states", game.StateCount);
        json.WriteNumber("cells", game.CellCount);
        json.WriteNumber("transitionRows", game.Transitions.RowCount);
        json.WriteBoolean("irreducible", check.Trap is null);
        if (check.Trap is not { } trap)
            return;
        json.WriteStartObject("witness");
        json.WriteLabel("neverReached", game.States[trap.Avoided]);
        WriteObjects(json, "trap", trap.Moves, move =>
        {
            json.WriteLabel("state", game.States[move.State]);
            json.WriteLabel("minimizer", game.Minimizer.Action(move.State, move.MinimizerAction));
            json.WriteLabel("maximizer", game.Maximizer.Action(move.State, move.MaximizerAction));
        });
        json.WriteEndObject();
    }

    private static void WriteDiagnostic(Utf8JsonWriter json, Diagnostic diagnostic)
    {
        json.WriteString("path", diagnostic.Path);
        WritePlace(json, diagnostic, diagnostic.Span);
        json.WriteString("severity", diagnostic.IsError ? "error" : "warning");
        json.WriteString("code", diagnostic.Id);
        json.WriteString("message", diagnostic.Message);
        json.WritePropertyName("notes");
        json.WriteModelValue(diagnostic.Notes.ToArray<object>());
        WriteRemarks(json, diagnostic, "related", "message", diagnostic.Related);
        if (diagnostic.Hint is not null)
            json.WriteString("hint", diagnostic.Hint);
        if (diagnostic.Fix is not { } fix)
            return;
        json.WriteStartObject("fix");
        json.WriteString("title", fix.Title);
        WriteRemarks(json, diagnostic, "edits", "newText", fix.Edits);
        json.WriteEndObject();
    }

    private static void WriteRemarks(
        Utf8JsonWriter json, Diagnostic diagnostic, string name, string textName, IEnumerable<SpanText> remarks) =>
        WriteObjects(json, name, remarks, remark =>
        {
            WritePlace(json, diagnostic, remark.Span);
            json.WriteString(textName, remark.Text);
        });

    private static void WritePlace(Utf8JsonWriter json, Diagnostic diagnostic, TextSpan span)
    {
        var (start, end) = (diagnostic.PositionOf(span.Start), diagnostic.PositionOf(span.End));
        json.WriteNumber("line", start.Line);
        json.WriteNumber("column", start.Column);
        json.WriteNumber("endLine", end.Line);
        json.WriteNumber("endColumn", end.Column);
    }

    private static void WriteObjects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeProperties)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
            json.FlushIfFull();
        }

        json.WriteEndArray();
    }
}
