using RsGame.Solutions;
using RsGame.Verification;

namespace RsGame.Tests;

/// <summary>The verifier must refuse what is false under every criterion, or its approval would mean nothing.</summary>
public class StateClaimTests
{
    public static TheoryData<Criterion> Criteria =>
    [
        new Criterion.Total(), new Criterion.Reach(["won"]), new Criterion.Reach(["won"], Steps: 5), new Criterion.Horizon(6),
        new Criterion.Horizon(6, Discount: 0.8), new Criterion.Discounted(0.5), new Criterion.Average { ByState = true },
    ];

    [Theory]
    [MemberData(nameof(Criteria), DisableDiscoveryEnumeration = true)]
    public void A_bound_that_excludes_the_value_of_any_one_state_is_refused(Criterion criterion)
    {
        for (int seed = 0; seed < 32; seed++)
        {
            var options = new SolveOptions { Criterion = criterion, AllSteps = true };
            Solution solution = Solver.Solve(UnconstrainedGames.Make(seed), options);
            var claim = Claim.Of(solution.Verified());
            foreach (var (state, value) in solution.StateValues!.Index().Where(entry => double.IsFinite(entry.Item.Midpoint)))
            {
                Assert.NotEmpty(Verifier.Check(With(claim, state, value with { Upper = value.Lower - 1e-9 })));
                Assert.NotEmpty(Verifier.Check(With(claim, state, value with { Lower = value.Upper + 1e-9 })));
            }
        }
    }

    [Fact]
    public void A_gambler_who_stakes_nothing_keeps_every_bound_step_by_step_and_secures_none()
    {
        Game game = Textbook.Gambler(0.4, 10);
        var claim = Claim.Of(Solver.Solve(game));
        claim = claim with { Policies = [(claim.Policies[0].Minimizer, Policy.FirstActions(game.Maximizer))] };

        Assert.Equal(
            [(BreachKind.NoProgress, Side.Maximizer)],
            Verifier.Check(claim).Select(breach => (breach.Kind, breach.Side)).Distinct());
    }

    [Fact]
    public void A_cycle_through_a_state_that_needs_no_progress_is_none()
    {
        // The totals from "down" are -1, 0, -1, ..., so -1 is no upper bound.
        Game game = new GameBuilder().Add("down", null, null, "up", 1, -1).Add("up", null, null, "down", 1, 1).Build();
        var claim = Claim.Of(Solver.Solve(game, new SolveOptions { Criterion = new Criterion.Total() }));

        Breach breach = Assert.Single(Verifier.Check(With(With(claim, 0, new Bounds(-1, -1)), 1, new Bounds(0, 0))));
        Assert.Equal((BreachKind.NoProgress, Side.Minimizer, 0), (breach.Kind, breach.Side, breach.State));
    }

    [Fact]
    public void An_infinite_total_needs_an_average_above_zero()
    {
        var infinite = Claim.Of(Solver.Solve(Textbook.Wait(0.25), new SolveOptions { Risk = 0.3 }));

        Assert.Empty(Verifier.Check(infinite));
        Assert.Equal(BreachKind.Growth, Verifier.Check(infinite with { Risk = 0.28 })[0].Kind);
        Assert.Equal(BreachKind.Growth, Verifier.Check(infinite with { Certificate = new Certificate.StateBounds() })[0].Kind);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.4)]
    public void A_gamble_between_the_infinities_deters_only_if_its_mean_growth_does(double chanceToLose)
    {
        var claim = Claim.Of(Solver.Solve(Textbook.Gamble(0.6), new SolveOptions { Criterion = new Criterion.Total() }));

        Breach breach = Assert.Single(Verifier.Check(claim with { Game = Textbook.Gamble(chanceToLose) }));
        Assert.Equal((BreachKind.StateValue, Side.Maximizer, 0), (breach.Kind, breach.Side, breach.State));
    }

    [Fact]
    public void A_horizon_is_proved_only_by_the_policies_of_all_its_steps()
    {
        // Investing pays early on, and not in the last step.
        Game game = new GameBuilder("invest")
            .Add("old", "wait", null, "old", 1, 2).Add("old", "invest", null, "old", 0.5, 3)
            .Add("old", "invest", null, "new", 0.5, 3).Add("new", "wait", null, "new", 1, 0).Build();
        var claim = Claim.Of(Solver.Solve(game, new SolveOptions { Horizon = 4, AllSteps = true }));

        Assert.Empty(Verifier.Check(claim));
        Assert.NotEmpty(Verifier.Check(claim with { Policies = [claim.Policies[0]] }));
    }

    [Fact]
    public void A_discount_near_one_and_a_long_horizon_verify_at_the_edge_of_precision()
    {
        Game game = RandomGames.Gentle(5, risk: 0, costShift: 100);

        Solver.Solve(game, new SolveOptions { Discount = 0.9999 }).Closed().Verified();
        Solver.Solve(game, new SolveOptions { Horizon = 3000, Risk = 0.3, AllSteps = true }).Closed().Verified();
    }

    private static Claim With(Claim claim, int state, Bounds value) => claim with
    {
        Result = new Result.ByState(
            [.. Enumerable.Range(0, claim.Game.StateCount).Select(other => other == state ? value : claim.Result.From(other))]),
    };
}
