using RsGame.Monitoring;
using RsGame.Multichain;
using RsGame.PolicyIteration;
using RsGame.Shapley;
using RsGame.Solutions;
using RsGame.Totals;

namespace RsGame.Criteria;

/// <summary>The total of all of play, or the probability of ever reaching a target.</summary>
internal static class TotalCriterion
{
    /// <summary>An average is needed only for its sign, so it is sought to this share of the largest cost.</summary>
    private const double GrowthAccuracy = 1e-8;

    public static StateSolution Solve(ShapleyOperator shapley, SolveOptions options, TotalProblem problem, SolveMonitor monitor)
    {
        var workspace = new Workspace(shapley, options.Risk ?? shapley.Game.Risk, monitor);
        if (problem.EndlessIsInfinite && workspace.Costs.FirstNegativeState() is not null)
            throw new NotApplicableException("A reward to a target must not be negative.");
        var solver = new TotalSolver(workspace, problem);
        double largestCost = shapley.Profile.Costs.Magnitude;
        Bounds[] values = solver.Solve(Accuracy.Of(options), Math.Max(GrowthAccuracy * largestCost, Tolerance.Floor));
        bool isInfinite = Array.Exists(values, value => value.Lower == value.Upper && double.IsInfinity(value.Lower));
        return new StateSolution(values, solver.Minimizer, solver.Maximizer)
        {
            Certificate = new Certificate.StateBounds(isInfinite ? LevelCertificate.Join(solver.Averages()) : null),
            Cause = () => Shortfall.OfTotals(workspace, values, Accuracy.Of(options), solver.MetCancellingCosts),
        };
    }
}
