using System.Numerics;
using System.Runtime.CompilerServices;

namespace RsGame.Chains;

/// <summary>
/// The columns that a row has entries in, to be taken out in ascending order. It is a bit set under a second one, which marks the
/// words in use. It is quicker than a heap, and need not be told whether a column is new.
/// </summary>
internal sealed class ColumnSet(int columns)
{
    private const int WordBits = 6, GroupBits = 2 * WordBits;

    private readonly ulong[] _words = new ulong[(columns >> WordBits) + 1];

    /// <summary>A spare cache line at its end keeps two threads' sets apart.</summary>
    private readonly ulong[] _groups = new ulong[(columns >> GroupBits) + 1 + 8];

    /// <summary>No group outside this range is in use.</summary>
    private int _firstGroup = int.MaxValue, _lastGroup = -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column)
    {
        ref ulong word = ref _words[column >> WordBits];
        if (word == 0)
        {
            int group = column >> GroupBits;
            _groups[group] |= 1UL << (column >> WordBits);
            (_firstGroup, _lastGroup) = (Math.Min(_firstGroup, group), Math.Max(_lastGroup, group));
        }

        word |= 1UL << column;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeLeast(out int column)
    {
        column = 0;
        if (_lastGroup < 0 || (_groups[_firstGroup] == 0 && !TryAdvance()))
            return false;
        ref ulong group = ref _groups[_firstGroup];
        int index = (_firstGroup << WordBits) + BitOperations.TrailingZeroCount(group);
        ref ulong word = ref _words[index];
        column = (index << WordBits) + BitOperations.TrailingZeroCount(word);
        word &= word - 1;

        // An emptied word leaves its group too. A branch here would often be mispredicted.
        group &= group - (word == 0 ? 1UL : 0);
        return true;
    }

    private bool TryAdvance()
    {
        int skipped = _firstGroup == _lastGroup ? -1 : _groups.AsSpan(_firstGroup..(_lastGroup + 1)).IndexOfAnyExcept(0UL);
        (_firstGroup, _lastGroup) = skipped < 0 ? (int.MaxValue, -1) : (_firstGroup + skipped, _lastGroup);
        return skipped >= 0;
    }
}
