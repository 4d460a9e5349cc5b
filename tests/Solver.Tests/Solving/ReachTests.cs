using static RsGame.Tests.UnconstrainedGames;

namespace RsGame.Tests;

public class ReachTests
{
    [Fact]
    public void Turn_based_games_agree_with_the_enumeration_of_pure_policies()
    {
        foreach (var (index, game) in PurePolicies.SmallGames(120, seed => Make(2 * seed)).Index())
        {
            var reach = new Criterion.Reach(["won"]) { Avoid = index % 2 == 0 };
            double[] expected = PurePolicies.Minimax(game, cells =>
                [.. PurePolicies.ChanceToBeIn(game, cells, "won").Select(chance => reach.Avoid ? 1 - chance : chance)]);

            foreach (var (bounds, chance) in Solve(game, reach).StateValues!.Zip(expected))
            {
                bounds.Contains(chance, slack: 1e-7);
                if (Math.Abs(chance - Math.Round(chance)) < 1e-7)
                    Assert.Equal(new Bounds(Math.Round(chance), Math.Round(chance)), bounds);
            }
        }
    }

    [Fact]
    public void Sure_wins_are_found_exactly_in_wide_layers_of_states_that_are_numbered_in_no_order()
    {
        // From each state a risky and a safe way lead a layer down. The last layer is lost in every third state.
        const int Width = 9000, Layers = 3;
        var builder = new GameBuilder("layers").Add("won", null, "stay", "won", 1, 0).Add("lost", null, "stay", "lost", 1, 0);
        string Below(int layer, int x) => layer > 0 ? $"{layer - 1} {x % Width}" : x % 3 == 0 ? "lost" : "won";
        for (int i = 0; i < Layers * Width; i++)
        {
            var (layer, x) = Math.DivRem(i * 7919 % (Layers * Width), Width);
            builder.Add($"{layer} {x}", null, "risky", Below(layer, x + 1), 0.5, 0);
            builder.Add($"{layer} {x}", null, "risky", "lost", 0.5, 0);
            builder.Add($"{layer} {x}", null, "safe", Below(layer, 7 * x), 1, 0);
        }

        Game game = builder.Build();
        Solution solution = Solve(game, new Criterion.Reach(["won"]));

        for (int x = 0; x < Width; x++)
        {
            Bounds chance = solution.ValueFrom(game.IndexOf($"{Layers - 1} {x}"));
            chance.Contains(x % 3 == 0 ? 0.5 : 1);
            Assert.True(x % 3 == 0 || chance.Width == 0);
        }
    }

    [Fact]
    public void Concurrent_games_get_true_bounds_that_a_horizon_approaches_from_below()
    {
        int closed = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            Game game = Make(seed, takesTurns: false, Costs.Mixed, isNeutral: true);
            Solution ever = Solver.Solve(game, new SolveOptions { Criterion = new Criterion.Reach(["won"]) }).Verified();
            Solution soon = Solve(game, new Criterion.Reach(["won"], Steps: 8));

            Assert.All(soon.StateValues!.Zip(ever.StateValues!), pair => Assert.True(pair.First.Lower <= pair.Second.Upper));
            closed += ever.IsSolved ? 1 : 0;
        }

        Assert.InRange(closed, 295, 300);
    }

    [Theory]
    [InlineData(533)]
    [InlineData(983)]
    public void A_chance_within_a_horizon_that_is_one_rounding_step_short_of_1_is_verified(int seed) => Assert.Contains(
        Solve(Make(seed), new Criterion.Reach(["won"], Steps: 25)).StateValues!,
        chance => chance.Lower == Math.BitDecrement(1.0));

    [Fact]
    public void Within_a_horizon_the_chance_is_geometric_and_a_target_counts_at_once()
    {
        Solution solution = Solve(Textbook.Wait(0.25), new Criterion.Reach(["served"], Steps: 10));

        solution.ValueFrom(0).Contains(1 - Math.Pow(0.75, 10));
        Assert.Equal(new Bounds(1, 1), solution.ValueFrom(1));
    }

    [Theory]
    [InlineData(60)]
    [InlineData(400)]
    public void A_rare_event_keeps_its_digits_under_a_relative_epsilon(int length)
    {
        // The gambler's ruin formula, from one step above ruin.
        var builder = new GameBuilder("ruin");
        for (int x = 1; x < length; x++)
            builder.Add($"{x}", null, null, $"{x + 1}", 0.25, 0).Add($"{x}", null, null, $"{x - 1}", 0.75, 0);
        Game game = builder.Add("0", null, null, "0", 1, 0).Add($"{length}", null, null, "0", 1, 0).Build();
        Bounds chance = Solve(game, new Criterion.Reach([$"{length}"]), relative: true).ValueFrom(0);
        double expected = 2 / (Math.Pow(3, length) - 1);

        chance.Contains(expected, slack: 1e-12 * expected);
        Assert.InRange(chance.Width, 0, 1e-6 * expected);
    }

    [Fact]
    public void A_named_set_of_states_is_a_target()
    {
        Game game = Textbook.Gambler(0.4, 4).WithStateSet("rich", state => state.Text(0) is "3" or "4");

        Solve(game, new Criterion.Reach(["rich"])).ValueFrom(1).Contains(0.16 / (1 - 0.24));
        Assert.Throws<KeyNotFoundException>(() => Solve(game, new Criterion.Reach(["poor"])));
    }

    private static Solution Solve(Game game, Criterion.Reach reach, bool relative = false) =>
        Solver.Solve(game, new SolveOptions { Criterion = reach, Relative = relative, AllSteps = true }).Closed().Verified();
}
