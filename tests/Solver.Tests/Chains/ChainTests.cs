using RsGame.Chains;
using RsGame.Numerics;

namespace RsGame.Tests;

public class ChainTests
{
    [Theory]
    [InlineData(1, 30)] // exact elimination from the start
    [InlineData(1, 3000)] // the diagonal fails, and elimination is cheap
    [InlineData(130, 130)] // elimination must drop entries
    [InlineData(200, 110)] // and works on two halves
    public void A_walk_on_a_torus_spends_equal_time_everywhere_and_its_system_is_solved(int width, int height)
    {
        var builder = new GameBuilder("torus");
        string Name(int x, int y) => $"{(x + width) % width} {(y + height) % height}";
        foreach (var (x, y) in Enumerable.Range(0, width * height).Select(state => (state / height, state % height)))
        {
            foreach (var (dx, dy, probability) in new[] { (1, 0, 0.3), (-1, 0, 0.2), (0, 1, 0.25), (0, -1, 0.25) })
                builder.Add(Name(x, y), null, null, Name(x + dx, y + dy), probability, Math.Sin(0.1 * (x + y)));
        }

        Game game = builder.Build();
        Solution solution = Solver.Solve(game).Closed();

        solution.Value.Contains(game.CellCost.Average());
        Assert.All(Shares(solution, 0), share => Assert.Equal(1, share * game.StateCount, 1e-5));
    }

    [Fact]
    public void Many_clusters_joined_by_rare_moves_are_solved()
    {
        // Each move permutes the states, so play visits all equally often.
        const int Clusters = 45, Size = 211;
        var builder = new GameBuilder("clusters");
        foreach (var (cluster, x) in Enumerable.Range(0, Clusters * Size).Select(state => (state / Size, state % Size)))
        {
            (int, int, double)[] moves = [(cluster, x + 1, 0.5), (cluster, 17 * x, 0.5 - 1e-6), (cluster + 1, x, 1e-6)];
            foreach (var (next, y, probability) in moves)
                builder.Add($"{cluster} {x}", null, null, $"{next % Clusters} {y % Size}", probability, x % 3 + cluster);
        }

        Game game = builder.Build();
        Solver.Solve(game).Closed().Value.Contains(game.CellCost.Average());
    }

    [Fact]
    public void Time_is_shared_by_the_chance_of_being_absorbed_and_evenly_round_a_cycle()
    {
        Game game = new GameBuilder("fork")
            .Add("start", null, null, "end", 0.2, 0).Add("start", null, null, "tick", 0.8, 0).Add("end", null, null, "end", 1, 0)
            .Add("tick", null, null, "tock", 1, 0).Add("tock", null, null, "tick", 1, 0).Build();

        Assert.Equal([0, 0.3, 0.35, 0.35], Shares(Solver.Solve(game), 0), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void The_tilt_weighs_independent_steps_by_their_exponential_cost()
    {
        var builder = new GameBuilder("coin") { Risk = 2 };
        foreach (string state in new[] { "tails", "heads" })
            builder.Add(state, null, null, "tails", 0.9, 0).Add(state, null, null, "heads", 0.1, 1);

        Assert.Equal(0.1 * Math.Exp(2) / (0.9 + (0.1 * Math.Exp(2))), Shares(Solver.Solve(builder.Build()), 2)[1], 1e-9);
    }

    private static double[] Shares(Solution solution, double risk) =>
        Occupancy.Of(
            solution.Game, risk, solution.BiasValues!, (solution.Minimizer!, solution.Maximizer!), new Workers(1), null)!;
}
