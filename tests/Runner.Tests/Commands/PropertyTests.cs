using System.Text.Json;
using RsGame.Formats;
using RsGame.Runner.Terminals;

namespace RsGame.Tests;

/// <summary>PRISM's models and properties through each command. What the languages mean is tested with the front end.</summary>
public sealed class PropertyTests : IDisposable
{
    /// <summary>A safe way that costs 5, and a risky one that costs 1 for each try and succeeds with the chance p.</summary>
    private const string Crossing = """
        mdp
        const double p;
        module walker
          s : [0..2];
          [safe] s=0 -> (s'=1);
          [risky] s=0 -> p : (s'=1) + 1-p : true;
          [] s>0 -> (s'=2);
        endmodule
        label "across" = s=1;
        rewards "toll" [safe] true : 5; [risky] true : 1; endrewards
        rewards "rest" s=2 : 4; endrewards
        """;

    private const string Properties = """
        const int k = 2;
        label "waiting" = s=0;
        "toll": R{"toll"}min=? [ F "across" ];
        multi(Pmax=? [ F "across" ], P>0.5 [ F s=2 ])
        // Semicolons may be left out.
        "late": Pmax=? [ G<=k "waiting" ]
        P>=1 [ F s= ]
        "toll" < 3;
        """;

    private readonly Sandbox _box = new();
    private readonly string _model;

