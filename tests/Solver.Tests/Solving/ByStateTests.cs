using static RsGame.Tests.UnconstrainedGames;

namespace RsGame.Tests;

public class ByStateTests
{
    private static readonly SolveOptions ByState = new() { Criterion = new Criterion.Average { ByState = true } };

    [Fact]
    public void Turn_based_games_agree_with_the_enumeration_of_pure_policies()
    {
        Game WithRunningCosts(int seed) => Make(seed, takesTurns: true, (Costs)(1 + (seed % 3)), isNeutral: seed % 2 == 0);
        foreach (Game game in PurePolicies.SmallGames(100, WithRunningCosts))
        {
            double[] totals = PurePolicies.Minimax(game, cells => PurePolicies.Total(game, cells));

            Assert.All(
                Solver.Solve(game, ByState).Closed().Verified().StateValues!.Zip(totals),
                pair => pair.First.Contains(pair.Second / PurePolicies.Steps, slack: 1e-4));
        }
    }

    [Fact]
    public void Every_game_closes_unless_it_is_concurrent_and_neutral()
    {
        for (int seed = 0; seed < 160; seed++)
        {
            Game game = ForAverage(seed);
            Solution solution = Solver.Solve(game, ByState).Verified();

            Assert.True(solution.IsSolved || (game.Risk == 0 && !game.TakesTurns()), $"Game {seed}.");
        }
    }

    [Fact]
    public void Many_levels_take_few_sweeps_though_each_state_can_reach_all_of_them()
    {
        // The runs that stay on a rung outweigh those that slip down from it, and to climb never helps.
        const int rungs = 120;
        var ladder = new GameBuilder("ladder") { Risk = 1 };
        for (int rung = 0; rung < rungs; rung++)
        {
            for (int goal = rung; goal < rungs; goal++)
                ladder.Add($"{rung}", $"{goal}", null, $"{goal}", 0.5, goal).Add($"{rung}", $"{goal}", null, "0", 0.5, goal);
        }

        Game game = ladder.Build();
        Solution solution = Solver.Solve(game, ByState).Closed().Verified();

        for (int rung = 0; rung < rungs; rung++)
            solution.StateValues![game.IndexOf($"{rung}")].Contains(Math.Max(0, rung - Math.Log(2)));
        Assert.InRange(solution.Sweeps, 1, 45);
    }

    [Theory]
    [InlineData(20597)]
    [InlineData(55647)]
    [InlineData(57491)]
    public void Levels_a_rounding_step_apart_keep_their_order_beside_states_at_rest(int seed) =>
        Solver.Solve(ForAverage(seed), ByState).Closed().Verified();

    [Theory]
    [InlineData(27989)]
    [InlineData(32725)]
    [InlineData(36913)]
    [InlineData(43869)]
    [InlineData(60315)]
    [InlineData(77023)]
    public void Concurrent_games_whose_long_steps_fail_close_by_short_ones(int seed) =>
        Solver.Solve(ForAverage(seed), ByState).Closed().Verified();

    [Theory]
    [InlineData(1331)]
    [InlineData(1360)]
    [InlineData(1428)]
    [InlineData(13180)]
    public void Neutral_concurrent_games_close_where_a_policy_must_play_some_actions_rarely_and_others_never(int seed) =>
        Solver.Solve(ForAverage(seed), ByState).Closed().Verified();

    [Theory]
    [InlineData(20)]
    [InlineData(5630)]
    [InlineData(11280)]
    public void Neutral_concurrent_games_close_whose_discounted_policies_take_a_rare_risk(int seed) =>
        Solver.Solve(ForAverage(seed), ByState).Closed().Verified();

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(-0.5, 0)]
    public void In_the_Big_Match_the_bold_player_wins_by_any_chance(double risk, double value) =>
        Solver.Solve(Textbook.BigMatch(), ByState with { Risk = risk }).Closed().Verified().ValueFrom(0).Contains(value);

    [Fact]
    public void The_neutral_Big_Match_stalls_with_what_stationary_policies_secure()
    {
        Solution solution = Solver.Solve(Textbook.BigMatch(), ByState).Verified();

        Assert.Equal(StopReason.Stalled, solution.Stop);
        Assert.Contains("remembers the past", solution.Reason, StringComparison.Ordinal);
        Assert.Equal(0, solution.ValueFrom(0).Lower, 1e-6);
        Assert.Equal(0.5, solution.ValueFrom(0).Upper, 1e-6);
    }

    [Fact]
    public void Without_asking_for_them_several_values_are_found_all_the_same_but_do_not_count_as_solved()
    {
        Game game = new GameBuilder("reset") { Risk = 0.1 }
            .Add("off", null, null, "off", 1, 0)
            .Add("on", null, null, "off", 0.001, 1).Add("on", null, null, "on", 0.999, 1).Build();
        Solution solution = Solver.Solve(game).Verified();
        double value = 1 + (Math.Log(0.999) / 0.1);

        Assert.Equal(StopReason.SeveralValues, solution.Stop);
        solution.ValueFrom(1).Contains(value);
        Assert.InRange(solution.ValueFrom(1).Width, 0, 1e-6);
        Assert.Equal(value, solution.Guarantee!.Value.Width, 1e-5);
    }

    [Fact]
    public void Where_play_comes_to_rest_the_policies_are_optimal_for_the_total_too()
    {
        Game game = new GameBuilder("sale")
            .Add("holding", null, "hold", "holding", 1, 0).Add("holding", null, "sell", "taxed", 1, 10)
            .Add("taxed", null, "hold", "done", 1, -1).Add("done", null, "hold", "done", 1, 0).Build();
        Solution solution = Solver.Solve(game).Closed().Verified();

        Assert.True(solution.ComesToRest);
        solution.Value.Contains(0);
        Assert.Equal("sell", solution.Maximizer![0].Single().Action.Text(0));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(3, false)]
    [InlineData(0, true)]
    public void The_order_of_the_actions_does_not_decide_the_number_of_sweeps(double costAtGoal, bool restarts)
    {
        int[][] orders = [[-1, 0, 1], [1, 0, -1]];

        Assert.All(orders, moves =>
            Assert.InRange(Solver.Solve(Textbook.Walk(3000, moves, costAtGoal, restarts)).Closed().Verified().Sweeps, 1, 100));
    }

    [Fact]
    public void A_relative_epsilon_scales_with_the_value()
    {
        Game game = new GameBuilder("faint")
            .Add("a", null, null, "b", 0.5, 1e-9).Add("a", null, null, "a", 0.5, 1e-9).Add("b", null, null, "a", 1, 4e-9).Build();
        Bounds value = Solver.Solve(game, new SolveOptions { Relative = true }).Closed().Verified().Value;

        value.Contains(2e-9, slack: 1e-22);
        Assert.InRange(value.Width, 0, 2e-15);
    }

    [Fact]
    public void The_log_names_each_phase_and_accounts_for_the_sweeps()
    {
        List<SolvePhase> phases = [];
        Solution solution = Solver.Solve(RandomGames.Corridor(1, 300), new SolveOptions { PhaseLog = phases.Add });

        Assert.Equal("relative value iteration", phases[0].Name);
        Assert.StartsWith("Newton's method", phases[1].Name, StringComparison.Ordinal);
        Assert.Equal(solution.Sweeps, phases.Sum(phase => phase.Sweeps));
        Assert.InRange(phases[^1].Gap, 0, 1e-6);
    }
}
