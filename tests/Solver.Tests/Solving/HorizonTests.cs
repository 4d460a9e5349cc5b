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
