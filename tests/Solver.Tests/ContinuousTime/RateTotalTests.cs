using RsGame.Solutions;
using RsGame.Verification;
using static RsGame.Tests.RateGames;

namespace RsGame.Tests;

public class RateTotalTests
{
    [Theory]
    [InlineData(0.5)]
    [InlineData(-3)]
    [InlineData(1.49)]
    public void An_exponential_wait_costs_the_logarithm_of_its_moment_generating_function(double risk)
    {
        Solution solution = Solver.Solve(Waiting(risk)).Closed().Verified();

        solution.ValueFrom(0).Contains(7 + (Math.Log(3 / (3 - (2 * risk))) / risk));
        Assert.Equal(default, solution.ValueFrom(1));
    }

    [Fact]
    public void A_gamble_between_the_infinities_deters_only_if_its_rates_do()
    {
        // State 0 pays 5 to end, or jumps to a state that pays 1 for ever, or at the rate 2 to one that receives it.
        static Game Gamble(double rateOfLoss) => Make(4, 2, 1, risk: 0, (state, action, _) => (state, action) switch
        {
            (0, 0) => (0, [new(3, 1, Lump: 5)]),
            (0, _) => (0, [new(1, rateOfLoss), new(2, 2)]),
            _ => (state == 1 ? 1 : -1, []),
        }).Until("3");
        Solution solution = Solver.Solve(Gamble(3)).Closed().Verified();

        solution.ValueFrom(0).Contains(5);
        Assert.NotEmpty(Verifier.Check(Claim.Of(solution) with { Game = Gamble(1.9) }));
    }

    [Fact]
    public void The_total_is_infinite_once_the_risk_outweighs_the_rate()
    {
        Game game = Chain(2, (0, [new(1, 100)]), (2, [new(2, 3)]), (1, [new(3, 4)]), (0, [])).Until("3");

        Solution solution = Solver.Solve(game).Closed().Verified();

        Assert.Equal(double.PositiveInfinity, solution.ValueFrom(0).Lower);
        solution.ValueFrom(2).Contains(Math.Log(2) / 2);
    }

    [Fact]
    public void Costs_of_both_signs_without_end_are_weighed_by_time_and_not_by_events()
    {
        // Per unit of time the classes pay 2 and -1. The first has a thousand times the events.
        Game game = Chain(
            0, (0, [new(1, 1), new(3, 1)]), (2, [new(2, 1000)]), (2, [new(1, 1000)]), (-1, [new(4, 1)]), (-1, [new(3, 1)]));

        Solution solution = Solver.Solve(game, new SolveOptions { Criterion = new Criterion.Total() }).Closed().Verified();

        Assert.Equal(double.PositiveInfinity, solution.ValueFrom(0).Lower);
    }

    [Fact]
    public void A_fast_state_does_not_spoil_a_slow_one() =>
        Solver.Solve(Chain(0, (1, [new(1, 1e12)]), (1, [new(2, 1e-3)]), (0, [])).Until("2")).Closed().Verified()
            .ValueFrom(0).Contains(1000, 1e-9);

    [Fact]
    public void A_race_is_won_in_proportion_to_the_rates()
    {
        Game game = Make(3, 1, 2, risk: 1, (state, _, b) => (5, state == 0 ? [new(1, 1 + b, 9), new(2, 6)] : []));

        Solver.Solve(game, new SolveOptions { Criterion = new Criterion.Reach(["1"]) }).Closed().Verified()
            .ValueFrom(0).Contains(0.25);
    }

    [Fact]
    public void The_verifier_accepts_the_totals_and_chances_of_any_game()
    {
        for (int seed = 0; seed < 64; seed++)
        {
            Game game = From(UnconstrainedGames.Make(seed), seed, decades: 3);
            Solution chance = Solver.Solve(game, new SolveOptions { Criterion = new Criterion.Reach(["won"]) }).Verified();
            Solver.Solve(game.Until("won", "lost")).Verified();

            if (game.TakesTurns())
                chance.Closed();
        }
    }

    [Fact]
    public void The_verifier_names_the_total_that_the_rates_allow()
    {
        Claim claim = Claim.Of(Solver.Solve(Waiting(0.5))) with { Result = new Result.ByState([new Bounds(7, 7.5), default]) };

        Assert.Equal(7 + (2 * Math.Log(1.5)), Assert.Single(Verifier.Check(claim)).Proved, 1e-14);
    }

    [Fact]
    public void What_counts_steps_is_refused_with_the_reason()
    {
        SolveOptions[] refused =
        [
            new() { Horizon = 3 }, new() { Discount = 0.9 }, new() { Criterion = new Criterion.Reach(["1"], 3) },
            new() { Method = Method.Paper1 },
        ];

        foreach (SolveOptions options in refused)
        {
            string reason = Assert.Throws<NotApplicableException>(() => Solver.Solve(Waiting(1), options)).Message;
            Assert.Contains("steps", reason, StringComparison.Ordinal);
        }
    }

    /// <summary>Costs 2 per unit of time, until an event of rate 3 costs 7 and ends play.</summary>
    private static Game Waiting(double risk) => Chain(risk, (2, [new(1, 3, 7)]), (0, [])).Until("1");
}
