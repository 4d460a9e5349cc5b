namespace RsGame.Tests;

/// <summary>Games in which a change must cross many states. Plain policy iteration takes a sweep for each few.</summary>
public class LongChainTests
{
    [Fact]
    public void A_long_cycle_with_short_cuts_closes_in_few_sweeps()
    {
        const int Length = 5000;
        var builder = new GameBuilder("cycle");
        for (int t = 0; t < Length; t++)
        {
            for (int skip = 0; skip < 2; skip++)
            {
                double cost = Math.Sin(2 * Math.PI * t / Length) + (0.3 * skip) + (t * t % 7 / 10.0);
                builder.Add($"{t}", $"{skip}", null, $"{(t + 1 + skip) % Length}", 1, cost);
            }
        }

        Assert.InRange(Solver.Solve(builder.Build()).Closed().Verified().Sweeps, 1, 50);
    }

    [Fact]
    public void The_cheapest_cycle_of_a_rugged_grid_is_found_in_few_sweeps()
    {
        // Every move can be undone, so no cycle is cheaper than going back and forth along its cheapest move.
        const int Side = 131;
        double Cost(int x, int y) =>
            1 + ((((7 * x * x) + (13 * y) + (x * y)) % 23) / 5.0) + (Math.Sin(x / 9.0) * Math.Cos(y / 7.0));
        var (builder, cheapest) = (new GameBuilder("grid"), double.PositiveInfinity);
        foreach (var (x, y) in Grid(Side))
        {
            foreach (var (dx, dy) in ((int, int)[])[(1, 0), (-1, 0), (0, 1), (0, -1)])
            {
                (int toX, int toY) = (Math.Clamp(x + dx, 0, Side - 1), Math.Clamp(y + dy, 0, Side - 1));
                builder.Add($"{x} {y}", $"{dx} {dy}", null, $"{toX} {toY}", 1, Cost(x, y));
                cheapest = Math.Min(cheapest, (Cost(x, y) + Cost(toX, toY)) / 2);
            }
        }

        Solution solution = Solver.Solve(builder.Build()).Closed().Verified();

        solution.Value.Contains(cheapest);
        Assert.InRange(solution.Sweeps, 1, 100);
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.08)]
    [InlineData(0.5)]
    public void A_chase_is_solved_in_few_sweeps_on_either_side_of_the_risk_that_makes_it_infinite(double risk)
    {
        // The cat catches the mouse only after it stumbles. A round costs 2, so the total is infinite if 0.9·exp(2θ) ≥ 1.
        const int Side = 6;
        int Moved(int from, int way) => (Side * Math.Clamp((from / Side) + (way == 1 ? 1 : way == 2 ? -1 : 0), 0, Side - 1))
            + Math.Clamp((from % Side) + (way == 3 ? 1 : way == 4 ? -1 : 0), 0, Side - 1);
        string State(int cat, int mouse, string turn) => cat == mouse ? "caught" : $"{cat} {mouse} {turn}";
        var builder = new GameBuilder("chase") { Risk = risk }.Add("caught", "0", "0", "caught", 1, 0);
        foreach (var (cat, mouse) in Grid(Side * Side).Where(pair => pair.Item1 != pair.Item2))
        {
            for (int way = 0; way < 5; way++)
            {
                builder.Add(State(cat, mouse, "cat"), $"{way}", "0", State(Moved(cat, way), mouse, "mouse"), 1, 1);
                builder.Add(State(cat, mouse, "mouse"), "0", $"{way}", State(cat, Moved(mouse, way), "cat"), 0.9, 1);
                builder.Add(State(cat, mouse, "mouse"), "0", $"{way}", State(cat, mouse, "cat"), 0.1, 1);
            }
        }

        Game game = builder.Build().Until("caught");
        Solution solution = Solver.Solve(game, new SolveOptions { Criterion = new Criterion.Total() }).Closed().Verified();

        Assert.Equal(0.9 * Math.Exp(2 * risk) >= 1, double.IsInfinity(solution.ValueFrom(game.IndexOf("0 35 cat")).Lower));
        Assert.InRange(solution.Sweeps, 1, 200);
    }

    [Fact]
    public void Two_queues_whose_switching_curve_must_move_far_close_alike_on_any_number_of_threads()
    {
        const int Room = 80;
        var builder = new GameBuilder("queues") { Risk = 0.06 / Room };
        foreach (var (x, y) in Grid(Room + 1))
        {
            foreach (var (route, jam) in Grid(2))
            {
                (int X, int Y, double Probability)[] moves =
                [
                    (Math.Min(x + route, Room), Math.Min(y + 1 - route, Room), 0.3),
                    (Math.Max(x - 1, 0), y, jam == 1 ? 0.1 : 0.3),
                    (x, Math.Max(y - 1, 0), jam == 0 ? 0.1 : 0.3),
                    (x, y, 0.3),
                ];
                foreach (var move in moves)
                    builder.Add($"{x} {y}", $"{route}", $"{jam}", $"{move.X} {move.Y}", move.Probability, x + y);
            }
        }

        Game game = builder.Build();
        Solution one = Solver.Solve(game, new SolveOptions { Threads = 1 }).Closed().Verified();
        Solution three = Solver.Solve(game, new SolveOptions { Threads = 3 });

        Assert.Equal((one.Value, one.Sweeps), (three.Value, three.Sweeps));
        Assert.Equal(one.BiasValues, three.BiasValues);
    }

    /// <summary>Rounding decides on which of them the steps help, so the test asks only that both cases occur.</summary>
    [Fact]
    public void Pursuits_on_which_Newton_diverges_close_whether_or_not_damped_steps_help()
    {
        HashSet<bool> helped = [];
        foreach (var (side, risk) in new[] { (40, 0.25), (40, 0.3), (45, 0.3), (60, 0.5), (60, 0.7) })
        {
            List<SolvePhase> phases = [];
            Solver.Solve(Pursuit(side, risk), new SolveOptions { PhaseLog = phases.Add }).Closed().Verified();
            if (phases.FindIndex(phase => phase.Name == "damped steps") is > 0 and int damped)
                helped.Add(phases[damped].Gap < phases[damped - 1].Gap / 2);
        }

        Assert.Equal([false, true], helped.Order());
    }

    [Fact]
    public void A_contested_line_of_uneven_costs_is_not_crossed_in_short_steps()
    {
        const int Length = 3000;
        var builder = new GameBuilder("line") { Risk = -0.05 };
        foreach (var (x, move) in Enumerable.Range(0, Length + 1).SelectMany(x => new[] { (x, -1), (x, 0), (x, 1) }))
        {
            foreach (int push in (int[])[-1, 1])
            {
                double cost = Math.Sin(7.0 * x / Length) + (0.2 * Math.Sin(x * x)) + (0.1 * Math.Abs(move)) - (0.05 * push);
                foreach (var (step, probability) in new[] { (move, 0.55), (push, 0.25), (0, 0.2) })
                    builder.Add($"{x}", $"{move}", $"{push}", $"{Math.Clamp(x + step, 0, Length)}", probability, cost);
            }
        }

        Assert.InRange(Solver.Solve(builder.Build()).Closed().Verified().Sweeps, 1, 300);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(120, 71)]
    public void The_steps_to_a_goal_on_a_large_grid_are_the_Manhattan_distance(int goalX, int goalY)
    {
        const int Side = 190;
        var builder = new GameBuilder("grid");
        foreach (var (x, y) in Grid(Side))
        {
            foreach (var (dx, dy) in new[] { (0, 0), (1, 0), (-1, 0), (0, 1), (0, -1) })
            {
                string next = $"{Math.Clamp(x + dx, 0, Side - 1)} {Math.Clamp(y + dy, 0, Side - 1)}";
                builder.Add($"{x} {y}", $"{dx} {dy}", null, next, 1, 1);
            }
        }

        Game game = builder.Build().Until($"{goalX} {goalY}");
        Solution solution = Solver.Solve(game).Closed().Verified();

        Assert.InRange(solution.Sweeps, 1, 20);
        foreach (var (x, y) in Grid(Side))
            solution.StateValues![game.IndexOf($"{x} {y}")].Contains(Math.Abs(x - goalX) + Math.Abs(y - goalY), slack: 0);
    }

    [Theory]
    [InlineData(-1, 0, 1)]
    [InlineData(1, 0, -1)]
    public void A_discounted_walk_takes_few_sweeps_in_whatever_order_its_moves_are_listed(params int[] moves)
    {
        const double Discount = 0.999;
        Game game = Textbook.Walk(5000, moves, costAtGoal: 0);
        Solution solution = Solver.Solve(game, new SolveOptions { Discount = Discount }).Closed().Verified();

        // The mean discount until the walk has gained one state solves z = β·(0.8 + 0.2·z²).
        double z = (1 - Math.Sqrt(1 - (0.64 * Discount * Discount))) / (0.4 * Discount);
        solution.ValueFrom(game.IndexOf("4000")).Contains((1 - Math.Pow(z, 1000)) / (1 - Discount), slack: 1e-9);
        Assert.InRange(solution.Sweeps, 1, 20);
    }

    [Fact]
    public void A_gain_crosses_a_long_line_of_uneven_costs_in_few_sweeps()
    {
        const int Length = 8000;
        var builder = new GameBuilder("uneven");
        foreach (var (x, move) in Enumerable.Range(0, Length + 1).SelectMany(x => new[] { (x, -1), (x, 0), (x, 1) }))
        {
            double cost = (x < Length ? 1 : 0) + (0.001 * Math.Abs(move)) + (0.01 * (x % 3));
            builder.Add($"{x}", $"{move}", null, $"{Math.Max(x - 1, 0)}", 0.2, cost);
            builder.Add($"{x}", $"{move}", null, $"{Math.Clamp(x + move, 0, Length)}", 0.8, cost);
        }

        Assert.InRange(Solver.Solve(builder.Build(), new SolveOptions { Discount = 0.999 }).Closed().Verified().Sweeps, 1, 40);
    }

    [Fact]
    public void A_runner_who_is_pushed_back_in_turns_takes_its_longest_stride()
    {
        const int Length = 3000;
        var builder = new GameBuilder("duel");
        for (int x = 0; x < Length; x++)
        {
            for (int to = x - 2; to <= x + 2; to++)
                builder.Add($"run {x}", $"{to - x}", "wait", to < Length ? $"push {Math.Max(to, 0)}" : "goal", 1, 1);
            for (int push = 1; push >= -1; push--)
                builder.Add($"push {x}", "wait", $"{push}", $"run {Math.Clamp(x + push, 0, Length - 1)}", 1, 0);
        }

        Game game = builder.Add("goal", "wait", "wait", "goal", 1, 0).Build().Until("goal");
        Solution solution = Solver.Solve(game).Closed().Verified();

        // Each round gains one state, but the last gains two.
        solution.ValueFrom(game.IndexOf("run 0")).Contains(Length - 1, slack: 0);
        Assert.InRange(solution.Sweeps, 1, 40);
    }

    [Fact]
    public void Random_lines_close_under_a_discount_and_for_their_totals()
    {
        foreach (Game game in Enumerable.Range(0, 12).Select(UnconstrainedGames.Line))
        {
            Solver.Solve(game, new SolveOptions { Discount = 0.995 }).Closed().Verified();
            Solver.Solve(game, new SolveOptions { Criterion = new Criterion.Total(), Relative = true }).Closed().Verified();
        }
    }

    private static Game Pursuit(int side, double risk)
    {
        (int X, int Y)[] ways = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)];
        var builder = new GameBuilder("pursuit") { Risk = risk };
        string Name(int x, int y) => $"{(x + side) % side} {(y + side) % side}";
        foreach (var ((x, y), (chase, flee)) in Grid(side).SelectMany(state => Grid(5).Select(pair => (state, pair))))
        {
            double cost = (double.Hypot(Math.Min(x, side - x), Math.Min(y, side - y)) / side) - (chase == flee ? 0.05 : 0);
            foreach (var (gust, runs) in Grid(5).Where(draws => draws.Item2 < 2))
            {
                string next = Name(
                    x + (runs * ways[flee].X) - ways[chase].X + ways[gust].X,
                    y + (runs * ways[flee].Y) - ways[chase].Y + ways[gust].Y);
                builder.Add(Name(x, y), $"{chase}", $"{flee}", next, (gust == 0 ? 0.6 : 0.1) * (runs == 1 ? 0.7 : 0.3), cost);
            }
        }

        return builder.Build();
    }

    private static IEnumerable<(int, int)> Grid(int side) => Enumerable.Range(0, side * side).Select(i => (i / side, i % side));
}
