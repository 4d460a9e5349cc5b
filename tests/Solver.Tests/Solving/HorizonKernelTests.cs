using RsGame.Shapley;
using static RsGame.Tests.UnconstrainedGames;

namespace RsGame.Tests;

/// <summary>Horizons and bounded reachability in turn-based games at θ = 0, which have a kernel of their own.</summary>
public class HorizonKernelTests
{
    [Fact]
    public void Totals_and_chances_agree_with_plain_backward_induction_and_pass_the_verifier()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            Game game = Make(seed, takesTurns: true, Costs.Positive, isNeutral: true);
            using var shapley = new ShapleyOperator(game, threads: 1);
            (int steps, int won, bool avoids) = (1 + (seed % 40), game.IndexOf("won"), seed % 2 == 0);
            Solution total = Solve(game, new Criterion.Horizon(steps));
            Solution chance = Solve(game, new Criterion.Reach(["won"], steps) { Avoid = avoids });
            double[] totals = Induce(game, steps, costWeight: 1, terminal: _ => 0);
            double[] chances = Induce(game, steps, costWeight: 0, state => state == won != avoids ? 1 : 0);

            Assert.True(HorizonKernel.Suits(shapley, risk: 0));
            Assert.All(totals.Index(), state => total.ValueFrom(state.Index).Contains(state.Item));
            Assert.All(chances.Index(), state => chance.ValueFrom(state.Index).Contains(state.Item));
        }
    }

    [Fact]
    public void A_chance_is_exactly_one_only_where_nothing_can_go_wrong()
    {
        Game game = new GameBuilder("roads")
            .Add("start", null, "rash", "goal", 1 - 1e-20, 0).Add("start", null, "rash", "ditch", 1e-20, 0)
            .Add("start", null, "safe", "left", 0.1, 0).Add("start", null, "safe", "right", 0.9, 0)
            .Add("left", null, "on", "goal", 1, 0).Add("right", null, "on", "goal", 1, 0)
            .Add("goal", null, "on", "goal", 1, 0).Add("ditch", null, "on", "ditch", 1, 0).Build();
        Solution hurried = Solve(game, new Criterion.Reach(["goal"], 1)), sure = Solve(game, new Criterion.Reach(["goal"], 2));

        Assert.InRange(hurried.ValueFrom(0).Lower, 1 - 1e-14, Math.BitDecrement(1.0));
        Assert.Equal(new Bounds(1, 1), sure.ValueFrom(0));
        Assert.Equal("safe", sure.Maximizer![0].Single().Action.Text(0));
        Assert.Equal(new Bounds(0, 0), sure.ValueFrom(game.IndexOf("ditch")));
    }

    [Fact]
    public void Steps_after_the_chances_have_settled_keep_them_and_their_policies()
    {
        Game game = Textbook.Gambler(0.4, 8);
        Solution solution = Solve(game, new Criterion.Reach(["8"], 2000));

        solution.ValueFrom(game.IndexOf("2")).Contains(0.4 * 0.4, slack: 1e-15);
    }

    [Fact]
    public void A_tiny_chance_keeps_its_digits_and_one_beyond_doubles_keeps_an_upper_bound()
    {
        var builder = new GameBuilder("luck").Add("0", null, null, "0", 1, 0).Add("out", null, null, "out", 1, 0);
        for (int left = 1; left <= 40; left++)
            builder.Add($"{left}", null, null, $"{left - 1}", 1e-10, 0).Add($"{left}", null, null, "out", 1 - 1e-10, 0);
        Game game = builder.Build();
        Solution solution = Solve(game, new Criterion.Reach(["0"], 40));
        Bounds tiny = solution.ValueFrom(game.IndexOf("25")), beyond = solution.ValueFrom(game.IndexOf("40"));

        Assert.All([tiny.Lower, tiny.Upper], bound => Assert.Equal(1, bound / 1e-250, tolerance: 1e-12));
        Assert.Equal(0, beyond.Lower);
        Assert.InRange(beyond.Upper, double.Epsilon, 1e-280);
    }

    [Fact]
    public void A_game_of_many_windows_gives_the_same_on_any_number_of_threads_with_or_without_all_steps()
    {
        Game game = Textbook.Gambler(0.4, 600);
        var options = new SolveOptions { Horizon = 30, Threads = 1 };
        Solution one = Solver.Solve(game, options), three = Solver.Solve(game, options with { Threads = 3, AllSteps = true });

        three.Closed().Verified().ValueFrom(game.IndexOf("300")).Contains(0.4);
        Assert.Equal(one.StateValues, three.StateValues);
        Assert.Equal(one.Maximizer!.Probabilities, three.Maximizer!.Probabilities);
    }

    [Fact]
    public void An_interrupted_horizon_has_narrowed_its_bounds_by_the_steps_that_were_solved()
    {
        using var stop = new CancellationTokenSource();
        var options = new SolveOptions { Horizon = 100, AllSteps = true };
        Solution stopped = Solver.Solve(Textbook.Wait(0.25), options, new StopAfter(90, stop), stop.Token).Verified();

        Assert.Equal(StopReason.Cancelled, stopped.Stop);
        stopped.ValueFrom(0).Contains(4 * (1 - Math.Pow(0.75, 100)));
        Assert.InRange(stopped.ValueFrom(0).Upper, 4, 21);
    }

    private static Solution Solve(Game game, Criterion criterion) =>
        Solver.Solve(game, new SolveOptions { Criterion = criterion, AllSteps = true }).Closed().Verified();

    private static double[] Induce(Game game, int steps, double costWeight, Func<int, double> terminal)
    {
        double[] values = [.. Enumerable.Range(0, game.StateCount).Select(terminal)];
        double Mean(int state, int cell)
        {
            Games.Row row = game.RowOf(state, cell);
            double mean = costWeight * game.CellCost[cell];
            for (int k = 0; k < row.Length; k++)
                mean += row.Probabilities[k] * ((costWeight * row.ExtraCosts[k]) + values[row.Targets[k]]);
            return mean;
        }

        double Value(int state) => Enumerable.Range(0, game.Minimizer.ActionCount(state)).Min(
            a => Enumerable.Range(0, game.Maximizer.ActionCount(state)).Max(b => Mean(state, game.Cell(state, a, b))));
        for (int step = 0; step < steps; step++)
            values = [.. Enumerable.Range(0, game.StateCount).Select(Value)];
        return values;
    }

    private sealed class StopAfter(int sweeps, CancellationTokenSource stop) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value)
        {
            if (value.Sweeps == sweeps)
                stop.Cancel();
        }
    }
}
