using System.Numerics;
using System.Runtime.CompilerServices;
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

    /// <summary>Need not bring the policy up to date. The bounds are those of choosing afresh.</summary>
    Not,
}

/// <summary>The fast stage game, whose payoffs are <see cref="Utilities"/>. It takes states in runs.</summary>
internal sealed class UtilityStageGame(Game game, MatrixGame matrixGame, Utilities utilities) : StageGame(game, matrixGame)
{
    /// <summary>The payoffs of a run stay in the processor's first cache.</summary>
    private const int CellsInRun = 2048;

    private double[] _payoffs = [];
    private double[] _bests = [];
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
        int found = Array.BinarySearch(cellStart, start + 1, Math.Min(end - start, CellsInRun), lastCell);
        end = found < 0 ? ~found : found;
        int cells = cellStart[end] - _firstCell;
        utilities.ValueCells(start, Vectors.Borrow(ref _payoffs, cells + Turns.Lanes)[..cells]);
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
        if (Risk == 0)
            return SolveMeans(start, end, shapley, choosing);
        while (start < end && TrySolveTurn(start, shapley, choosing))
            start++;
        return start;
    }

    protected override void Load(int state, int rows, int columns, PlayedCells played)
    {
        (_offset, _rows, _columns) = (Game.CellStart[state] - _firstCell, rows, columns);
        _shift = Shift(state);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Bounds Solve(MixedAction minimizer, MixedAction maximizer)
    {
        Bounds value = MatrixGame.SolveInSeries(
            _payoffs.AsSpan(_offset, _rows * _columns), minimizer, maximizer, Tolerance * utilities.LeastSlope);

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

    private Unchecked<double> PayoffsFrom(int state) => new(_payoffs.AsSpan(Game.CellStart[state] - _firstCell));

    /// <summary>The quick way at θ = 0, which takes a state by itself only if its policy may have to change.</summary>
    private int SolveMeans(int start, int end, ShapleyOperator shapley, Choosing choosing)
    {
        Span<double> bests = Vectors.Borrow(ref _bests, end - start);
        bests = bests[..Turns.FindBests(Game, start, PayoffsFrom(start), bests)];
        BoundGains(bests, Bias.AsSpan(start), shapley.Lower.AsSpan(start), shapley.Upper.AsSpan(start));
        for (int done = 0; choosing != Choosing.Not && done < bests.Length; done++)
        {
            if (choosing == Choosing.Steadily)
                done += Turns.CountSettled(shapley, start + done, PayoffsFrom(start + done), bests[done..]);
            if (done < bests.Length)
                TrySolveTurn(start + done, shapley, choosing);
        }

        return start + bests.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BoundGains(ReadOnlySpan<double> bests, ReadOnlySpan<double> bias, Span<double> lowers, Span<double> uppers)
    {
        var (error, costCentre, biasCentre) = (utilities.Error, utilities.CostCentre, utilities.BiasCentre);
        int i = 0;
        for (; i + Vector<double>.Count <= bests.Length; i += Vector<double>.Count)
        {
            Vector<double> shifts = Vector.Create(costCentre) - (Vector.Create(bias[i..]) - Vector.Create(biasCentre));
            Vector<double> gains = Vector.Create(bests[i..]) + shifts;
            (gains - Vector.Create(error)).CopyTo(lowers[i..]);
            (gains + Vector.Create(error)).CopyTo(uppers[i..]);
        }

        for (; i < bests.Length; i++)
        {
            double gain = bests[i] + (costCentre - (bias[i] - biasCentre));
            (lowers[i], uppers[i]) = (gain - error, gain + error);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySolveTurn(int state, ShapleyOperator shapley, Choosing choosing)
    {
        int first = Game.CellStart[state] - _firstCell, count = Game.CellStart[state + 1] - Game.CellStart[state];
        int rows = Game.Minimizer.ActionCount(state);
        if (rows != 1 & rows != count || !TryScale(state))
            return false;

        // The minimizer's payoffs are negated, so that the chooser maximises.
        double sign = rows == 1 ? 1 : -1, best = sign * Turns.Greatest(new(_payoffs), first, count, sign);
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
