namespace RsGame.Search;

/// <summary>
/// Pseudo-transient continuation (Kelley and Keyes, 1998): each implicit step gets only a share of one Newton correction, and δ
/// follows how well that did. On a large contested grid, a full correction from poor policies leaves errors where the actions
/// change, and further corrections enlarge them. Under damped steps they fade while the bias moves on.
/// </summary>
internal static class DampedSteps
{
    /// <summary>The share of each correction that is taken.</summary>
    private const double Share = 0.4;

    /// <summary>The first δ is this many times the one at which Newton's method diverged, up to a limit.</summary>
    private const double FirstRise = 10, LargestFirstShift = 0.004;

    /// <summary>δ is steered so that a step misses this much of the progress that it would make if T were linear.</summary>
    private const double WantedMiss = 0.3;

    /// <summary>The most that δ is divided by, and multiplied by, after a step.</summary>
    private const double MostFall = 4, MostRise = 2;

    /// <summary>Newton's method can take over when the residual's norm has fallen to this share.</summary>
    private const double Enough = 0.03;

    /// <summary>Steps that do not halve that norm, after which they are given up.</summary>
    private const int MostIdleSteps = 8;

    /// <summary>Starts from the current bias, and returns to it if the gap cannot be halved.</summary>
    public static bool TryHalveGap(BiasIterate iterate, ImplicitStep step, StepLength length)
    {
        (double[] start, double gap) = ([.. iterate.Bias], iterate.Gap);
        double shift = Math.Min(FirstRise * length.Shift, LargestFirstShift), toHalve = double.PositiveInfinity;
        double? firstNorm = null;
        for (int idle = 0; idle < MostIdleSteps && !iterate.MustStop; idle++)
        {
            var (before, after) = step.CorrectOnce(shift, Share);
            double miss = ((after / before) - (1 - Share)) / Share;
            shift *= double.IsNaN(miss) ? MostRise : Math.Clamp(miss / WantedMiss, 1 / MostFall, MostRise);
            if (before <= Enough * (firstNorm ??= before) && iterate.Gap <= gap / 2)
                break;
            if (before < toHalve / 2)
                (toHalve, idle) = (before, 0);
        }

        bool hasHalved = iterate.Gap <= gap / 2;
        if (hasHalved)
            length.AfterDampedSteps(shift);
        else
            step.TryReturnTo(start);
        return hasHalved;
    }
}
