using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.MatrixGames;
using RsGame.Shapley;

namespace RsGame.Benchmarks;

/// <summary>The inner loops, each against a baseline in the same process.</summary>
internal static class Kernels
{
    private const int Games = 20;
    private const int Rounds = 50;

    /// <summary>Each game is solved again and again while its payoffs move by up to 0.1%, as from sweep to sweep.</summary>
    public static void MatrixGames()
    {
        Console.WriteLine("| Size | Ours, warm | GLOP, reused | Ratio |\n|---|---|---|---|");
        foreach (var (rows, columns) in new[] { (3, 9), (10, 10), (30, 30) })
        {
            var random = new Random(rows);
            double[][] payoffs = [.. Enumerable.Range(0, Games).SelectMany(_ => Drifting(random, rows * columns))];
            double[] rowMixture = new double[rows], columnMixture = new double[columns];
            bool[] basicRows = new bool[rows], basicColumns = new bool[columns];
            using var ours = new MatrixGame();
            using var glop = new GlopMatrixGame();
            double Each(Func<double[], bool> solve) =>
                1e6 / payoffs.Length * Timing.Seconds(() => Require(Array.TrueForAll(payoffs, payoff => solve(payoff))));
            double fast = Each(payoff =>
                ours.Solve(payoff, new(rowMixture, basicRows), new(columnMixture, basicColumns), 1e-9).Width <= 1e-9);
            double slow = Each(payoff => glop.TrySolve(payoff, rows, columns, rowMixture, columnMixture));
            Console.WriteLine($"| {rows}×{columns} | {fast:F2} µs | {slow:F1} µs | {slow / fast:F0} |");
        }
    }

    public static void WarmSweep()
    {
        WarmSweep("patrol L=10", Dsl.Model.Load(Command.Example("patrol.rsg")).With("L", 10).Build());
        WarmSweep("The MDP corner N=1000", Dsl.Model.Load(Command.Model("corner.rsg")).With("N", 1000).With("slip", 0.1).Build());
    }

    private static void WarmSweep(string name, Game game)
    {
        Console.WriteLine(name);
        double[] bias = Solver.Solve(game, new SolveOptions { Epsilon = 1e-2 }).BiasValues!;
        double[] seconds = new double[3];
        for (int threads = 1; threads <= 2; threads++)
        {
            using var shapley = new ShapleyOperator(game, threads);
            (seconds[threads], double plain) = Timing.InTurns(
                () => shapley.Apply(game.Risk, bias, 1e-6, StageMode.Free),
                () => shapley.Workers.For(game.StateCount, game.CellCount, (_, start, end) =>
                    Require(double.IsFinite(PlainPass(game, bias, start, end)))));
            Console.WriteLine($"{threads} thread(s): sweep {seconds[threads] * 1e3:F0} ms, plain pass {plain * 1e3:F0} ms: "
                + $"{seconds[threads] / plain:F2} times");
        }

        Console.WriteLine($"Two threads sweep {seconds[1] / seconds[2]:F2} times as fast as one.");
    }

    /// <summary>
    /// Reads what a sweep reads: each cell's cost and row, and each outcome's probability and next state's bias.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double PlainPass(Game game, double[] bias, int firstState, int endState)
    {
        int[] rows = game.StoredCellRow, starts = game.StoredRows.RowStart;
        int[] laws = game.StoredRows.RowLaw, targets = game.StoredRows.Targets;
        double[] costs = game.CellCost, probabilities = game.StoredRows.Probabilities;
        double total = 0;
        if (game.Stencils is null)
        {
            for (int cell = game.CellStart[firstState], endCell = game.CellStart[endState]; cell < endCell; cell++)
                total += Mean(cell, state: null);
            return total;
        }

        for (int state = firstState; state < endState; state++)
        {
            for (int cell = game.CellStart[state]; cell < game.CellStart[state + 1]; cell++)
                total += Mean(cell, state);
        }

        return total;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Mean(int cell, int? state)
        {
            int row = rows[cell], law = laws[row], end = starts[row + 1];
            double sum = costs[cell];
            for (int k = starts[row]; k < end; k++, law++)
                sum += probabilities[law] * bias[state is { } origin ? Stencils.Target(targets[k], origin) : targets[k]];
            return sum;
        }
    }

    private static IEnumerable<double[]> Drifting(Random random, int cells)
    {
        double[] payoff = [.. Enumerable.Range(0, cells).Select(_ => random.NextDouble())];
        return Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(payoff, entry => entry + (1e-3 * random.NextDouble())));
    }

    private static void Require(bool succeeded)
    {
        if (!succeeded)
            throw new InvalidOperationException("A kernel gave no answer, so its time means nothing.");
    }
}
