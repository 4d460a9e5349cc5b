using RsGame.Games;

namespace RsGame.Verification;

/// <summary>Finds a bound that an <see cref="Inequality"/> proves, within a few roundings of the best.</summary>
internal static class StepBound
{
    /// <summary>Where θ times every difference is below this, the plain mean is the better first guess.</summary>
    private const double NearlyNeutral = 1e-6;

    /// <summary>Each of Newton's corrections doubles the digits of a guess that has half of them at least.</summary>
    private const int Corrections = 2;

    /// <summary>On CE[c + w(j)] in a state, against all replies. All w must be finite.</summary>
    public static double Of(Step step, int state, int replies)
    {
        double sign = step.Side.Sign(), bound = -sign * double.PositiveInfinity;
        for (int reply = 0; reply < replies; reply++)
        {
            var inequality = new Inequality(step, state, reply) { Origin = 0 };
            if (double.IsFinite(bound) && inequality.Excess(bound) is null)
                continue;
            double guess = Guess(step, state, reply);
            for (int correction = 0; correction < Corrections; correction++)
                guess += inequality.Correction(guess);
            bound = Loosen(inequality, double.IsFinite(guess) ? sign * Math.Max(sign * guess, sign * bound) : 0, sign);
        }

        return bound;
    }

    /// <summary>In plain doubles, measured from the outcome that the risk weighs most.</summary>
    private static double Guess(Step step, int state, int reply)
    {
        List<(double LogWeight, double Value)> outcomes = [];
        ReadOnlySpan<double> mixture = step.Policy.Mixture(state);
        for (int action = 0; action < mixture.Length; action++)
        {
            int cell = step.Cell(state, action, reply);
            Row row = step.Game.RowOf(state, cell);
            for (int k = 0; mixture[action] > 0 && k < row.Length; k++)
            {
                double value = step.Cost(cell) + step.ExtraCost(row, k) + step.Values[row.Targets[k]];
                outcomes.Add((Math.Log(mixture[action]) + row.LogProbabilities[k], value));
            }
        }

        double risk = step.Risk, top = outcomes.MaxBy(outcome => outcome.LogWeight + (risk * outcome.Value)).Value;
        if (outcomes.TrueForAll(outcome => Math.Abs(risk * (outcome.Value - top)) < NearlyNeutral))
            return top + outcomes.Sum(outcome => Math.Exp(outcome.LogWeight) * (outcome.Value - top));
        double largest = outcomes.Max(outcome => outcome.LogWeight + (risk * (outcome.Value - top)));
        double sum = outcomes.Sum(outcome => Math.Exp(outcome.LogWeight + (risk * (outcome.Value - top)) - largest));
        return top + ((largest + Math.Log(sum)) / risk);
    }

    /// <summary>Moves a bound in growing steps until it is proved.</summary>
    private static double Loosen(Inequality inequality, double bound, double sign)
    {
        // Below 1, the doubles lie twice as close as above it.
        double stride = Math.BitIncrement(sign * bound) - (sign * bound);
        for (; double.IsFinite(bound) && inequality.Excess(bound) is not null; stride *= 2)
            bound += sign * stride;
        return bound;
    }
}
