using RsGame.Games;

namespace RsGame.Verification;

internal enum Verdict
{
    /// <summary>The inequality is false, or could not be proved.</summary>
    Fails,

    /// <summary>It holds, perhaps with equality.</summary>
    Holds,

    Strict,
}

/// <summary>
/// One of the inequalities that a certificate consists of: in this state, against this reply, the player's mixture keeps
/// CE[c + w(j) - w(i)] on its own side of a bound.
/// </summary>
/// <remarks>
/// With y = c + w(j) - w(i) - bound, CE[y] has the sign of E[(e^{θy} - 1) / θ], for θ of either sign and, as E[y], for
/// θ = 0. So no logarithm is needed, and the sum of a mixture does not matter. The sum is tried in doubles, then in
/// intervals of twice the precision, and at θ = 0 exactly.
/// </remarks>
internal readonly struct Inequality(Step step, int state, int reply)
{
    /// <summary>The logarithm of a weighted exponential so large that nothing else in the sum can outweigh it.</summary>
    private const double Decisive = 5;

    /// <summary>What stands for w(i).</summary>
    public double Origin { get; init; } = step.Values[state];

    private Game Game => step.Game;

    private double Risk => step.Risk;

    /// <summary>The minimizer wants the sum at or below 0, the maximizer at or above.</summary>
    private double Sign => step.Side.Sign();

    private ReadOnlySpan<double> Mixture => step.Policy.Mixture(state);

    public static Ball Probability(in Row row, int outcome) => row.Probabilities[outcome] < Transitions.SmallestNormal
        ? Ball.Exp(row.LogProbabilities[outcome])
        : row.Probabilities[outcome];

    /// <summary>Null if the inequality is proved, and otherwise roughly how badly it fails.</summary>
    public double? Excess(double bound) => Judge(bound, out double excess) == Verdict.Fails ? excess : null;

    public Verdict Judge(double bound, out double excess)
    {
        // The error is finite only if every value is, so infinities need to be looked for only afterwards.
        (excess, double error) = Game.HasRates ? (0, double.PositiveInfinity) : SumInDoubles(bound);
        if (Math.Abs(excess) > error)
            return excess < 0 ? Verdict.Strict : Verdict.Fails;

        excess = double.PositiveInfinity;
        if (DecidedByInfinity() is { } decided)
            return decided;
        if (Game.HasRates)
            return new RateInequality(step, state, reply, Origin).Judge(bound, out excess);

        (Ball sum, Verdict ofEachOutcome) = SumInBalls(bound);
        excess = double.IsNaN(sum.High) ? double.PositiveInfinity : sum.High;
        return sum.IsSurelyBelowZero ? Verdict.Strict
            : ofEachOutcome != Verdict.Fails ? ofEachOutcome
            : sum.IsSurelyAtMostZero ? Verdict.Holds
            : Risk == 0 && double.IsFinite(bound) && !(-sum).IsSurelyBelowZero ? JudgeMeanExactly(bound)
            : Verdict.Fails;
    }

    public double Tightest(double failed) => Bisect(failed, (inequality, bound) => inequality.Excess(bound));

    /// <summary>The tightest w(i) at which the inequality holds with the bound 0, if it fails at the present one.</summary>
    public double TightestOrigin() => Bisect(Origin, (inequality, origin) => (inequality with { Origin = origin }).Excess(0));

    /// <summary>Bisects the doubles, in their order as integers, between a bound that fails and one that says nothing.</summary>
    private double Bisect(double failed, Func<Inequality, double, double?> excess)
    {
        static long Reorder(long bits) => bits < 0 ? long.MinValue - bits : bits;
        static double Number(Int128 rank) => BitConverter.Int64BitsToDouble(Reorder((long)rank));

        Int128 fails = Reorder(BitConverter.DoubleToInt64Bits(failed));
        Int128 holds = Reorder(BitConverter.DoubleToInt64Bits(Sign * double.PositiveInfinity));
        while (Int128.Abs(holds - fails) > 1)
        {
            Int128 middle = (holds + fails) / 2;
            (holds, fails) = excess(this, Number(middle)) is null ? (middle, fails) : (holds, middle);
        }

        return Number(holds);
    }

    /// <summary>What Newton's method would add to a bound that is nearly tight.</summary>
    public double Correction(double bound) => Sign * SumInBalls(bound).Sum.High / Math.Max(1, Math.Abs(Risk));

    public List<int> Successors()
    {
        List<int> successors = [];
        for (int action = 0; action < Mixture.Length; action++)
            successors.AddRange(Mixture[action] > 0 ? RowOf(action).Targets : []);
        return successors;
    }

    /// <summary>(e^{θy} - 1) / θ and e^{θy}, each within 16 roundings of (1 + e^{θy})·|y| and of 1 + e^{θy}.</summary>
    public static (double Utility, double Growth) UtilityInDoubles(double risk, double y)
    {
        if (risk == 0)
            return (y, 1);
        double z = Math.Max(risk * y, -500);
        double twos = Math.Round(z * (1 / Ball.Ln2.High));
        double rest = Math.FusedMultiplyAdd(-twos, Ball.Ln2.High, z) - (twos * Ball.Ln2.Low);
        ReadOnlySpan<double> inverseFactorials =
        [
            1 / 87178291200.0, 1 / 6227020800.0, 1 / 479001600.0, 1 / 39916800.0, 1 / 3628800.0, 1 / 362880.0,
            1 / 40320.0, 1 / 5040.0, 1 / 720.0, 1 / 120.0, 1 / 24.0, 1 / 6.0, 1 / 2.0, 1,
        ];
        double ratio = 0;
        foreach (double coefficient in inverseFactorials)
            ratio = Math.FusedMultiplyAdd(ratio, rest, coefficient);

        double growth = 1 + (rest * ratio);
        if (twos == 0)
            return (y * ratio, growth);
        growth = Math.ScaleB(growth, (int)twos);
        return ((growth - 1) / risk, growth);
    }

    /// <summary>
    /// weight · probability · e^z, or about e^cap if that is less. Any of the three may be far outside the range of a double.
    /// </summary>
    public static Ball Tilted(double weight, double probability, double logProbability, Ball z, double cap = Decisive)
    {
        bool underflowed = probability < Transitions.SmallestNormal;
        (int weightTwos, int probabilityTwos) = (Math.ILogB(weight), underflowed ? 0 : Math.ILogB(probability));
        Ball exponent = z + (underflowed ? logProbability : 0) + ((weightTwos + probabilityTwos) * Ball.Ln2);
        Ball leadingDigits =
            (Ball)Math.ScaleB(weight, -weightTwos) * (underflowed ? 1 : Math.ScaleB(probability, -probabilityTwos));
        return leadingDigits * Ball.Exp((cap - exponent).IsSurelyAtMostZero ? cap : exponent);
    }

    private int Cell(int action) => step.Cell(state, action, reply);

    private Row RowOf(int action) => Game.RowOf(state, Cell(action));

    /// <summary>An infinity of the sign of θ decides, and at θ = 0 any. One that does not has the weight e^{θy} = 0.</summary>
    private Verdict? DecidedByInfinity()
    {
        (bool against, bool inFavour) = (false, false);
        ReadOnlySpan<double> mixture = Mixture;
        for (int action = 0; action < mixture.Length; action++)
        {
            foreach (int target in mixture[action] > 0 ? RowOf(action).Targets : [])
            {
                double value = Sign * step.ValueOf(target, state);
                if (double.IsNaN(value))
                    return Verdict.Fails;
                (against, inFavour) = (against || value == double.PositiveInfinity, inFavour || value == double.NegativeInfinity);
            }
        }

        return inFavour && (Sign * Risk < 0 || (Risk == 0 && (step.AnyChanceWins || !against))) ? Verdict.Strict
            : against && Sign * Risk >= 0 ? Verdict.Fails
            : null;
    }

    /// <summary>The quick sum, which settles all but close calls, and a bound on its error that may be infinite.</summary>
    private (double Sum, double Error) SumInDoubles(double bound)
    {
        double risk = Risk;
        (double sum, double magnitude, double terms) = (0, 0, 0);
        ReadOnlySpan<double> mixture = Mixture;
        for (int action = 0; action < mixture.Length; action++)
        {
            if (mixture[action] == 0)
                continue;

            int cell = Cell(action);
            Row row = Game.RowOf(state, cell);
            (double cost, double rowSum, double mass) = (step.Cost(cell) - bound, 0, 0);
            for (int k = 0; k < row.Length; k++)
            {
                double rise = step.ValueOf(row.Targets[k], state) - Origin, extra = step.ExtraCost(row, k);
                double y = rise + cost + extra, size = Math.Abs(rise) + Math.Abs(cost) + Math.Abs(extra);
                if (!(risk * y < 500 && Math.Abs(risk) * size < 1e9))
                    return (0, double.PositiveInfinity);

                // The small addend covers a probability or a product that has underflowed.
                (double utility, double growth) = UtilityInDoubles(risk, y);
                rowSum += row.Probabilities[k] * utility;
                magnitude += ((mixture[action] * row.Probabilities[k]) + 1e-280) * (1 + growth) * size;
                mass += row.Probabilities[k];
            }

            sum += mixture[action] * (rowSum / mass);
            terms += row.Length;
        }

        // A term suffers under 32 roundings of its share of the magnitude, and the three sums add one each for a term.
        return (Sign * sum, (Math.ScaleB(terms + 32, -51) * magnitude) + 1e-300);
    }

    /// <summary>The sum, and what follows from the signs of the outcomes alone.</summary>
    private (Ball Sum, Verdict OfEachOutcome) SumInBalls(double bound)
    {
        (Ball sum, bool noneExceeds, bool someIsBelow) = (0, true, false);
        ReadOnlySpan<double> mixture = Mixture;
        for (int action = 0; action < mixture.Length; action++)
        {
            if (mixture[action] == 0)
                continue;

            Row row = RowOf(action);
            (Ball rowSum, Ball mass) = (0, 0);
            for (int k = 0; k < row.Length; k++)
            {
                Ball probability = Probability(row, k);
                double value = step.ValueOf(row.Targets[k], state);
                mass += probability;
                if (double.IsInfinity(value))
                {
                    rowSum -= OverRisk(mixture[action] * probability);
                    (noneExceeds, someIsBelow) = (noneExceeds && Sign * value < 0, true);
                    continue;
                }

                Ball y = (Ball)step.Cost(Cell(action)) + step.ExtraCost(row, k) - bound + ((Ball)value - Origin);
                Ball own = Sign > 0 ? y : -y, z = Scaled(y, row.LogProbabilities[k]);
                (noneExceeds, someIsBelow) = (noneExceeds && own.IsSurelyAtMostZero, someIsBelow || own.IsSurelyBelowZero);
                Ball weight = mixture[action] * probability;
                rowSum += z.Magnitude <= Ball.SeriesLimit
                    ? weight * NearZero(y, z)
                    : OverRisk(Tilted(mixture[action], row.Probabilities[k], row.LogProbabilities[k], z) - weight);
            }

            sum += rowSum * mass.Inverse();
        }

        return (Sign > 0 ? sum : -sum, !noneExceeds ? Verdict.Fails : someIsBelow ? Verdict.Strict : Verdict.Holds);
    }

    private Verdict JudgeMeanExactly(double bound)
    {
        Fraction sum = 0;
        for (int action = 0; action < Mixture.Length; action++)
        {
            Row row = RowOf(action);
            (Fraction rowSum, Fraction mass) = (0, 0);
            for (int k = 0; Mixture[action] > 0 && k < row.Length; k++)
            {
                if (row.Probabilities[k] < Transitions.SmallestNormal)
                    return Verdict.Fails;
                Fraction cost = (Fraction)step.Cost(Cell(action)) + step.ExtraCost(row, k);
                Fraction y = cost + step.Values[row.Targets[k]] + -Origin + -bound;
                (rowSum, mass) = (rowSum + (row.Probabilities[k] * y), mass + row.Probabilities[k]);
            }

            sum += Mixture[action] > 0 ? Mixture[action] * rowSum / mass : 0;
        }

        return sum.Sign == 0 ? Verdict.Holds : Sign * sum.Sign < 0 ? Verdict.Strict : Verdict.Fails;
    }

    /// <summary>θ·y. Where that is sure to overflow, its exponential is 0 or decisive just the same at a smaller size.</summary>
    private Ball Scaled(Ball y, double logProbability) =>
        Math.Abs(Risk * y.High) > 1e305 && y.Radius < Math.Abs(y.High) / 2 && logProbability > -1e303
            ? Math.CopySign(1e304, Risk * y.High)
            : Risk * y;

    // So that nothing underflows, the terms are divided by θ only while |θ| ≤ 1, and by its sign beyond that.
    private Ball OverRisk(Ball term) =>
        term * (Math.Abs(Risk) <= 1 ? new Ball(Risk).Inverse() : Math.Sign(Risk));

    private Ball NearZero(Ball y, Ball z) => (Math.Abs(Risk) <= 1 ? y : OverRisk(z)) * Ball.ExpRatio(z);
}
