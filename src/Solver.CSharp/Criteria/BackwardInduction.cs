using System.Globalization;
using System.Runtime.CompilerServices;
using RsGame.Monitoring;
using RsGame.Numerics;
using RsGame.Shapley;
using static RsGame.Numerics.ExpLog;

namespace RsGame.Criteria;

/// <summary>
/// The total CE[Σ β^t·c_t] over a horizon, by one sweep a step from the last to the first: v_t = T(β·v_{t+1}) at risk
/// θ·β^t. An endless horizon is cut where the rest can no longer matter. T never widens an error, so the errors of the
/// steps add up, each discounted.
/// </summary>
/// <remarks>
/// Without a discount, the values often settle into a cycle: every p steps add the same to all of them. T is monotone and
/// commutes with adding a constant, so the earlier steps do so too, with the same policies, and need no sweeps.
/// </remarks>
internal sealed class BackwardInduction(ShapleyOperator shapley, SolveOptions options, double discount, SolveMonitor monitor)
{
    /// <summary>The share of ε that rounding may take, for the sake of the fast kernel.</summary>
    private const double RoundingShare = 0.1;

    /// <summary>Skipping steps may add this share to the error that sweeping them would have made.</summary>
    private const double SkippingShare = 0.1;

    private readonly double _risk = options.Risk ?? shapley.Game.Risk;
    private readonly Bounds _costs = shapley.Profile.Costs;

    // The value from state i is within _error of _offset + _offsetRest + _values[i]. The offset takes the growth that
    // all states share, in twice the precision, so that rounding does not grow with the total.
    private readonly double[] _values = HugePages.Zeroed<double>(shapley.Game.StateCount);
    private double _offset;
    private double _offsetRest;
    private double _error;
    private double _span;
    private Checkpoint? _checkpoint;

    public StateSolution SolveEndless() => Solve(Math.Max(CutEndlessHorizon(), options.FixedSteps));

    public StateSolution Solve(int horizon)
    {
        int step = horizon;
        double accuracy = options.EpsilonOrDefault / Math.Min(step, 1 / (1 - discount));
        var policies = new StepPolicies(shapley, options, horizon);
        do
        {
            policies.Load(--step);
            Step(step, accuracy, options.AllSteps || step == 0 ? Choosing.Afresh : Choosing.Not);
            policies.Keep(step, shapley.Minimizer, shapley.Maximizer);
            if (discount == 1 && options.FixedSteps == 1)
                step = SkipCycles(step, horizon, policies);
            Bounds all = FromStep(step);
            monitor.CountSweep(all, all.Width - (Math.Pow(discount, step) * _span));
        }
        while (step > 0 && monitor.Interruption is null);

        // The steps not reached are bounded by the range of the costs, which any policy secures.
        Bounds[] values = Array.ConvertAll(_values, value => step == 0 ? Enclose(value, value) : FromStep(step));
        monitor.EndPhase("backward induction", values);
        return new StateSolution(values, shapley.Minimizer, shapley.Maximizer) { Steps = policies.All(step) }
            .WithExactZeros(shapley.Game);
    }

    /// <summary>Starts from the range of all that the tail can cost, so far out that it weighs a quarter of epsilon.</summary>
    private int CutEndlessHorizon()
    {
        _offset = _costs.Midpoint / (1 - discount);
        _error = (_costs.Width / 2 / (1 - discount) * (1 + (8 * Roundoff))) + (8 * Roundoff * Math.Abs(_offset));
        double steps = Math.Ceiling((Math.Log(options.EpsilonOrDefault / 8) - Math.Log(_error)) / Math.Log(discount));
        return steps > int.MaxValue
            ? throw new NotApplicableException(string.Create(
                CultureInfo.InvariantCulture,
                $"With a risk other than 0, this discount takes {steps:G2} sweeps. "
                + $"Use a smaller one, a risk of 0, or the average criterion."))
            : steps >= 1 ? (int)steps : 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int step, double accuracy, Choosing choosing)
    {
        if (discount != 1)
            Vectors.Scale(_values, discount);
        double risk = _risk * Math.Pow(discount, step);
        shapley.Apply(risk, _values, accuracy, shapley.Mode, choosing, RoundingShare);

        // In every step, so that the result is the same whether or not the policies of all steps are kept.
        if (shapley.Profile.IsConcurrent)
        {
            VanishingActions.Drop(
                shapley, risk, _values, state => new Bounds(shapley.Lower[state], shapley.Upper[state]).Widened(accuracy / 100));
        }

        var (widest, largestGain, (lowest, highest)) =
            shapley.Workers.Reduce(_values.Length, 2L * _values.Length, AddGains, Growth.Join);
        Vectors.Shift(_values, -lowest);

        // Discounting rounds the values, and the risk too, on which a certainty equivalent depends by at most its range.
        double discounting = discount == 1 ? 0 : _span + (_risk == 0 ? 0 : 4 * (_span + _costs.Width));
        _span = highest - lowest;

        // Four times what is rounded here, which leaves a verifier room for roundings of its own.
        double rounding = 4 * Roundoff * (discounting + largestGain + Math.Max(-lowest, highest) + _span);
        _error = ((discount * _error) + (widest / 2) + rounding) * (1 + (8 * Roundoff));
        MoveOffset(lowest);
    }

