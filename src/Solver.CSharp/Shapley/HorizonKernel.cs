using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RsGame.Games;
using RsGame.Graphs;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>
/// Steps of backward induction at θ = 0, in a turn-based game without negative costs. No term is negative, so rounding errs by a
/// share of the result, and two factors turn every state's value into its bounds.
/// </summary>
/// <remarks>
/// Short loops of varying length spend most of their time on mispredicted branches. So neighbouring states are taken in the order
/// of their numbers of actions, and rows in that of their lengths. A row that only names one state needs no loop at all.
/// </remarks>
internal sealed class HorizonKernel
{
    /// <summary>Sorting goes by windows of this many, which stay in the processor's cache. Larger sizes count as equal.</summary>
    private const int Window = 256, Sizes = 16;

    /// <summary>No cost may be smaller unless it is 0, so that no product of one with a probability underflows.</summary>
    private const double SmallestCost = 1e-190;

    /// <summary>A value so small that its product with a probability could be less than this is raised to the floor.</summary>
    private const double SmallestProduct = 1e-300;

    private readonly ShapleyOperator _shapley;
    private readonly Game _game;
    private readonly int[] _states, _rows;
    private readonly double[] _rowCosts;
    private readonly double _error, _ceiling, _floor;

    // The values of this step and of the next: first the states', then the means of the rows.
    private double[] _values, _later;
    private Bounds[]? _bounds;
    private bool _isSteady;

    // The true value lies between these multiples of a computed one, less what raising values to the floor may have added.
    private double _below = 1, _above = 1, _raised;

    // For each cell, the position there of its row's mean, or of its one next state.
    private readonly int[] _successors;

    /// <param name="shapley">The operator of a game that <see cref="Suits"/> this.</param>
    /// <param name="terminal">The value of each state with no steps left.</param>
    /// <param name="ceiling">No value can be higher. One that is sure to be this high stays exact.</param>
    public HorizonKernel(ShapleyOperator shapley, Func<int, double> terminal, double ceiling)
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
            _values[state] = terminal(state);
        (_error, _ceiling) = (RelativeError(shapley.Profile), ceiling);
        _floor = SmallestProduct / shapley.Profile.SmallestProbability;
    }

    public static bool Suits(ShapleyOperator shapley, double risk) =>
        risk == 0
        && shapley is { Mode: StageMode.Free, Profile: { IsConcurrent: false, HasPlainMeans: true } }
        && AreUsable(shapley.Game.CellCost)
        && AreUsable(shapley.Game.Transitions.ExtraCosts);

    /// <summary>The share by which each step widens a bound.</summary>
    public static double RelativeError(GameProfile profile) => profile.ErrorOfMean + (8 * ExpLog.Roundoff);

    /// <summary>Goes one step back. Once a step has changed no value, none will, and only the bounds widen.</summary>
    public void Step()
    {
        if (!_isSteady)
        {
            (_values, _later) = (_later, _values);
            _shapley.Workers.For(_rows.Length, _game.Transitions.Targets.Length - _game.Transitions.RowCount, ValueRows);
            _shapley.Workers.For(_states.Length, _game.CellCount, ValueStates);
            _isSteady = MemoryMarshal.AsBytes(_values.AsSpan(0, _game.StateCount))
                .SequenceEqual(MemoryMarshal.AsBytes(_later.AsSpan(0, _game.StateCount)));
        }

        (_below, _above, _raised) = (_below * (1 - _error), _above * (1 + _error), _raised + (2 * _floor));
    }

    /// <summary>The bounds after the last step, which last until the next call. Both 0 and the ceiling are exact.</summary>
    public ReadOnlySpan<Bounds> Enclose()
    {
        Bounds[] bounds = _bounds ??= HugePages.Allocate<Bounds>(_game.StateCount);
        _shapley.Workers.For(bounds.Length, bounds.Length, (_, start, end) =>
        {
            for (int state = start; state < end; state++)
            {
                double value = _values[state];
                bounds[state] = value == _ceiling
                    ? new(value, value)
                    : new(double.MaxNative((value * _below) - _raised, 0), double.MinNative(value * _above, _ceiling));
            }
        });
        return bounds;
    }

    /// <summary>Gives the operator's policies the first of the actions that prove the bounds of the last step.</summary>
    public void Choose() => _shapley.Workers.For(_game.StateCount, 4L * _game.CellCount, (_, start, end) =>
    {
        for (int state = start; state < end; state++)
        {
            Side side = _game.Minimizer.ActionCount(state) > 1 ? Side.Minimizer : Side.Maximizer;
            (int first, int best) = (_game.CellStart[state], 0);
            double Loss(int action) => side.Sign() * (_game.CellCost[first + action] + _later[_successors[first + action]]);
            for (int action = 1; action < CellCount(state); action++)
                best = Loss(action) < Loss(best) ? action : best;
            _shapley.PolicyOf(side).Choose(state, best);
        }
    });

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

    private double[] NewValues() => HugePages.Allocate<double>(_game.StateCount + _rows.Length);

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
        Unchecked<double> probabilities = new(transitions.Probabilities), later = new(_later);
        Span<double> means = _later.AsSpan(_game.StateCount);
        (double ceiling, double justBelow, double floor) = (_ceiling, Math.BitDecrement(_ceiling), _floor);
        for (int i = start; i < end; i++)
        {
            (double sum, double least, int row) = (0, ceiling, _rows[i]);
            for (int k = starts[row], last = starts[row + 1], law = laws[row]; k < last; k++, law++)
            {
                double value = later[targets[k]];
                (sum, least) = (sum + (probabilities[law] * value), double.MinNative(least, value));
            }

            sum += _rowCosts[i];
            means[i] = sum == 0 ? 0 : least == ceiling ? ceiling : double.MinNative(double.MaxNative(sum, floor), justBelow);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ValueStates(int worker, int start, int end)
    {
        Unchecked<int> cells = new(_game.CellStart), rows = new(_game.Minimizer.ActionStart), successors = new(_successors);
        Unchecked<double> costs = new(_game.CellCost), later = new(_later);
        double[] values = _values;
        foreach (int state in _states.AsSpan(start..end))
        {
            (int cell, int last) = (cells[state], cells[state + 1]);
            double best = later[successors[cell]] + costs[cell];
            if (rows[state + 1] - rows[state] > 1)
            {
                while (++cell < last)
                    best = double.MinNative(best, later[successors[cell]] + costs[cell]);
            }
            else
            {
                while (++cell < last)
                    best = double.MaxNative(best, later[successors[cell]] + costs[cell]);
            }

            values[state] = best;
        }
    }
}
