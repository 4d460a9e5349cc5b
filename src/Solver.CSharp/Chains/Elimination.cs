using System.Runtime.CompilerServices;
using RsGame.Monitoring;
using RsGame.Numerics;

namespace RsGame.Chains;

/// <summary>A fixed allowance, and one for each entry of a chain.</summary>
internal readonly record struct Budget(long Spare, long PerMove);

/// <summary>
/// A sparse LU factorization of (1 + δ)·I - Q, exact or with small entries dropped. It follows Grassmann, Taksar and
/// Heyman: a pivot is the sum of the probabilities of leaving, never a difference, so it keeps its digits however
/// slowly the chain mixes, where a general-purpose LU would subtract them away.
/// </summary>
internal sealed class Elimination(Chain chain) : IPreconditioner
{
    /// <summary>
    /// This share of a dropped move counts as lost, and the rest as staying put (relaxed ILU; Axelsson and Lindskog, 1986).
    /// Losing it all would make the factors mix far faster than a diffusion does, and losing none can leave a pivot near 0.
    /// </summary>
    private const double LostShare = 0.25;

    /// <summary>Most of a longer row is dropped, and unfilled room still counts against a container's limit.</summary>
    private const double MostMovesReserved = 32;

    private readonly double[] _inversePivots = HugePages.Zeroed<double>(chain.StateCount);
    private readonly double[] _times = HugePages.Zeroed<double>(chain.StateCount);
    private readonly double[] _losses = HugePages.Zeroed<double>(chain.StateCount);
    private readonly int[] _positions = HugePages.Zeroed<int>(chain.StateCount);
    private int[] _order = [];

    // Made in this order, the halves share no cache line with this object.
    private readonly Rows _rest = new(chain.StateCount), _first = new(chain.StateCount), _second = new(chain.StateCount);

    public int Root => _order[^1];

    /// <summary>
    /// Drops entries below a share of their row's chance of leaving. False if the steps, entries or time run out. The steps are
    /// granted as the rows are reached, so that a factorization that cannot be afforded fails early.
    /// </summary>
    public bool TryFactor(
        double shift, EliminationOrder order, double dropShare, Budget budget, long entries, SolveMonitor? monitor = null)
    {
        _order = order.States;
        for (int i = 0; i < _order.Length; i++)
            _positions[_order[i]] = i;
        double meanMoves = Math.Min((double)chain.MoveCount / _order.Length, MostMovesReserved);
        _first.Reset(0, order.FirstEnd, meanMoves);
        _second.Reset(order.FirstEnd, order.SecondEnd, meanMoves);
        _rest.Reset(order.SecondEnd, _order.Length, meanMoves);
        bool fits = true;
        ForHalves(half =>
        {
            if (!TryEliminate(half, shift, dropShare, budget, entries / 2, monitor))
                fits = false;
        });
        return fits && TryEliminate(_rest, shift, dropShare, budget, entries - _first.Entries - _second.Entries, monitor);
    }

