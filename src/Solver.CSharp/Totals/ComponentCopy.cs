using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RsGame.Chains;
using RsGame.Construction.Storage;
using RsGame.Games;
using RsGame.Graphs;
using RsGame.Numerics;
using RsGame.PolicyIteration;
using Interval = System.Runtime.Intrinsics.Vector128<double>;

namespace RsGame.Totals;

/// <summary>
/// A turn-based component at θ = 0, laid out for many quick Gauss-Seidel sweeps that prove nothing. A state's guesses at its
/// two bounds are the lanes of one vector, and all that lies outside the component is part of each cell's cost.
/// </summary>
/// <param name="game">The game.</param>
/// <param name="lower">The lower bounds of all states, which are read at the exits.</param>
/// <param name="upper">The upper bounds.</param>
internal sealed class ComponentCopy(Game game, double[] lower, double[] upper)
{
    /// <summary>In relative tolerances, a change from a guess of 0 can be of any size.</summary>
    private const double LargestChange = 1e16;

    private const int Outside = 0, Unvisited = -1, OnPath = -2;

    /// <summary>For each state of the component, 1 more than its position in the order of the sweeps.</summary>
    private readonly int[] _positions = HugePages.Zeroed<int>(game.StateCount);

    // By position.
    private readonly NativeList<int> _states = new();
    private readonly NativeList<Node> _nodes = new();
    private readonly NativeList<Bounds> _guesses = new();

    // By cell.
    private readonly NativeList<Bounds> _costs = new();
    private readonly NativeList<int> _moveEnds = new();

    private readonly NativeList<Move> _moves = new();
    private readonly NativeList<Visit> _path = new();

    public Bounds this[int state] => _guesses[_positions[state] - 1];

    /// <summary>Takes up a component, with guesses as near to a value as the bounds allow. The copy must be clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> states, double start)
    {
        foreach (int state in states)
            _positions[state] = Unvisited;
        FindOrder(states[0]);
        foreach (int state in _states.All)
        {
            double guess = Math.Min(Math.Max(start, lower[state]), upper[state]);
            _guesses.Add(new Bounds(guess, guess));
            for (int cell = game.CellStart[state]; cell < game.CellStart[state + 1]; cell++)
                AddCell(cell);
            _nodes.Add(new Node(_costs.Count, game.Minimizer.ActionCount(state) > 1));
        }
    }

    /// <summary>Forgets the component. The room of a large one is given back, for the methods that may follow.</summary>
    public void Clear()
    {
        bool isLarge = _guesses.Count >= StrongComponents.ManyStates;
        void Clear<T>(NativeList<T> list)
            where T : unmanaged
        {
            list.Clear();
            if (isLarge)
                list.Release();
        }

        foreach (int state in _states.All)
            _positions[state] = Outside;
        Clear(_states);
        Clear(_nodes);
        Clear(_guesses);
        Clear(_costs);
        Clear(_moveEnds);
        Clear(_moves);
        Clear(_path);
    }

    /// <summary>
    /// Sweeps with a toll of two tolerances on each step, which lowers the lower guess and raises the upper. Returns the largest
    /// change of each, in tolerances.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Lower, double Upper) Sweep(Tolerance tolerance)
    {
        Span<Interval> guesses = MemoryMarshal.Cast<Bounds, Interval>(_guesses.All);
        Unchecked<Interval> values = new(guesses), costs = new(MemoryMarshal.Cast<Bounds, Interval>(_costs.All));
        Unchecked<Node> nodes = new(_nodes.All);
        Unchecked<Move> moves = new(_moves.All);
        Unchecked<int> moveEnds = new(_moveEnds.All);
        Interval absolute = Vector128.Create(tolerance.At(0)), relative = Vector128.Create(tolerance.Slope);
        Interval tolls = Vector128.Create(-2.0, 2.0), change = Interval.Zero, check = change;
        for (int position = 0, cell = 0, move = 0; position < guesses.Length; position++)
        {
            Interval least = Vector128.Create(double.PositiveInfinity), most = -least;
            (int end, bool minimizes) = nodes[position];
            for (; cell < end; cell++)
            {
                Interval sum = costs[cell];
                for (int last = moveEnds[cell]; move < last; move++)
                    sum += moves[move].Probability * values[moves[move].Target];
                (least, most) = (Vector128.MinNative(least, sum), Vector128.MaxNative(most, sum));
            }

            Interval old = values[position], allowed = absolute + (relative * Vector128.Abs(old));
            Interval next = guesses[position] = (minimizes ? least : most) + (tolls * allowed);
            (change, check) = (Vector128.MaxNative(change, Vector128.Abs(next - old) / allowed), check + (0 * next));
        }

        change = Vector128.Min(change, Vector128.Create(LargestChange));
        return check == Interval.Zero ? (change[0], change[1]) : (double.PositiveInfinity, double.PositiveInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCell(int cell)
    {
        Row row = game.Transitions[game.CellRow[cell]];
        (double low, double high) = (game.CellCost[cell], game.CellCost[cell]);
        for (int k = 0; k < row.Length; k++)
        {
            (int target, double probability) = (row.Targets[k], row.Probabilities[k]);
            (low, high) = (low + (probability * row.ExtraCosts[k]), high + (probability * row.ExtraCosts[k]));
            if (_positions[target] > 0)
                _moves.Add(new Move(_positions[target] - 1, probability));
            else
                (low, high) = (low + (probability * lower[target]), high + (probability * upper[target]));
        }

        _costs.Add(new Bounds(low, high));
        _moveEnds.Add(_moves.Count);
    }

    /// <summary>
    /// Lists the states as a depth-first search finishes them. Each then comes after its successors, but for the moves that close
    /// a cycle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindOrder(int root)
    {
        (int[] cellStart, int[] cellRow, int[] positions) = (game.CellStart, game.CellRow, _positions);
        (int[] rowStart, int[] targets) = (game.Transitions.RowStart, game.Transitions.Targets);
        positions[root] = OnPath;
        for (var (state, cell, edge, end) = new Visit(root, cellStart[root], 0, 0); ;)
        {
            while (edge < end && positions[targets[edge]] != Unvisited)
                edge++;
            if (edge < end)
            {
                _path.Add(new Visit(state, cell, edge + 1, end));
                state = targets[edge];
                (positions[state], cell, end) = (OnPath, cellStart[state], edge);
            }
            else if (cell < cellStart[state + 1])
            {
                (edge, end, cell) = (rowStart[cellRow[cell]], rowStart[cellRow[cell] + 1], cell + 1);
            }
            else
            {
                _states.Add(state);
                positions[state] = _states.Count;
                if (_path.Count == 0)
                    return;
                (state, cell, edge, end) = _path[^1];
                _path.Shorten(_path.Count - 1);
            }
        }
    }

    private readonly record struct Node(int CellEnd, bool Minimizes);

    /// <summary>A state on the path of the search, its next cell, and what is left of the outcomes of the cell before.</summary>
    private readonly record struct Visit(int State, int Cell, int Edge, int End);
}
