using RsGame.Monitoring;
using RsGame.Multichain;
using RsGame.PolicyIteration;
using RsGame.Search;
using RsGame.Shapley;
using RsGame.Solutions;
using static RsGame.Numerics.ExpLog;

namespace RsGame.Criteria;

/// <summary>
/// The expected discounted total, for θ = 0. The values solve v = T(βv), which with w = βv and κ = (1 - β) / β is
/// T(w) = (1 + κ)·w: the average criterion's search applies. If T(w) - (1 + κ)·w lies in [l, h] in every state, then
/// v(i) lies in T(w)(i) + [l, h] / κ (MacQueen, 1966), and the sweep's policies secure those bounds.
/// </summary>
internal static class NeutralDiscount
{
    /// <summary>Below this, κ times a bias could overflow, and one step of backward induction does as well.</summary>
    public const double SmallestFactor = 1e-100;

    public static StateSolution Solve(ShapleyOperator shapley, SolveOptions options, double discount, SolveMonitor monitor)
    {
        double accuracy = 0.9 * options.EpsilonOrDefault * (1 - discount);
        var iterate = new BiasIterate(shapley, 0, (1 - discount) / discount, accuracy, monitor, at => Bounds.Hull(Values(at)));
        var workspace = new Workspace(shapley, 0, monitor);
        new BiasSearch(iterate) { Suggestion = failed => GraphStart.Bias(workspace, iterate, failed) }.Run();
        var certificate = new Certificate.StateBounds { DiscountedBias = iterate.Bias };
        return new StateSolution(Values(iterate), shapley.Minimizer, shapley.Maximizer) { Certificate = certificate }
            .WithExactZeros(shapley.Game);
    }

    private static Bounds[] Values(BiasIterate iterate)
    {
        double low = iterate.Residual.Lower / iterate.Decay, high = iterate.Residual.Upper / iterate.Decay;
        var values = new Bounds[iterate.Bias.Length];
        for (int state = 0; state < values.Length; state++)
        {
            double bias = iterate.Bias[state], lower = iterate.Shapley.Lower[state], upper = iterate.Shapley.Upper[state];
            double rounding = 6 * Roundoff * (bias + Math.Max(-lower, upper) + Math.Max(-low, high));
            values[state] = new Bounds(bias + lower + low - rounding, bias + upper + high + rounding);
        }

        return values;
    }
}
