using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Chains;

/// <summary>
/// The Markov chain Q that two policies induce, with each step's probability tilted by e^{θ(c + w(j))}. It is the
/// derivative of the Shapley operator. Only moves to other states are stored: working with the chance of leaving,
/// never with 1 minus the chance of staying, keeps a leak of 1e-15 exact.
/// </summary>
/// <param name="game">The game.</param>
/// <param name="workers">The threads.</param>
/// <param name="size">The number of states, if it is a <see cref="Subchain"/>.</param>
internal sealed class Chain(Game game, Workers workers, int? size = null)
{
    private const int BlockBits = 7;
    private const int BlockSize = 1 << BlockBits;

    /// <summary>
    /// Within this range of θ times the bias, and of θ times a cost, no product of weights over- or underflows.
    /// </summary>
    private const double WidestBias = 600, WidestCost = 50;

    /// <summary>With rows of up to this mean length, a state has few moves.</summary>
    private const long LongestMeanRow = 16;

    private readonly Transitions _rows = game.StoredRows;
    private readonly int[] _cellRow = game.StoredCellRow;

    // Blocks of states are filled apart, so that threads need not know each other's sizes.
    private readonly ArraySegment<Move>[] _blocks = new ArraySegment<Move>[(((size ?? game.StateCount) - 1) >> BlockBits) + 1];
    private readonly int[] _ends = HugePages.Zeroed<int>(size ?? game.StateCount);
    private readonly MoveArena _arena = new();
    private readonly Filling?[] _filling = new Filling[workers.Count];
    private double[] _stateWeights = [];
    private (double Risk, double[]? Weights) _laws;
    private bool _hasWeights;

    public Workers Workers => workers;

    public int StateCount => _ends.Length;

    /// <summary>Whether state 0 stands for the rest of the game.</summary>
    public bool IsSubchain => size is not null;

    public long MoveCount { get; private set; }

