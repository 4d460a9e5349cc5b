namespace RsGame.Tests;

public class HorizonTests
{
    private static readonly Game Coin =
        new GameBuilder("coin").Add("s", null, null, "s", 0.5, 0).Add("s", null, null, "s", 0.5, 1).Build();

    [Theory]
    [InlineData(2, 50, 1)]
    [InlineData(-400, 50, 0.9)]
    [InlineData(2, null, 0.9)]
    [InlineData(-3, null, 0.99)]
    [InlineData(1, null, 0)]
    [InlineData(0, null, 0)]
    public void Independent_costs_add_their_certainty_equivalents_each_at_its_own_risk(double risk, int? horizon, double discount)
    {
        double Step(double weight) => Math.Abs(risk * weight) < 1e-5
            ? (weight / 2) + (risk * weight * weight / 8)
            : Math.Log((1 + Math.Exp(risk * weight)) / 2) / risk;
        double expected = Enumerable.Range(0, horizon ?? 5000).Sum(step => Step(Math.Pow(discount, step)));

        Solver.Solve(Coin, new SolveOptions { Risk = risk, Horizon = horizon, Discount = discount }).Closed().Value.Contains(
            expected);
    }

    [Fact]
    public void Rounding_does_not_pile_up_over_a_long_horizon() =>
        Solver.Solve(Coin, new SolveOptions { Horizon = 300_000 }).Closed().Value.Contains(150_000, slack: 0);

