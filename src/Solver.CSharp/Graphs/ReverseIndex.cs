using System.Runtime.CompilerServices;
using RsGame.Numerics;

namespace RsGame.Graphs;

/// <summary>For lists stored end to end, the lists in which each item occurs.</summary>
internal sealed class ReverseIndex
{
    private readonly int[] _start;
    private readonly int[] _owners;

    /// <param name="itemCount">The items are the numbers below this.</param>
    /// <param name="items">The lists, end to end.</param>
    /// <param name="listStart">Where each list begins, and the last ends. If null, each entry is a list of its own.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReverseIndex(int itemCount, int[] items, int[]? listStart = null)
    {
        (_start, _owners) = (HugePages.Zeroed<int>(itemCount + 1), HugePages.Allocate<int>(items.Length));
        foreach (int item in items)
            _start[item]++;
        for (int item = 0; item < itemCount; item++)
            _start[item + 1] += _start[item];
        for (int entry = items.Length - 1, list = listStart?.Length - 2 ?? 0; entry >= 0; entry--)
        {
            while (listStart is not null && listStart[list] > entry)
                list--;
            _owners[--_start[items[entry]]] = listStart is null ? entry : list;
        }
    }

    public ReadOnlySpan<int> this[int item]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_owners, _start[item], _start[item + 1] - _start[item]);
    }

    /// <summary>For each state, the transition rows that may lead there.</summary>
    public static ReverseIndex RowsIntoStates(Game game) =>
        new(game.StateCount, game.Transitions.Targets, game.Transitions.RowStart);

    /// <summary>The lists of all smaller items, item by item. So this is also a counting sort.</summary>
    public ReadOnlySpan<int> Before(int item) => _owners.AsSpan(.._start[item]);
}
