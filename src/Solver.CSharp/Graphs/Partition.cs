using System.Runtime.CompilerServices;
using RsGame.Numerics;

namespace RsGame.Graphs;

/// <summary>Disjoint sets of states, stored end to end.</summary>
internal sealed class Partition(int capacity)
{
    private readonly int[] _states = HugePages.Allocate<int>(capacity);

    // Where each set ends; negated if it has a cycle.
    private readonly int[] _ends = HugePages.Allocate<int>(capacity);
    private int _filled;

    public int Count { get; private set; }

    public Memory<int> this[int part] => _states.AsMemory(Start(part)..Start(part + 1));

    /// <summary>False only for a single state that does not lead back to itself.</summary>
    public bool HasCycle(int part) => _ends[part] < 0;

    public void Add(int state) => _states[_filled++] = state;

    /// <summary>Makes a set of the states added since the last one, if there are any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndPart(bool hasCycle)
    {
        if (_filled > Start(Count))
            _ends[Count++] = hasCycle ? -_filled : _filled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Start(int part) => part == 0 ? 0 : Math.Abs(_ends[part - 1]);
}
