using System.Runtime.CompilerServices;

namespace RsGame.Games;

/// <summary>The least and the greatest cost that each cell's outcomes have. Rounding never changes the sign of either.</summary>
internal sealed class OutcomeCosts
{
    private readonly Game _game;
    private readonly Bounds[]? _extras;

    public OutcomeCosts(Game game)
    {
        _game = game;
        if (!game.StoredRows.ExtraCosts.AsSpan().ContainsAnyExcept(0.0))
            return;
        _extras = new Bounds[game.StoredRows.RowCount];
        for (int row = 0; row < _extras.Length; row++)
        {
            (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (double extra in game.StoredRows[row].ExtraCosts)
                (least, most) = (Math.Min(least, extra), Math.Max(most, extra));
            _extras[row] = new Bounds(least, most);
        }
    }

    public Bounds this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Bounds extras = _extras is null ? default : _extras[_game.StoredCellRow[cell]];
            return new Bounds(_game.CellCost[cell] + extras.Lower, _game.CellCost[cell] + extras.Upper);
        }
    }

    /// <summary>The same game with every cost 0.</summary>
    public static Game Removed(Game game) => new(game)
    {
        CellCost = new double[game.CellCount],
        Transitions = game.Transitions with { ExtraCosts = new double[game.Transitions.ExtraCosts.Length] },
    };

    public bool IsCostless(int cell) => this[cell] is { Lower: 0, Upper: 0 };

    public bool AreAllZero() => Enumerable.Range(0, _game.CellCount).All(IsCostless);

    /// <summary>The first state in which some outcome has a negative cost, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? FirstNegativeState()
    {
        for (int state = 0, cell = 0; state < _game.StateCount; state++)
        {
            for (; cell < _game.CellStart[state + 1]; cell++)
            {
                if (this[cell].Lower < 0)
                    return state;
            }
        }

        return null;
    }

    /// <summary>The range over all cells.</summary>
    public Bounds Range()
    {
        var range = new Bounds(double.PositiveInfinity, double.NegativeInfinity);
        for (int cell = 0; cell < _game.CellCount; cell++)
            range = Bounds.Hull([range, this[cell]]);
        return range;
    }
}
