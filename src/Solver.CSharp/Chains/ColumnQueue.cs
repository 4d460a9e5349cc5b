using System.Numerics;
using System.Runtime.CompilerServices;
using RsGame.Numerics;

namespace RsGame.Chains;

/// <summary>
/// A set of column numbers that gives up its least. It is a bit for each column under two levels of summaries, which unlike a
/// heap takes no branch that depends on the numbers.
/// </summary>
internal sealed class ColumnQueue
{
    // A bit of each level is set if the word of that number on the level below is not 0.
    private ulong[] _columns = [], _words = [], _pages = [];
    private int _count;
    private int _firstPage = int.MaxValue;

    /// <summary>The queue must be empty.</summary>
    public void MakeRoom(int columns)
    {
        Vectors.Borrow(ref _columns, (columns >> 6) + 1);
        Vectors.Borrow(ref _words, (columns >> 12) + 1);
        Vectors.Borrow(ref _pages, (columns >> 18) + 1);
    }

    /// <summary>The column must not be in the queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column)
    {
        _columns[column >> 6] |= 1UL << column;
        _words[column >> 12] |= 1UL << (column >> 6);
        _pages[column >> 18] |= 1UL << (column >> 12);
        (_count, _firstPage) = (_count + 1, Math.Min(_firstPage, column >> 18));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTakeLeast(out int column)
    {
        if (_count == 0)
        {
            (column, _firstPage) = (0, int.MaxValue);
            return false;
        }

        while (_pages[_firstPage] == 0)
            _firstPage++;
        int page = (_firstPage << 6) + BitOperations.TrailingZeroCount(_pages[_firstPage]);
        int word = (page << 6) + BitOperations.TrailingZeroCount(_words[page]);
        column = (word << 6) + BitOperations.TrailingZeroCount(_columns[word]);

        // x & (x - 1) clears the lowest bit, and x & (x - 0) none.
        ulong columns = _columns[word] &= _columns[word] - 1;
        ulong words = _words[page] &= _words[page] - (columns == 0 ? 1UL : 0);
        _pages[_firstPage] &= _pages[_firstPage] - (words == 0 ? 1UL : 0);
        _count--;
        return true;
    }
}
