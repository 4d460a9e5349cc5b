using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Graphs;

/// <summary>
/// Orders a strong component by the fewest steps to an exit, and finds the actions that lead there soonest. A sweep in that
/// order carries values from the exits to every state at once, and policy iteration from those actions starts with a policy
/// that ends. Neither depends on the order in which the model lists its actions. In a large component that order would jump
/// about in memory, so there a state need only come after the one through which it was reached.
/// </summary>
internal sealed class ExitOrder(GameGraph graph, Restriction restriction, Workers workers)
{
    /// <summary>Outside the component. Inside it, a state that is not yet reached has the distance 0.</summary>
    private const int Outside = -1;

    /// <summary>The search for a way to resist is quadratic in the actions, so with more of them it is skipped.</summary>
    private const int MostResistingActions = 64;

    private readonly int[] _distances = [.. Enumerable.Repeat(Outside, graph.Game.StateCount)];

    // The successor through which a state was reached; the state itself if there is none, and Outside once it is placed.
    private readonly int[] _via = HugePages.Zeroed<int>(graph.Game.StateCount);
    private readonly int[] _rowVisit = HugePages.Zeroed<int>(graph.Game.Transitions.RowCount);

    // States that could be reached if the resister gave way, each with that successor.
    private readonly Queue<(int State, int Via)> _resisted = new();
    private Predicate<int> _isGoal = _ => false;
    private Side? _resister;
    private int _visit;

    /// <summary>Gives one player, if free, the actions that lead soonest to a goal though the other resists.</summary>
    public void Head(Memory<int> states, Predicate<int> isGoal, Side side, Policy policy) =>
        Sort(states, isGoal, side.Opponent(), side == Side.Minimizer ? policy : null, side == Side.Maximizer ? policy : null);

    /// <summary>Sorts the states in place, and gives the players who are free those actions.</summary>
    /// <param name="component">The states.</param>
    /// <param name="isGoal">Which of the states outside it count as exits. Threads may ask at once.</param>
    /// <param name="resister">If given, steps are counted as if this player took the longest way that still leads there.</param>
    /// <param name="minimizer">Receives the minimizer's actions.</param>
    /// <param name="maximizer">Receives the maximizer's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(Memory<int> component, Predicate<int> isGoal, Side? resister, Policy? minimizer, Policy? maximizer)
    {
        Span<int> states = component.Span;
        (_isGoal, _resister) = (isGoal, resister);
        foreach (int state in states)
            _distances[state] = 0;
        List<int> order = new(states.Length);
        ForEach(component, state => _via[state] = HasExit(state) ? state : Outside);
        foreach (int state in states)
        {
            if (_via[state] == state)
                Offer(state, 1, state, order);
        }

        _visit++;
        for (int next = 0, unreached = 0; order.Count < states.Length; next++)
        {
            while (next == order.Count && _resisted.TryDequeue(out var resisted))
                Reach(resisted.State, next == 0 ? 1 : _distances[order[^1]] + 1, resisted.Via, order);
            for (; next == order.Count; unreached++)
                Reach(states[unreached], 1, states[unreached], order);
            ReachPredecessors(order[next], order);
        }

        _resisted.Clear();
        if (states.Length >= StrongComponents.ManyStates)
            KeepNeighboursTogether(states, order);
        order.CopyTo(states);
        ForEach(component, state => ChooseNearest(state, minimizer, maximizer));
        foreach (int state in states)
            _distances[state] = Outside;
    }

    private void ForEach(ReadOnlyMemory<int> states, Action<int> work) =>
        workers.For(states.Length, graph.WorkOn(states.Length), (_, start, end) =>
        {
            foreach (int state in states.Span[start..end])
                work(state);
        });

    /// <summary>Lists the states by rising or by falling number, but each after the one through which it was reached.</summary>
    private void KeepNeighboursTogether(Span<int> states, List<int> order)
    {
        states.Sort();
        int leadingUp = 0;
        foreach (int state in states)
            leadingUp += Math.Sign(_via[state] - state);
        if (leadingUp > 0)
            states.Reverse();
        order.Clear();
        foreach (int first in states)
        {
            int placed = order.Count;
            for (int state = first; _via[state] is not Outside and int via; state = via)
            {
                _via[state] = Outside;
                order.Add(state);
            }

            CollectionsMarshal.AsSpan(order)[placed..].Reverse();
        }
    }

    private bool HasExit(int state)
    {
        foreach (int cell in restriction.Cells(state))
        {
            foreach (int target in graph.Successors(cell))
            {
                if (_distances[target] == Outside && _isGoal(target))
                    return true;
            }
        }

        return false;
    }

    private bool CanResist(int state, Side resister)
    {
        bool choosesAlone = restriction.ChoiceCount(resister.Opponent(), state) == 1;
        if (!choosesAlone || restriction.ChoiceCount(resister, state) is 1 or > MostResistingActions)
            return false;
        foreach (int cell in restriction.Cells(state))
        {
            bool approaches = false;
            foreach (int target in graph.Successors(cell))
                approaches |= _distances[target] == Outside ? _isGoal(target) : _distances[target] > 0;
            if (!approaches)
                return true;
        }

        return false;
    }

    private void Offer(int state, int distance, int via, List<int> order)
    {
        if (_distances[state] == 0 && _resister is { } resister && CanResist(state, resister))
            _resisted.Enqueue((state, via));
        else
            Reach(state, distance, via, order);
    }

    private void Reach(int state, int distance, int via, List<int> order)
    {
        if (_distances[state] != 0)
            return;
        (_distances[state], _via[state]) = (distance, via);
        order.Add(state);
    }

    private void ReachPredecessors(int state, List<int> order)
    {
        foreach (int row in graph.RowsInto(state))
        {
            foreach (int cell in _rowVisit[row] == _visit ? [] : graph.CellsOf(row))
                Offer(graph.StateOf(cell), _distances[state] + 1, state, order);
            _rowVisit[row] = _visit;
        }
    }

    /// <summary>Of the cells that may come nearer, the one with the least mean distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseNearest(int state, Policy? minimizer, Policy? maximizer)
    {
        Game game = graph.Game;
        (int Cell, bool MayApproach, double Distance) best = (game.CellStart[state], false, double.PositiveInfinity);
        foreach (int cell in restriction.Cells(state))
        {
            Row row = game.Transitions[game.CellRow[cell]];
            (bool mayApproach, double mean) = (false, 0);
            for (int k = 0; k < row.Length; k++)
            {
                int target = row.Targets[k];
                int distance = _distances[target] != Outside ? _distances[target] : _isGoal(target) ? 0 : 2 * _distances[state];
                (mayApproach, mean) = (mayApproach || distance < _distances[state], mean + (row.Probabilities[k] * distance));
            }

            if (mayApproach == best.MayApproach ? mean < best.Distance : mayApproach)
                best = (cell, mayApproach, mean);
        }

        var (action, reply) = restriction.Actions(Side.Minimizer, state, best.Cell);
        if (restriction.Minimizer is null)
            minimizer?.Choose(state, action);
        if (restriction.Maximizer is null)
            maximizer?.Choose(state, reply);
    }
}
