using System.Globalization;
using System.Text.Json;

namespace RsGame.Benchmarks;

/// <summary>Ratios of two whole processes, which vary less from machine to machine than times do.</summary>
internal static class Comparisons
{
    public static void WithPrism(Command command, string? launcher)
    {
        Solved ours = command.Solve("pursuit.rsg", "--set N=100 --risk 0 --horizon 50");
        using JsonDocument solution = JsonDocument.Parse(File.ReadAllText(Command.SolutionFile));
        double value = solution.RootElement.GetProperty("states")[0].GetProperty("value").GetProperty("estimate").GetDouble();
        Console.WriteLine($"rsgame: {ours.Process}, value {value:F8}");
        if (launcher is null)
        {
            Console.WriteLine("PRISM-games was not run: give its launcher with --prism.");
            return;
        }

        string model = Command.Model("pursuit.prism");
        Measurement theirs = Command.Measure(
            launcher, model, "-javamaxmem", "8g", "-const", "N=100", "-pf", "<<tracker>> R{\"cost\"}min=? [ C<=50 ]");
        string result =
            theirs.Output.Split('\n').Last(line => line.StartsWith("Result:", StringComparison.Ordinal)).Split(' ')[1];

        // Its model adds 0.05 to the cost of each of the 50 steps.
        double theirValue = double.Parse(result, CultureInfo.InvariantCulture) - 2.5;
        Console.WriteLine($"PRISM-games: {theirs}, value {theirValue:F8}");
        Console.WriteLine($"It takes {theirs.Over(ours.Process)}");
    }

    public static void WithPaper(Command command)
    {
        Solved paper = command.SolveOnce("jammed_queue.rsg", "--epsilon 1e-3 --method paper1");
        Solved auto = command.Solve("jammed_queue.rsg", "--epsilon 1e-3");
        Console.WriteLine($"paper1 solves in {paper.SolveSeconds:F2} s and {paper.Sweeps} sweeps");
        Console.WriteLine($"auto solves in {auto.SolveSeconds * 1e3:F2} ms and {auto.Sweeps} sweeps");
        Console.WriteLine($"{paper.SolveSeconds / auto.SolveSeconds:F0} times as fast");
    }

    /// <summary>
    /// The settings take turns, so that a slow spell of the machine falls on all. Two processes that share nothing show how much
    /// a second core can give here.
    /// </summary>
    public static void Threads(Command command)
    {
        Solved WithFile(int threads) => command.SolveOnce("patrol.rsg", $"--set L=10 --threads {threads}");
        double Summary(int threads) => Command.Measure(
            command.Executable, "solve", Command.Example("patrol.rsg"), "--set", "L=10", "--threads", $"{threads}").Seconds;
        double SideBySide() => Task.WhenAll(Task.Run(() => Summary(1)), Task.Run(() => Summary(1))).Result.Average();
        var rounds = Enumerable.Range(0, 11)
            .Select(_ => (
                One: AfterPause(() => WithFile(1)),
                Two: AfterPause(() => WithFile(2)),
                Summaries: (One: AfterPause(() => Summary(1)), Two: AfterPause(() => Summary(2))),
                Both: AfterPause(SideBySide)))
            .ToList();
        void Report(string work, List<(double One, double Two)> pairs)
        {
            double one = Timing.Median(pairs.ConvertAll(pair => pair.One));
            double two = Timing.Median(pairs.ConvertAll(pair => pair.Two));
            string ratios = string.Join(", ", pairs.Select(pair => $"{pair.One / pair.Two:F2}"));
            Console.WriteLine($"{work}: {one:F2} s on one thread, {two:F2} s on two: {one / two:F2} times (by pair: {ratios})");
        }

        Report("Building patrol L=10", rounds.ConvertAll(round => (round.One.BuildSeconds, round.Two.BuildSeconds)));
        Report("Solving it", rounds.ConvertAll(round => (round.One.SolveSeconds, round.Two.SolveSeconds)));
        Report("The whole command", rounds.ConvertAll(round => round.Summaries));
        Report("With its JSON file", rounds.ConvertAll(round => (round.One.Process.Seconds, round.Two.Process.Seconds)));
        double ceiling = 2 * Timing.Median(rounds.ConvertAll(round => round.Summaries.One))
            / Timing.Median(rounds.ConvertAll(round => round.Both));
        Console.WriteLine($"Two commands at once, on one thread each, do {ceiling:F2} times the work of one.");
        bool same = rounds.TrueForAll(round => round.One.Value == round.Two.Value && round.One.Sweeps == round.Two.Sweeps);
        Console.WriteLine(same ? "The bounds are identical." : "THE RESULTS DIFFER.");
    }

    public static void Growth(Command command)
    {
        var (small, large) = (command.Solve("patrol.rsg", "--set L=6").Process, command.Solve("patrol.rsg", "--set L=9").Process);
        Console.WriteLine($"patrol L=6: {small}; L=9: {large}");
        Console.WriteLine($"11.4 times the states cost {large.Over(small)}");
    }

    public static void Discount(Command command)
    {
        foreach (string criterion in new[] { "", "--discount 0.9999" })
        {
            Solved run = command.Solve("pursuit.rsg", $"--set N=100 --risk 0 {criterion}");
            Console.WriteLine($"pursuit N=100, risk 0 {criterion}: solved in {run.SolveSeconds:F2} s and {run.Sweeps} sweeps");
        }
    }

    /// <summary>
    /// A virtual machine hands freed memory back to its host within seconds, and it is then slower to touch. Without the same
    /// pause before each run, one that closely follows another would gain half a second.
    /// </summary>
    private static T AfterPause<T>(Func<T> run)
    {
        File.Delete(Command.SolutionFile);
        Thread.Sleep(TimeSpan.FromSeconds(4));
        return run();
    }
}
