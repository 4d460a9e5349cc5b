using RsGame.PolicyIteration;
using RsGame.Shapley;
using RsGame.Solutions;

namespace RsGame.Multichain;

/// <summary>
/// One bias by which both players' policies bound all states at once, where each player has a certificate of its own. It is
/// sought along h + t·g, and then mended state by state. The guarantee holds whichever bias is found.
/// </summary>
internal static class CommonBias
{
    /// <summary>t grows by this factor from trial to trial, until the bias has no digits left.</summary>
    private const double Growth = 100, LargestTime = 1e12;

    /// <summary>A bias is given up after so many repairs, or after a few that keep this share of the least size.</summary>
    private const int MostRepairs = 30, MostIdleRepairs = 4;
    private const double NoProgress = 0.9;

    public static Certificate.Bias Find(
        Workspace workspace, LevelCertificate lower, LevelCertificate upper, IEnumerable<double[]> guesses, double accuracy)
    {
        var goal = new Bounds(lower.Levels.Min() - (accuracy / 4), upper.Levels.Max() + (accuracy / 4));
        using var shapley = new ShapleyOperator(workspace.Game, workspace.Shapley.Workers.Count, upper.Policy, lower.Policy);
        StageMode mode = workspace.Shapley.Mode;
        Certificate.Bias? best = null;
        guesses = [.. new[] { upper.SearchBias, lower.SearchBias }.OfType<double[]>(), .. guesses];
        foreach (double[] bias in guesses.Select(guess => guess.ToArray()).Concat(HalfLine(lower, upper, workspace.Risk)))
        {
            double least = double.PositiveInfinity;
            for (int repairs = 0, idle = 0; repairs <= MostRepairs && idle < MostIdleRepairs; repairs++)
            {
                Bounds guarantee = Guarantee.Of(shapley, mode, workspace.Risk, bias, accuracy);
                if (!(guarantee.Width >= best?.Guarantee.Width))
                    best = new Certificate.Bias([.. bias], guarantee);
                if (best!.Guarantee.Width <= goal.Width + (accuracy / 2) || workspace.IsInterrupted)
                    return best;
                double size = Repair(bias, shapley, goal);
                (least, idle) = size < NoProgress * least ? (size, 0) : (least, idle + 1);
            }
        }

        return best!;
    }

    /// <summary>Starts from the cautious player's certificate, whose bias serves across levels.</summary>
    private static IEnumerable<double[]> HalfLine(LevelCertificate lower, LevelCertificate upper, double risk)
    {
        LevelCertificate cautious = risk >= 0 ? upper : lower;
        double top = risk >= 0 ? upper.Levels.Max() : lower.Levels.Min();
        for (double time = 1; time <= LargestTime; time *= Growth)
            yield return [.. cautious.Bias.Zip(cautious.Levels, (bias, level) => bias + (time * (level - top)))];
    }

    /// <summary>Raising a state's bias lowers its gain. Returns the sum of the changes' sizes.</summary>
    private static double Repair(double[] bias, ShapleyOperator shapley, Bounds goal)
    {
        double size = 0;
        for (int state = 0; state < bias.Length; state++)
        {
            double change = Math.Max(shapley.Upper[state] - goal.Upper, 0) + Math.Min(shapley.Lower[state] - goal.Lower, 0);
            (bias[state], size) = (bias[state] + change, size + Math.Abs(change));
        }

        return size;
    }
}
