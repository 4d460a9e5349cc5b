using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>The sizes and ranges of a game that a sweep's choices and error bounds depend on.</summary>
internal sealed class GameProfile
{
    public GameProfile(Game game, Workers workers)
    {
        Transitions transitions = game.StoredRows;
        CellCosts = Vectors.Range(game.CellCost, workers);
        if (game.IsRounded)
            CellCosts = new Bounds(Widened(CellCosts.Lower, -1), Widened(CellCosts.Upper, 1));
        ExtraCosts = Vectors.Range(transitions.ExtraCosts);
        LawLengths = new int[transitions.Probabilities.Length];
        workers.For(transitions.RowCount, transitions.RowCount, (_, start, end) => MeasureLaws(transitions, start, end));
        LongestRow = LawLengths.Max();
        int turns = 0;
        for (int state = 0; state < game.StateCount; state++)
        {
            (int rows, int columns) = (game.Minimizer.ActionCount(state), game.Maximizer.ActionCount(state));
            MostActions = Math.Max(MostActions, Math.Max(rows, columns));
            turns += rows == 1 || columns == 1 ? 1 : 0;
        }

        (HasTurns, IsConcurrent) = (2L * turns >= game.StateCount, turns < game.StateCount);
        SharesRows = game.Stencils is null && game.CellCount >= 2L * transitions.RowCount;
    }

    public Bounds CellCosts { get; }

    public Bounds ExtraCosts { get; }

    /// <summary>Contains the cost of every outcome.</summary>
    public Bounds Costs =>
        new(Math.BitDecrement(CellCosts.Lower + ExtraCosts.Lower), Math.BitIncrement(CellCosts.Upper + ExtraCosts.Upper));

    /// <summary>The length of each law, at the position where it begins; 0 elsewhere.</summary>
    public int[] LawLengths { get; }

    public int LongestRow { get; }

    public int MostActions { get; }

    /// <summary>Whether in most states only one player has a choice.</summary>
    public bool HasTurns { get; }

    /// <summary>Whether in some state both have one.</summary>
    public bool IsConcurrent { get; }

    /// <summary>Whether enough cells share rows that a sweep should value each row once, beforehand.</summary>
    public bool SharesRows { get; }

    private static double Widened(double cost, double direction) => cost + (direction * 20 * ExpLog.Roundoff * Math.Abs(cost));

    private void MeasureLaws(Transitions transitions, int firstRow, int endRow)
    {
        // Rows of one law have one length, so threads that meet here agree.
        int[] lengths = LawLengths, laws = transitions.RowLaw;
        for (int row = firstRow; row < endRow; row++)
        {
            if (lengths[laws[row]] == 0)
                lengths[laws[row]] = transitions.Length(row);
        }
    }
}
