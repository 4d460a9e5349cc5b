using RsGame.Games;
using RsGame.Monitoring;
using RsGame.Shapley;
using RsGame.Totals;

namespace RsGame.Criteria;

/// <summary>Picks the algorithm for each criterion, in a game that moves in steps.</summary>
internal sealed class DefaultMethod(Game game, SolveMonitor monitor)
{
    private const double LargestInput = 1e100;

    public Solution Solve(SolveOptions options) => options.CriterionFor(game).Match(
        average => RelativeAccuracy.Meet(options, monitor, absolute => SolveAverage(average, absolute)),
        horizon => SolveHorizon(horizon, options),
        discounted => RelativeAccuracy.Meet(options, monitor, absolute => SolveDiscounted(discounted, absolute)),
        total => SolveTotal(total, options),
        reach => SolveReach(reach, options));

    private static ShapleyOperator Operator(Game played, SolveOptions options)
    {
        var shapley = new ShapleyOperator(played, options.ThreadsOrDefault, options.FixedMinimizer, options.FixedMaximizer);
        double largestCost = shapley.Profile.Costs.Magnitude;
        return largestCost > LargestInput || Math.Abs(options.Risk ?? played.Risk) > LargestInput
            ? throw new NotApplicableException(
                "A cost or the risk exceeds 1e100, so totals could overflow. State the costs in another unit.")
            : shapley;
    }

    private Solution SolveAverage(Criterion.Average average, SolveOptions options)
    {
        using ShapleyOperator shapley = Operator(game, options);
        return new AverageCriterion(shapley, options, average, monitor).Solve();
    }

    private Solution SolveHorizon(Criterion.Horizon horizon, SolveOptions options)
    {
        using ShapleyOperator shapley = Operator(game, options);
        double discount = horizon.Discount ?? 1;
        StateSolution found = options.Relative || IntervalInduction.IsQuickFor(shapley, options, horizon)
            ? new IntervalInduction(shapley, options, new TotalProblem(), discount, monitor).Solve(horizon.Steps)
            : new BackwardInduction(shapley, options, discount, monitor).Solve(horizon.Steps);
        return found.ToSolution(game, options, monitor);
    }

    private Solution SolveDiscounted(Criterion.Discounted discounted, SolveOptions options)
    {
        using ShapleyOperator shapley = Operator(game, options);
        bool isStationary = (options.Risk ?? game.Risk) == 0 && options.FixedSteps == 1;
        StateSolution found = isStationary && discounted.Factor > NeutralDiscount.SmallestFactor
            ? NeutralDiscount.Solve(shapley, options, discounted.Factor, monitor)
            : new BackwardInduction(shapley, options, discounted.Factor, monitor).SolveEndless();
        return found.ToSolution(game, options, monitor);
    }

    private Solution SolveTotal(Criterion.Total total, SolveOptions options)
    {
        using ShapleyOperator shapley = Operator(game, options);
        var problem = new TotalProblem { EndlessIsInfinite = total.EndlessIsInfinite };
        return TotalCriterion.Solve(shapley, options, problem, monitor).ToSolution(game, options, monitor);
    }

    /// <summary>Reachability is the total of the game that ends at the targets and has no costs.</summary>
    private Solution SolveReach(Criterion.Reach reach, SolveOptions given)
    {
        var problem = TotalProblem.Of(reach, game);
        Game ended = EndedStates.Add(game, problem.Targets!);
        SolveOptions options = given with { Risk = 0 };
        using ShapleyOperator shapley = Operator(OutcomeCosts.Removed(ended), options);
        StateSolution found = reach.Steps is { } steps
            ? new IntervalInduction(shapley, options, problem, discount: 1, monitor).Solve(steps)
            : TotalCriterion.Solve(shapley, options, problem, monitor);
        return found.ToSolution(ended, options, monitor);
    }
}
