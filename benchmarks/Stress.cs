using RsGame.Tests;
using RsGame.Verification;

namespace RsGame.Benchmarks;

/// <summary>Solves many seeded games under each criterion, and has the independent verifier check every bound.</summary>
internal static class Stress
{
    private const int Games = 100_000;

    public static void Run()
    {
        Tally("Irreducible games, long-run average", RandomGames.Irreducible, new Criterion.Average());
        Tally("Unconstrained games, total", UnconstrainedGames.Make, new Criterion.Total());
        Tally("Unconstrained games, reachability", UnconstrainedGames.Make, new Criterion.Reach(["won"]));
        Tally("Unconstrained games, reachability within 80 steps", UnconstrainedGames.Make, new Criterion.Reach(["won"], 80));
        Tally("Unconstrained games, total of 80 steps", UnconstrainedGames.Make, new Criterion.Horizon(80));
        Tally("Unconstrained games, discount of 0.6", UnconstrainedGames.Make, new Criterion.Discounted(0.6));
        Tally("Unconstrained games, average by state", UnconstrainedGames.ForAverage, new Criterion.Average { ByState = true });
    }

    private static void Tally(string kind, Func<int, Game> make, Criterion criterion)
    {
        var options = new SolveOptions { Criterion = criterion, AllSteps = true, Threads = 1 };
        var runs = ParallelEnumerable.Range(0, Games).Select(seed =>
        {
            Solution solution = Solver.Solve(make(seed), options);
            return (Seed: seed, solution.Sweeps, Outcome: Outcome(solution));
        }).OrderBy(run => run.Seed).ToList();

        Console.WriteLine($"{kind}: {runs.Average(run => run.Sweeps):F1} sweeps each, at most {runs.Max(run => run.Sweeps)}");
        foreach (var group in runs.GroupBy(run => run.Outcome).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            string seeds = string.Join(", ", group.Take(6).Select(run => run.Seed));
            Console.WriteLine($"  {group.Key}: {group.Count()} (first seeds {seeds})");
        }
    }

    private static string Outcome(Solution solution)
    {
        if (Verifier.Check(Claim.Of(solution)).Count > 0)
            return "FALSE BOUND";
        if (solution.IsSolved)
            return "closed";
        double gap = solution.StateValues?.Max(value => value.Width) ?? solution.Value.Width;
        string players = solution.Game.TakesTurns() ? "turn-based" : "concurrent";
        string cause = solution.Reason!.Contains("no limit", StringComparison.Ordinal) ? "costs cancel" : $"{solution.Stop}";
        string size = gap < 1e-3 ? "below 1e-3" : double.IsFinite(gap) ? "finite" : "infinite";
        return solution.Criterion is Criterion.Total
            ? $"{players}, {cause}, the totals within a horizon {Trend(solution)}"
            : $"{players}, θ {(solution.Risk == 0 ? '=' : '≠')} 0, {cause}, gap {size}";
    }

    /// <summary>What backward induction, which needs no stationary policy, shows of the states that are left open.</summary>
    private static string Trend(Solution solution)
    {
        Solution[] horizons = Array.ConvertAll(
            [240, 960, 3840, 3841],
            steps => Solver.Solve(solution.Game, new SolveOptions { Criterion = new Criterion.Horizon(steps), Threads = 1 }));
        int Kind(int state)
        {
            double[] totals = Array.ConvertAll(horizons, horizon => horizon.ValueFrom(state).Midpoint);

            // Four times the steps add four times as much to a linear total, and as much to a logarithmic one.
            double growth = Math.Abs(totals[2] - totals[1]) > 1e-3 ? (totals[2] - totals[1]) / (totals[1] - totals[0]) : 0;
            return growth > 3.5 ? 3 : growth > 0.9 ? 2 : Math.Abs(totals[3] - totals[2]) > 1e-3 ? 1 : 0;
        }

        string[] kinds = ["settle", "oscillate or settle slowly", "grow more slowly than the steps", "grow with the steps"];
        return kinds[solution.StateValues!.Index().Where(value => value.Item.Width > 1e-6).Max(value => Kind(value.Index))];
    }
}