    public PropertyTests() => _model = _box.Save("crossing.prism", Crossing);

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("R{\"toll\"}min=? [ F \"across\" ]", 2.0)]
    [InlineData("Rmax=? [ C<=2 ]", 5.0)]
    [InlineData("R{2}min=? [ S ]", 4.0)]
    [InlineData("Pmin=? [ F<=2 s=1 ]", 0.75)]
    [InlineData("Pmax=? [ G<=3 s=0 ]", 0.125)]
    [InlineData("Pmin=? [ X s=1 ]", 0.5)]
    [InlineData("filter(max, Rmin=? [ C ], s>=0)", 2.0)]
    [InlineData("Pmin=? [ F<=1 P>=1 [ X s=2 ] ]", 0.5)]
    public void A_property_is_solved_verified_evaluated_and_simulated(string property, double expected)
    {
        string solution = _box.PathOf("solution.json");
        string[] steps = property.Contains("<=", StringComparison.Ordinal) || property.Contains('X') ? ["--all-steps"] : [];
        Ask("solve", property, ["--output", solution, "--report", _box.PathOf("page.html"), .. steps]).Exits(ExitCode.Done);
        JsonElement json = JsonElement.Parse(_box.Read("solution.json"));

        Assert.Equal(expected, Estimate(json.GetProperty("property")), 1e-6);
        Assert.Equal(expected, Estimate(json.GetProperty("start")), 1e-6);
        Assert.Contains($"So `{property}` is", Rsgame.Run("verify", _model, solution).Exits(ExitCode.Done).Output);
        string side = property.Contains("min", StringComparison.Ordinal) ? "--minimizer" : "--maximizer";
        Assert.Equal(expected, Estimate(Ask("evaluate", property, side, solution, "--format", "json").Json), 1e-6);
        Ask("simulate", property, "--runs", "20").Exits(ExitCode.Done);
    }

    [Theory]
    [InlineData("Rmin=? [ F s=1 ] < 3", "\"verdict\": \"true\"", "\"verdict\": \"false\"")]
    [InlineData("2 * Rmin=? [ F s=1 ]", "2 * Rmin", "3 * Rmin")]
    [InlineData("Rmin=? [ F s=1 ]", "\"endlessIsInfinite\": true", "\"endlessIsInfinite\": false")]
    public void Verify_refuses_an_answer_that_does_not_follow(string property, string stated, string changed)
    {
        string json = Ask("solve", property, "--format", "json").Exits(ExitCode.Done).Output;

        Assert.Contains(stated, json);
        Rsgame.Pipe(json, "verify", _model, "-").Exits(ExitCode.Done);
        Rsgame.Pipe(json.Replace(stated, changed, StringComparison.Ordinal), "verify", _model, "-").Exits(ExitCode.Failed);
    }

    [Theory]
    [InlineData("evaluate", "--minimizer", "uniform")]
    [InlineData("simulate", "--runs", "20")]
    [InlineData("sweep", "--over", "risk=0")]
    [InlineData("export", "--format", "dot")]
    public void A_command_that_leaves_out_the_formula_around_an_operator_says_so(string command, params string[] options)
    {
        const string Warning = "without any threshold, formula or sum";

        Assert.Contains(Warning, Ask(command, "Rmin=? [ F s=1 ] / 2", options).Exits(ExitCode.Done).Error);
        Assert.DoesNotContain(Warning, Ask(command, "Rmin=? [ F s=1 ]", options).Exits(ExitCode.Done).Error);
    }

    [Fact]
    public void A_property_among_the_params_keeps_its_spaces() =>
        Assert.Contains("property=Rmin=? [ F s=1 ]", Ask("evaluate", "Rmin=? [ F s=1 ]", "--minimizer", "uniform").Output);

    [Fact]
    public void A_property_that_fails_does_not_stop_the_others()
    {
        Outcome outcome = Run("solve", "--properties", _box.Save("all.props", Properties), "--format", "json")
            .Exits(ExitCode.Failed);
        JsonElement[] rows = [.. outcome.Json.GetProperty("properties").EnumerateArray()];

        Assert.Equal(["solved", "failed", "solved", "failed", "solved"], rows.Select(row => $"{row.GetProperty("status")}"));
        Assert.Equal(0.25, Estimate(rows[2]), 1e-6);
        Assert.Equal("true", $"{rows[4].GetProperty("verdict")}");
        Assert.Contains("all.props:4:1: error RSG9011: multi-objective queries are not supported", outcome.Error);
    }

    [Theory]
    [InlineData("late")]
    [InlineData("3")]
    public void A_solution_records_what_it_needs_of_a_property_file(string chosen)
    {
        string file = _box.Save("all.props", Properties);
        Outcome outcome = Ask("solve", chosen, "--properties", file, "--set", "k=3", "--all-steps", "--format", "json");
        File.Delete(file);

        Assert.Equal(0.125, Estimate(outcome.Json), 1e-6);
        Rsgame.Pipe(outcome.Output, "verify", _model, "-").Exits(ExitCode.Done);
    }

    [Fact]
    public void A_property_that_the_solver_refuses_does_not_stop_the_others()
    {
        string model = _box.Save("dear.prism", Crossing + "\nrewards \"dear\" true : 1e200; endrewards");
        string file = _box.Save("two.props", "R{\"dear\"}min=? [ C<=1 ]; Pmax=? [ F s=1 ];");
        Outcome outcome = Rsgame.Run("solve", model, "--set", "p=1", "--properties", file, "--format", "csv")
            .Exits(ExitCode.Failed);

        Assert.Matches("(?s),failed,.*1e100.*,solved,,1,1,1,", outcome.Output);
    }

    [Theory]
    [InlineData("const int k;")]
    [InlineData("const int j = 1; const int k = j + 1;")]
    public void A_constant_that_only_another_property_uses_is_recorded_and_verified(string constants)
    {
        string file = _box.Save("two.props", $"{constants} Rmin=? [ F s=1 ]; Pmax=? [ F<=k s=1 ];");
        Outcome outcome = Ask("solve", "1", "--properties", file, "--set", "k=3", "--format", "json").Exits(ExitCode.Done);

        Assert.Equal(3, outcome.Json.GetProperty("params").GetProperty("k").GetInt32());
        Assert.Contains("is 2.0000", Rsgame.Pipe(outcome.Output, "verify", _model, "-").Exits(ExitCode.Done).Output);
    }

    [Theory]
    [InlineData("const double p; const int q; init s=q endinit", "`q` has no value")]
    [InlineData("const double q; formula p = q;", "has no param `p`")]
    public void Verify_tells_a_model_with_other_constants_and_does_not_ask_for_them(string constants, string expected)
    {
        string other = _box.Save("other.prism", Crossing.Replace("const double p;", constants));
        string solution = Ask("solve", "Rmin=? [ F s=1 ]", "--format", "json").Exits(ExitCode.Done).Output;
        string error = Rsgame.Pipe(solution, "verify", other, "-").Exits(ExitCode.Failed).Error;

        Assert.Contains(expected, error);
        Assert.Contains("solution of another model", error);
        Assert.DoesNotContain("--set", error);
    }

    [Fact]
    public void Fmt_leaves_a_PRISM_model_alone() =>
        Assert.Contains("only .rsg models", Rsgame.Run("fmt", _model).Exits(ExitCode.Failed).Error);

    [Fact]
    public void An_undecided_threshold_is_unfinished() =>
        Assert.Contains("undecided", Ask("solve", "R>=2 [ F s=1 ]").Exits(ExitCode.Unfinished).Output);

    [Fact]
    public void Another_start_may_lie_beyond_the_target()
    {
        Outcome outcome = Ask("solve", "Pmax=? [ F s=1 ]", "--start", "s=2", "--format", "json").Exits(ExitCode.Done);

        Assert.Equal(0, Estimate(outcome.Json.GetProperty("property")));
        Rsgame.Pipe(outcome.Output, "verify", _model, "-").Exits(ExitCode.Done);
        Assert.Contains("RSG8101", Ask("solve", "Pmax=? [ F s=1 ]", "--start", "s=7").Exits(ExitCode.Failed).Error);
    }

    [Fact]
    public void A_sweep_varies_the_constants_of_the_model_and_of_the_property()
    {
        string[] rows = Rsgame.Run(
            "sweep", _model, "--property", "const k; Pmax=? [ G<=k s=0 ]", "--over", "p=0.5,0.75", "k=1,2", "--format", "csv")
            .Exits(ExitCode.Done).Output.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        int column = Array.IndexOf(rows[0].Split(','), "value");

        Assert.Equal(
            [0.5, 0.25, 0.25, 0.0625],
            rows[1..].Select(row => Math.Round(JsonElement.Parse(row.Split(',')[column]).GetDouble(), 9)));
    }

    [Theory]
    [InlineData(4.0, "--goal", "max", "--rewards", "rest")]
    [InlineData(2.0, "--goal", "min", "--rewards", "1", "--until", "across")]
    [InlineData(0.75, "--goal", "min", "--reach", "s>0", "--horizon", "2", "--all-steps")]
    public void Without_a_property_the_options_choose(double expected, params string[] options)
    {
        Outcome outcome = Run("solve", [.. options, "--format", "json"]).Exits(ExitCode.Done);

        Assert.Equal(expected, Estimate(outcome.Json), 1e-6);
        Rsgame.Pipe(outcome.Output, "verify", _model, "-").Exits(ExitCode.Done);
    }

    [Theory]
    [InlineData(ExitCode.Failed, "`--goal min` or `--goal max`")]
    [InlineData(ExitCode.Failed, "`toll` and `rest`", "--goal", "min")]
    [InlineData(ExitCode.WrongUsage, "--horizon cannot go with a property", "--property", "Rmin=? [ C ]", "--horizon", "3")]
    public void What_is_left_open_or_said_twice_is_named(int exit, string words, params string[] options) =>
        Assert.Contains(words, Run("solve", options).Exits(exit).Error);

    [Fact]
    public void A_model_is_known_by_its_text_and_checked_without_a_goal() =>
        Assert.Contains("3 states, 4 cells", Rsgame.Pipe("// no name\n" + Crossing, "check", "-", "--set", "p=0.5").Output);

    [Theory]
    [InlineData("<<1>> Rmax=? [ C<=1 ]", 4.0)]
    [InlineData("<<2>> Rmax=? [ C<=1 ]", 2.0)]
    [InlineData("<<1,3>> Rmax=? [ C<=1 ]", 5.0)]
    [InlineData("<<2,3>> Pmax=? [ F \"lit\" & x=1 ]", 0.0)]
    [InlineData("<<1,2>> Pmax=? [ F \"lit\" & x=1 ]", 1.0)]
    public void Explicit_files_take_any_coalition(string property, double expected)
    {
        // Each of three players has a switch, worth 4, 2 and 1. The light needs the first two.
        int[] joints = [.. Enumerable.Range(0, 8)];
        static string Joint(int bits) => $"[a{bits / 4},b{bits / 2 % 2},c{bits % 2}]";
        string moves = string.Concat(joints.Select(bits => $"0 {bits} {bits / 6} 1 {Joint(bits)}\n"));
        string model = _box.Save("switches.tra", $"# Transitions (CSG)\n2:3 9 9\n{moves}1 0 1 1 [a0,b0,c0]\n");
        _box.Save("switches.trew", "2:3 9 7\n" + string.Concat(joints[1..].Select(bits => $"0 {bits} {bits / 6} {bits}\n")));
        _box.Save("switches.sta", "(x)\n0:(0)\n1:(1)\n");
        _box.Save("switches.lab", "0=\"init\" 1=\"lit\"\n0: 0\n1: 1\n");
        Outcome outcome = Rsgame.Run("solve", model, "--property", property, "--format", "json").Exits(ExitCode.Done);

        Assert.Equal(expected, Estimate(outcome.Json.GetProperty("property")), 1e-6);
        Rsgame.Pipe(outcome.Output, "verify", model, "-").Exits(ExitCode.Done);
    }

    [Theory]
    [InlineData("intrusion.rsg")]
    [InlineData("inventory.rsg")]
    [InlineData("smart_grid.rsg")]
    [InlineData("big_match.rsg")]
    public void Our_own_export_reads_back_as_the_same_game(string example)
    {
        Game original = Dsl.Model.Load(Rsgame.Example(example)).Build();
        string file = _box.PathOf("export.prism");
        GameFile.Save(original, file, new ExportOptions { Risk = 0 });

        // The export names the property that it stands for in its second line.
        Game read = Dsl.PrismModel.Load(file).Build(File.ReadLines(file).ElementAt(1).TrimStart('/'));
        int Original(int state) => (int)(double)read.States[state]["s"];

        Assert.Equal(original.StateCount, read.StateCount);
        for (int state = 0; state < read.StateCount; state++)
        {
            Assert.Equal(original.Minimizer.ActionCount(Original(state)), read.Minimizer.ActionCount(state));
            Assert.Equal(Cells(original, Original(state), next => next), Cells(read, state, Original));
        }
    }

    private static double Estimate(JsonElement holder) => holder.GetProperty("value").GetProperty("estimate").GetDouble();

    /// <summary>PRISM pays a choice's mean cost. The order of a state's actions may differ.</summary>
    private static string[] Cells(Game game, int state, Func<int, int> number) =>
    [
        .. Enumerable.Range(game.CellStart[state], game.CellStart[state + 1] - game.CellStart[state]).Select(cell =>
        {
            var row = game.Transitions[game.CellRow[cell]];
            var outcomes = row.Targets.ToArray().Zip(row.Probabilities.ToArray(), row.ExtraCosts.ToArray()).ToArray();
            var law = outcomes.GroupBy(outcome => number(outcome.First), outcome => outcome.Second).OrderBy(next => next.Key);
            return $"{game.CellCost[cell] + outcomes.Sum(outcome => outcome.Second * outcome.Third):F10} "
                + string.Join(' ', law.Select(next => $"{next.Key}:{next.Sum():F12}"));
        }).Order(StringComparer.Ordinal),
    ];

    private Outcome Run(string command, params string[] options) => Rsgame.Run([command, _model, "--set", "p=0.5", .. options]);

    private Outcome Ask(string command, string property, params string[] options) =>
        Run(command, ["--property", property, .. options]);
}
