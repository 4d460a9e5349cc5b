using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RsGame.Games;
using RsGame.Numerics;
using static RsGame.Numerics.ExpLog;

namespace RsGame.Shapley;

/// <summary>
/// A game's costs and a bias, all as utilities u(x) = (e^{θx} - 1) / θ about their midpoints. Since
/// u(x + y) = u(x) + e^{θx}·u(y), a sweep over them is sums and products, with no exponential for a transition.
/// The price is an error that grows with θ times the range of the bias. Where that is too much, the bias is kept as weights
/// e^{θw}, and each state measures its utilities from its own. docs/numerics.md derives both error bounds.
/// </summary>
internal sealed class Utilities(Game game, GameProfile profile, Workers workers)
{
    /// <summary>With weights, a state's payoffs may be this many times its own weight, or as many times less.</summary>
    public const double WidestRatio = 7;

    /// <summary>The limits on |θ| times the radius of all that is made a utility, and of a bias that is made weights.</summary>
    private const double LargestExponent = 8, LargestWeightExponent = 400;

    /// <summary>Smaller probabilities are far inside the error bound of utilities, and slow to multiply.</summary>
    private const double SmallestProbability = 1e-100;

    private readonly Transitions _transitions = game.StoredRows;
    private double[] _lawWeights = [];
    private double[] _lawMeans = [];
    private double[] _states = [];
    private double[] _converted = [];
    private double[] _rows = [];
    private StencilKernel? _stencils;
    private double _risk = double.NaN;
    private double _cellCentre;
    private int _halvings;
    private bool _hasTinyProbability;

    /// <summary>Whether the bias is kept as weights.</summary>
    public bool AreWeights { get; private set; }

    /// <summary>What was subtracted from the cost of every outcome.</summary>
    public double CostCentre { get; private set; }

    public double BiasCentre { get; private set; }

    /// <summary>Bounds the rounding error of a state's value, in units of cost.</summary>
    public double Error { get; private set; }

    /// <summary>The least that a utility grows for each unit of cost.</summary>
    public double LeastSlope { get; private set; }

    /// <summary>The utility or weight of each state's bias.</summary>
    public double[] States => _states;

    /// <summary>Takes up a risk and a bias, unless the error would exceed what is allowed.</summary>
    public bool TryPrepare(double risk, double[] bias, double allowedError)
    {
        Bounds range = workers.Range(bias);
        (_cellCentre, BiasCentre) = (risk == 0 ? 0 : profile.CellCosts.Midpoint, range.Midpoint);
        CostCentre = _cellCentre + profile.ExtraCosts.Midpoint;
        double cellRadius = Radius(profile.CellCosts, _cellCentre), biasRadius = Radius(range, BiasCentre);
        double costRadius = cellRadius + Radius(profile.ExtraCosts, profile.ExtraCosts.Midpoint);
        bool wereWeights = AreWeights;

        // At θ = 0 a bias is its own utility. If it need not be centred either, it is not copied.
        bool usesBias = risk == 0 && TryChooseScale(0, costRadius, Radius(range, 0), allowedError);
        BiasCentre = usesBias ? 0 : BiasCentre;
        if (!usesBias && !TryChooseScale(Math.Abs(risk), costRadius, biasRadius, allowedError))
        {
            AreWeights = wereWeights;
            return false;
        }

        if (risk != _risk || AreWeights != wereWeights)
        {
            (_risk, _halvings) = (risk, Halvings(Math.Abs(risk) * cellRadius));
            WeighLaws();
            _stencils = game.Stencils is null ? null : new StencilKernel(game, _lawWeights, _lawMeans);
        }

        if (AreWeights && _hasTinyProbability)
            return false;
        _states = usesBias ? bias : Convert(bias);
        _stencils?.Prepare(_states);
        if (profile.SharesRows)
        {
            Vectors.Borrow(ref _rows, _transitions.RowCount);
            workers.For(_transitions.RowCount, _transitions.Targets.Length, ValueRows);
        }

        return true;
    }

