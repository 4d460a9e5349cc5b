using RsGame.Dsl;
using RsGame.Formats;
using RsGame.Verification;

namespace RsGame.Tests;

public sealed class ExportTests : IDisposable
{
    /// <summary>From 0, `go` reaches 3 with the chance 1/8 and within two steps. Waiting for ever is free.</summary>
    private const string Detour = """
        mdp
        module m
          x : [0..3];
          [wait] x=0 -> true;
          [go] x=0 -> 0.5:(x'=1) + 0.5:(x'=2);
          [] x=1 -> 0.25:(x'=3) + 0.75:(x'=2);
          [] x>=2 -> true;
        endmodule
        rewards [go] true : 3; x=1 : 2; endrewards
        """;

    private readonly Sandbox _box = new();

    /// <summary>All but Pig, which has a million states, and the servers, whose rates no table holds.</summary>
    public static TheoryData<string> Examples { get; } =
        [.. Directory.GetFiles(Rsgame.Example(""), "*.rsg", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) is not ("pig.rsg" or "servers.rsg"))
            .Select(path => Path.GetRelativePath(Rsgame.Example(""), path))];

    public void Dispose() => _box.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_reads_back_from_its_table_to_the_last_bit(string name) => AssertRoundTrip(Rsgame.Example(name));

    [Fact]
    public void So_do_underflowing_tails_a_start_and_costs_that_do_not_add_exactly() => AssertRoundTrip(_box.Save(
        "m.rsg",
        """
        risk -0.3
        state x in -2..2
        state on in bool
        start x = 1, on = true
        random shock in -200..200 ~ round(normal(0, 1))
        next x' = clamp(x + shock, -2, 2), on' = not on
        cost 0.1 * x + 1e6
        cost shock / 3
        """));

    [Fact]
    public void An_edited_cost_overrides_its_parts() => Rsgame
        .Pipe(
            "state,next,probability,cost,cost.fixed,cost.outcome\ns,s,0.5,3,1,2\ns,s,0.5,10,1,4\n",
            "solve",
            "-",
            "--format",
            "json")
        .Encloses(6.5);

    [Fact]
    public void Awkward_labels_survive_and_stay_text()
    {
        string table = Rsgame.Pipe(
            "state,maximizer,next,probability,cost\n=1+1,\"a,\"\"b\"\"\nc\",'x,1,-1\n'x,@A1,=1+1,1,2\n",
            "export", "-").Exits(0).Output;

        Assert.Equal("state,maximizer,next,probability,cost\n'=1+1,\"a,\"\"b\"\"\nc\",'x,1,-1\n'x,'@A1,'=1+1,1,2\n", table);
        Assert.Equal(table, Rsgame.Pipe(table, "export", "-").Output);
    }

    [Fact]
    public void A_concurrent_game_becomes_a_PRISM_games_model()
    {
        const string Table = "state,minimizer,maximizer,next,probability,cost\n"
            + "low,wait,hit,low,0.25,1\nlow,wait,hit,high,0.75,5\nhigh,wait,hit,low,1,0\nhigh,fix it,hit,high,1,2\n";

        Outcome outcome = Rsgame.Pipe(Table, "export", "-", "--format", "prism").Warns(5401, "depends on the outcome");

        Assert.Equal(File.ReadAllText(FileChecks.Fixture("exported.prism")), outcome.Output);
    }

    [Theory]
    [InlineData("risk 2\ncost 1", "the risk 2")]
    [InlineData("cost -1", "negative")]
    [InlineData("random k in 0..400 ~ poisson(1)\ncost k", "below 1e-308")]
    public void What_PRISM_cannot_hold_is_pointed_out(string model, string loss) =>
        Rsgame.Pipe(model, "export", "-", "--format", "prism").Warns(5401, loss);

    [Theory]
    [InlineData("Pmax=? [ F x=3 ]", "pays 1", 0.125)]
    [InlineData("Pmin=? [ F x=3 ]", "pays 1", 0)]
    [InlineData("Pmax=? [ F<=1 x=3 ]", "pays 1", 0)]
    [InlineData("Pmax=? [ x=0 U x=2 ]", "pays 1", 0.5)]
    [InlineData("Pmax=? [ X x=1 ]", "pays 1", 0.5)]
    [InlineData("Pmin=? [ G x!=3 ]", "pays -1", 0.875 - 1)]
    [InlineData("Rmin=? [ F x>=2 ]", "if play never ends", 0)]
    public void A_criterion_that_no_table_states_is_pointed_out(string property, string loss, double value)
    {
        string table = Rsgame.Pipe(Detour, "export", "-", "--property", property, "--risk", "2").Warns(5401, loss).Output;

        Rsgame.Pipe(table, "solve", "-", "--format=json").Encloses(value, "start.value");
    }

    [Theory]
    [InlineData("Rmax=? [ C ]", 4)]
    [InlineData("Rmax=? [ Fc x=1 ]", 3)]
    [InlineData("Rmax=? [ C<=1 ]", 3)]
    public void A_table_keeps_any_other_criterion(string property, double value)
    {
        Outcome exported = Rsgame.Pipe(Detour, "export", "-", "--property", property).Exits(0);

        Assert.Empty(exported.Error);
        Rsgame.Pipe(exported.Output, "solve", "-", "--format=json").Encloses(value, "start.value");
    }

    [Fact]
    public void A_table_cannot_ask_for_the_average_where_play_ends()
    {
        Game game = PrismModel.Parse(Detour).Build("Rmax=? [ S ]").Until("x=3");
        List<Diagnostic> warnings = [];

        GameFile.Write(game, Stream.Null, GameFormat.Csv, new ExportOptions { OnWarning = warnings.Add });

        Assert.Contains("long-run average", Assert.Single(warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_PRISM_model_tells_the_targets_from_the_other_ends()
    {
        string model = Rsgame.Pipe(Detour, "export", "-", "--property", "Pmax=? [ x=0 U x=2 ]", "--format", "prism").Output;

        Rsgame.Pipe(model, "solve", "-", "--property", "Pmax=? [ F \"target\" ]", "--format=json").Encloses(0.5, "start.value");
    }

    [Fact]
    public void A_picture_has_every_move_and_escapes_its_labels()
    {
        string dot = Rsgame.Pipe(
            "state,maximizer,next,probability,reward\n\"a\"\"\\N\",go,b,1,3\nb,go,b,0.5,1\nb,go,\"a\"\"\\N\",0.5,0\n",
            "export",
            "-",
            "--format",
            "dot")
            .Exits(0).Output;

        Assert.Contains("s0 [label=\"a\\\"\\\\N\"];", dot, StringComparison.Ordinal);
        Assert.Contains("s0 -> s1 [label=\"go: 3\"];", dot, StringComparison.Ordinal);
        Assert.Contains("chance1 -> s1 [label=\"0.5 (+1)\", style=dashed];", dot, StringComparison.Ordinal);
    }

    [Fact]
    public void A_large_game_is_not_drawn_and_leaves_no_file()
    {
        Rsgame.Run("export", Rsgame.Example("pursuit.rsg"), "--set", "N=10", "-o", _box.PathOf("g.dot")).Refuses(5402, "arrows");

        Assert.Empty(Directory.GetFiles(_box.Folder));
    }

    [Fact]
    public void An_extension_that_export_cannot_write_is_refused() =>
        Assert.Contains(
            ".tra",
            Rsgame.Run("export", Rsgame.Example("taxicab.rsg"), "-o", _box.PathOf("g.tra")).Exits(2).Error,
            StringComparison.Ordinal);

    /// <summary>Every number that gives the game its meaning. A cost is the exact sum of two doubles.</summary>
    private static IEnumerable<(int, int, double, double, double, double)> Outcomes(Game game) =>
        from cell in Enumerable.Range(0, game.CellCount)
        from k in Enumerable.Range(0, game.Transitions.Length(game.CellRow[cell]))
        let entry = game.Transitions.RowLaw[game.CellRow[cell]] + k
        let cost = (Ball)game.CellCost[cell] + game.Transitions.ExtraCosts[entry]
        let next = game.Transitions[game.CellRow[cell]].Targets[k]
        select (cell, next, game.Transitions.Probabilities[entry], game.Transitions.LogProbabilities[entry], cost.High, cost.Low);

    private void AssertRoundTrip(string model)
    {
        string path = _box.PathOf("game.csv");
        Assert.DoesNotContain("RSG5", Rsgame.Run("export", model, "--output", path).Exits(0).Error, StringComparison.Ordinal);

        Game original = Model.Load(model).Build();
        Game copy = GameFile.Read(path, new ReadOptions { OnWarning = warning => Assert.Fail(warning.Message) });

        Assert.Equal((original.Risk, original.Start, original.SpeaksOfReward), (copy.Risk, copy.Start, copy.SpeaksOfReward));
        Assert.Equal(original.Minimizer.ActionStart, copy.Minimizer.ActionStart);
        Assert.Equal(original.Maximizer.ActionStart, copy.Maximizer.ActionStart);
        Assert.Equal(Outcomes(original), Outcomes(copy));
        Assert.Equal(_box.Read("game.csv"), Rsgame.Run("export", path).Output);
    }
}
