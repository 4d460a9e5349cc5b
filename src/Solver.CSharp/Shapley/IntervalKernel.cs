using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RsGame.Games;
using RsGame.Graphs;
using RsGame.Numerics;
using Interval = System.Runtime.Intrinsics.Vector128<double>;

namespace RsGame.Shapley;

/// <summary>
/// Steps of backward induction at θ = 0, in a turn-based game without negative costs. A state's two bounds are the lanes of
/// one vector. No term is negative, so rounding errs by a share of the result, and one factor makes up for it.
/// </summary>
/// <remarks>
/// Short loops of varying length spend most of their time on mispredicted branches. So neighbouring states are taken in the order
/// of their numbers of actions, and rows in that of their lengths. A row that only names one state needs no loop at all.
/// </remarks>
internal sealed class IntervalKernel
{
    /// <summary>Sorting goes by windows of this many, which stay in the processor's cache. Larger sizes count as equal.</summary>
    private const int Window = 256, Sizes = 16;

    /// <summary>No cost may be smaller unless it is 0, so that no product of one with a probability underflows.</summary>
    private const double SmallestCost = 1e-190;

    /// <summary>A value so small that its product with a probability could be less than this is rounded outward.</summary>
    private const double SmallestProduct = 1e-300;

    private readonly ShapleyOperator _shapley;
    private readonly Game _game;
    private readonly int[] _states, _rows;
    private readonly double[] _rowCosts;
    private readonly double _error, _ceiling, _floor;

    // The values of this step and of the next: first the states', then the means of the rows.
    private Bounds[] _values, _later;

    // For each cell, the position there of its row's mean, or of its one next state.
    private readonly int[] _successors;

    /// <param name="shapley">The operator of a game that <see cref="Suits"/> this.</param>
    /// <param name="terminal">The value of each state with no steps left.</param>
    /// <param name="ceiling">No value can be higher. One that is sure to be this high stays exact.</param>
    public IntervalKernel(ShapleyOperator shapley, Func<int, double> terminal, double ceiling)
    {
        (_shapley, _game) = (shapley, shapley.Game);
        Transitions transitions = _game.Transitions;
        _states = SortedLocally(_game.StateCount, state => CellCount(state) * (_game.Minimizer.ActionCount(state) > 1 ? -1 : 1));
        _rows = SortedLocally(
            transitions.RowCount, row => transitions[row] is { ExtraCosts: [0] } ? 0 : transitions.Length(row));
        (_rowCosts, _successors) = (new double[_rows.Length], HugePages.Allocate<int>(_game.CellCount));
        LinkCells();

        (_values, _later) = (NewValues(), NewValues());
        for (int state = 0; state < _game.StateCount; state++)
            _values[state] = new Bounds(terminal(state), terminal(state));
        (_error, _ceiling) = (RelativeError(shapley.Profile), ceiling);
        _floor = SmallestProduct / shapley.Profile.SmallestProbability;
    }

    public ReadOnlySpan<Bounds> Values => _values.AsSpan(.._game.StateCount);

    public static bool Suits(ShapleyOperator shapley, double risk) =>
        risk == 0
        && shapley is { Mode: StageMode.Free, Profile: { IsConcurrent: false, HasPlainMeans: true } }
        && AreUsable(shapley.Game.CellCost)
        && AreUsable(shapley.Game.Transitions.ExtraCosts);

    /// <summary>The share by which each step widens a bound.</summary>
    public static double RelativeError(GameProfile profile) => profile.ErrorOfMean + (8 * ExpLog.Roundoff);

    /// <summary>Goes one step back.</summary>
    public void Step()
    {
        (_values, _later) = (_later, _values);
        _shapley.Workers.For(_rows.Length, _game.Transitions.Targets.Length - _game.Transitions.RowCount, ValueRows);
        _shapley.Workers.For(_states.Length, _game.CellCount, ValueStates);
    }

    /// <summary>Gives the operator's policies the first of the actions that prove the bounds of the last step.</summary>
    public void Choose() => _shapley.Workers.For(_game.StateCount, 4L * _game.CellCount, (_, start, end) =>
    {
        for (int state = start; state < end; state++)
        {
            Side side = _game.Minimizer.ActionCount(state) > 1 ? Side.Minimizer : Side.Maximizer;
            (int first, int best) = (_game.CellStart[state], 0);
            double Loss(int action) =>
                side.Sign() * (_game.CellCost[first + action] + _later[_successors[first + action]].Of(side));
            for (int action = 1; action < CellCount(state); action++)
                best = Loss(action) < Loss(best) ? action : best;
            _shapley.PolicyOf(side).Choose(state, best);
        }
    });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Interval> AsVectors(Bounds[] values) => MemoryMarshal.Cast<Bounds, Interval>(values.AsSpan());