    /// <summary>For the cells of a run of states, the utility or weight of the cost plus the next state's bias.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ValueCells(int firstState, Span<double> payoffs)
    {
        int firstCell = game.CellStart[firstState];
        ReadOnlySpan<int> rows = game.StoredCellRow.AsSpan(firstCell, payoffs.Length);
        ReadOnlySpan<double> costs = game.CellCost.AsSpan(firstCell, payoffs.Length);
        var shared = new Unchecked<double>(_rows);

        // At θ = 0 a cost is just added, which is free while the loop waits for memory.
        double costWeight = _risk == 0 ? 1 : 0;
        if (profile.SharesRows)
        {
            for (int cell = 0; cell < payoffs.Length; cell++)
                payoffs[cell] = double.MultiplyAddEstimate(costWeight, costs[cell], shared[rows[cell]]);
        }
        else if (_stencils is null)
        {
            ValueOwnRows(new(rows), costWeight, new(costs), payoffs);
        }
        else
        {
            _stencils.Sum(firstState, _states, payoffs);
            if (_risk == 0)
                Vectors.AddScaled(payoffs, 1, costs);
        }

        if (_risk != 0)
            AddCosts(costs, payoffs);
    }

    private static double Radius(Bounds range, double centre) => Math.Max(range.Upper - centre, centre - range.Lower);

    private bool TryChooseScale(double risk, double costRadius, double biasRadius, double allowedError)
    {
        // The extra costs' mean is a sum of its own, which then goes through that of the row.
        double radius = costRadius + biasRadius, extras = profile.ExtraCosts.Width;
        double forEachOutcome = 2 + (extras > 0 ? Math.Min(extras / radius, 1) : 0);
        double operations = (forEachOutcome * profile.LongestRow) + (3.0 * profile.MostActions) + (risk == 0 ? 24 : 128);
        bool Fits(double roundings)
        {
            Error = Roundoff * (roundings + (4 * Math.Abs(CostCentre)));
            if (game.IsRounded)
                Error = (2 * Error) + (16 * Roundoff * profile.CellCosts.Magnitude);
            return Error <= allowedError;
        }

        (AreWeights, LeastSlope) = (false, Math.Exp(-risk * radius));
        if (risk * radius <= LargestExponent && Fits(operations * radius / (LeastSlope * LeastSlope)))
            return true;
        (AreWeights, LeastSlope) = (true, 1 / WidestRatio);
        return risk * costRadius <= LargestExponent
            && risk * biasRadius <= LargestWeightExponent
            && Fits((operations * WidestRatio * WidestRatio * Math.Exp(risk * costRadius) / risk) + (8 * radius));
    }

