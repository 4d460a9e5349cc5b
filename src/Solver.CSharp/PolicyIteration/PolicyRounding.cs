using RsGame.Numerics;

namespace RsGame.PolicyIteration;

/// <summary>
/// Turns the optimal policy of a slightly discounted game into candidates for the undiscounted one. In a concurrent game some
/// of its probabilities vanish with the rate of discount, as a root of it. A player who must make play move on needs them; one
/// who wants it to stay is undone by them, since an endless run meets every chance in the end. So both are tried.
/// </summary>
internal static class PolicyRounding
{
    /// <summary>At a small discount, a probability below this is taken to vanish with it.</summary>
    public const double Rare = 0.01;

    /// <summary>A probability below this is first taken for a rounding error.</summary>
    private const double Vanishing = 1e-9;

    /// <summary>Fills in one candidate after another, the simplest first, and skips those that repeat the last.</summary>
    /// <param name="evaluation">Holds the candidate.</param>
    /// <param name="source">The policy of the discounted game.</param>
    /// <param name="states">Where.</param>
    /// <param name="rate">The rate of discount.</param>
    /// <param name="mayStay">Whether the player is content to stay in a state.</param>
    public static IEnumerable<int> Candidates(
        PolicyEvaluation evaluation, Policy source, ReadOnlyMemory<int> states, double rate, Predicate<int> mayStay)
    {
        // Without what vanishes as the square root of the rate; as it is; without what vanishes as higher roots.
        Thresholds[] thresholds =
        [
            new(Math.Max(30 * Math.Sqrt(rate), Vanishing), Vanishing),
            new(0, 0),
            new(Math.Min(3 * Math.Pow(rate, 1.0 / 3), 0.02), 0),
            new(Math.Min(3 * Math.Pow(rate, 1.0 / 6), 0.1), 0),
        ];
        bool isFixed = evaluation.Workspace.Fixed.Of(evaluation.Side) is not null;
        for (int attempt = 0; attempt < (isFixed ? 1 : thresholds.Length); attempt++)
        {
            if (isFixed || Fill(evaluation.Candidate, source, states.Span, thresholds[attempt], mayStay) || attempt == 0)
                yield return attempt;
        }
    }

    /// <summary>True if the candidate now plays other actions than before.</summary>
    private static bool Fill(
        Policy candidate, Policy source, ReadOnlySpan<int> states, Thresholds thresholds, Predicate<int> mayStay)
    {
        bool changed = false;
        foreach (int state in states)
        {
            Span<double> mixture = candidate.Mixture(state), given = source.Mixture(state);
            double threshold = Math.Min(mayStay(state) ? thresholds.Staying : thresholds.Moving, 0.5 / mixture.Length);
            for (int action = 0; action < mixture.Length; action++)
            {
                double probability = given[action] >= threshold ? given[action] : 0;
                changed |= (probability > 0) != (mixture[action] > 0);
                mixture[action] = probability;
            }

            Vectors.Normalize(mixture);
        }

        return changed;
    }

    /// <summary>The least probability that is kept where the player may stay, and where it must move on.</summary>
    private readonly record struct Thresholds(double Staying, double Moving);
}
