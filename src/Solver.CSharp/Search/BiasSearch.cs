using System.Globalization;
using RsGame.Monitoring;

namespace RsGame.Search;

/// <summary>
/// Looks for a bias w at which T(w) - w is nearly the same in all states. Relative value iteration (White, 1963) comes first,
/// for as long as each sweep narrows the gap quickly. Then come implicit steps, each looking further ahead than the last.
/// Nothing here needs to be exact: every bound comes from a sweep. docs/methods.md explains the design.
/// </summary>
internal sealed class BiasSearch(BiasIterate iterate)
{
    /// <summary>
    /// A sweep is much cheaper than a linear system, but only this rate beats the few systems that finish a game.
    /// </summary>
    private const double QuickRate = 1.0 / 3;

    /// <summary>A gap that keeps more than this share of itself has not moved.</summary>
    private const double NoProgress = 0.9;

    /// <summary>Enough steps without progress for δ to cross its whole range twice.</summary>
    private const int MostIdleSteps = 40;

    /// <summary>After this many steps without progress, short ones are given up.</summary>
    private const int MostIdleShortSteps = 8;

    /// <summary>
    /// The linear systems that Hoffman and Karp's method gets, besides some for each state that a change may cross.
    /// </summary>
    private const int BaseBudget = 300, FirstBudgetStates = 3000, MostBudgetPerState = 10;

    /// <summary>A bias that spans more than this many costs comes from rare moves, and not from the size of the costs.</summary>
    private const double RareMoves = 1e4;

    private bool _hadSuggestion;

    /// <summary>
    /// Asked for a better bias when value iteration has not closed the gap. Until it has had one, it is asked again, with true,
    /// whenever Newton's method fails.
    /// </summary>
    public Func<bool, double[]?>? Suggestion { get; init; }

    /// <summary>Searches until the gap closes or cannot, and leaves the iterate at the best bias found.</summary>
    /// <returns><see cref="StopReason.SeveralValues"/> comes without a reason: the caller has more to say of that.</returns>
    public Termination Run()
    {
        iterate.Evaluate();
        SweepWhileQuick();
        iterate.Monitor.EndPhase("relative value iteration", iterate.BestGap);
        TrySuggestion(afterFailure: false);
        Termination? failure = iterate.MustStop ? null : StepImplicitly();
        iterate.ReturnToBest();
        iterate.DropVanishingActions();
        if (iterate.Gap <= iterate.Accuracy)
            return Termination.Solved;
        return failure ?? (iterate.Monitor.Interruption is { } interruption
            ? Termination.Interrupted(interruption)
            : GiveUp(iterate.BiasSpan, iterate.RoundingError));
    }

    private bool TrySuggestion(bool afterFailure)
    {
        if (_hadSuggestion || iterate.MustStop || Suggestion?.Invoke(afterFailure) is not { } suggested)
            return false;
        suggested.CopyTo(iterate.Bias, 0);
        iterate.Evaluate();
        iterate.ReturnToBest();
        iterate.Monitor.EndPhase("policy iteration from the graph's policy", iterate.BestGap);
        return _hadSuggestion = true;
    }

    private void SweepWhileQuick()
    {
        for (int sweeps = 0; !iterate.MustStop; sweeps++)
        {
            (double before, double level, double[] bias) = (iterate.Gap, iterate.Residual.Midpoint, iterate.Bias);
            iterate.Shapley.Workers.For(bias.Length, 2L * bias.Length, (_, start, end) =>
            {
                for (int state = start; state < end; state++)
                    bias[state] = (bias[state] + (iterate.Shapley.Gain(state) - level)) / (1 + iterate.Decay);
            });
            iterate.Evaluate();
            if (sweeps > 0 && !(iterate.Gap < QuickRate * before))
                return;
        }
    }

    private Termination? StepImplicitly()
    {
        var step = new ImplicitStep(iterate);
        var length = new StepLength();
        double gapToBeat = iterate.BestGap, span = iterate.BiasSpan, rounding = iterate.RoundingError;
        long budget = BaseBudget + Math.Min(iterate.Bias.Length, FirstBudgetStates);
        bool mayDamp = true;
        for (int idle = 0; idle < MostIdleSteps && !iterate.MustStop; idle++)
        {
            double before = iterate.Gap, shift = length.Shift;
            bool converged = step.TryNewton(shift, stopsIfDiverging: mayDamp);
            EndPhase("Newton's method", shift);
            if (HasSeveralValues(before))
                return new Termination(StopReason.SeveralValues, null);
            if (!converged && TrySuggestion(afterFailure: true))
                continue;
            if (step.HasDiverged)
            {
                // If damped steps fail, Newton's method takes the same step again, with all its remedies.
                step.ReturnToAnchor();
                mayDamp = DampedSteps.TryHalveGap(iterate, step, length);
                iterate.Monitor.EndPhase("damped steps", iterate.BestGap);
                continue;
            }

            if (!converged && !step.IsThin && iterate.HasRoomForLongChain && idle < MostIdleShortSteps && length.TryShorten())
            {
                step.ReturnToAnchor();
                continue;
            }

            if (!converged && !iterate.MustStop)
            {
                converged = step.TryHoffmanKarp(budget);
                EndPhase("Hoffman-Karp", shift);
                if (converged && HasSeveralValues(before))
                    return new Termination(StopReason.SeveralValues, null);
            }

            if (!converged)
            {
                length.AfterFailure();
                budget = Math.Min(2 * budget, BaseBudget + ((long)MostBudgetPerState * iterate.Bias.Length));
                continue;
            }

            if (iterate.BestGap < NoProgress * gapToBeat)
                (gapToBeat, idle) = (iterate.BestGap, 0);
            if (iterate.RoundingError > rounding || idle == 0)
                (span, rounding) = (iterate.BiasSpan, iterate.RoundingError);

            // At the limit of precision, four more steps are enough.
            if (iterate.Gap < 2 * iterate.RoundingError || length.IsLongest)
                idle += MostIdleSteps / 4;
            length.AfterSuccess(step.LinearSystems, iterate, mayHurry: iterate.Gap <= before / 2 || idle >= MostIdleShortSteps);
        }

        return iterate.MustStop ? null : GiveUp(span, rounding);
    }

    private void EndPhase(string method, double shift) =>
        iterate.Monitor.EndPhase(string.Create(CultureInfo.InvariantCulture, $"{method}, δ = {shift:0.#e0}"), iterate.BestGap);

    /// <summary>Worth trying to prove only when a step has left the gap much as it was.</summary>
    private bool HasSeveralValues(double gapBefore) =>
        iterate.Decay == 0 && iterate.Gap > NoProgress * gapBefore && !iterate.MustStop && Separation.IsProved(iterate);

    private Termination GiveUp(double span, double rounding)
    {
        if (rounding < iterate.Accuracy / 2)
            return new(StopReason.Stalled, "The bounds stopped closing, for no cause that could be proved.");
        string reason = string.Create(
            CultureInfo.InvariantCulture,
            $"Double precision cannot certify bounds as close as was asked. The bias spans {span:G2} or more, and rounding "
            + $"alone blurs the cost of a step by {rounding:G2}. Ask for a larger epsilon");
        bool hasRareMoves = span >= RareMoves * iterate.Shapley.Profile.Costs.Width
            && iterate.Shapley.Profile.SmallestProbability < 1 / Math.Sqrt(RareMoves);
        return new(StopReason.Precision, hasRareMoves ? $"{reason}, or make the rarest transitions less rare." : $"{reason}.");
    }
}
