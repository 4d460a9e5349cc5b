using RsGame.Games;
using RsGame.Graphs;
using RsGame.Monitoring;
using RsGame.Multichain;
using RsGame.PolicyIteration;
using RsGame.Search;
using RsGame.Shapley;
using RsGame.Solutions;
using RsGame.Totals;

namespace RsGame.Criteria;

/// <summary>
/// The long-run cost per step, lim CE[c_0 + ... + c_{n-1}] / n. A game that can come to rest at no cost is solved for its total
/// first, since nearly any policy has the average 0 there. Otherwise one bias is sought for all states. Where none exists, or
/// none is found in a game that is not irreducible, each state gets its own value.
/// </summary>
internal sealed class AverageCriterion(
    ShapleyOperator shapley, SolveOptions options, Criterion.Average criterion, SolveMonitor monitor)
{
    /// <summary>With bounds this much closer than ε, values that no one interval of ε holds are proved to differ.</summary>
    private const double StateShare = 0.25;

    private readonly Workspace _workspace = new(shapley, options.Risk ?? shapley.Game.Risk, monitor)
    {
        Progress = shapley.Profile.Costs,
    };

    private Game Game => shapley.Game;

    private double Epsilon => options.EpsilonOrDefault;

    public Solution Solve()
    {
        bool canStandStill = Rest.HasCostlessLoop(_workspace);
        if (canStandStill && SolveByTotal() is { } resting)
            return resting;

        var iterate = new BiasIterate(shapley, _workspace.Risk, decay: 0, Epsilon, monitor, at => at.Residual);
        options.InitialBias?.CopyTo(iterate.Bias, 0);
        Termination search =
            new BiasSearch(iterate) { Suggestion = failed => GraphStart.Bias(_workspace, iterate, failed) }.Run();
        var bias = new Certificate.Bias(iterate.Bias, iterate.Residual);
        SolveOptions held = Accuracy.AllowingForSize(options, [iterate.Residual]);
        search = Accuracy.Of(held).Accepts(iterate.Residual) ? Termination.Solved : search;
        bool mayDiffer = search.Stop == StopReason.SeveralValues
            || (search.Stop is StopReason.Stalled or StopReason.Precision && Irreducibility.FindTrap(Game) is not null);
        if (mayDiffer)
            return SolveByState(bias, search);

        // The search for a total would overwrite the operator's policies.
        bool mayRest = !canStandStill && search.IsSolved && iterate.Residual is { Lower: <= 0, Upper: >= 0 };
        Policy Kept(Policy policy) => mayRest ? policy.Copy() : policy;
        Solution solution = OneValue(held, bias, Kept(shapley.Minimizer), Kept(shapley.Maximizer), search);
        return (mayRest ? SolveByTotal() : null) ?? solution;
    }

    private Solution OneValue(
        SolveOptions held, Certificate.Bias bias, Policy minimizer, Policy maximizer, Termination termination, bool rests = false)
    {
        Bounds[] values = criterion.ByState ? [.. Enumerable.Repeat(bias.Guarantee, Game.StateCount)] : [];
        return new Solution(
            Game,
            held,
            criterion.ByState ? new Result.ByState(values) : new Result.OneValue(bias.Guarantee),
            criterion.ByState ? new Certificate.Multichain(new Gains(values, bias.Values, bias.Values), bias) : bias,
            termination,
            monitor)
        {
            Minimizer = minimizer,
            Maximizer = maximizer,
            ComesToRest = rests,
        };
    }

    /// <summary>Null if no state is at rest, or the totals leave some state's average open.</summary>
    private Solution? SolveByTotal()
    {
        if (_workspace.IsInterrupted || !Rest.Exists(_workspace))
            return null;
        var totals = new TotalSolver(_workspace, new TotalProblem { IsForAverage = true });
        Bounds[] values = totals.Solve(new Accuracy(StateShare * Epsilon), StateShare * Epsilon);
        bool rests = Array.TrueForAll(values, value => double.IsFinite(value.Lower + value.Upper));
        if (!rests && !totals.SolvedAverages)
            return null;
        double[][] biases = rests ? [Array.ConvertAll(values, value => value.Midpoint)] : [];
        if (rests && !criterion.ByState)
        {
            using var held = new ShapleyOperator(Game, shapley.Workers.Count, totals.Minimizer, totals.Maximizer);
            var bias = new Certificate.Bias(biases[0], Guarantee.Of(held, shapley.Mode, _workspace.Risk, biases[0]));
            if (bias.Guarantee.Width <= Epsilon)
                return OneValue(options, bias, totals.Minimizer, totals.Maximizer, Termination.Solved, rests);
        }

        // Where the average is 0 throughout and yet the total has no bound, one bias will do better.
        var (lower, upper) = totals.Averages();
        return rests || lower.Levels.Max() > upper.Levels.Min() ? ByState(lower, upper, biases, Termination.Solved, rests) : null;
    }

    private Solution SolveByState(Certificate.Bias bias, Termination search)
    {
        var flatLower = LevelCertificate.Flat(bias.Guarantee.Lower, bias.Values, shapley.Maximizer);
        var flatUpper = LevelCertificate.Flat(bias.Guarantee.Upper, bias.Values, shapley.Minimizer);
        _workspace.Progress = bias.Guarantee;
        var (lower, upper) = MultichainSolver.Solve(_workspace, StateShare * Epsilon);
        (lower, upper) = (flatLower.OrBetter(lower, Side.Maximizer.Sign()), flatUpper.OrBetter(upper, Side.Minimizer.Sign()));
        bool helped = MultichainSolver.WidestGap(lower, upper) < bias.Guarantee.Width / 2
            || lower.Levels.Max() > upper.Levels.Min();
        return helped || search.Stop == StopReason.SeveralValues
            ? ByState(lower, upper, [bias.Values], search, rests: false)
            : OneValue(options, bias, flatUpper.Policy, flatLower.Policy, Shortfall.OfAverages(_workspace, search));
    }

    private Solution ByState(LevelCertificate lower, LevelCertificate upper, double[][] biases, Termination search, bool rests)
    {
        Gains gains = LevelCertificate.Join((lower, upper));
        SolveOptions held = Accuracy.AllowingForSize(options, gains.Values);
        Termination termination =
            Accuracy.Of(held).Accepts(gains.Values) ? Termination.Solved : Shortfall.OfAverages(_workspace, search);
        bool differs = search.Stop == StopReason.SeveralValues || lower.Levels.Max() > upper.Levels.Min();
        if (!criterion.ByState && !Accuracy.Of(held).Accepts(Bounds.Hull(gains.Values)))
        {
            termination = differs
                ? Shortfall.SeveralValues(Game, gains.Values, termination)
                : Shortfall.OfAverages(_workspace, search);
        }

        var certificate = new Certificate.Multichain(gains, CommonBias.Find(_workspace, lower, upper, biases, Epsilon));
        return new Solution(Game, held, new Result.ByState(gains.Values), certificate, termination, monitor)
        {
            Minimizer = upper.Policy,
            Maximizer = lower.Policy,
            ComesToRest = rests,
        };
    }
}