    private static bool AreUsable(double[] costs) => Array.TrueForAll(costs, cost => cost is 0 or >= SmallestCost);

    /// <summary>The numbers below a count whose signed sizes are not 0, by size within each window.</summary>
    private static int[] SortedLocally(int count, Func<int, int> sizeOf)
    {
        const int perWindow = (2 * Sizes) + 1;
        int[] keys = HugePages.Allocate<int>(count);
        int unwanted = ((count / Window) + 1) * perWindow;
        for (int item = 0; item < count; item++)
        {
            int size = Math.Clamp(sizeOf(item), -Sizes, Sizes);
            keys[item] = size == 0 ? unwanted : (item / Window * perWindow) + Sizes + size;
        }

        return new ReverseIndex(unwanted + 1, keys).Before(unwanted).ToArray();
    }

    private int CellCount(int state) => _game.CellStart[state + 1] - _game.CellStart[state];

    private Bounds[] NewValues() => HugePages.Allocate<Bounds>(_game.StateCount + _rows.Length);

    private void LinkCells()
    {
        Transitions transitions = _game.Transitions;
        int[] positions = HugePages.Allocate<int>(transitions.RowCount);
        for (int row = 0; row < positions.Length; row++)
            positions[row] = transitions.Targets[transitions.RowStart[row]];
        for (int i = 0; i < _rows.Length; i++)
        {
            Row row = transitions[_rows[i]];
            positions[_rows[i]] = _game.StateCount + i;
            for (int k = 0; k < row.Length; k++)
                _rowCosts[i] += row.Probabilities[k] * row.ExtraCosts[k];
        }

        for (int cell = 0; cell < _successors.Length; cell++)
            _successors[cell] = positions[_game.CellRow[cell]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ValueRows(int worker, int start, int end)
    {
        Transitions transitions = _game.Transitions;
        Unchecked<int> starts = new(transitions.RowStart), laws = new(transitions.RowLaw), targets = new(transitions.Targets);
        Unchecked<double> probabilities = new(transitions.Probabilities);
        Unchecked<Interval> later = new(AsVectors(_later));
        Span<Interval> means = AsVectors(_later)[_game.StateCount..];
        (Interval ceiling, Interval justBelow) = (Vector128.Create(_ceiling), Vector128.Create(Math.BitDecrement(_ceiling)));
        for (int i = start; i < end; i++)
        {
            (Interval sum, Interval least, int row) = (Interval.Zero, ceiling, _rows[i]);
            for (int k = starts[row], last = starts[row + 1], law = laws[row]; k < last; k++, law++)
            {
                Interval value = later[targets[k]];
                (sum, least) = (sum + (probabilities[law] * value), Vector128.MinNative(least, value));
            }

            sum = Vector128.MinNative(sum + Vector128.Create(_rowCosts[i]), justBelow);
            means[i] = Vector128.ConditionalSelect(Vector128.Equals(least, ceiling), ceiling, sum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ValueStates(int worker, int start, int end)
    {
        Unchecked<int> cells = new(_game.CellStart), rows = new(_game.Minimizer.ActionStart), successors = new(_successors);
        Unchecked<double> costs = new(_game.CellCost);
        Unchecked<Interval> later = new(AsVectors(_later));
        Span<Interval> values = AsVectors(_values);
        Interval factors = Vector128.Create(1 - _error, 1 + _error), ceiling = Vector128.Create(_ceiling);
        Interval floor = Vector128.Create(_floor), aroundFloor = Vector128.Create(0, _floor);
        foreach (int state in _states.AsSpan(start..end))
        {
            (int cell, int last) = (cells[state], cells[state + 1]);
            Interval least = later[successors[cell]] + Vector128.Create(costs[cell]), most = least;
            while (++cell < last)
            {
                Interval payoff = later[successors[cell]] + Vector128.Create(costs[cell]);
                (least, most) = (Vector128.MinNative(least, payoff), Vector128.MaxNative(most, payoff));
            }

            Interval best = rows[state + 1] - rows[state] > 1 ? least : most, widened = best * factors;
            Interval rounded = Vector128.ConditionalSelect(
                Vector128.LessThan(widened, floor), aroundFloor & Vector128.GreaterThan(best, Interval.Zero), widened);
            rounded = Vector128.MinNative(rounded, ceiling);
            values[state] = Vector128.ConditionalSelect(Vector128.Equals(best, ceiling), ceiling, rounded);
        }
    }
}
