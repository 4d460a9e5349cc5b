using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Graphs;

/// <summary>
/// The states from which one player, the avoider, cannot rule out that play enters a set. A choice of the avoider is
/// <em>blocked</em> once some action of the opponent may lead from it into the set, and a state joins the set when all its
/// choices are blocked. However the set is grown, the work of <see cref="Propagate"/> adds up to one pass over the game.
/// </summary>
internal sealed class PositiveAttractor
{
    /// <summary>So many new members are taken by rising number, since then their predecessors lie together in memory.</summary>
    private const int WideFrontier = 4096;

    /// <summary>Following the edges into one state backwards takes about as long as sweeping this many.</summary>
    private const long SweptPerMember = 32;

    /// <summary>So many sweeps may add too few members to pay. They take less time than indexing the edges backwards.</summary>
    private const int MostPoorSweeps = 4;

    /// <summary>A longer row is read only once in a sweep, since any number of cells may share it.</summary>
    private const int LongestRereadRow = 32;

    private readonly GameGraph _graph;
    private readonly Restriction _restriction;
    private readonly Side _avoider;
    private readonly int[] _choiceStart;
    private readonly int[] _replyStart;
    private readonly bool[] _isBlocked;
    private readonly bool[] _blocks;
    private readonly int[] _openChoices;
    private readonly bool[] _isRowHit;
    private readonly List<int> _members = [];
    private int _propagated;

    public PositiveAttractor(GameGraph graph, Restriction restriction, Side avoider)
    {
        (_graph, _restriction, _avoider) = (graph, restriction, avoider);
        (Player own, Player other) = (graph.Game.PlayerOn(avoider), graph.Game.PlayerOn(avoider.Opponent()));
        (_choiceStart, _replyStart) = (own.ActionStart, other.ActionStart);
        (_isBlocked, _blocks) = (new bool[own.Actions.Length], new bool[other.Actions.Length]);
        (_openChoices, _isRowHit) = (HugePages.Zeroed<int>(graph.Game.StateCount), new bool[graph.Game.Transitions.RowCount]);
        for (int state = 0; state < _openChoices.Length; state++)
            _openChoices[state] = restriction.ChoiceCount(avoider, state);
    }

    /// <summary>If given, the opponent plays no choice that is blocked in this attractor of its own.</summary>
    public PositiveAttractor? OpponentAvoids { get; init; }

    /// <summary>Told of a state and an action when that is blocked and others are left.</summary>
    public Action<int, int>? OnBlocked { get; init; }

    /// <summary>In the order in which they joined.</summary>
    public IReadOnlyList<int> Members => _members;

    public bool Contains(int state) => _openChoices[state] == 0;

    /// <summary>Whether the choice that holds this action is blocked.</summary>
    public bool IsBlocked(int state, int action) => _isBlocked[Choice(state, action)];

    public void Add(int state)
    {
        if (Contains(state))
            return;
        _openChoices[state] = 0;
        _members.Add(state);
    }

    /// <summary>Counts a cell as one that leads into the set, if it may be played.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Block(int state, int cell)
    {
        if (Contains(state))
            return;
        var (action, reply) = _restriction.Actions(_avoider, state, cell);
        if (IsBlocked(state, action)
            || !_restriction.MayPlay(_avoider, state, action)
            || !_restriction.MayPlay(_avoider.Opponent(), state, reply)
            || (OpponentAvoids is { } other && (other.Contains(state) || other.IsBlocked(state, reply))))
        {
            return;
        }

        _isBlocked[Choice(state, action)] = _blocks[_replyStart[state] + reply] = true;
        if (--_openChoices[state] == 0)
            _members.Add(state);
        else
            OnBlocked?.Invoke(state, action);
    }

    /// <summary>
    /// Adds the same states as <see cref="Propagate"/>. In a large game it first sweeps those outside, which reads memory in
    /// order and often needs no edge backwards, like the bottom-up steps of Beamer, Asanović and Patterson (2012).
    /// </summary>
    public void PropagateInAnyOrder()
    {
        if (_openChoices.Length >= StrongComponents.ManyStates && _propagated < _members.Count)
        {
            Span<int> outside = StatesThatMayJoin();
            if (_graph.MostlyLeadsOnward(outside))
                outside.Reverse();
            for (int poor = 0; poor < MostPoorSweeps && _propagated < _members.Count;)
            {
                _propagated = _members.Count;
                outside = Sweep(outside);
                poor += SweptPerMember * (_members.Count - _propagated) < outside.Length ? 1 : 0;
            }
        }

        Propagate();
    }

