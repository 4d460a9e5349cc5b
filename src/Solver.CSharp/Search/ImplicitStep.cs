using System.Runtime.CompilerServices;
using RsGame.Chains;
using RsGame.Numerics;
using RsGame.Shapley;

namespace RsGame.Search;

/// <summary>
/// One implicit step of value iteration, or proximal step: it moves the bias from an anchor z to the w at which the
/// <em>excess</em> F(w) = T(w) - (1 + κ)·w - δ·(w - z) is the same in all states. That does the work of about 1/δ sweeps. It is a
/// discounted game, so it has a solution for every game and every δ &gt; 0, and the solution's gap is never wider than the
/// anchor's.
/// </summary>
internal sealed class ImplicitStep
{
    /// <summary>Newton's method that converges takes a handful of steps, and a few dozen where it must halve them.</summary>
    private const int MostNewtonSteps = 40;

    /// <summary>Steps without a new least excess, after which it is taken to cycle.</summary>
    private const int MostIdleNewtonSteps = 4;

    /// <summary>Half steps in a row that hardly lower the norm of the excess, after which it is taken to diverge.</summary>
    private const int MostIdleHalfSteps = 2;

    /// <summary>
    /// Shares of an earlier span of the excess below which a step counts as a new best, as useful, and as converging. A half
    /// step can do no better than halve it.
    /// </summary>
    private const double NewBest = 0.9, Useful = 0.75, Converging = 0.3, Halved = 0.52;

    /// <summary>
    /// The chain hardly changes after a correction that leaves this share of the excess, or an easy step at this δ.
    /// </summary>
    private const double Settled = 0.1, SettledShift = 1e-3;

    /// <summary>
    /// An excess this many times the anchor's gap marks a jump in the bias, and this many a step that went astray.
    /// </summary>
    private const double JumpHeight = 5, Astray = 30;

    /// <summary>
    /// δ is multiplied by this when a jump will not settle, as long as it stays above the least that is of use.
    /// </summary>
    private const double Leap = 1e-4, SmallestLeapShift = 1e-14;

    /// <summary>Sweeps in place go on while each pair halves the excess, up to this many pairs.</summary>
    private const int MostSweepsInPlace = 4;

    /// <summary>Newton's method gets this many steps before sweeps in place come to its aid.</summary>
    private const int StepsAlone = 4;

    /// <summary>A step is solved when its excess spans this share of the gap. The search needs no more of any one step.</summary>
    private const double SolvedShare = 0.1;

    /// <summary>The shares of the excess that an evaluation of a policy, and a linear system within it, may leave.</summary>
    private const double EvaluationShare = 1.0 / 30, LinearShare = 1.0 / 50, FinestShare = 1e-4;

    /// <summary>A system that could stop within this many accuracies is solved to the end, which may save a step.</summary>
    private const double WithinReach = 20;

    private const int RoundsBetweenNewtons = 8, MostRoundsWithSweeps = 200;

    private readonly BiasIterate _iterate;
    private readonly Chain _chain;
    private readonly ChainSolver _solver;
    private readonly GaussSeidel _gaussSeidel;
    private readonly BiasJumps _jumps;
    private readonly double[] _anchor;
    private readonly double[] _excess;
    private readonly double[] _correction;
    private double _shift;
    private double _anchorGap;
    private double _excessSpan;
    private double _lastShare = 1;
    private bool _isSettled;
    private bool _metJump;
    private bool _hasOldChain;

    public ImplicitStep(BiasIterate iterate)
    {
        _iterate = iterate;
        _chain = new Chain(iterate.Shapley.Game, iterate.Shapley.Workers);
        _solver = new ChainSolver(_chain, iterate.Monitor);
        _jumps = new BiasJumps(iterate, _chain);
        _gaussSeidel = new GaussSeidel(iterate);
        _anchor = HugePages.Zeroed<double>(Bias.Length);
        _excess = HugePages.Zeroed<double>(Bias.Length);
        _correction = HugePages.Zeroed<double>(Bias.Length);
    }

    /// <summary>How many linear systems the last step took.</summary>
    public int LinearSystems { get; private set; }

    /// <summary>Whether the last step was given up early, since it diverged in a way that damped steps may cure.</summary>
    public bool HasDiverged { get; private set; }

    /// <summary>Whether the chains are thin enough to be solved exactly, as a line is.</summary>
    public bool IsThin => _solver.IsExact;

    private double[] Bias => _iterate.Bias;

    private ShapleyOperator Shapley => _iterate.Shapley;

    /// <summary>Unlike the span, it shows progress while a few states lag behind.</summary>
    private double ExcessNorm => Shapley.Workers.EuclideanNorm(_excess);

