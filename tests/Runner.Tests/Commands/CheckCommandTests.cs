using System.Text.Json;

namespace RsGame.Tests;

public sealed class CheckCommandTests : IDisposable
{
    private const string Sticky = """
        state lamp in {off, on}
        minimizer keeper action flip in bool
        next when lamp == on and not flip -> stay
        next lamp' = if lamp == on then off else on
        cost when flip -> 1
        """;

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_sound_model_gets_its_size_and_irreducibility()
    {
        string report = Rsgame.Run("check", Rsgame.Example("smart_grid.rsg")).Exits(0).Output;
        Assert.Contains("3 states, 78 cells", report);
        Assert.Contains("\n  irreducible", report);
    }

    [Fact]
    public void A_game_that_is_stored_as_stencils_counts_its_plain_rows()
    {
        JsonElement model = Rsgame.Run("check", Rsgame.Example("patrol.rsg"), "--set", "L=6", "--format", "json")
            .Exits(0).Json.GetProperty("models")[0];

        Assert.Equal(1_375_841, model.GetProperty("transitionRows").GetInt32()); // as release 0.1.0 gives
    }

    [Fact]
    public void A_reducible_model_is_sound_and_gets_a_witness()
    {
        string report = Rsgame.Pipe(Sticky, "check", "-").Exits(0).Output;
        Assert.Contains("not irreducible", report);
        Assert.Contains("lamp=on: keeper plays flip=false", report);
    }

    [Fact]
    public void The_witness_is_in_the_json_too()
    {
        JsonElement model = Rsgame.Pipe(Sticky, "check", "-", "--format", "json").Exits(0).Json.GetProperty("models")[0];
        Assert.False(model.GetProperty("irreducible").GetBoolean());
        Assert.Equal(
            """{"neverReached":{"lamp":"off"},"trap":[{"state":{"lamp":"on"},"minimizer":{"flip":false},"maximizer":{}}]}""",
            JsonSerializer.Serialize(model.GetProperty("witness")));
    }

    [Fact]
    public void A_bad_file_does_not_hide_the_files_after_it()
    {
        Outcome outcome = Rsgame.Run(
            "check", _box.PathOf("missing.rsg"), _box.Save("bad.rsg", "cost x + y"), _box.Save("good.rsg", "cost 1"));
        Assert.Matches("missing.rsg: 1 error\n.*bad.rsg: 2 errors\n.*good.rsg: ok\n", outcome.Exits(1).Output);
        Assert.Matches(@"missing.rsg:1:1: error(.|\n)*bad.rsg:1:6: error(.|\n)*bad.rsg:1:10: error", outcome.Error);
    }

    [Fact]
    public void Warnings_do_not_fail_the_check()
    {
        Outcome outcome = Rsgame.Pipe("param unused = 1\ncost 1", "check", "-").Exits(0);
        Assert.StartsWith("<stdin>: ok, 1 warning\n", outcome.Output);
        Assert.StartsWith("<stdin>:1:7: warning RSG", outcome.Error);
    }

    [Fact]
    public void A_json_diagnostic_has_its_span_and_its_fix()
    {
        Outcome outcome = Rsgame.Pipe("param price = 2\ncost prise", "check", "-", "--format", "json").Exits(1);
        JsonElement model = outcome.Json.GetProperty("models")[0];
        JsonElement error = model.GetProperty("diagnostics").EnumerateArray()
            .Single(found => found.GetProperty("severity").GetString() == "error");
        Assert.False(model.GetProperty("ok").GetBoolean());
        Assert.Matches(@"^RSG\d{4}$", error.GetProperty("code").GetString());
        Assert.Equal(
            """[{"line":2,"column":6,"endLine":2,"endColumn":11,"newText":"price"}]""",
            JsonSerializer.Serialize(error.GetProperty("fix").GetProperty("edits")));
        Assert.Empty(outcome.Error);
    }
}
