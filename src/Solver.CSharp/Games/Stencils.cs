using System.Runtime.CompilerServices;

namespace RsGame.Games;

/// <summary>
/// A game's transitions as stencils: rows whose targets may be offsets from the present state. On a grid, where a move adds to
/// some variables, a few of them serve all states, and take no memory to speak of. The sweeps and the verifier read them as they
/// are. Whatever treats a row as a set of states, as the graph algorithms do, gets plain rows, which are made on first use.
/// </summary>
internal sealed class Stencils
{
    /// <summary>An offset is stored less this, which makes it negative and so tells it from a state.</summary>
    private const int OffsetBase = 1 << 30;

    private const int MostOutcomes = 8, FewestCellsEach = 16;

    private readonly Lazy<(int[] CellRow, Transitions Transitions)> _plain;

    public Stencils(int[] ofCell, Transitions rows, Func<Stencils, (int[], Transitions)> expand)
    {
        (OfCell, Rows) = (ofCell, rows);
        LongestRow = Enumerable.Range(0, rows.RowCount).Max(rows.Length);
        _plain = new(() => expand(this));
    }

    /// <summary>For each cell, its stencil in <see cref="Rows"/>.</summary>
    public int[] OfCell { get; }

    public Transitions Rows { get; }

    public int LongestRow { get; }

    /// <summary>False if the sample that chose stencils has misled, so that plain rows serve better after all.</summary>
    public bool AreFewAndShort => LongestRow <= MostOutcomes && (long)Rows.RowCount * FewestCellsEach <= OfCell.Length;

    public (int[] CellRow, Transitions Transitions) Plain => _plain.Value;

    /// <summary>The entry for a move by an offset. There must be fewer than 2^30 states.</summary>
    public static int Offset(int state, int target) => target - state - OffsetBase;

    /// <summary>Where an entry of a stencil, or of a plain row, leads from a state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Target(int entry, int state) => entry + ((entry >> 31) & (state + OffsetBase));

    /// <summary>A cell's outcomes. Their targets are listed in the room given, or else in a new array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row RowOf(int state, int cell, int[]? room = null)
    {
        Row stencil = Rows[OfCell[cell]];
        Span<int> targets = room is null ? new int[stencil.Length] : room.AsSpan(0, stencil.Length);
        for (int k = 0; k < targets.Length; k++)
            targets[k] = Target(stencil.Targets[k], state);
        return new Row(targets, stencil.Probabilities, stencil.LogProbabilities, stencil.ExtraCosts);
    }
}
