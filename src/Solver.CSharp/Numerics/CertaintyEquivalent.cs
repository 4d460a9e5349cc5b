using System.Runtime.CompilerServices;
using RsGame.Games;
using static RsGame.Numerics.ExpLog;

namespace RsGame.Numerics;

/// <summary>
/// CE[X] = ln E[e^{θX}] / θ, or E[X] for θ = 0, lies within <paramref name="Error"/> of Anchor + Offset.
/// The anchor is one of the inputs, so a large bias cancels exactly when the caller takes a difference.
/// It may be infinite: see <see cref="InfiniteOutcomes"/>. docs/numerics.md derives the error bound.
/// </summary>
internal readonly record struct CertaintyEquivalent(double Anchor, double Offset, double Error)
{
    /// <summary>Beyond this exponent a weight is taken from the logarithm of its probability, which cannot overflow.</summary>
    private const double SteepExponent = 40;

    /// <summary>More than any number that underflows, and yet large enough to be added at full speed.</summary>
    private const double Underflow = 1e-305;

    /// <summary>Bounds on the value less <paramref name="origin"/>, plus <paramref name="cost"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds Enclose(double origin = 0, double cost = 0)
    {
        if (!double.IsFinite(Anchor))
            return double.IsNaN(Anchor) ? Bounds.Unknown : new Bounds(Anchor, Anchor);
        double shift = Anchor - origin;
        double value = cost + (shift + Offset);
        double error = Error + (3 * Roundoff * (Math.Abs(shift) + Math.Abs(Offset) + Math.Abs(value)));
        return new Bounds(value - error, value + error);
    }

    /// <summary>
    /// With the error that also covers a row and a cell cost of a game that <see cref="Game.IsRounded"/>. The error of a row
    /// allows for 8 roundings of each term already, and a changed probability moves both a term and the total weight.
    /// </summary>
    public CertaintyEquivalent OfRoundedGame(double cost) =>
        this with { Error = (4 * Error) + (cost == 0 ? 0 : (16 * Roundoff * Math.Abs(cost)) + Underflow) };

    /// <summary>The certainty equivalent of values[target] + extra cost over the outcomes of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CertaintyEquivalent Of(double risk, in Row row, ReadOnlySpan<double> values)
    {
        // Measure from the outcome of the greatest weight p·e^{θx}, so that no weight exceeds 1.
        int top = 0;
        double anchor = values[row.Targets[0]];
        for (int k = 1; k < row.Length; k++)
        {
            double value = values[row.Targets[k]];
            double gain = (value - anchor) + (row.ExtraCosts[k] - row.ExtraCosts[top]);
            if (risk * gain > row.LogProbabilities[top] - row.LogProbabilities[k])
                (top, anchor) = (k, value);
        }

        double extra = row.ExtraCosts[top];
        if (row.Length == 1)
            return new CertaintyEquivalent(anchor, extra, 0);
        var (offset, error) = ByUtilities(risk, row, values, top) ?? ByWeights(risk, row, values, top);
        offset += extra;
        return double.IsFinite(offset + error)
            ? new CertaintyEquivalent(anchor, offset, error + (Roundoff * Math.Abs(offset)))
            : InfiniteOutcomes.Of(risk, row, values);
    }

    /// <summary>The same for θ = 0, measured from an anchor that is near most of the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CertaintyEquivalent Mean(in Row row, ReadOnlySpan<double> values, double anchor)
    {
        double mass = 0, sum = 0, size = 0, reach = 0;
        for (int k = 0; k < row.Length; k++)
        {
            double probability = row.Probabilities[k], step = values[row.Targets[k]] - anchor, extra = row.ExtraCosts[k];
            double distance = Math.Abs(step) + Math.Abs(extra);
            (mass, sum) = (mass + probability, sum + (probability * (step + extra)));
            (size, reach) = (size + (probability * distance), reach + distance);
        }

        // A probability or a product may have underflowed. Where no outcome differs from the anchor, the mean is exact.
        double underflow = reach > 0 ? Underflow * (row.Length + reach) : 0;
        return double.IsFinite(reach)
            ? new CertaintyEquivalent(anchor, sum / mass, (Roundoff * ((2 * row.Length) + 4) * size) + underflow)
            : InfiniteOutcomes.Of(0, row, values);
    }

    /// <summary>
    /// Averages (e^{θx} - 1) / θ, which stays accurate as θ nears 0. Null if the mean is too near -1/θ to invert.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Offset, double Error)? ByUtilities(double risk, in Row row, ReadOnlySpan<double> values, int top)
    {
        double anchor = values[row.Targets[top]], extra = row.ExtraCosts[top];
        double mass = 0, sum = 0, size = 0, tiltedError = 0, largestError = 0;
        for (int k = 0; k < row.Length; k++)
        {
            double probability = row.Probabilities[k];
            mass += probability;
            if (k == top)
                continue;
            var (x, inputError) = Difference(row, values, k, anchor, extra);
            double term;
            if (risk * x <= SteepExponent)
            {
                term = probability * Utility(risk, x);
            }
            else
            {
                term = Math.Exp(row.LogProbabilities[k] + (risk * x)) / risk;
                inputError -= 3 * Roundoff * row.LogProbabilities[k] / Math.Abs(risk);
            }

            sum += term;
            size += Math.Abs(term);
            tiltedError += Math.Abs(probability + (risk * term)) * inputError;
            largestError = inputError > largestError ? inputError : largestError;
        }

        double mean = sum / mass, weight = 1 + (risk * mean);
        if (!(weight >= 0.25))
            return null;
        double offset = InverseUtility(risk, mean);
        double rounding = Roundoff * (((((2 * row.Length) + 12) * size) / weight) + (6 * Math.Abs(offset)));
        return (offset, rounding + InputError(risk, tiltedError / weight, largestError));
    }

    /// <summary>Sums the weights themselves, relative to the greatest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Offset, double Error) ByWeights(double risk, in Row row, ReadOnlySpan<double> values, int top)
    {
        double anchor = values[row.Targets[top]], extra = row.ExtraCosts[top], logTop = row.LogProbabilities[top];
        double mass = 0, sum = 0, tiltedError = 0, largestError = 0, tiltedLog = 0;
        for (int k = 0; k < row.Length; k++)
        {
            var (x, inputError) = Difference(row, values, k, anchor, extra);
            double weight = Exp((row.LogProbabilities[k] - logTop) + (risk * x));
            mass += row.Probabilities[k];
            sum += weight;
            tiltedLog -= weight * row.LogProbabilities[k];
            tiltedError += weight * inputError;
            largestError = inputError > largestError ? inputError : largestError;
        }

        double logSum = Math.Log(sum / mass);
        double size = (2 * row.Length) + 4 + (6 * (Math.Abs(logSum) - logTop + (tiltedLog / sum)));
        return ((logTop + logSum) / risk, (Roundoff * size / Math.Abs(risk)) + InputError(risk, tiltedError / sum, largestError));
    }

    /// <summary>An outcome's value above the top one, and a bound on the error of that and of its product with θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double X, double Error) Difference(
        in Row row, ReadOnlySpan<double> values, int k, double anchor, double extra)
    {
        double step = values[row.Targets[k]] - anchor, cost = row.ExtraCosts[k] - extra;
        return (step + cost, 4 * Roundoff * (Math.Abs(step) + Math.Abs(cost)));
    }

    /// <summary>Errors in the inputs count by their tilted weights while they are too small to move those weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double InputError(double risk, double tilted, double largest)
    {
        double exponent = Math.Abs(risk) * largest;
        return exponent <= 0.5 ? (tilted * (1.001 + (2 * exponent))) + (largest * 1e-280) : largest;
    }
}
