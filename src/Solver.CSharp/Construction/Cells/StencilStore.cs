using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Construction.Cells;

/// <summary>Makes <see cref="Stencils"/> of encoded rows, and plain rows of those when they are asked for.</summary>
internal static class StencilStore
{
    /// <summary>The game that is meant by one whose rows are encoded as stencils.</summary>
    public static Game Reading(Game encoded) => new(encoded)
    {
        Stencils = new(encoded.CellRow, encoded.Transitions, stencils => Expand(stencils, encoded.CellStart)),
    };

    private static (int[], Transitions) Expand(Stencils stencils, int[] cellStart)
    {
        (var store, int[] cellRow) = (new RowStore(), HugePages.Allocate<int>(stencils.OfCell.Length));
        int[] room = new int[stencils.LongestRow];
        try
        {
            for (int state = 0, cell = 0; cell < cellRow.Length; state++)
            {
                for (; cell < cellStart[state + 1]; cell++)
                {
                    ReadOnlySpan<int> targets = stencils.RowOf(state, cell, room).Targets;
                    cellRow[cell] = store.Add(stencils.Rows.RowLaw[stencils.OfCell[cell]], targets, RowStore.Hash(targets));
                }
            }

            Transitions plain = store.Drain(threads: 1);
            return (cellRow, stencils.Rows with { RowStart = plain.RowStart, RowLaw = plain.RowLaw, Targets = plain.Targets });
        }
        catch (OverflowException error)
        {
            throw new InsufficientMemoryException("The game has too many transitions to list.", error);
        }
        finally
        {
            store.Release();
        }
    }
}
