using RsGame.Monitoring;
using RsGame.PolicyIteration;
using RsGame.Shapley;
using RsGame.Totals;

namespace RsGame.Tests;

/// <summary>The quick method for a turn-based component at θ = 0, by itself and as a part of a solve.</summary>
public class OptimisticIterationTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    [InlineData(40_000)]
    public void A_round_trip_that_may_end_each_time_is_bounded_however_long_it_is(int length)
    {
        // The minimizer walks for 1 or rides for 2, and at the last stop play ends half the time.
        var builder = new GameBuilder("loop").Add("end", "on", null, "end", 1, 0);
        for (int stop = 1; stop < length; stop++)
            builder.Add($"{stop}", "ride", null, $"{stop + 1}", 1, 2).Add($"{stop}", "walk", null, $"{stop + 1}", 1, 1);
        Game game = builder.Add($"{length}", "on", null, "1", 0.5, 1).Add($"{length}", "on", null, "end", 0.5, 1).Build();
        var (proved, _, lower, upper) = Try(game);

        Assert.True(proved);
        for (int stop = 1; stop <= length; stop += 1 + (length / 10))
        {
            int state = game.IndexOf($"{stop}");
            var bounds = new Bounds(lower.Bounds[state], upper.Bounds[state]);
            bounds.Contains((2.0 * length) + 1 - stop);
            Assert.InRange(bounds.Width, 0, 1e-8 * length);
            Assert.Equal(stop < length ? "walk" : "on", upper.Policy[state].Single().Action.Text(0));
        }
    }

    [Fact]
    public void Where_only_one_guess_settles_the_other_bound_comes_from_evaluating_a_policy()
    {
        // The maximizer can wait for ever, and the minimizer picks the price of leaving.
        Game game = new GameBuilder("idle").Add("end", "on", "on", "end", 1, 0)
            .Add("here", "on", "wait", "here", 1, 0).Add("here", "on", "leave", "gate", 1, 0)
            .Add("gate", "dear", "on", "end", 1, 5)
            .Add("gate", "cheap", "on", "end", 0.5, 3).Add("gate", "cheap", "on", "here", 0.5, 0).Build();
        var (proved, _, lower, upper) = Try(game);
        (int here, int gate) = (game.IndexOf("here"), game.IndexOf("gate"));

        Assert.True(proved);
        Assert.InRange(lower.Bounds[here], 3 - 1e-8, 3);
        Assert.InRange(upper.Bounds[here], 3, 3 + 1e-8);
        Assert.Equal("leave", lower.Policy[here].Single().Action.Text(0));
        Assert.Equal("cheap", upper.Policy[gate].Single().Action.Text(0));
        Total(game).ValueFrom(here).Contains(3);
    }

    [Fact]
    public void Cheap_sweeps_outlast_a_pause_in_their_progress_but_not_its_end()
    {
        using var shapley = new ShapleyOperator(Textbook.Wait(0.5), threads: 1);
        (bool Solved, int Sweeps) Run(bool areDear, Func<int, double> error)
        {
            int sweeps = 0;
            bool solved = new SweepBudget(WorkspaceOf(shapley), areDear).TryConverge(400, () => error(sweeps++), () => true);
            return (solved, sweeps);
        }

        double Pausing(int sweep) => Math.Pow(10, 9 - Math.Min(sweep, 5) - Math.Max(sweep - 12, 0));

        Assert.Equal((true, 17), Run(areDear: false, Pausing));
        Assert.Equal((false, 9), Run(areDear: true, Pausing));
        Assert.Equal((false, 16), Run(areDear: false, sweep => Pausing(Math.Min(sweep, 5))));
    }

    [Fact]
    public void Where_standing_still_is_best_nothing_is_claimed_and_the_usual_method_takes_over()
    {
        Game game = new GameBuilder("idle").Add("end", null, "on", "end", 1, 0)
            .Add("here", null, "wait", "here", 1, 0).Add("here", null, "leave", "end", 1, -3).Build();
        var (proved, wasSlow, lower, upper) = Try(game);

        Assert.False(proved || wasSlow);
        Assert.Equal(Bounds.Unknown, new Bounds(lower.Bounds[game.IndexOf("here")], upper.Bounds[game.IndexOf("here")]));
        Total(game).ValueFrom(game.IndexOf("here")).Contains(0);
    }

    [Fact]
    public void A_long_wait_is_given_up_as_slow_and_solved_all_the_same()
    {
        Game game = new GameBuilder("wait").Add("end", null, null, "end", 1, 0)
            .Add("here", null, null, "here", 1 - (1.0 / 4096), 1).Add("here", null, null, "end", 1.0 / 4096, 1).Build();
        var (proved, wasSlow, _, _) = Try(game);

        Assert.Equal((false, true), (proved, wasSlow));
        Total(game).ValueFrom(game.IndexOf("here")).Contains(4096);
    }

    [Fact]
    public void A_long_line_that_is_walked_both_ways_is_not_even_tried()
    {
        var builder = new GameBuilder("line").Add("0", null, null, "0", 1, 0);
        for (int at = 1; at <= 40_000; at++)
            builder.Add($"{at}", null, null, $"{at - 1}", 0.6, 1).Add($"{at}", null, null, $"{Math.Min(at + 1, 40_000)}", 0.4, 1);
        var (proved, wasSlow, _, _) = Try(builder.Build());

        Assert.False(proved || wasSlow);
    }

    [Fact]
    public void An_action_that_leads_to_an_infinite_total_is_shunned()
    {
        Game game = new GameBuilder("pit").Add("end", "on", null, "end", 1, 0).Add("pit", "on", null, "pit", 1, 1)
            .Add("here", "jump", null, "pit", 0.1, 0).Add("here", "jump", null, "end", 0.9, 0)
            .Add("here", "climb", null, "here", 0.5, 1).Add("here", "climb", null, "end", 0.5, 1).Build();
        Solution solution = Total(game);

        solution.ValueFrom(game.IndexOf("here")).Contains(2);
        Assert.Equal("climb", solution.Minimizer![game.IndexOf("here")].Single().Action.Text(0));
    }

    private static Solution Total(Game game) =>
        Solver.Solve(game, new SolveOptions { Criterion = new Criterion.Total() }).Closed().Verified();

    private static Workspace WorkspaceOf(ShapleyOperator shapley) =>
        new(shapley, risk: 0, new SolveMonitor(null, null, default));

    /// <summary>On the one component that all states but the first make up. The first is worth 0.</summary>
    private static (bool Proved, bool WasSlow, PolicyEvaluation Lower, PolicyEvaluation Upper) Try(Game game)
    {
        using var shapley = new ShapleyOperator(game, threads: 1);
        Workspace workspace = WorkspaceOf(shapley);
        PolicyEvaluation Evaluation(Side side, double unknown) =>
            new(workspace, side, [0, .. Enumerable.Repeat(unknown, game.StateCount - 1)], workspace.NewPolicy(side), _ => 0);
        PolicyEvaluation lower = Evaluation(Side.Maximizer, double.NegativeInfinity);
        PolicyEvaluation upper = Evaluation(Side.Minimizer, double.PositiveInfinity);
        OptimisticIteration iteration = OptimisticIteration.For(lower, upper, rest: 0)!;
        bool proved = iteration.TryBound(Enumerable.Range(1, game.StateCount - 1).ToArray(), new Tolerance(1e-10));
        return (proved, iteration.WasSlow, lower, upper);
    }
}
