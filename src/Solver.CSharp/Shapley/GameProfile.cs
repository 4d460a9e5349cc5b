using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>The sizes and ranges of a game that a sweep's choices and error bounds depend on.</summary>
internal sealed class GameProfile
{
    /// <summary>With no probability below this, only a number that is all but 0 can underflow in a product with one.</summary>
    private const double SmallestPlainProbability = 1e-100;

    private readonly Game _game;
    private readonly Lazy<double> _errorOfMean, _errorOfWeight;

    public GameProfile(Game game, Workers workers)
    {
        _game = game;
        Transitions transitions = game.StoredRows;
        SmallestProbability = workers.Range(transitions.Probabilities).Lower;
        CellCosts = workers.Range(game.CellCost);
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
        _errorOfMean = new(() => (1.001 * FarthestSumFromOne()) + (ExpLog.Roundoff * ((2 * LongestRow) + 4)));
        _errorOfWeight = new(() => (game.IsRounded ? 2 : 1) * (ErrorOfMean + (ExpLog.Roundoff * RoundingsOfWeight())));
        ErrorOfCosts = (game.IsRounded ? 20 : 3) * ExpLog.Roundoff * (CellCosts.Magnitude + ExtraCosts.Magnitude);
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

    public double SmallestProbability { get; }

    /// <summary>Whether a cell's mean can be taken straight from its plain row, as a sum of products.</summary>
    public bool HasPlainMeans =>
        _game is { IsRounded: false, Stencils: null } && SmallestProbability >= SmallestPlainProbability;

    /// <summary>
    /// The error of such a sum, as a share of the sizes of its terms. The row is not divided by its own sum, so the distance of
    /// that from 1 counts too.
    /// </summary>
    public double ErrorOfMean => _errorOfMean.Value;

    /// <summary>For <see cref="WeightStageGame"/>: the error of a logarithm of a weight, but for that of its centre.</summary>
    public double ErrorOfWeight => _errorOfWeight.Value;

    /// <summary>For the same: what the size of the costs adds, in units of cost.</summary>
    public double ErrorOfCosts { get; }

    private static double Widened(double cost, double direction) => cost + (direction * 20 * ExpLog.Roundoff * Math.Abs(cost));

    private double RoundingsOfWeight() =>
        512 + (3.0 * MostActions) + (5 * Vectors.Range(_game.StoredRows.LogProbabilities).Magnitude);

    private double FarthestSumFromOne()
    {
        (double[] probabilities, double farthest) = (_game.StoredRows.Probabilities, 0);
        for (int law = 0; law < probabilities.Length; law += Math.Max(LawLengths[law], 1))
        {
            if (LawLengths[law] > 0)
                farthest = Math.Max(farthest, Math.Abs(Vectors.Sum(probabilities.AsSpan(law, LawLengths[law])) - 1));
        }

        return farthest;
    }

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