    private double[] Convert(double[] bias)
    {
        Vectors.Borrow(ref _converted, bias.Length);
        workers.For(bias.Length, (_risk == 0 ? 1L : 8L) * bias.Length, (_, start, end) => ConvertBias(bias, start, end));
        return _converted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ConvertBias(double[] bias, int start, int end)
    {
        (double[] states, double risk, double centre) = (_converted, _risk, BiasCentre);
        if (risk == 0)
        {
            bias.AsSpan(start..end).CopyTo(states.AsSpan(start));
            Vectors.Shift(states.AsSpan(start..end), -centre);
            return;
        }

        for (int state = start; state < end; state++)
            states[state] = AreWeights ? Math.Exp(risk * (bias[state] - centre)) : Utility(risk, bias[state] - centre);
    }

    /// <summary>Working out the costs' utilities anew in each sweep is as quick as reading them, and takes no memory.</summary>
    private void AddCosts(ReadOnlySpan<double> costs, Span<double> payoffs)
    {
        int width = Vector<double>.Count, whole = costs.Length - (costs.Length % width);
        Span<double> lastCosts = stackalloc double[width], lastPayoffs = stackalloc double[width];
        lastCosts.Fill(_cellCentre);
        costs[whole..].CopyTo(lastCosts);
        payoffs[whole..].CopyTo(lastPayoffs);
        AddWholeVectors(costs, payoffs);
        AddWholeVectors(lastCosts, lastPayoffs);
        lastPayoffs[..(costs.Length - whole)].CopyTo(payoffs[whole..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWholeVectors(ReadOnlySpan<double> costs, Span<double> payoffs)
    {
        ReadOnlySpan<Vector<double>> from = MemoryMarshal.Cast<double, Vector<double>>(costs);
        Span<Vector<double>> next = MemoryMarshal.Cast<double, Vector<double>>(payoffs)[..from.Length];
        (double risk, double own, int halvings) = (_risk, AreWeights ? 0 : 1, _halvings);
        var centre = new Vector<double>(_cellCentre);
        for (int i = 0; i < from.Length; i++)
        {
            Vector<double> cost = Utility(risk, from[i] - centre, halvings);
            Vector<double> weight = Vector.MultiplyAddEstimate(new(risk), cost, Vector<double>.One);
            next[i] = Vector.MultiplyAddEstimate(weight, next[i], own * cost);
        }
    }

    /// <summary>
    /// For each law, each outcome's weight p·e^{θ·extra}, and for utilities the mean utility of the extra costs.
    /// </summary>
    private void WeighLaws()
    {
        int outcomes = _transitions.Probabilities.Length;
        Vectors.Borrow(ref _lawWeights, outcomes);
        Vectors.Borrow(ref _lawMeans, outcomes);
        workers.For(outcomes, 4L * outcomes, (_, first, end) => WeighLaws(first, end));
    }

    /// <summary>Those that begin in a range of outcomes.</summary>
    private void WeighLaws(int firstOutcome, int endOutcome)
    {
        (double[] probabilities, double[] extraCosts) = (_transitions.Probabilities, _transitions.ExtraCosts);
        (double[] weights, double[] means, double centre) = (_lawWeights, _lawMeans, profile.ExtraCosts.Midpoint);
        for (int law = firstOutcome, end; law < endOutcome; law = Math.Max(end, law + 1))
        {
            end = law + profile.LawLengths[law];
            if (end == law)
                continue;
            double mass = 0, mean = 0;
            for (int k = law; k < end; k++)
            {
                weights[k] = Utility(_risk, extraCosts[k] - centre);
                (mass, mean) = (mass + probabilities[k], mean + (probabilities[k] * weights[k]));
            }

            for (int k = law; k < end; k++)
            {
                if (probabilities[k] < SmallestProbability)
                    _hasTinyProbability = true;
                double probability = probabilities[k] < SmallestProbability ? 0 : probabilities[k] / mass;
                weights[k] = probability * (1 + (_risk * weights[k]));
            }

            means[law] = AreWeights ? 0 : mean / mass;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ValueOwnRows(Unchecked<int> rows, double costWeight, Unchecked<double> costs, Span<double> payoffs)
    {
        var table = new RowTable(this);
        for (int cell = 0; cell < payoffs.Length; cell++)
            payoffs[cell] = double.MultiplyAddEstimate(costWeight, costs[cell], table.Value(rows[cell]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ValueRows(int worker, int start, int end)
    {
        var table = new RowTable(this);
        Span<double> values = _rows.AsSpan(start..end);
        for (int i = 0; i < values.Length; i++)
            values[i] = table.Value(start + i);
    }

    /// <summary>
    /// The arrays of the innermost loop, gathered where the compiler can keep them in registers. Checking their bounds would take
    /// half the time, and every index comes from the game's own arrays.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ref struct RowTable(Utilities source)
    {
        private readonly Unchecked<int> _starts = new(source._transitions.RowStart);
        private readonly Unchecked<int> _laws = new(source._transitions.RowLaw);
        private readonly Unchecked<int> _targets = new(source._transitions.Targets);
        private readonly Unchecked<double> _weights = new(source._lawWeights);
        private readonly Unchecked<double> _means = new(source._lawMeans);
        private readonly Unchecked<double> _states = new(source._states);

        /// <summary>No row is empty.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Value(int row)
        {
            (int law, int k, int end) = (_laws[row], _starts[row], _starts[row + 1]);
            double sum = _means[law];
            do
            {
                sum += _weights[law] * _states[_targets[k]];
                law++;
            }
            while (++k < end);
            return sum;
        }
    }
}
