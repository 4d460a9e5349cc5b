using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RsGame.Games;
using RsGame.MatrixGames;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>
/// The stage game at θ ≠ 0 in weights p·e^{θx}, which each state measures from about its own value. So it takes a bias of
/// any width, at one exponential for each outcome, several at once. At either sign of θ the cautious player minimises the
/// weight. docs/numerics.md derives the error bound.
/// </summary>
internal sealed class WeightStageGame(Game game, MatrixGame matrixGame, GameProfile profile) : StageGame(game, matrixGame)
{
    /// <summary>A lower exponent is raised to this one, which changes no weight that is trusted.</summary>
    private const double SmallestExponent = -60, SmallestTrusted = 1e-7;

    /// <summary>In tolerances: one for keeping the last reply, and two each for its bounds and the best one's.</summary>
    private const double WidestBounds = 5;

    /// <summary>A longer row that many cells share is better valued once.</summary>
    private const int LongestSharedRow = 16;

    /// <summary>A cell of this weight may have an outcome whose exponent was capped.</summary>
    private static readonly double Cap = 0.99 * Math.Exp(LargestExponent);

    private readonly Transitions _rows = game.StoredRows;
    private double[] _terms = [];

    // For each cell, with the cautious player's actions as the rows: its greatest exponent, and later its weight.
    private double[] _cells = [];
    private int _columns;

    /// <summary>The exponent of the weight 1.</summary>
    private double _centre;
    private double _error;

    /// <summary>Whether it is worth trying in a game, at a risk and a tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Suits(GameProfile profile, double risk, double tolerance) =>
        risk != 0 && !(profile.SharesRows && profile.LongestRow > LongestSharedRow) && Error(profile, risk, 0) <= tolerance;

    /// <summary>
    /// Null if a value is infinite, or the bounds would not be sharp to about the tolerance. The mixture of a player who is not
    /// held may have changed even so.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bounds? TryResolve(int state, StageMode mode, MixedAction minimizer, MixedAction maximizer)
    {
        var shape = new Shape(minimizer.Count, maximizer.Count, IsTransposed: Risk < 0);
        ReadOnlySpan<int> rows = Game.StoredCellRow.AsSpan(Game.CellStart[state], minimizer.Count * maximizer.Count);
        Span<double> terms = ListExponents(state, rows);
        if (!TryCentre(terms, rows, shape) || !((_error = Error(profile, Risk, _centre)) <= Tolerance))
            return null;
        Exponentiate(terms.Length);
        SumCells(terms, rows, shape);
        Bounds gain = Resolve(state, mode, minimizer, maximizer);
        return gain.Width <= (mode == StageMode.Certify ? double.MaxValue : WidestBounds * Tolerance) ? gain : null;
    }