    /// <summary>
    /// Looks for a cycle as Brent (1980) does, by comparing with checkpoints that lie ever further apart. Returns the earliest
    /// step that is then solved. Step 0 is never skipped, since it must choose the policies.
    /// </summary>
    private int SkipCycles(int step, int horizon, StepPolicies policies)
    {
        if (_checkpoint is { } mark && mark.Step - step is var period && period < step)
        {
            double error = _error - mark.Error;
            if (Vectors.NarrowRangeOfDifferences(_values, mark.Values, 2 * SkippingShare * error) is { } change)
            {
                int cycles = (step - 1) / period;
                (double shared, double rest) = (_offset - mark.Offset, _offsetRest - mark.OffsetRest);
                double rounding = 8 * Roundoff * (Math.Abs(shared) + Math.Abs(rest) + change.Magnitude);
                _error = (_error + (cycles * (error + (change.Width / 2) + rounding))) * (1 + (8 * Roundoff));
                MoveOffset(cycles * (shared + rest + change.Midpoint));
                policies.Repeat(step, period, cycles);
                return step - (cycles * period);
            }
        }

        int sinceMark = (_checkpoint?.Step ?? horizon) - step;
        if (sinceMark > 8 + ((horizon - step) / 4))
        {
            double[] values = _checkpoint?.Values ?? HugePages.Allocate<double>(_values.Length);
            _values.CopyTo(values, 0);
            _checkpoint = new Checkpoint(step, values, _offset, _offsetRest, _error);
        }

        return step;
    }

    private Growth AddGains(int start, int end)
    {
        Span<double> values = _values.AsSpan(start..end);
        var (width, size) = Vectors.AddMidpoints(values, shapley.Lower.AsSpan(start..end), shapley.Upper.AsSpan(start..end));
        return new Growth(width, size, Vectors.Range(values));
    }

    /// <summary>offset ← β·offset + growth, keeping what the product and the sum round away.</summary>
    private void MoveOffset(double growth)
    {
        double product = discount * _offset, sum = product + growth, part = sum - product;
        double lost = Math.FusedMultiplyAdd(discount, _offset, -product) + ((product - (sum - part)) + (growth - part));
        (_offset, _offsetRest) = (sum, (discount * _offsetRest) + lost);
        _error += 4 * Roundoff * (Math.Abs(_offsetRest) + (Roundoff * (Math.Abs(product) + Math.Abs(sum))));
    }

    private Bounds Enclose(double lowest, double highest)
    {
        double error = _error + (4 * Roundoff * (Math.Abs(_offset) + highest + _error));
        return new Bounds(_offset + (_offsetRest + lowest) - error, _offset + (_offsetRest + highest) + error);
    }

    /// <summary>Bounds on the total from every state, when the steps before this one are not yet solved.</summary>
    private Bounds FromStep(int step)
    {
        Bounds later = Enclose(0, _span);
        if (step == 0)
            return later;
        double weight = Math.Pow(discount, step);
        double earlier = discount == 1 ? step : -ExpM1(step * Math.Log(discount)) / (1 - discount);
        double rounding =
            32 * Roundoff * ((earlier * _costs.Magnitude) + later.Magnitude);
        return new Bounds(
            (earlier * _costs.Lower) + (weight * later.Lower) - rounding,
            (earlier * _costs.Upper) + (weight * later.Upper) + rounding);
    }

    private sealed record Checkpoint(int Step, double[] Values, double Offset, double OffsetRest, double Error);

    /// <summary>
    /// Of some states' gains in one step: the widest bounds, the largest in size, and the range of the new values.
    /// </summary>
    private sealed record Growth(double Widest, double Largest, Bounds Values)
    {
        public static Growth Join(Growth a, Growth b) =>
            new(Math.Max(a.Widest, b.Widest), Math.Max(a.Largest, b.Largest), Bounds.Hull([a.Values, b.Values]));
    }
}
