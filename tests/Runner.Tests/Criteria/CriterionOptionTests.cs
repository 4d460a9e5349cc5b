using System.Text.Json;

namespace RsGame.Tests;

public sealed class CriterionOptionTests : IDisposable
{
    /// <summary>Each step costs 1, and moves on with chance 1/4. Nothing ends, but a state below the start exists.</summary>
    private const string Climb = """
        param q = 0.25
        state x in -1..2
        start x = 0
        next q: x' = min(x + 1, 2) | else: stay
        cost 1
        """;

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("", "", "average", 1)]
    [InlineData("", "--until x==2", "total", 8)]
    [InlineData("", "--until x==2 --until x==1", "total", 4)]
    [InlineData("", "--until x==2 --start -1", "total", 12)]
    [InlineData("", "--until x==1 --horizon 2", "horizon", 1.75)]
    [InlineData("", "--until x==1 --average", "average", 0)]
    [InlineData("", "--reach x==2", "reach", 1)]
    [InlineData("", "--reach x==2 --horizon 2", "reach", 1.0 / 16)]
    [InlineData("", "--reach x==2 --until x==1", "reach", 0)]
    [InlineData("end when x == 1", "", "total", 4)]
    [InlineData("end when x == 1", "--by-state", "total", 4)]
    [InlineData("end when x == 1\nhorizon 2", "--discount 1", "total", 4)]
    [InlineData("horizon 3", "", "horizon", 3)]
    [InlineData("horizon 3", "--discount 0.5", "discounted", 2)]
    [InlineData("discount 0.5", "--average", "average", 1)]
    public void The_command_line_and_the_model_choose_the_criterion(string more, string options, string criterion, double value)
    {
        string model = _box.Save("climb.rsg", $"{Climb}\n{more}");
        string[] steps = criterion == "horizon" || options.Contains("--horizon") ? ["--all-steps"] : [];
        Outcome solved = Run("solve", model, options, [.. steps, "--format", "json"]);

        Assert.Equal(criterion, solved.Exits(0).Json.GetProperty("criterion").GetString());
        solved.Encloses(value, "start.value");
        Rsgame.Pipe(solved.Output, "verify", model, "-").Exits(0);
    }

    [Fact]
    public void A_rare_event_is_pointed_to_relative_and_then_shows_its_digits()
    {
        string model = _box.Save("climb.rsg", Climb);
        const string Rare = "--set q=3e-10 --reach x==2 --horizon 2";

        Assert.Contains("--relative", Run("solve", model, Rare).Exits(0).Output);
        string screen = Run("solve", model, $"{Rare} --relative").Exits(0).Output;
        Assert.Contains("Value   9e-20 from the start, x=0\nBounds  [8.9999999e-20, 9.0000001e-20]", screen);
        Assert.DoesNotContain("--relative", screen);
    }

    [Fact]
    public void Values_that_differ_are_all_given_and_one_calm_line_names_the_option()
    {
        string model = Rsgame.Example("admission.rsg");
        Outcome screen = Run("solve", model, "").Exits(3), json = Run("solve", model, "--format json").Exits(3);

        Assert.Contains("Value   2.988455 from the start", screen.Output);
        Assert.Contains("--by-state", screen.Output);
        Assert.DoesNotMatch("UNFINISHED|reset|`start`", screen.Output);
        Assert.Empty(screen.Error);
        Assert.Equal("severalValues", json.Json.GetProperty("stop").GetString());
        Assert.Single(json.Error.TrimEnd().Split('\n'));
        Assert.DoesNotContain("wider", Rsgame.Pipe(json.Output, "verify", model, "-").Exits(0).Output);
    }

    [Fact]
    public void Hundreds_of_states_with_many_values_close_though_long_steps_fail()
    {
        string model = Rsgame.Example("patrol.rsg");
        Outcome solved = Run("solve", model, "--set L=3 --risk 0.5 --by-state --format json").Exits(0);

        Rsgame.Pipe(solved.Output, "verify", model, "-").Exits(0);
    }

    [Fact]
    public void By_state_is_not_advised_where_it_would_not_help()
    {
        Assert.DoesNotContain("--by-state", Run("solve", Rsgame.Example("big_match.rsg"), "").Exits(3).Output);
        Run("solve", Rsgame.Example("big_match.rsg"), "--by-state").Exits(3);
    }

    [Fact]
    public void By_state_gives_each_state_its_value_even_if_all_agree()
    {
        string model = Rsgame.Example("intrusion.rsg");
        Outcome solved = Run("solve", model, "--by-state --format json").Exits(0);

        Assert.All(
            solved.Json.GetProperty("states").EnumerateArray(),
            state => Assert.Equal(1.97485930093, state.GetProperty("value").GetProperty("estimate").GetDouble(), 1e-6));
        Rsgame.Pipe(solved.Output, "verify", model, "-").Exits(0);
    }

    [Theory]
    [InlineData("edge/sale.rsg", "holding", 9)]
    [InlineData("edge/floor.rsg", "x=0,y=0", 100)]
    public void An_average_of_0_at_rest_points_to_the_total_and_its_policy_earns_that(string name, string start, double total)
    {
        string model = Rsgame.Example(name);
        Outcome solved = Run("solve", model, "--format csv").Exits(0);

        Assert.Contains("--total", solved.Error);
        Rsgame.Pipe(solved.Output, "evaluate", model, "--maximizer=-", "--total", "--start", start, "--format=json")
            .Encloses(total, "start.value");
    }

    [Fact]
    public void A_given_policy_that_comes_to_rest_is_not_called_optimal()
    {
        const string Holding = "s,act\nholding,hold\ntaxed,hold\ndone,hold\n";
        string screen = Rsgame.Pipe(Holding, "evaluate", Rsgame.Example("edge/sale.rsg"), "--maximizer=-").Exits(0).Output;

        Assert.Contains("--total", screen);
        Assert.DoesNotContain("optimal for", screen);
    }

    [Fact]
    public void An_end_that_until_cuts_off_is_not_blamed_on_the_model()
    {
        string model = _box.Save("climb.rsg", $"{Climb}\nend when x == 2");

        Assert.Empty(Run("solve", model, "--until x==1").Exits(0).Error);
        Run("solve", model, "--until x==7").Warns(4004, "<condition>");
    }

    [Theory]
    [InlineData("")]
    [InlineData("--discount 0.99")]
    [InlineData("--horizon 50 --all-steps")]
    [InlineData("--discount 0.9 --risk 1e-10 --all-steps")]
    [InlineData("--until wear==10")]
    [InlineData("--by-state")]
    public void Large_sums_solve_with_the_default_epsilon_and_verify(string options)
    {
        string model = Rsgame.Example("edge/money.rsg");
        Outcome solved = Run("solve", model, $"--set unit=1e9 {options} --format json").Exits(0);
        Rsgame.Pipe(solved.Output, "verify", model, "-").Exits(0);
    }

    [Fact]
    public void An_ended_state_has_no_actions_and_an_idle_player_has_the_empty_one()
    {
        string model = _box.Save(
            "turns.rsg",
            """
            state turn in 0..2
            start turn = 0
            end when turn == 2
            minimizer first when turn == 0
              action a in 1..2
            maximizer second when turn == 1
              action b in {low, high}
            next turn' = turn + 1
            cost if turn == 0 then a else if b == high then 5 else 3
            """);
        Outcome json = Run("solve", model, "--format json"), table = Run("solve", model, "--format csv");
        JsonElement[] states = [.. json.Json.GetProperty("states").EnumerateArray()];

        Assert.Equal("""[{"action":{},"probability":1}]""", JsonSerializer.Serialize(states[0].GetProperty("maximizer")));
        Assert.True(states[2].GetProperty("ended").GetBoolean());
        Assert.All(["minimizer", "maximizer"], player => Assert.Equal(0, states[2].GetProperty(player).GetArrayLength()));
        Assert.Matches(
            "^player,turn,a,b,probability,.*\nminimizer,0,1,,1,.*\nmaximizer,1,,high,1,.*\n,2,,,,0,0,0\n$", table.Output);
        Assert.Equal(
            "run,step,turn,a,b,cost\n0,0,0,1,,1\n0,1,1,,high,5\n", Run("simulate", model, "--runs 1 --format csv").Output);
        Rsgame.Pipe(json.Output, "verify", model, "-").Exits(0);
        foreach (string policies in new[] { json.Output, table.Output })
            Rsgame.Pipe(policies, "evaluate", model, "--minimizer=-", "--maximizer=-", "--format=json")
                .Encloses(6, "start.value");
        Rsgame.Pipe(Run("export", model, "").Output, "solve", "-", "--format=json").Encloses(6, "start.value");
        foreach (string format in new[] { "prism", "dot" })
            Assert.DoesNotContain("NaN", Run("export", model, $"--format {format}").Exits(0).Output);
        Assert.DoesNotContain("NaN", Run("solve", model, "--format html").Exits(0).Output);
    }

    [Fact]
    public void A_table_names_its_targets_by_state()
    {
        string table = _box.Save("t.csv", "state,next,probability,cost\na,b,1/3,1\na,c,2/3,1\nb,b,1,0\nc,c,1,0\n");

        Run("solve", table, "--reach b --start a --format json").Encloses(1.0 / 3, "start.value");
        Run("solve", table, "--reach d").Refuses(8102, "`a`, `b` and `c`");
        Run("solve", table, "--start d").Refuses(8101);
    }

    [Fact]
    public void A_table_row_has_no_value_where_the_bounds_are_apart() => Assert.Matches(
        @"\nminimizer,playing,.*,,[^,]+,0\.5\d*\n", Run("solve", Rsgame.Example("big_match.rsg"), "--format csv").Output);

    [Fact]
    public void Verbose_logs_the_phases_and_leaves_the_output_alone()
    {
        string model = Rsgame.Example("crossing.rsg");
        Outcome logged = Run("solve", model, "--verbose").Exits(0);

        Assert.Matches(@"^rsgame: building: 7 states, .* s\n(rsgame: .*: [\d,]+ sweeps?, gap .*, .* s\n)+$", logged.Error);
        Assert.Equal(Run("solve", model, "").Output, logged.Output);
    }

    [Fact]
    public void A_report_is_written_beside_the_output_but_not_over_it()
    {
        string model = Rsgame.Example("crossing.rsg"), page = _box.PathOf("page.html");

        Run("solve", model, "--format json", "--report", page).Encloses(12.909047242079, "start.value");
        Assert.Contains("12.909047", _box.Read("page.html"));
        Run("solve", model, "", "--output", page, "--report", page).Exits(2);
    }

    private static Outcome Run(string command, string model, string options, params string[] more) =>
        Rsgame.Run([command, model, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more]);
}