    private bool IsSolved => _excessSpan <= (SolvedShare * _iterate.Gap) + _iterate.RoundingError;

    private bool IsSmoothingLine => _metJump && IsThin;

    /// <summary>Halving the gap is as good as solving. A solution that widens it has lost its digits.</summary>
    private bool IsDone => _iterate.Gap <= _anchorGap / 2 || (IsSolved && _iterate.Gap <= 1.5 * _anchorGap);

    /// <summary>
    /// Anchors a step at the current bias and tries Newton's method. If that fails, the bias is wherever it ended.
    /// </summary>
    public bool TryNewton(double shift, bool stopsIfDiverging)
    {
        _isSettled = LinearSystems <= 2 && _shift < SettledShift;
        Anchor(shift);
        return Newton(stopsIfDiverging) || (IsSmoothingLine && TryLeap());
    }

    /// <summary>Anchors a step at the current bias and takes a share of one correction. Gives the norms of the excess.</summary>
    public (double Before, double After) CorrectOnce(double shift, double length)
    {
        Anchor(shift);
        double before = ExcessNorm;
        Correct(Shapley.Mode, length);
        return (before, ExcessNorm);
    }

    public void ReturnToAnchor() => TryReturnTo(_anchor);

    /// <summary>
    /// Takes the same step by the method that cannot cycle, within a budget of linear systems, or else returns to the anchor.
    /// </summary>
    public bool TryHoffmanKarp(long budget)
    {
        if (TryReturnTo(_anchor) && HoffmanKarp(budget))
            return true;
        TryReturnTo(_anchor);
        return false;
    }

    public bool TryReturnTo(double[] bias)
    {
        if (_iterate.MustStop)
            return false;
        bias.CopyTo(Bias, 0);
        Evaluate(Shapley.Mode);
        return true;
    }

    private void Anchor(double shift)
    {
        (_shift, _anchorGap, LinearSystems, _metJump, HasDiverged) = (shift, _iterate.Gap, 0, false, false);
        Shapley.Workers.Copy(Bias, _anchor);
        MeasureExcess();
    }

    /// <summary>
    /// The boundary between two nearly closed classes is hard to place. Over a far longer horizon one class absorbs all.
    /// </summary>
    private bool TryLeap()
    {
        double shift = _shift;
        _shift = shift * Leap;
        bool leapt = _shift > SmallestLeapShift && TryReturnTo(_anchor) && Newton();
        _shift = shift;
        return leapt;
    }

    /// <summary>Policy iteration for both players at once (Pollatschek and Avi-Itzhak, 1969): fast, but it may cycle.</summary>
    private bool Newton(bool stopsIfDiverging = false)
    {
        double least = double.PositiveInfinity, length = 1;
        int idleHalfSteps = 0;
        for (int steps = 0, idle = 0; steps < MostNewtonSteps && idle < MostIdleNewtonSteps && !_iterate.MustStop; steps++)
        {
            (double before, double normBefore) = (_excessSpan, ExcessNorm);
            Correct(Shapley.Mode, length);
            bool hasMostlySettled = length == 1 && _excessSpan < before && ExcessNorm < Converging * normBefore;
            if (IsDone)
                return true;
            idleHalfSteps = length < 1 && ExcessNorm > NewBest * normBefore ? idleHalfSteps + 1 : 0;
            HasDiverged = stopsIfDiverging && idleHalfSteps >= MostIdleHalfSteps && !IsThin && !_metJump;
            if (HasDiverged)
                return false;
            bool smoothed = TrySmoothJumps(Shapley.Mode);
            _metJump |= smoothed;
            if (!smoothed && !IsSmoothingLine && steps >= StepsAlone && _excessSpan > Useful * before)
                SweepInPlace(Shapley.Mode);
            if (IsDone)
                return true;
            idle = _excessSpan < NewBest * least ? 0 : _excessSpan < Useful * before ? idle : idle + 1;
            least = Math.Min(least, _excessSpan);

            // Half steps calm policies that flip back and forth, but would take long to undo one that went astray.
            bool converging = hasMostlySettled || _excessSpan < (length == 1 ? Converging : Halved) * before;
            length = smoothed || converging || _excessSpan > Astray * _anchorGap ? 1 : 0.5;
        }

        return false;
    }

