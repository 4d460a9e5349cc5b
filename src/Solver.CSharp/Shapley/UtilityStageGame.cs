using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RsGame.MatrixGames;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>What a sweep does with the policy in a state where only one player has a choice.</summary>
internal enum Choosing
{
    /// <summary>
    /// Keeps the last action if it is as good within the tolerance, so policy iteration cannot circle among equals.
    /// </summary>
    Steadily,

    /// <summary>Takes the first of the best actions.</summary>
    Afresh,

    /// <summary>Leaves the policy as it is. The bounds are those of choosing afresh.</summary>
    Not,
}

/// <summary>The fast stage game, whose payoffs are <see cref="Utilities"/>. It takes states in runs.</summary>
internal sealed class UtilityStageGame(Game game, MatrixGame matrixGame, Utilities utilities) : StageGame(game, matrixGame)
{
    /// <summary>The payoffs of a run stay in the processor's first cache.</summary>
    private const int CellsInRun = 2048;

    /// <summary>A state's payoffs are read this many at a time, so the last one's need room behind them.</summary>
    private const int Lanes = 4;

    private double[] _payoffs = [];
    private int _firstCell;
    private int _offset;
    private int _rows;
    private int _columns;
    private double _shift;

    /// <summary>Values the cells of a run of states from <paramref name="start"/> on, and returns where the run ends.</summary>
    public int LoadRun(int start, int end)
    {
        int[] cellStart = Game.CellStart;
        _firstCell = cellStart[start];
        int lastCell = _firstCell + Math.Min(CellsInRun, cellStart[end] - _firstCell);
        int found = Array.BinarySearch(cellStart, start + 1, end - start, lastCell);
        end = found < 0 ? ~found : found;
        int cells = cellStart[end] - _firstCell;
        utilities.ValueCells(start, Vectors.Borrow(ref _payoffs, cells + Lanes)[..cells]);
        return end;
    }

    /// <summary>
    /// Makes a state's payoffs utilities, if they are weights. False if they are too far from the state's own weight for the
    /// error bound to hold. It must be called once for a state before that is solved.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryScale(int state) => !utilities.AreWeights || TryScaleWeights(state);

    /// <summary>
    /// Solves states of the run for as long as only one player has a choice, and returns where it stopped. Such a state needs
    /// no matrix game, and its policy is written only if it changes.
    /// </summary>
    public int SolveTurns(int start, int end, ShapleyOperator shapley, Choosing choosing)
    {
        for (int state = start; state < end; state++)
        {
            if (Risk == 0 && choosing != Choosing.Afresh)
                state = SolveMeans(state, end, shapley, leavesPolicies: choosing == Choosing.Not);
            if (state == end || !TrySolveTurn(state, shapley, choosing))
                return state;
        }

        return end;
    }

