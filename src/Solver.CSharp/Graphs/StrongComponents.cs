using System.Runtime.CompilerServices;
using RsGame.Construction.Storage;
using RsGame.Numerics;

namespace RsGame.Graphs;

/// <summary>
/// Tarjan's algorithm (1972) on a part of a game, without recursion. A call takes time in proportion to that part alone.
/// </summary>
internal sealed class StrongComponents
{
    /// <summary>The data of more states than this do not fit the processor's cache, so their order matters.</summary>
    public const int ManyStates = 1 << 15;

    private const int Unvisited = 0;
    private const int Finished = int.MaxValue;

    private readonly GameGraph _graph;
    private readonly Game _game;

    // For each state and then each row, the least position on the stack that it is known to reach, counting from 1.
    private readonly int[] _lowest;
    private readonly NativeList<int> _stack = new(), _visitedRows = new();
    private readonly NativeList<Visit> _path = new();

    public StrongComponents(GameGraph graph)
    {
        (_graph, _game) = (graph, graph.Game);
        _lowest = HugePages.Zeroed<int>(_game.StateCount + _game.Transitions.RowCount);
        _lowest.AsSpan(0, _game.StateCount).Fill(Finished);
    }

    /// <summary>
    /// The components among these states, each after all those that it can reach. A large one keeps their order.
    /// </summary>
    /// <param name="states">Moves to any other state are ignored.</param>
    /// <param name="usable">The cells that may be played; all if null.</param>
    public Partition Of(ReadOnlySpan<int> states, bool[]? usable = null)
    {
        var components = new Partition(states.Length);
        foreach (int state in states)
            _lowest[state] = Unvisited;

        // A search from a state whose successors are finished is short, and reads memory in order.
        bool goesBackwards = states.Length >= ManyStates && _graph.MostlyLeadsOnward(states);
        for (int position = 0; position < states.Length; position++)
        {
            int state = states[goesBackwards ? states.Length - 1 - position : position];
            if (_lowest[state] == Unvisited)
                Search(state, usable, components);
        }

        foreach (int row in _visitedRows.All)
            _lowest[row] = Unvisited;
        _visitedRows.Clear();
        if (states.Length < ManyStates)
            return components;

        RestoreOrder(states, components);
        _stack.Release();
        _visitedRows.Release();
        _path.Release();
        return components;
    }

    private void RestoreOrder(ReadOnlySpan<int> states, Partition components)
    {
        List<Memory<int>> unfilled = [];
        for (int part = 0; part < components.Count; part++)
        {
            if (components[part].Length < ManyStates)
                continue;
            foreach (int state in components[part].Span)
                _lowest[state] = unfilled.Count;
            unfilled.Add(components[part]);
        }

        foreach (int state in unfilled.Count > 0 ? states : [])
        {
            if (_lowest[state] is not Finished and int large)
                (unfilled[large].Span[0], unfilled[large], _lowest[state]) = (state, unfilled[large][1..], Finished);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int root, bool[]? usable, Partition components)
    {
        (int states, int[] lowest) = (_game.StateCount, _lowest);
        (int[] cellStart, int[] cellRow) = (_game.CellStart, _game.CellRow);
        (int[] rowStart, int[] targets) = (_game.Transitions.RowStart, _game.Transitions.Targets);
        for (var (node, position, edge) = new Visit(root, Enter(root), cellStart[root]); ;)
        {
            // The edges of a state are its cells, and those of a row its outcomes.
            bool isState = node < states;
            int next = -1, least = lowest[node];
            for (int end = isState ? cellStart[node + 1] : rowStart[node - states + 1]; edge < end && next < 0; edge++)
            {
                if (isState && usable is not null && !usable[edge])
                    continue;
                int successor = isState ? states + cellRow[edge] : targets[edge];
                if (lowest[successor] == Unvisited)
                    next = successor;
                else
                    least = Math.Min(least, lowest[successor]);
            }

            lowest[node] = least;
            if (next >= 0)
            {
                _path.Add(new Visit(node, position, edge));
                (node, position, edge) = (next, Enter(next), isState ? rowStart[next - states] : cellStart[next]);
                continue;
            }

            if (least == position)
                PopComponent(position, components);
            if (_path.Count == 0)
                return;
            least = lowest[node];
            (node, position, edge) = _path[^1];
            _path.Shorten(_path.Count - 1);
            lowest[node] = Math.Min(lowest[node], least);
        }
    }

    /// <summary>Returns the node's position on the stack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Enter(int node)
    {
        _stack.Add(node);
        if (node >= _game.StateCount)
            _visitedRows.Add(node);
        return _lowest[node] = _stack.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PopComponent(int position, Partition components)
    {
        for (int top = _stack.Count - 1; top >= position - 1; top--)
        {
            _lowest[_stack[top]] = Finished;
            if (_stack[top] < _game.StateCount)
                components.Add(_stack[top]);
        }

        components.EndPart(hasCycle: _stack.Count > position);
        _stack.Shorten(position - 1);
    }

    /// <summary>A node on the path of the search, with its position on the stack and its next edge.</summary>
    private readonly record struct Visit(int Node, int Position, int Edge);
}
