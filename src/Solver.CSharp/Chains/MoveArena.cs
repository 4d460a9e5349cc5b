using RsGame.Numerics;

namespace RsGame.Chains;

/// <summary>Room for runs of moves in a few large arrays, which are used again by the next chain. Threads may share it.</summary>
internal sealed class MoveArena
{
    /// <summary>Several huge pages.</summary>
    private const int LongestArray = 2_000_000;

    private readonly List<Move[]> _arrays = [];
    private int _current;
    private int _used;

    public void Clear() => (_current, _used) = (0, 0);

    /// <summary>Keeps a copy of one of so many runs, which are likely to be about as long.</summary>
    public ArraySegment<Move> Keep(ReadOnlySpan<Move> moves, int runs)
    {
        ArraySegment<Move> room;
        lock (_arrays)
        {
            while (_current < _arrays.Count && _arrays[_current].Length - _used < moves.Length)
                (_current, _used) = (_current + 1, 0);
            if (_current == _arrays.Count)
            {
                long wanted = Math.Max((long)moves.Length * runs, _arrays.Count > 0 ? 2L * _arrays[^1].Length : 0);
                _arrays.Add(HugePages.Allocate<Move>((int)Math.Max(moves.Length, Math.Min(wanted, LongestArray))));
            }

            room = new(_arrays[_current], _used, moves.Length);
            _used += moves.Length;
        }

        moves.CopyTo(room);
        return room;
    }
}
