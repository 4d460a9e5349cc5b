using System.Runtime.CompilerServices;
using RsGame.Monitoring;
using RsGame.Numerics;
using RsGame.Shapley;

namespace RsGame.Search;

/// <summary>
/// The bias w under search, for the equation T(w) - (1 + κ)·w = constant: κ is 0 for the average criterion and
/// (1 - β) / β for a discount. It sweeps, and remembers the bias with the narrowest proved gap.
/// </summary>
internal sealed class BiasIterate(
    ShapleyOperator shapley, double risk, double decay, double accuracy, SolveMonitor monitor, Func<BiasIterate, Bounds> valueOf)
{
    /// <summary>A bias this wide comes from a linear system that failed, and would soon overflow.</summary>
    private const double LargestSpan = 1e200;

    /// <summary>In a smaller game policy iteration is quick even if a change travels one state a step.</summary>
    private const int LongChain = 150;

    private readonly double[] _bestBias = HugePages.Zeroed<double>(shapley.Game.StateCount);
    private bool _atBest;

    public ShapleyOperator Shapley => shapley;

    public SolveMonitor Monitor => monitor;

    public double Risk => risk;

    /// <summary>κ.</summary>
    public double Decay => decay;

    /// <summary>The gap to reach.</summary>
    public double Accuracy => accuracy;

    public double[] Bias { get; } = HugePages.Zeroed<double>(shapley.Game.StateCount);

    /// <summary>Proved bounds on T(w) - (1 + κ)·w over all states, as of the last sweep.</summary>
    public Bounds Residual { get; private set; }

    public double Gap => Residual.Width;

    public double BestGap { get; private set; } = double.PositiveInfinity;

    /// <summary>The bounds on the value at that gap.</summary>
    public Bounds BestValue { get; private set; }

    /// <summary>The largest entry of the bias, whose smallest is 0.</summary>
    public double BiasSpan { get; private set; }

    /// <summary>The part of the gap that rounding alone may cause.</summary>
    public double RoundingError { get; private set; }

    public bool HasRoomForLongChain => Bias.Length >= LongChain;

    public bool MustStop => BestGap <= accuracy || monitor.Interruption is not null;

    /// <summary>Sweeps at the current bias. Only a sweep by the game's own rules can prove anything about the game.</summary>
    public void Evaluate(StageMode? mode = null)
    {
        Bounds range = shapley.Workers.Range(Bias);
        if (!(range.Width < LargestSpan))
        {
            _bestBias.CopyTo(Bias, 0);
            range = Vectors.Range(Bias);
        }

        shapley.Workers.Shift(Bias, -range.Lower);
        BiasSpan = range.Width;
        shapley.Apply(risk, Bias, accuracy, mode ?? shapley.Mode);
        Measure();
        _atBest = (mode ?? shapley.Mode) == shapley.Mode && !(Gap >= BestGap);
        if (_atBest)
        {
            (BestGap, BestValue) = (Gap, valueOf(this));
            shapley.Workers.Copy(Bias, _bestBias);
        }

        CountSweep();
    }

    /// <summary>T(w) - (1 + κ)·w in one state, as of the last sweep.</summary>
    public double ResidualOf(int state) => shapley.Gain(state) - (decay * Bias[state]);

    public void CountSweep() => monitor.CountSweep(BestValue, decay > 0 ? BestGap / decay : null);

    /// <summary>Leaves the sweep's policies and bounds at the best bias seen.</summary>
    public void ReturnToBest()
    {
        if (_atBest)
            return;
        _bestBias.CopyTo(Bias, 0);
        BestGap = double.PositiveInfinity;
        Evaluate();
    }

    /// <summary>
    /// Drops the actions of vanishing probability that the bounds can spare, at the cost of a little of the accuracy.
    /// </summary>
    public void DropVanishingActions()
    {
        Bounds allowed = Residual.Widened(Math.Clamp((accuracy - Gap) / 4, 0, accuracy / 100));
        VanishingActions.Drop(
            shapley, risk, Bias, state => new(allowed.Lower + (decay * Bias[state]), allowed.Upper + (decay * Bias[state])));
        Measure();
    }

    private void Measure()
    {
        var ((lower, upper), widest) = shapley.Workers.Reduce(
            Bias.Length,
            3L * Bias.Length,
            Measure,
            (a, b) => new Extremes(Bounds.Hull([a.Residual, b.Residual]), Math.Max(a.Widest, b.Widest)));
        double rounding = decay == 0 ? 0 : ExpLog.Roundoff * ((6 * decay * BiasSpan) + (2 * Math.Max(-lower, upper)));
        Residual = new Bounds(lower - rounding, upper + rounding);
        RoundingError = widest + (2 * rounding) + (4 * ExpLog.Roundoff * BiasSpan);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Extremes Measure(int start, int end)
    {
        double lower = double.PositiveInfinity, upper = double.NegativeInfinity, widest = 0;
        for (int state = start; state < end; state++)
        {
            double decayed = decay * Bias[state];
            lower = Math.Min(lower, shapley.Lower[state] - decayed);
            upper = Math.Max(upper, shapley.Upper[state] - decayed);
            widest = double.MaxNative(widest, shapley.Upper[state] - shapley.Lower[state]);
        }

        return new(new Bounds(lower, upper), widest);
    }

    /// <summary>Of some states: the bounds on their residuals, and the widest of any one.</summary>
    private sealed record Extremes(Bounds Residual, double Widest);
}
