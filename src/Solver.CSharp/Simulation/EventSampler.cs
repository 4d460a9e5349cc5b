using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Simulation;

/// <summary>
/// Samples play in continuous time, from one event to the next (Gillespie 1977). The players keep choosing, so the rates and the
/// running cost are averaged over their mixtures before the holding time is drawn.
/// </summary>
internal readonly struct EventSampler(Game game, Policy minimizer, Policy maximizer)
{
    /// <summary>How long a step lasts in a state where nothing can happen, if the run has no duration to wait out.</summary>
    private const double IdleTime = 1;

    /// <summary>The stay in a state and the event that ends it, with the actions under which that event happened.</summary>
    /// <param name="state">The state.</param>
    /// <param name="timeLeft">A longer stay is cut off here, without any event. It may be infinite.</param>
    /// <param name="random">The run's draws.</param>
    public PlayStep Next(int state, double timeLeft, ref SplitMix64 random)
    {
        (double rate, double runningCost, _) = Scan(state, share: double.PositiveInfinity);
        double stay = rate > 0 ? -Math.Log(1 - random.Uniform()) / rate : double.PositiveInfinity;
        if (stay < timeLeft)
        {
            PlayStep happened = Scan(state, rate * random.Uniform()).Event;
            return happened with { Cost = (runningCost * stay) + happened.Cost, Duration = stay };
        }

        (int a, int b) = (random.Draw(minimizer.Mixture(state)), random.Draw(maximizer.Mixture(state)));
        stay = double.IsFinite(timeLeft) ? timeLeft : IdleTime;
        return new PlayStep(state, a, b, runningCost * stay, state, stay);
    }

    /// <summary>The total rate of the events in a state.</summary>
    public double Rate(int state) => Scan(state, share: double.PositiveInfinity).Rate;

    /// <summary>Adds up the rates and running costs, until the rates exceed a share. Also gives the last event added.</summary>
    private (double Rate, double RunningCost, PlayStep Event) Scan(int state, double share)
    {
        ReadOnlySpan<double> rows = minimizer.Mixture(state), columns = maximizer.Mixture(state);
        (double rate, double runningCost, PlayStep last) = (0, 0, default);
        for (int a = 0; a < rows.Length; a++)
        {
            for (int b = 0; rows[a] > 0 && b < columns.Length; b++)
            {
                (double weight, int cell) = (rows[a] * columns[b], game.Cell(state, a, b));
                Row row = game.Transitions[game.CellRow[cell]];
                runningCost += weight * game.CellCost[cell];
                for (int k = 0; weight > 0 && k < row.Length; k++)
                {
                    if (row.IsIdle(k, state) || row.Probabilities[k] == 0)
                        continue;
                    last = new PlayStep(state, a, b, row.ExtraCosts[k], row.Targets[k]);
                    rate += weight * row.Probabilities[k];
                    if (rate > share)
                        return (rate, runningCost, last);
                }
            }
        }

        return (rate, runningCost, last);
    }
}