    protected override void Load(int state, int rows, int columns)
    {
        (_offset, _rows, _columns) = (Game.CellStart[state] - _firstCell, rows, columns);
        _shift = Shift(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Bounds Solve(MixedAction minimizer, MixedAction maximizer)
    {
        Bounds value =
            MatrixGame.Solve(_payoffs.AsSpan(_offset, _rows * _columns), minimizer, maximizer, Tolerance * utilities.LeastSlope);

        // The slope bounds the gap in units of cost, which saves a second logarithm.
        double lower = ExpLog.InverseUtility(Risk, value.Lower) + _shift;
        double slope = 1 + (Risk * (Risk > 0 ? value.Lower : value.Upper));
        return new Bounds(lower - utilities.Error, lower + (1.001 * Math.Max(value.Width, 0) / slope) + utilities.Error);
    }

    protected override void ValueReplies(Side mixer, ReadOnlySpan<double> mixture, Span<double> lowers, Span<double> uppers)
    {
        var (replies, replyStride, ownStride) = mixer == Side.Minimizer ? (_columns, 1, _columns) : (_rows, _columns, 1);
        for (int reply = 0; reply < replies; reply++)
        {
            double utility = 0;
            for (int action = 0; action < mixture.Length; action++)
                utility += mixture[action] * _payoffs[_offset + (reply * replyStride) + (action * ownStride)];
            double value = ExpLog.InverseUtility(Risk, utility) + _shift;
            if (!lowers.IsEmpty)
                lowers[reply] = value - utilities.Error;
            if (!uppers.IsEmpty)
                uppers[reply] = value + utilities.Error;
        }
    }

    /// <summary>The greatest of sign times some payoffs. How many there are decides no branch unless they are many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Greatest(double[] payoffs, int first, int count, double sign)
    {
        Vector256<double> best = Vector256.Create(double.NegativeInfinity);
        do
        {
            Vector256<double> greater = Vector256.MaxNative(best, sign * Vector256.Create(payoffs, first));
            best = Vector256.ConditionalSelect(FirstLanes(count), greater, best);
            (first, count) = (first + Lanes, count - Lanes);
        }
        while (count > 0);
        Vector128<double> half = Vector128.MaxNative(best.GetLower(), best.GetUpper());
        return double.MaxNative(half[0], half[1]);
    }

    /// <summary>Whether a mixture is one action with this payoff. False too if it lies at the very end of its array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool PlaysOnly(double payoff, double[] mixtures, int firstAction, double[] payoffs, int firstCell, int count)
    {
        if (count + Lanes > mixtures.Length - firstAction)
            return false;
        Vector256<double> strays = Vector256<double>.Zero;
        for (int done = 0; done < count; done += Lanes)
        {
            Vector256<double> shares = Vector256.Create(mixtures, firstAction + done);
            Vector256<double> isIt = Vector256.Equals(shares, Vector256<double>.One)
                & Vector256.Equals(Vector256.Create(payoffs, firstCell + done), Vector256.Create(payoff));
            strays |= Vector256.AndNot(FirstLanes(count - done) & shares, isIt);
        }

        return strays.AsInt64() == Vector256<long>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> FirstLanes(int count) =>
        Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble();

    /// <summary>
    /// The quick way through states at θ = 0: it makes no call, and stops at the first in which both players choose or whose
    /// policy may have to change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SolveMeans(int start, int end, ShapleyOperator shapley, bool leavesPolicies)
    {
        ReadOnlySpan<int> cellEnds = Game.CellStart.AsSpan(start + 1, end - start);
        ReadOnlySpan<int> rowEnds = Game.Minimizer.ActionStart.AsSpan(start + 1, cellEnds.Length);
        ReadOnlySpan<double> bias = Bias.AsSpan(start, cellEnds.Length);
        Span<double> lowers = shapley.Lower.AsSpan(start, cellEnds.Length), uppers = shapley.Upper.AsSpan(start, cellEnds.Length);
        (double[] payoffs, int firstCell) = (_payoffs, _firstCell);
        var (error, costCentre, biasCentre) = (utilities.Error, utilities.CostCentre, utilities.BiasCentre);
        (int cell, int row) = (Game.CellStart[start], Game.Minimizer.ActionStart[start]);
        for (int i = 0; i < cellEnds.Length; (cell, row) = (cellEnds[i], rowEnds[i]), i++)
        {
            (int count, int rows) = (cellEnds[i] - cell, rowEnds[i] - row);
            if (rows != 1 & rows != count)
                return start + i;
            double sign = rows == count ? -1 : 1, best = sign * Greatest(payoffs, cell - firstCell, count, sign);
            if (!leavesPolicies)
            {
                var (mixtures, first) = rows == count
                    ? (shapley.Minimizer.Probabilities, row)
                    : (shapley.Maximizer.Probabilities, Game.Maximizer.ActionStart[start + i]);
                if (!PlaysOnly(best, mixtures, first, payoffs, cell - firstCell, count))
                    return start + i;
            }

            double gain = best + (costCentre - (bias[i] - biasCentre));
            (lowers[i], uppers[i]) = (gain - error, gain + error);
        }

        return end;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySolveTurn(int state, ShapleyOperator shapley, Choosing choosing)
    {
        int first = Game.CellStart[state] - _firstCell, count = Game.CellStart[state + 1] - Game.CellStart[state];
        int rows = Game.Minimizer.ActionCount(state);
        if (rows != 1 & rows != count || !TryScale(state))
            return false;

        // The minimizer's payoffs are negated, so that the chooser maximises.
        double sign = rows == 1 ? 1 : -1, best = sign * Greatest(_payoffs, first, count, sign);
        double loss = choosing == Choosing.Not || count == 1
            ? 0
            : Choose((rows == 1 ? shapley.Maximizer : shapley.Minimizer).Mixture(state), first, sign, best, choosing);
        double gain = ExpLog.InverseUtility(Risk, best) + Shift(state);
        (shapley.Lower[state], shapley.Upper[state]) = (gain - utilities.Error - loss, gain + utilities.Error + loss);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Shift(int state) =>
        utilities.AreWeights ? utilities.CostCentre : utilities.CostCentre - (Bias[state] - utilities.BiasCentre);

    /// <summary>A failure leaves the payoffs as they were, so it may be tried again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryScaleWeights(int state)
    {
        Span<double> payoffs = _payoffs.AsSpan((Game.CellStart[state] - _firstCell)..(Game.CellStart[state + 1] - _firstCell));
        double own = utilities.States[state], least = own, most = own, inverse = 1 / own, inverseRisk = 1 / Risk;
        foreach (double weight in payoffs)
            (least, most) = (double.MinNative(least, weight), double.MaxNative(most, weight));
        if (most > Utilities.WidestRatio * own || own > Utilities.WidestRatio * least)
            return false;
        foreach (ref double payoff in payoffs)
            payoff = ((payoff * inverse) - 1) * inverseRisk;
        return true;
    }

    /// <summary>Returns a bound on what is lost by keeping the last action, in units of cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Choose(Span<double> mixture, int first, double sign, double best, Choosing choosing)
    {
        ReadOnlySpan<double> payoffs = _payoffs.AsSpan(first, mixture.Length);
        if (choosing == Choosing.Steadily && Policy.PureAction(mixture) is >= 0 and int last)
        {
            double lostUtility = sign * (best - payoffs[last]);
            if (lostUtility == 0)
                return 0;
            if (1.001 * lostUtility / utilities.LeastSlope is var loss && loss <= Tolerance)
                return loss;
        }

        mixture.Clear();
        mixture[payoffs.IndexOf(best)] = 1;
        return 0;
    }
}