    public void Solve(double[] right, double[] result)
    {
        double[] work = _rest.Work;
        ForHalves(half => Forward(half, right, work));
        Forward(_rest, right, work);
        double gain = result[Root] = work[^1] / _times[^1];
        work[^1] = 0;
        Backward(_rest, gain, work, result);
        ForHalves(half => Backward(half, gain, work, result));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveTransposed(double[] right, double[] result)
    {
        double[] work = _rest.Work;
        Array.Clear(work);
        double rest = right[Root];
        for (int i = 0; i < _order.Length - 1; i++)
        {
            work[i] = (work[i] + right[_order[i]]) * _inversePivots[i];
            rest -= work[i] * _times[i];
            Scatter(RowsAt(i).Upper(i), work[i], work);
        }

        work[^1] = rest / _times[^1];
        for (int i = _order.Length - 1; i >= 0; i--)
            Scatter(RowsAt(i).Lower(i), result[_order[i]] = work[i], work);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Gather(ReadOnlySpan<Move> entries, Unchecked<double> values)
    {
        double sum = 0;
        foreach (ref readonly Move entry in entries)
            sum += entry.Probability * values[entry.Target];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(ReadOnlySpan<Move> entries, double amount, double[] values)
    {
        foreach (Move entry in entries)
            values[entry.Target] += entry.Probability * amount;
    }

    private void ForHalves(Action<Rows> work)
    {
        if (_second.End > 0)
            chain.Workers.Both(16L * _second.End, () => work(_first), () => work(_second));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Rows RowsAt(int position) => position >= _rest.Start ? _rest : position >= _second.Start ? _second : _first;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Rows rows, double[] right, double[] work)
    {
        for (int i = rows.Start; i < rows.End; i++)
            work[i] = right[_order[i]] + Gather(rows.Lower(i), new(work));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Rows rows, double gain, double[] work, double[] result)
    {
        for (int i = Math.Min(rows.End, _order.Length - 1) - 1; i >= rows.Start; i--)
            result[_order[i]] = work[i] = (work[i] - (gain * _times[i]) + Gather(rows.Upper(i), new(work))) * _inversePivots[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryEliminate(Rows rows, double shift, double dropShare, Budget budget, long entries, SolveMonitor? monitor)
    {
        long steps = budget.Spare;
        for (int i = rows.Start; i < rows.End; i++)
        {
            chain.Prefetch(_order[Math.Min(i + 4, rows.End - 1)]);
            ReadOnlySpan<Move> moves = chain[_order[i]];
            steps += (budget.PerMove * (moves.Length + 1)) - EliminateRow(rows, i, moves, shift, dropShare);
            if (steps < 0 || rows.Entries > entries || (i % 256 == 255 && monitor?.Interruption is not null))
                return false;
        }

        return true;
    }

    /// <summary>Reroutes a state's moves to earlier states through those states' own moves. Returns the steps taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long EliminateRow(Rows rows, int i, ReadOnlySpan<Move> moves, double shift, double dropShare)
    {
        (double[] entries, ColumnSet columns) = (rows.Work, rows.Columns);
        double leaving = 0, kept = 0, loss = shift, time = 1;
        foreach (Move move in moves)
        {
            leaving += move.Probability;
            entries[_positions[move.Target]] += move.Probability;
            columns.Add(_positions[move.Target]);
        }

        // A move far less likely than the shift changes nothing, even in an exact factorization.
        double smallest = Math.Max(dropShare * leaving, 1e-9 * shift);
        long steps = moves.Length;
        while (columns.TryTakeLeast(out int k))
        {
            double probability = entries[k];
            entries[k] = 0;
            if (k == i)
                continue;
            if (probability <= smallest)
            {
                loss += LostShare * probability;
                continue;
            }

            if (k > i)
            {
                kept += probability;
                rows.AddUpper(k, probability);
                continue;
            }

            double visits = probability * _inversePivots[k];
            rows.AddLower(k, visits);
            loss += visits * _losses[k];
            time += visits * _times[k];

            // Even reading the other half's bounds would stall its thread.
            ReadOnlySpan<Move> onward = (k >= rows.Start ? rows : RowsAt(k)).Upper(k);
            foreach (Move move in onward)
            {
                entries[move.Target] += visits * move.Probability;
                columns.Add(move.Target);
            }

            steps += onward.Length + 8;
        }

        (_inversePivots[i], _losses[i], _times[i]) = (1 / (loss + kept), loss, time);
        rows.EndRow(i);
        return steps;
    }

    /// <summary>A run of the factors' rows, and the room in which one thread works on the next.</summary>
    private sealed class Rows(int states)
    {
        private (int Lower, int Upper)[] _starts = [];
        private MoveList _lower = new(), _upper = new();
        private double[] _work = [];

        public int Start { get; private set; }

        public int End { get; private set; }

        /// <summary>The entries of the row at hand, by column.</summary>
        public double[] Work => _work;

        /// <summary>Where those may not be 0.</summary>
        public ColumnSet Columns { get; } = new(states);

        public int Entries => _lower.Count + _upper.Count;

        public void Reset(int start, int end, double meanMoves)
        {
            (Start, End, _lower.Count, _upper.Count) = (start, end, 0, 0);
            if (start == end)
                return;
            Vectors.Borrow(ref _starts, end - start + 1);
            Vectors.Borrow(ref _work, states).Clear();

            // Each factor gets about half of the moves. Growing to that from nothing would leave as much again as garbage.
            int likely = (int)Math.Min(meanMoves * (end - start) / 2, Array.MaxLength);
            _lower.WithRoomFor(likely);
            _upper.WithRoomFor(likely);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ReadOnlySpan<Move> Lower(int row) =>
            _lower.Items.AsSpan(_starts[row - Start].Lower.._starts[row - Start + 1].Lower);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ReadOnlySpan<Move> Upper(int row) =>
            _upper.Items.AsSpan(_starts[row - Start].Upper.._starts[row - Start + 1].Upper);

        public void AddLower(int column, double visits) => _lower.Add(column, visits);

        public void AddUpper(int column, double probability) => _upper.Add(column, probability);

        public void EndRow(int row) => _starts[row - Start + 1] = (_lower.Count, _upper.Count);
    }
}