    public ReadOnlySpan<Move> this[int state]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int start = (state & (BlockSize - 1)) == 0 ? 0 : _ends[state - 1];
            ArraySegment<Move> block = _blocks[state >> BlockBits];
            return new ReadOnlySpan<Move>(block.Array, block.Offset + start, _ends[state] - start);
        }
    }

    /// <summary>Starts to fetch a state's moves, for a reader who jumps about.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int state) => Vectors.Prefetch(this[state], lines: 2);

    public void Fill(double risk, double[] bias, Policy minimizer, Policy maximizer, Subchain? part = null)
    {
        long work = ((long)game.CellCount + _rows.Targets.Length) * StateCount / game.StateCount;
        _hasWeights = risk != 0 && part is null && TryWeigh(risk, bias);
        _arena.Clear();
        workers.For(_blocks.Length, work, (worker, first, end) =>
        {
            for (int block = first; block < end; block++)
                FillBlock(block, _filling[worker] ??= NewFilling(), risk, bias, minimizer, maximizer, part);
        });
        MoveCount = 0;
        foreach (ArraySegment<Move> block in _blocks)
            MoveCount += block.Count;
    }

    /// <summary>result = ((1 + shift)·I - Q)·x + constant.</summary>
    public void Multiply(double shift, double[] x, double constant, double[] result) =>
        workers.For(_blocks.Length, MoveCount / 4, (_, start, end) =>
        {
            for (int block = start; block < end; block++)
                MultiplyBlock(block, shift, new(x), constant, result);
        });

    /// <summary>result = ((1 + shift)·I - Q)ᵀ·x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyTransposed(double shift, double[] x, double[] result)
    {
        Array.Clear(result);
        for (int state = 0; state < StateCount; state++)
        {
            double leaving = shift;
            foreach (Move move in this[state])
            {
                leaving += move.Probability;
                result[move.Target] -= move.Probability * x[state];
            }

            result[state] += leaving * x[state];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyBlock(int block, double shift, Unchecked<double> x, double constant, double[] result)
    {
        Unchecked<Move> moves = new(_blocks[block]);
        Unchecked<int> ends = new(_ends);
        for (int state = block << BlockBits, end = Math.Min(state + BlockSize, StateCount), k = 0; state < end; state++)
        {
            double own = x[state], sum = constant + (shift * own);
            for (int last = ends[state]; k < last; k++)
                sum += moves[k].Probability * (own - x[moves[k].Target]);
            result[state] = sum;
        }
    }

    private Filling NewFilling() =>
        new(new BlockMoves(StateCount, _rows.Targets.Length <= LongestMeanRow * _rows.RowCount), new RowUses(game));

    /// <summary>
    /// Finds e^{θw} for each state and p·e^{θ·extra} for each law, which spares each transition an exponential.
    /// </summary>
    private bool TryWeigh(double risk, double[] bias)
    {
        if (_laws.Risk != risk)
        {
            Bounds costs = workers.Range(game.CellCost), extras = Vectors.Range(_rows.ExtraCosts);
            bool isTame = Math.Abs(risk) * (costs.Width + extras.Width) <= WidestCost && _rows.Probabilities.Min() > 1e-100;
            _laws = (risk, isTame ? [.. _rows.Probabilities] : null);
            for (int k = 0; k < _laws.Weights?.Length && extras.Width > 0; k++)
                _laws.Weights[k] *= Math.Exp(risk * (_rows.ExtraCosts[k] - extras.Midpoint));
        }

        Bounds range = workers.Range(bias);
        if (_laws.Weights is null || !(Math.Abs(risk) * range.Width <= WidestBias))
            return false;
        Vectors.Borrow(ref _stateWeights, bias.Length);
        workers.For(bias.Length, 8L * bias.Length, (_, start, end) =>
        {
            for (int state = start; state < end; state++)
                _stateWeights[state] = Math.Exp(risk * (bias[state] - range.Midpoint));
        });
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBlock(
        int block, Filling filling, double risk, double[] bias, Policy minimizer, Policy maximizer, Subchain? part)
    {
        var (moves, uses) = filling;
        bool isLinear = risk == 0 || _hasWeights, joinsRows = !isLinear || game.Stencils is null;
        moves.Begin(part?.Positions);
        for (int position = block << BlockBits; position < Math.Min((block + 1) << BlockBits, StateCount); position++)
        {
            int state = part is null ? position : part.Sources[position];
            if (state == Subchain.Leaves)
            {
                moves.Leave();
                _ends[position] = moves.Finish(position);
                continue;
            }

            // The cells that are played lie too scattered for the processor to foresee.
            if (part is null && state + 2 < StateCount)
            {
                int ahead = game.CellStart[state + 2], lines = Math.Min((game.CellStart[state + 3] - ahead) / 8, 8);
                Vectors.Prefetch<double>(game.CellCost.AsSpan(ahead), lines + 1);
                Vectors.Prefetch<int>(_cellRow.AsSpan(ahead), (lines / 2) + 1);
            }

            uses.List(state, minimizer.Mixture(state), maximizer.Mixture(state));
            if (joinsRows)
                uses.Join(risk, skipsShortRows: isLinear);
            if (_hasWeights)
                uses.Tilt(risk);
            if (isLinear)
                moves.AddRows(state, uses, _rows, _hasWeights ? _laws.Weights! : _rows.Probabilities);
            else
                AddTiltedRows(moves, state, uses, risk, bias);
            if (_hasWeights)
                moves.Weigh(_stateWeights);
            _ends[position] = moves.Finish(position);
        }

        _blocks[block] = _arena.Keep(moves.All, _blocks.Length);
    }

    /// <summary>Measures the tilt from the state's largest exponent, so that no weight overflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTiltedRows(BlockMoves moves, int state, RowUses uses, double risk, double[] bias)
    {
        ReadOnlySpan<int> rows = uses.Rows;
        ReadOnlySpan<double> costs = uses.Costs, shares = uses.Shares;
        double largest = double.NegativeInfinity;
        for (int use = 0; use < rows.Length; use++)
        {
            Row row = _rows[rows[use]];
            for (int k = 0; k < row.Length; k++)
                largest = double.MaxNative(largest, Exponent(row, k, costs[use], risk, bias, state));
        }

        for (int use = 0; use < rows.Length; use++)
        {
            Row row = _rows[rows[use]];
            for (int k = 0; k < row.Length; k++)
            {
                if (Exponent(row, k, costs[use], risk, bias, state) - largest is var exponent and > -200)
                    moves.Add(Stencils.Target(row.Targets[k], state), shares[use] * ExpLog.Exp(exponent));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Exponent(in Row row, int k, double cost, double risk, double[] bias, int state) =>
        row.LogProbabilities[k]
        + (risk * ((bias[Stencils.Target(row.Targets[k], state)] - bias[state]) + cost + row.ExtraCosts[k]));

    /// <summary>One thread's scratch space.</summary>
    private sealed record Filling(BlockMoves Moves, RowUses Uses);
}
