using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.MatrixGames;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>
/// The stage game for any risk and bias. It keeps every payoff in units of cost with its own error bound, and takes
/// exponentials only of differences, so nothing overflows and an action that is not played costs no accuracy.
/// The bias of a next state may be infinite.
/// </summary>
internal sealed class LogStageGame(Game game, MatrixGame matrixGame) : StageGame(game, matrixGame)
{
    /// <summary>The mean of a row this short is quicker to work out again than to look up.</summary>
    private const int ShortRow = 16;

    private readonly Transitions _rows = game.StoredRows;
    private readonly Stencils? _stencils = game.Stencils;
    private readonly int[] _targets = new int[game.Stencils?.LongestRow ?? 0];
    private readonly MixtureRow _mixtureRow = new();
    private readonly (int Row, long Visit, CertaintyEquivalent Value)[] _recentRows = new (int, long, CertaintyEquivalent)[256];
    private readonly InfinitePayoffs _infinitePayoffs = new();
    private long _visit;
    private double[] _lowers = [];
    private double[] _uppers = [];
    private double[] _payoff = [];
    private int _columns;

    /// <summary>The value of every row under the current bias, or null to work rows out as they are met.</summary>
    public CertaintyEquivalent[]? RowValues { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Load(int state, int rows, int columns, PlayedCells played)
    {
        _columns = columns;
        _visit++;
        Span<double> lowers = Vectors.Borrow(ref _lowers, rows * columns), uppers = Vectors.Borrow(ref _uppers, rows * columns);
        ReadOnlySpan<int> cellRows = Game.StoredCellRow.AsSpan(Game.CellStart[state], lowers.Length);
        ReadOnlySpan<double> costs = Game.CellCost.AsSpan(Game.CellStart[state], lowers.Length);
        (double origin, bool isRounded) = (Origin ?? Bias[state], Game.IsRounded);
        for (int row = 0, cell = 0; row < rows; row++)
        {
            bool hasRow = played.HasRow(row);
            for (int column = 0; column < columns; column++, cell++)
            {
                if (!hasRow && !played.HasColumn(column))
                    continue;
                CertaintyEquivalent next = RowValues is not null ? RowValues[cellRows[cell]]
                    : _stencils is not null ? StencilValue(state, Game.CellStart[state] + cell, origin)
                    : Value(cellRows[cell], origin);
                if (isRounded)
                    next = next.OfRoundedGame(costs[cell]);
                (lowers[cell], uppers[cell]) = next.Enclose(origin, costs[cell]);
            }
        }

        for (int cell = 0; Surcharge is var (amount, outcomeCosts) && cell < lowers.Length; cell++)
        {
            if (!outcomeCosts.IsCostless(Game.CellStart[state] + cell))
                (lowers[cell], uppers[cell]) = (lowers[cell] + amount, uppers[cell] + amount);
        }
    }

    /// <summary>Negating the costs and exchanging the players turns θ &lt; 0 into θ &gt; 0, which is the case handled.</summary>
    protected override Bounds Solve(MixedAction minimizer, MixedAction maximizer)
    {
        if (minimizer.Count == 1 || maximizer.Count == 1)
            return SolveTurn(minimizer, maximizer);
        if (Risk >= 0)
            SolveAsUtilities(_uppers, 1, _columns, 1, minimizer, maximizer);
        else
            SolveAsUtilities(_lowers, -1, 1, _columns, maximizer, minimizer);
        return Certify(minimizer, maximizer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void ValueReplies(Side mixer, ReadOnlySpan<double> mixture, Span<double> lowers, Span<double> uppers)
    {
        if (mixture.Length == 1)
        {
            _lowers.AsSpan(0, lowers.Length).CopyTo(lowers);
            _uppers.AsSpan(0, uppers.Length).CopyTo(uppers);
            return;
        }

        var (replyStride, ownStride) = mixer == Side.Minimizer ? (1, _columns) : (_columns, 1);
        Row draw = _mixtureRow.Over(mixture, ownStride);
        for (int reply = 0; reply < lowers.Length; reply++)
            lowers[reply] = Mix(draw, _lowers.AsSpan(reply * replyStride)).Lower;
        for (int reply = 0; reply < uppers.Length; reply++)
            uppers[reply] = Mix(draw, _uppers.AsSpan(reply * replyStride)).Upper;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Bounds Mix(in Row draw, ReadOnlySpan<double> values) => draw.Length == 1
        ? new Bounds(values[draw.Targets[0]], values[draw.Targets[0]])
        : CertaintyEquivalent.Of(Risk, draw, values).Enclose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CertaintyEquivalent Value(int row, double origin)
    {
        if (Risk == 0 && _rows.Length(row) <= ShortRow)
            return CertaintyEquivalent.Mean(_rows[row], Bias, origin);
        ref var recent = ref _recentRows[row & 255];
        if (recent.Visit != _visit || recent.Row != row)
        {
            var (anchor, offset, error) = CertaintyEquivalent.Of(Risk, _rows[row], Bias);
            (recent.Row, recent.Visit, recent.Value) = (row, _visit, new(anchor, offset, error));
        }

        return recent.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CertaintyEquivalent StencilValue(int state, int cell, double origin) => Risk == 0
        ? CertaintyEquivalent.Mean(_stencils!.RowOf(state, cell, _targets), Bias, origin)
        : CertaintyEquivalent.Of(Risk, _stencils!.RowOf(state, cell, _targets), Bias);

    /// <summary>
    /// Measures utilities from the cautious player's best pure action, which is within ln(columns)/θ of the value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveAsUtilities(
        double[] costs, double sign, int rowStride, int columnStride, MixedAction cautious, MixedAction bold)
    {
        int columns = bold.Count;
        Span<double> payoff = Vectors.Borrow(ref _payoff, cautious.Count * columns);
        double risk = Math.Abs(Risk), ceiling = LargestExponent / risk, size = 0;
        for (int a = 0; a < cautious.Count; a++)
        {
            for (int b = 0; b < columns; b++)
                size += Math.Abs(payoff[(a * columns) + b] = sign * costs[(a * rowStride) + (b * columnStride)]);
        }

        if (!double.IsFinite(size))
            _infinitePayoffs.Replace(payoff, cautious.Count, columns, risk);
        double origin = double.PositiveInfinity;
        for (int a = 0; a < cautious.Count; a++)
        {
            double highest = double.NegativeInfinity;
            foreach (double cost in payoff.Slice(a * columns, columns))
                highest = double.MaxNative(highest, cost);
            origin = double.MinNative(origin, highest);
        }

        bool capped = false;
        foreach (ref double entry in payoff)
        {
            capped |= entry - origin >= ceiling;
            entry = risk == 0 ? entry - origin : ExpLog.Utility(risk, double.MinNative(entry - origin, ceiling));
        }

        MatrixGame.Solve(payoff, cautious, bold, Math.Min(Tolerance, 0.01 / risk) / columns);
        if (capped)
            ShunCappedRows(payoff, ExpLog.Utility(risk, ceiling), cautious);
        if (!double.IsFinite(size))
            _infinitePayoffs.Deter(cautious, bold);
    }
}
