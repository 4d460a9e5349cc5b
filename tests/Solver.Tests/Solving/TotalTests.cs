using RsGame.Games;
using static RsGame.Tests.UnconstrainedGames;

namespace RsGame.Tests;

public class TotalTests
{
    private static readonly SolveOptions Total = new() { Criterion = new Criterion.Total() };

    [Theory]
    [InlineData(0.4, 0.4)] // bold play
    [InlineData(0.55, 0.9999560992289758)] // timid play: 1/(1 + (9/11)^50)
    public void The_gambler_wins_with_the_known_chance_and_never_stakes_nothing(double p, double chance)
    {
        Solution solution = Solver.Solve(Textbook.Gambler(p, 100)).Closed().Verified();

        solution.ValueFrom(50).Contains(chance);
        Assert.All(Enumerable.Range(1, 99), cash => Assert.NotEqual("0", solution.Maximizer![cash].Single().Action.Text(0)));
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.287)]
    [InlineData(-1)]
    [InlineData(-50)]
    public void A_geometric_wait_has_the_entropic_risk_of_its_generating_function(double risk) =>
        Solver.Solve(Textbook.Wait(0.25), new SolveOptions { Risk = risk }).Closed().Verified().ValueFrom(0)
            .Contains(Math.Log(0.25 * Math.Exp(risk) / (1 - (0.75 * Math.Exp(risk)))) / risk, slack: 1e-10);

    [Theory]
    [InlineData(0.288, 1)]
    [InlineData(-0.288, -1)]
    public void A_wait_that_ends_surely_is_infinite_beyond_the_critical_risk(double risk, double cost)
    {
        Solution solution = Solver.Solve(Textbook.Wait(0.25, cost), new SolveOptions { Risk = risk }).Closed().Verified();

        Assert.Equal([new Bounds(cost / 0, cost / 0), new Bounds(0, 0)], solution.StateValues!);
    }

    [Fact]
    public void A_remote_chance_of_endless_costs_is_infinite()
    {
        Game game = new GameBuilder()
            .Add("start", null, null, "trap", 1e-40, 0).Add("start", null, null, "safe", 1, 0)
            .Add("trap", null, null, "trap", 1, 1).Add("safe", null, null, "safe", 1, 0).Build();

        Assert.Equal(double.PositiveInfinity, Solver.Solve(game, Total).Closed().Verified().ValueFrom(0).Lower);
    }

    [Fact]
    public void A_value_that_no_policy_secures_is_approached() =>
        Solver.Solve(Textbook.Everett()).Closed().Verified().ValueFrom(0).Contains(1);

    [Fact]
    public void Buying_and_selling_at_one_price_does_not_stall_the_bounds()
    {
        Game game = new GameBuilder("trader")
            .Add("empty", null, "buy", "holding", 1, -5).Add("empty", null, "leave", "gone", 1, 0)
            .Add("holding", null, "sell", "empty", 1, 5).Add("holding", null, "use", "gone", 1, 7)
            .Add("gone", null, "leave", "gone", 1, 0).Build();
        Solution solution = Solver.Solve(game, Total).Closed().Verified();

        solution.ValueFrom(0).Contains(2);
        Assert.Equal("use", solution.Maximizer![1].Single().Action.Text(0));
    }

    [Fact]
    public void A_total_that_has_no_limit_gets_true_bounds_and_its_cause()
    {
        Game game = new GameBuilder().Add("up", null, null, "down", 1, 1).Add("down", null, null, "up", 1, -1).Build();
        Solution solution = Solver.Solve(game, Total).Verified();

        Assert.Equal((StopReason.Stalled, new Bounds(0, 1)), (solution.Stop, solution.ValueFrom(0)));
        Assert.Contains("may have no limit", solution.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Turn_based_games_agree_with_the_enumeration_of_pure_policies()
    {
        foreach (Game game in PurePolicies.SmallGames(120, seed => Make(2 * seed)))
        {
            Solution solution = Solver.Solve(game, Total).Verified();
            double[] expected = PurePolicies.Minimax(game, cells => PurePolicies.Total(game, cells));

            Assert.True(solution.IsSolved || solution.Reason!.Contains("no limit", StringComparison.Ordinal), game.Name);
            foreach (var (bounds, value) in solution.StateValues!.Zip(expected))
                bounds.Contains(Math.Abs(value) > 1000 ? value / 0 : value, slack: 1e-5);
        }
    }

    [Fact]
    public void Where_play_must_end_the_total_is_that_of_a_long_horizon()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            Game game = Make(seed, takesTurns: false, (Costs)(seed % 4), isNeutral: true, leastChanceToEnd: 0.3);
            double risk = 0.05 * ((seed % 3) - 1);
            var endless = Solver.Solve(game, Total with { Risk = risk }).Closed().Verified().StateValues!;
            var cut = Solver.Solve(game, new SolveOptions { Risk = risk, Horizon = 150 }).Closed().StateValues!;

            Assert.All(endless.Zip(cut), pair => pair.First.Overlaps(pair.Second, 1e-11));
        }
    }

    [Fact]
    public void Games_with_no_constraint_on_their_moves_get_true_bounds_and_nearly_all_close() =>
        Assert.InRange(Enumerable.Range(0, 600).Count(seed => Solver.Solve(Make(seed), Total).Verified().IsSolved), 595, 600);

    [Theory]
    [InlineData(543)] // an optimal mixture leaves the opponent a cycle of mean cost exactly 0
    [InlineData(607)]
    [InlineData(8579)] // just above the value, standing still ties with the best mixture
    public void Concurrent_games_that_mislead_policy_iteration_close(int seed) =>
        Solver.Solve(Make(seed), Total).Closed().Verified();

    [Theory]
    [InlineData(3733)] // one action alone makes the total infinite
    [InlineData(34055)] // a rare action deters a reply by an infinite total
    [InlineData(51863)]
    [InlineData(76327)] // a rare action deters a reply by a gamble between the infinities
    [InlineData(86499)] // a reply that stands still hides the better mixture
    [InlineData(72287)] // two actions must be mixed where one would tie
    public void Concurrent_games_close_whose_policies_no_discounted_game_shows(int seed) =>
        Solver.Solve(Make(seed), Total).Closed().Verified();

    [Theory]
    [InlineData(0.6, 5)] // n steps of the gamble cost 0.2·n in the mean
    [InlineData(0.4, double.NegativeInfinity)]
    public void A_gamble_between_the_infinities_is_weighed_by_its_mean_growth(double chanceToLose, double total) =>
        Solver.Solve(Textbook.Gamble(chanceToLose), Total).Closed().Verified().ValueFrom(0).Contains(total);

    [Fact]
    public void A_fair_gamble_between_the_infinities_is_left_open_and_named() =>
        Assert.Contains("either infinity", Solver.Solve(Textbook.Gamble(0.5), Total).Verified().Reason, StringComparison.Ordinal);

    [Fact]
    public void A_total_that_no_stationary_policy_makes_infinite_is_named()
    {
        // Its totals within a horizon grow without end, but more slowly than the steps.
        Solution solution = Solver.Solve(Make(357), Total).Verified();

        Assert.Contains("no stationary policy makes it infinite", solution.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_state_without_a_bound_does_not_deprive_its_component_of_theirs()
    {
        // State 0 ends play or moves to state 1, which is worth -∞ and so has no weight at θ > 0.
        Game game = Make(4909);
        Row row = game.Transitions[game.CellRow[0]];
        double value = row.ExtraCosts[1] + (Math.Log(row.Probabilities[1]) / game.Risk);
        Bounds bounds = Solver.Solve(game, Total).Verified().ValueFrom(0);

        bounds.Contains(value, slack: 1e-9);
        Assert.InRange(bounds.Width, 0, 1e-6);
    }

    [Theory]
    [InlineData(48095)]
    [InlineData(60206)]
    [InlineData(90701)]
    public void A_cautious_player_does_not_stand_still_where_a_small_gain_is_to_be_had(int seed)
    {
        Game game = Make(seed);

        Assert.All(
            Solver.Solve(game, Total).Closed().Verified().StateValues!
                .Zip(PurePolicies.Minimax(game, cells => PurePolicies.Total(game, cells))),
            pair => pair.First.Contains(pair.Second, slack: 1e-5));
    }

    [Fact]
    public void A_reply_that_almost_never_leaves_is_checked_on_its_own_scale() => Solver.Solve(Make(657), Total).Verified();

    [Fact]
    public void Endless_play_can_count_as_infinite()
    {
        var options = new SolveOptions { Criterion = new Criterion.Total { EndlessIsInfinite = true } };
        Game Ending(int seed) => Make(seed, takesTurns: true, Costs.Positive, isNeutral: true).Until("won", "lost");
        foreach (Game game in PurePolicies.SmallGames(80, Ending))
        {
            double[] Cost(int[] cells) =>
            [
                .. PurePolicies.Total(game, cells).Zip(
                    PurePolicies.ChanceToBeIn(game, cells, "won", "lost"),
                    (total, chance) => chance > 1 - 1e-6 ? total : double.PositiveInfinity),
            ];

            Assert.All(
                Solver.Solve(game, options).Closed().Verified().StateValues!.Zip(PurePolicies.Minimax(game, Cost)),
                pair => pair.First.Contains(pair.Second, slack: 1e-6));
            Solver.Solve(game, options with { Risk = 0.1 }).Closed().Verified();
            Solver.Solve(game, options with { Risk = -0.1 }).Closed().Verified();
        }
    }

    [Fact]
    public void A_costless_loop_does_not_trap_a_cautious_minimizer_who_must_end_play()
    {
        Game game = Make(2191, takesTurns: false, Costs.Positive, isNeutral: false).Until("won", "lost");
        var options = new SolveOptions { Criterion = new Criterion.Total { EndlessIsInfinite = true } };

        // Every way to end costs at least 1, and one costs exactly that.
        Solver.Solve(game, options).Closed().Verified().ValueFrom(0).Contains(1);
    }

    [Fact]
    public void An_acyclic_game_takes_one_pass()
    {
        var builder = new GameBuilder("nim");
        for (int stones = 1000; stones > 0; stones--)
        {
            for (int taken = 1; taken <= Math.Min(3, stones); taken++)
            {
                (int left, int prize) = (stones - taken, taken == stones ? 1 : 0);
                builder.Add($"max {stones}", "-", $"{taken}", left == 0 ? "over" : $"min {left}", 1, prize);
                builder.Add($"min {stones}", $"{taken}", "-", left == 0 ? "over" : $"max {left}", 1, -prize);
            }
        }

        Game game = builder.Add("over", "-", "-", "over", 1, 0).Build().Until("over");
        Solution solution = Solver.Solve(game).Closed().Verified();

        Assert.Equal(1, solution.Sweeps);
        solution.ValueFrom(game.IndexOf("max 1000")).Contains(-1);
        solution.ValueFrom(game.IndexOf("max 999")).Contains(1);
    }

    [Fact]
    public void A_fixed_policy_is_priced_against_its_best_reply()
    {
        for (int seed = 0; seed < 80; seed++)
        {
            Game game = Make(seed);
            Solution free = Solver.Solve(game, Total);
            Solution held = Solver.Solve(game, Total with { FixedMinimizer = free.Minimizer });
            Solution both = Solver.Solve(game, Total with { FixedMinimizer = free.Minimizer, FixedMaximizer = free.Maximizer });

            Assert.All(free.StateValues!.Zip(held.StateValues!), pair => pair.First.Overlaps(pair.Second, 1e-9));
            Assert.All(free.StateValues!.Zip(both.StateValues!), pair => pair.First.Overlaps(pair.Second, 1e-9));
        }

        Game gambler = Textbook.Gambler(0.4, 10);
        Solution idle = Solver.Solve(gambler, new SolveOptions { FixedMaximizer = Policy.FirstActions(gambler.Maximizer) });
        Assert.Equal(new Bounds(0, 0), idle.Closed().Value);
    }

    [Fact]
    public void The_result_does_not_depend_on_the_threads()
    {
        Game game = Textbook.Walk(6000, [-1, 0, 1], costAtGoal: 0);
        Solution one = Solver.Solve(game, Total with { Threads = 1 }).Closed();
        Solution four = Solver.Solve(game, Total with { Threads = 4 });

        Assert.Equal(one.StateValues!, four.StateValues!);
        Assert.Equal(one.Minimizer!.Probabilities, four.Minimizer!.Probabilities);
    }

    [Fact]
    public void Components_that_are_solved_at_once_get_their_own_values_on_any_number_of_threads()
    {
        // Each ring is left with the chance 1/4 a step, for the ring of its lane in the layer below.
        const int Layers = 4, Lanes = 12, Length = 150;
        var builder = new GameBuilder("rings").Add("end", null, null, "end", 1, 0);
        foreach (int state in Enumerable.Range(0, Layers * Lanes * Length))
        {
            (int ring, int place) = Math.DivRem(state, Length);
            string down = ring < Lanes ? "end" : $"{state - (Lanes * Length)}";
            builder.Add($"{state}", null, null, $"{(ring * Length) + ((place + 1) % Length)}", 0.75, 1 + (ring % Lanes));
            builder.Add($"{state}", null, null, down, 0.25, 1 + (ring % Lanes));
        }

        Game game = builder.Build();
        Solution one = Solver.Solve(game, Total with { Threads = 1 }).Closed().Verified();
        Solution four = Solver.Solve(game, Total with { Threads = 4 });

        Assert.All(Enumerable.Range(0, Layers * Lanes), ring =>
            one.ValueFrom(game.IndexOf($"{ring * Length}")).Contains(4.0 * (1 + (ring % Lanes)) * (1 + (ring / Lanes))));
        Assert.Equal(one.StateValues!, four.StateValues!);
        Assert.Equal(one.Sweeps, four.Sweeps);
    }

    [Fact]
    public void A_total_that_is_stopped_at_once_keeps_true_bounds()
    {
        Solution solution = Solver.Solve(Textbook.Gambler(0.4, 100), new SolveOptions { TimeLimit = TimeSpan.Zero }).Verified();

        Assert.Equal(StopReason.TimeLimit, solution.Stop);
        solution.ValueFrom(50).Contains(0.4);
    }

    [Fact]
    public void Large_totals_are_held_to_twelve_digits_unless_an_epsilon_is_given()
    {
        Game game = Textbook.Wait(0.25, cost: 1e12);

        Assert.Equal(10, Solver.Solve(game).Closed().Epsilon);
        Assert.Equal(StopReason.Precision, Solver.Solve(game, new SolveOptions { Epsilon = 1e-6 }).Verified().Stop);
    }
}