    [Fact]
    public void Rounding_does_not_pile_up_over_a_long_horizon_whose_totals_drift_apart()
    {
        Game game = new GameBuilder("coins")
            .Add("fair", null, null, "fair", 0.5, 0).Add("fair", null, null, "fair", 0.5, 1)
            .Add("dear", null, null, "dear", 1, 0.5 + Math.ScaleB(1, -20)).Build();
        Solution solution = Solver.Solve(game, new SolveOptions { Horizon = 1 << 18 }).Closed();

        Assert.Equal(1 << 18, solution.Sweeps);
        solution.ValueFrom(0).Contains(1 << 17, slack: 0);
        solution.ValueFrom(1).Contains((1 << 17) + 0.25, slack: 0);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0.5)]
    [InlineData(7, 0)]
    [InlineData(37, -2)]
    public void A_long_horizon_round_a_ring_takes_few_sweeps_and_counts_the_last_part_of_a_lap(int length, double risk)
    {
        const int Steps = 10_000_019;
        var builder = new GameBuilder("ring");
        for (int state = 0; state < length; state++)
            builder.Add($"{state}", null, null, $"{(state + 1) % length}", 1, state == 0 ? 1 : 0);
        Solution solution = Solver.Solve(builder.Build(), new SolveOptions { Horizon = Steps, Risk = risk }).Closed();

        Assert.InRange(solution.Sweeps, 1, 20 + (10 * length));
        for (int state = 0; state < length; state++)
            solution.ValueFrom(state).Contains((Steps + ((state + length - 1) % length)) / length, slack: 0);
    }

    [Fact]
    public void Skipped_steps_repeat_the_policies_of_a_whole_cycle()
    {
        // A trip pays 3 on its third step, and staying pays 0.9. So the best first step depends on the steps left, modulo 3.
        Game game = new GameBuilder("trips")
            .Add("home", "leave", null, "out", 1, 0).Add("home", "stay", null, "home", 1, -0.9)
            .Add("out", "on", null, "back", 1, 0).Add("back", "on", null, "home", 1, -3).Build();
        for (int steps = 200; steps < 203; steps++)
        {
            Solution solution = Solver.Solve(game, new SolveOptions { Horizon = steps, AllSteps = true }).Closed().Verified();

            Assert.InRange(solution.Sweeps, 1, 30);
            solution.ValueFrom(0).Contains((-3 * (steps / 3)) - (0.9 * (steps % 3)));
        }
    }

    [Fact]
    public void Any_game_is_verified_step_by_step_whether_or_not_steps_were_skipped()
    {
        int skipping = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            Game game = seed % 2 == 0 ? UnconstrainedGames.Make(seed) : RandomGames.Gentle(seed, risk: (seed % 3) - 1);
            var options = new SolveOptions { Horizon = 200 + seed };
            Solution solution = Solver.Solve(game, options with { AllSteps = true }).Closed().Verified();

            Assert.Equal(solution.StateValues, Solver.Solve(game, options).StateValues);
            skipping += solution.Sweeps < options.Horizon ? 1 : 0;
        }

        Assert.InRange(skipping, 40, 99);
    }

    [Fact]
    public void No_step_is_skipped_under_a_policy_that_changes_with_the_step()
    {
        Game game = new GameBuilder("shop").Add("s", "cheap", null, "s", 1, -1).Add("s", "costly", null, "s", 1, 2).Build();
        Policy cheap = Solver.Solve(game).Minimizer!, costly = cheap.Copy();
        costly.Choose(state: 0, action: 1);
        var options = new SolveOptions { Horizon = 500, FixedMinimizer = Policy.ByStep([costly, costly, costly, cheap]) };

        Solver.Solve(game, options).Closed().Value.Contains((3 * 2) - 497);
    }

    [Fact]
    public void A_neutral_discount_agrees_with_a_long_horizon_in_every_state_of_any_game()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            Game game = RandomGames.Make(seed, (RandomGames.Shape)(seed % 5));
            var options = new SolveOptions { Risk = 0, Discount = 0.9 };
            var endless = Solver.Solve(game, options).Closed().StateValues!;
            var cut = Solver.Solve(game, options with { Horizon = 300 }).Closed().StateValues!;

            Assert.All(endless.Zip(cut), pair => pair.First.Overlaps(pair.Second, 1e-11));
        }
    }

    [Fact]
    public void A_neutral_discount_near_one_takes_few_sweeps_even_in_reducible_games()
    {
        long[] sweeps =
        [
            .. Enumerable.Range(0, 100).Select(seed => RandomGames.Make(seed, (RandomGames.Shape)(seed % 5)))
                .Select(game => Solver.Solve(game, new SolveOptions { Risk = 0, Discount = 0.9999, Epsilon = 1e-5 }))
                .Select(solution => solution.Closed().Sweeps),
        ];

        Assert.InRange(sweeps.Order().ElementAt(90), 1, 40);
    }

    [Fact]
    public void Policy_iteration_does_not_linger_at_the_limit_of_rounding()
    {
        // A store buys and sells up to two units an hour, at prices that repeat each day.
        const int Capacity = 100;
        int[] prices = [62, 55, 51, 49, 50, 58, 78, 104, 112, 96, 80, 68, 57, 52, 55, 66, 85, 118, 146, 138, 112, 94, 80, 69];
        var builder = new GameBuilder("store");
        for (int state = 0; state < 24 * (Capacity + 1); state++)
        {
            (int hour, int stored) = Math.DivRem(state, Capacity + 1);
            for (int bought = Math.Max(-2, -stored); bought <= Math.Min(2, Capacity - stored); bought++)
            {
                int next = ((hour + 1) % 24 * (Capacity + 1)) + stored + bought;
                double reward = -prices[hour] * (bought > 0 ? bought / 0.9 : bought * 0.9);
                builder.Add($"{state}", null, $"{bought}", $"{next}", 1, reward);
            }
        }

        Game game = builder.Build();

        Assert.All([0.999, 0.9995, 0.9998], discount =>
            Assert.InRange(Solver.Solve(game, new SolveOptions { Discount = discount }).Closed().Verified().Sweeps, 1, 150));
    }

    [Fact]
    public void A_discounted_game_with_many_states_that_tie_is_verified()
    {
        var builder = new GameBuilder("alike");
        for (int state = 0; state < 2000; state++)
        {
            builder.Add($"{state}", null, null, $"{state}", 0.3, 0.8);
            builder.Add($"{state}", null, null, $"{(state + 1) % 2000}", 0.7, -0.2);
        }

        Solver.Solve(builder.Build(), new SolveOptions { Discount = 0.9 }).Closed().Verified().Value.Contains(1);
    }

    [Fact]
    public void The_policies_of_all_steps_are_kept_only_when_asked_for()
    {
        // Investing costs 3 and saves 2 in each later step, so it pays only with two or more steps to go.
        Game game = new GameBuilder("invest")
            .Add("old", "wait", null, "old", 1, 2).Add("old", "invest", null, "new", 1, 5)
            .Add("new", "wait", null, "new", 1, 0).Build();
        var options = new SolveOptions { Horizon = 4 };
        var steps = Solver.Solve(game, options with { AllSteps = true }).Steps!;

        Assert.Null(Solver.Solve(game, options).Steps);
        Assert.Equal(["invest", "invest", "wait", "wait"], steps.Select(step => step.Minimizer[0].Single().Action.Text(0)));
    }

    [Theory]
    [InlineData(100, 1)]
    [InlineData(null, 0.9)]
    public void An_interrupted_total_keeps_true_bounds(int? horizon, double discount)
    {
        Game game = RandomGames.Gentle(3, risk: 1);
        var options = new SolveOptions { Horizon = horizon, Discount = discount };
        Solution stopped = Solver.Solve(game, options with { TimeLimit = TimeSpan.Zero });

        Assert.Equal(StopReason.TimeLimit, stopped.Stop);
        Assert.All(stopped.StateValues!.Zip(Solver.Solve(game, options).StateValues!), pair =>
            pair.First.Contains(pair.Second.Midpoint));
    }
}