    /// <summary>
    /// Hoffman and Karp's method (1966): hold the cautious player's policy, solve what is left, improve the policy. What is left
    /// is convex, so Newton's method cannot fail on it, and the bias moves one way from each policy to the next.
    /// </summary>
    private bool HoffmanKarp(long budget)
    {
        StageMode held = Shapley.Mode.Holding(_iterate.Risk >= 0 ? Side.Minimizer : Side.Maximizer);
        for (int round = 1; LinearSystems < budget && !_iterate.MustStop; round++)
        {
            double goal = EvaluationShare * Math.Min(_excessSpan, _anchorGap);
            for (int steps = 1; LinearSystems < budget && !_iterate.MustStop; steps++)
            {
                Correct(held, length: 1);
                if (_excessSpan <= goal + _iterate.RoundingError)
                    break;

                // Smoothing may overshoot, so it stops in time for the convergence to be certain.
                if (steps < MostNewtonSteps)
                    TrySmoothJumps(held);
            }

            Evaluate(Shapley.Mode);
            if (IsDone || IsSolved)
                return IsDone;
            if (round <= MostRoundsWithSweeps)
                SweepInPlace(Shapley.Mode);

            // The end of this method is slow, and by then Newton's may be within reach of the solution.
            if (round % RoundsBetweenNewtons == 0)
            {
                double[] reached = [.. Bias];
                if (Newton())
                    return true;
                TryReturnTo(reached);
            }
        }

        return false;
    }

    /// <summary>One Newton step, in which the tilted chain is the derivative of T.</summary>
    private void Correct(StageMode mode, double length)
    {
        // A step with the last chain leaves about twice the share that the last step did, which may be enough to finish.
        double size = Math.Min(_excessSpan, _anchorGap);
        _hasOldChain = !_hasOldChain && mode == Shapley.Mode && _lastShare < Settled
            && 4 * _lastShare * _iterate.Gap < _iterate.Accuracy;
        if (!_hasOldChain)
            _chain.Fill(_iterate.Risk, Bias, Shapley.Minimizer, Shapley.Maximizer);

        // Where the steps converge as fast as their linear systems are solved, solving those further saves steps.
        double share = _lastShare < Settled ? Math.Max(_lastShare / 8, FinestShare) : LinearShare;
        bool mayFinish = size * share < WithinReach * _iterate.Accuracy;
        double tolerance = Math.Min(mayFinish ? _iterate.Accuracy / 8 : size * share, size * LinearShare);
        _solver.Solve(_shift + _iterate.Decay, _excess, tolerance, _correction, _isSettled);
        Shapley.Workers.AddScaled(Bias, length, _correction);
        LinearSystems++;
        Evaluate(mode);
        _isSettled = (_lastShare = _excessSpan / size) < Settled;
    }

    private bool TrySmoothJumps(StageMode mode) =>
        _iterate.HasRoomForLongChain
        && _excessSpan > JumpHeight * _anchorGap
        && _jumps.TrySmooth(_excess, JumpHeight * _anchorGap / 2, () => Evaluate(mode));

    /// <summary>Moves the states whose excess stands out towards that of the others.</summary>
    private void SweepInPlace(StageMode mode)
    {
        if (!_iterate.HasRoomForLongChain)
            return;
        double before = double.PositiveInfinity;
        for (int sweeps = 0; sweeps < MostSweepsInPlace && _excessSpan < before / 2 && !IsDone && !_iterate.MustStop; sweeps++)
        {
            before = _excessSpan;
            double level = Excess(0, Shapley.Gain(0)) - _excess[0];
            double small = SolvedShare * Math.Min(_excessSpan, _anchorGap);
            _gaussSeidel.Sweep(
                mode,
                isUnsettled: state => Math.Abs(_excess[state]) > small,
                step: (state, gain) => (Excess(state, gain) - level) / (1 + _shift + _iterate.Decay),
                small);
            Evaluate(mode);
        }

        _isSettled = false;
    }

    /// <summary>Of a few hundred states.</summary>
    private double MedianExcess()
    {
        int stride = (_excess.Length / 500) | 1;
        double[] sample = new double[_excess.Length / stride];
        for (int index = 0; index < sample.Length; index++)
            sample[index] = _excess[index * stride];
        Array.Sort(sample);
        return sample[sample.Length / 2];
    }

    private void Evaluate(StageMode mode)
    {
        _iterate.Evaluate(mode);
        MeasureExcess();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Excess(int state, double gain) =>
        gain - (_iterate.Decay * Bias[state]) - (_shift * (Bias[state] - _anchor[state]));

    private void MeasureExcess()
    {
        Shapley.Workers.For(_excess.Length, 2L * _excess.Length, (_, start, end) =>
        {
            for (int state = start; state < end; state++)
                _excess[state] = Excess(state, Shapley.Gain(state));
        });
        _excessSpan = Shapley.Workers.Range(_excess).Width;

        // A few states often stand out. If the rest were not near 0, their norm would hide those few from GMRES.
        Shapley.Workers.Shift(_excess, -MedianExcess());
    }
}