    /// <summary>Adds every state that must join, the nearest first.</summary>
    public void Propagate()
    {
        while (_propagated < _members.Count)
        {
            if (_members.Count - _propagated < WideFrontier)
            {
                BlockCellsInto(_members[_propagated++]);
                continue;
            }

            int[] frontier = [.. CollectionsMarshal.AsSpan(_members)[_propagated..]];
            _propagated = _members.Count;
            Array.Sort(frontier);
            foreach (int state in frontier)
                BlockCellsInto(state);
        }
    }

    /// <summary>In a state outside the set, makes a free avoider play an action that is not blocked.</summary>
    public void Avoid(int state, Policy policy)
    {
        if (_restriction.Of(_avoider) is null)
            policy.Choose(state, _isBlocked.AsSpan(_choiceStart[state].._choiceStart[state + 1]).IndexOf(false));
    }

    /// <summary>The same with all such actions, mixed evenly, which leaves the opponent the least room.</summary>
    public void AvoidByAll(int state, Policy policy)
    {
        if (_restriction.Of(_avoider) is not null)
            return;
        Span<double> mixture = policy.Mixture(state);
        for (int action = 0; action < mixture.Length; action++)
            mixture[action] = IsBlocked(state, action) ? 0 : 1;
        Vectors.Normalize(mixture);
    }

    /// <summary>In a state that had to join, makes a free opponent mix evenly the actions that blocked the avoider's.</summary>
    public void Attract(int state, Policy policy)
    {
        if (_restriction.Of(_avoider.Opponent()) is not null)
            return;
        Span<double> mixture = policy.Mixture(state);
        for (int reply = 0; reply < mixture.Length; reply++)
            mixture[reply] = _blocks[_replyStart[state] + reply] ? 1 : 0;
        Vectors.Normalize(mixture);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> StatesThatMayJoin()
    {
        (int[] states, int count) = (HugePages.Allocate<int>(_openChoices.Length - _members.Count), 0);
        for (int state = 0; state < _openChoices.Length; state++)
        {
            if (!Contains(state) && OpponentAvoids?.Contains(state) != true)
                states[count++] = state;
        }

        return states.AsSpan(0, count);
    }

    /// <summary>Blocks the cells of these states that lead into the set. Returns those that stay outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> Sweep(Span<int> outside)
    {
        // GameGraph.Successors would fetch these arrays again for each cell, which takes a tenth longer.
        (int[] cellStart, int[] cellRow, int left) = (_graph.Game.CellStart, _graph.Game.CellRow, 0);
        (int[] rowStart, int[] targets) = (_graph.Game.Transitions.RowStart, _graph.Game.Transitions.Targets);
        Dictionary<int, bool> longRows = [];
        foreach (int state in outside)
        {
            for (int cell = cellStart[state]; cell < cellStart[state + 1] && !Contains(state); cell++)
            {
                int row = cellRow[cell];
                ReadOnlySpan<int> successors = targets.AsSpan(rowStart[row], rowStart[row + 1] - rowStart[row]);
                bool enters = successors.Length <= LongestRereadRow ? ContainsAny(successors)
                    : longRows.TryGetValue(row, out bool known) ? known
                    : longRows[row] = ContainsAny(successors);
                if (enters)
                    Block(state, cell);
            }

            if (!Contains(state))
                outside[left++] = state;
        }

        return outside[..left];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ContainsAny(ReadOnlySpan<int> states)
    {
        foreach (int state in states)
        {
            if (Contains(state))
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BlockCellsInto(int state)
    {
        foreach (int row in _graph.RowsInto(state))
        {
            foreach (int cell in _isRowHit[row] ? [] : _graph.CellsOf(row))
                Block(_graph.StateOf(cell), cell);
            _isRowHit[row] = true;
        }
    }

    private int Choice(int state, int action) => _choiceStart[state] + (_restriction.Of(_avoider) is null ? action : 0);
}
