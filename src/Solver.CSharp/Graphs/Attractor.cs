namespace RsGame.Graphs;

/// <summary>
/// Grows the attractor of a state: the states from which play may reach it whatever both players do. A state joins
/// once each of its cells has an outcome in the set.
/// </summary>
/// <remarks>
/// Each state watches one cell that still avoids the set, and is looked at only when that cell's row is hit. Watches
/// stay where they are between attractors, so a small attractor costs little even beside a row that every state shares.
/// </remarks>
internal sealed class Attractor
{
    private const int None = -1;

    private readonly Game _game;
    private readonly ReverseIndex _rowsInto;
    private readonly int[] _watchedCell;
    private readonly int[] _firstWatcher;
    private readonly int[] _nextWatcher;
    private readonly List<int> _members = [];
    private readonly List<int> _freshlyHit = [];

    // An entry equal to _mark means yes, so that starting afresh clears nothing.
    private readonly int[] _isMember;
    private readonly int[] _isHit;
    private int _mark;

    public Attractor(Game game)
    {
        _game = game;
        _rowsInto = ReverseIndex.RowsIntoStates(game);
        _watchedCell = new int[game.StateCount];
        _nextWatcher = new int[game.StateCount];
        _isMember = new int[game.StateCount];
        _isHit = new int[game.Transitions.RowCount];
        _firstWatcher = new int[game.Transitions.RowCount];
        Array.Fill(_firstWatcher, None);
        for (int state = 0; state < game.StateCount; state++)
            Watch(state, game.CellStart[state]);
    }

    public int Count => _members.Count;

    public bool Contains(int state) => _isMember[state] == _mark;

    /// <summary>Whether no outcome of the cell lies in the attractor, once that is fully grown.</summary>
    public bool IsAvoidedBy(int cell) => _isHit[_game.CellRow[cell]] != _mark;

    /// <summary>Grows the attractor of a state afresh, up to its first wanted member. Null if it has none.</summary>
    public int? Grow(int origin, Predicate<int> isWanted)
    {
        _mark++;
        _members.Clear();
        Add(origin);
        for (int next = 0; next < _members.Count; next++)
        {
            HitRowsEntering(_members[next]);
            foreach (int row in _freshlyHit)
            {
                if (MoveWatchersOff(row, isWanted) is { } wanted)
                    return wanted;
            }
        }

        return null;
    }

    private void Add(int state)
    {
        _isMember[state] = _mark;
        _members.Add(state);
    }

    private void HitRowsEntering(int state)
    {
        _freshlyHit.Clear();
        foreach (int row in _rowsInto[state])
        {
            if (_isHit[row] != _mark && _firstWatcher[row] != None)
                _freshlyHit.Add(row);
            _isHit[row] = _mark;
        }
    }

    private int? MoveWatchersOff(int row, Predicate<int> isWanted)
    {
        ref int link = ref _firstWatcher[row];
        while (link != None)
        {
            int state = link;
            if (!Contains(state))
            {
                if (NextAvoidingCell(state) is { } cell)
                {
                    link = _nextWatcher[state];
                    Watch(state, cell);
                    continue;
                }

                Add(state);
                if (isWanted(state))
                    return state;
            }

            link = ref _nextWatcher[state];
        }

        return null;
    }

    private int? NextAvoidingCell(int state)
    {
        int first = _game.CellStart[state], end = _game.CellStart[state + 1];
        int cell = _watchedCell[state];
        for (int tried = 1; tried < end - first; tried++)
        {
            cell = cell + 1 < end ? cell + 1 : first;
            if (IsAvoidedBy(cell))
                return cell;
        }

        return null;
    }

    private void Watch(int state, int cell)
    {
        int row = _game.CellRow[cell];
        _watchedCell[state] = cell;
        _nextWatcher[state] = _firstWatcher[row];
        _firstWatcher[row] = state;
    }
}