    /// <summary><see cref="TryResolve"/> has valued the cells already.</summary>
    protected override void Load(int state, int rows, int columns, PlayedCells played)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Bounds Solve(MixedAction minimizer, MixedAction maximizer)
    {
        if (minimizer.Count == 1 || maximizer.Count == 1)
            return SolveTurn(minimizer, maximizer);
        MixedAction cautious = Risk > 0 ? minimizer : maximizer, bold = Risk > 0 ? maximizer : minimizer;
        ReadOnlySpan<double> weights = _cells.AsSpan(0, cautious.Count * _columns);
        Bounds value = MatrixGame.Solve(weights, cautious, bold, Math.Min(Tolerance * Math.Abs(Risk), 0.01) / _columns);
        return ShunCappedRows(weights, Cap, cautious) ? Certify(minimizer, maximizer) : Gain(value.Lower, value.Upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void ValueReplies(Side mixer, ReadOnlySpan<double> mixture, Span<double> lowers, Span<double> uppers)
    {
        var (replyStride, ownStride) = (mixer == Side.Minimizer) == (Risk > 0) ? (1, _columns) : (_columns, 1);
        for (int reply = 0; reply < Math.Max(lowers.Length, uppers.Length); reply++)
        {
            (double sum, double mass, bool isCapped) = (0, 0, false);
            for (int action = 0; action < mixture.Length; action++)
            {
                (double share, double weight) = (mixture[action], _cells[(reply * replyStride) + (action * ownStride)]);
                (sum, mass, isCapped) = (sum + (share * weight), mass + share, isCapped | (share > 0 & weight >= Cap));
            }

            // The value weighs at most 1 for each outcome. Unless it is heavier, a reply may seem best just through its cap.
            sum /= mass;
            Bounds gain = isCapped ? Gain(sum > profile.LongestRow ? sum : 0, double.PositiveInfinity) : Gain(sum, sum);
            if (!lowers.IsEmpty)
                lowers[reply] = gain.Lower;
            if (!uppers.IsEmpty)
                uppers[reply] = gain.Upper;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Error(GameProfile profile, double risk, double centre) =>
        ((profile.ErrorOfWeight + (6 * ExpLog.Roundoff * Math.Abs(centre))) / Math.Abs(risk)) + profile.ErrorOfCosts;

    /// <summary>The bounds in units of cost on a weight that lies between these two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Bounds Gain(double lighter, double heavier)
    {
        double high = (_centre + Math.Log(heavier)) / Risk;
        double low = !(lighter >= SmallestTrusted) ? Risk * double.NegativeInfinity
            : lighter == heavier ? high
            : (_centre + Math.Log(lighter)) / Risk;
        return Risk > 0 ? new Bounds(low - _error, high + _error) : new Bounds(high - _error, low + _error);
    }

    /// <summary>ln p + θx for the outcomes of all cells, end to end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> ListExponents(int state, ReadOnlySpan<int> rows)
    {
        Unchecked<int> starts = new(_rows.RowStart), laws = new(_rows.RowLaw), targets = new(_rows.Targets);
        Unchecked<double> logs = new(_rows.LogProbabilities), extras = new(_rows.ExtraCosts), values = new(Bias);
        Unchecked<double> costs = new(Game.CellCost.AsSpan(Game.CellStart[state]));
        int count = 0;
        foreach (int row in rows)
            count += starts[row + 1] - starts[row];
        Span<double> exponents = Vectors.Borrow(ref _terms, count + Vector<double>.Count)[..count];
        (double risk, double origin) = (Risk, Origin ?? Bias[state]);
        for (int cell = 0, next = 0; cell < rows.Length; cell++)
        {
            (int row, double cost) = (rows[cell], costs[cell]);
            for (int k = starts[row], end = starts[row + 1], law = laws[row]; k < end; k++, law++)
            {
                double step = values[Stencils.Target(targets[k], state)] - origin;
                exponents[next++] = logs[law] + (risk * (step + (cost + extras[law])));
            }
        }

        return exponents;
    }

    /// <summary>Centres on the cautious player's best pure action. False if an exponent is not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryCentre(ReadOnlySpan<double> exponents, ReadOnlySpan<int> rows, Shape shape)
    {
        Span<double> tops = Vectors.Borrow(ref _cells, rows.Length);
        Unchecked<int> starts = new(_rows.RowStart);
        for (int a = 0, cell = 0, k = 0; a < shape.Minimizer; a++)
        {
            for (int b = 0; b < shape.Maximizer; b++, cell++)
            {
                double top = double.NegativeInfinity;
                for (int end = k + starts[rows[cell] + 1] - starts[rows[cell]]; k < end; k++)
                    top = double.MaxNative(top, exponents[k]);
                tops[shape.Position(a, b)] = top;
            }
        }

        (_centre, _columns) = (double.PositiveInfinity, shape.Columns);
        for (int first = 0; first < tops.Length; first += _columns)
        {
            double highest = double.NegativeInfinity;
            foreach (double top in tops.Slice(first, _columns))
                highest = double.MaxNative(highest, top);
            _centre = double.MinNative(_centre, highest);
        }

        return double.IsFinite(Vectors.Dot(exponents, exponents));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exponentiate(int count)
    {
        Vector<double> centre = new(_centre), smallest = new(SmallestExponent), largest = new(LargestExponent);
        Span<double> padded = _terms.AsSpan(0, count + Vector<double>.Count - 1);
        padded[count..].Clear();
        foreach (ref Vector<double> terms in MemoryMarshal.Cast<double, Vector<double>>(padded))
            terms = Vector.Exp(Vector.ClampNative(terms - centre, smallest, largest));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumCells(ReadOnlySpan<double> terms, ReadOnlySpan<int> rows, Shape shape)
    {
        Span<double> weights = _cells;
        Unchecked<int> starts = new(_rows.RowStart);
        for (int a = 0, cell = 0, k = 0; a < shape.Minimizer; a++)
        {
            for (int b = 0; b < shape.Maximizer; b++, cell++)
            {
                double sum = 0;
                for (int end = k + starts[rows[cell] + 1] - starts[rows[cell]]; k < end; k++)
                    sum += terms[k];
                weights[shape.Position(a, b)] = sum;
            }
        }
    }

    /// <summary>How many actions each player has, and whether the maximizer's are the rows.</summary>
    private readonly record struct Shape(int Minimizer, int Maximizer, bool IsTransposed)
    {
        public int Columns => IsTransposed ? Minimizer : Maximizer;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Position(int a, int b) => IsTransposed ? (b * Minimizer) + a : (a * Maximizer) + b;
    }
}
