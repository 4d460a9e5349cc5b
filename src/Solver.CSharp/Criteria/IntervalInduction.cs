using RsGame.Games;
using RsGame.Monitoring;
using RsGame.Numerics;
using RsGame.Shapley;
using RsGame.Totals;

namespace RsGame.Criteria;

/// <summary>
/// Backward induction on each player's bounds separately, rounded outward state by state. Unless the
/// <see cref="IntervalKernel"/> applies, it takes twice the sweeps of <see cref="BackwardInduction"/>, whose one error serves all
/// states. But a tiny value keeps its digits, and a probability of 0 or 1 stays exact.
/// </summary>
internal sealed class IntervalInduction(
    ShapleyOperator shapley, SolveOptions options, TotalProblem problem, double discount, SolveMonitor monitor)
{
    /// <summary>A probability above this is worked out from 1, not from 0.</summary>
    private const double NearlyCertain = 0.999;

    private readonly Game _game = shapley.Game;
    private readonly double _risk = options.Risk ?? shapley.Game.Risk;

    private bool IsProbability => problem.Targets is not null;

    /// <summary>Whether this is the quicker way to a horizon's total, and its error, which grows as steps², is small enough.</summary>
    public static bool IsQuickFor(ShapleyOperator shapley, SolveOptions options, Criterion.Horizon horizon) =>
        horizon.Discount is null or 1
        && IntervalKernel.Suits(shapley, options.Risk ?? shapley.Game.Risk)
        && IntervalKernel.RelativeError(shapley.Profile) * horizon.Steps * horizon.Steps * shapley.Profile.Costs.Upper
            <= options.EpsilonOrDefault / 100;

    public StateSolution Solve(int steps)
    {
        if (discount != 1 || !IntervalKernel.Suits(shapley, _risk))
            return SolveEachSide(steps);
        var kernel = new IntervalKernel(shapley, problem.Terminal, ceiling: IsProbability ? 1 : double.PositiveInfinity);
        return Induce(steps, shapley.Minimizer, state => kernel[state], step =>
        {
            kernel.Step();
            if (options.AllSteps || step == 0)
                kernel.Choose();
        });
    }

    private StateSolution SolveEachSide(int steps)
    {
        double[] lower = [.. Enumerable.Range(0, _game.StateCount).Select(problem.Terminal)], upper = [.. lower];
        double[] spare = new double[lower.Length];
        Policy minimizer = shapley.Minimizer.Copy();
        return Induce(steps, minimizer, state => new(lower[state], upper[state]), step =>
        {
            (upper, spare) = (Step(Side.Minimizer, step, upper, spare), upper);
            shapley.Minimizer.Probabilities.CopyTo(minimizer.Probabilities, 0);
            (lower, spare) = (Step(Side.Maximizer, step, lower, spare), lower);
        });
    }

    private StateSolution Induce(int steps, Policy minimizer, Func<int, Bounds> boundsOf, Action<int> solveStep)
    {
        var policies = new StepPolicies(shapley, options, steps);
        Bounds anyPlay = AnyPlay(steps);
        int step = steps;
        while (true)
        {
            policies.Load(--step);
            solveStep(step);
            policies.Keep(step, minimizer, shapley.Maximizer);
            if (step == 0 || monitor.Interruption is not null)
                break;
            monitor.CountSweep(anyPlay);
        }

        var values = new Bounds[_game.StateCount];
        for (int state = 0; state < values.Length; state++)
            values[state] = step == 0 || _game.HasEnded(state) ? boundsOf(state) : anyPlay;
        monitor.CountSweep(step > 0 ? anyPlay : Bounds.Hull(values));
        monitor.EndPhase("backward induction", values);
        return new StateSolution(values, minimizer, shapley.Maximizer) { Steps = policies.All(step) };
    }

    /// <summary>What every pair of policies keeps to.</summary>
    private Bounds AnyPlay(int steps) => IsProbability
        ? new Bounds(0, 1)
        : new Bounds(
            Math.BitDecrement(steps * Math.Min(shapley.Profile.Costs.Lower, 0) * (1 + (steps * 8 * ExpLog.Roundoff))),
            Math.BitIncrement(steps * Math.Max(shapley.Profile.Costs.Upper, 0) * (1 + (steps * 8 * ExpLog.Roundoff))));

    private double[] Step(Side side, int step, double[] values, double[] result)
    {
        // A certainty equivalent rises with the values and with the risk, so both are rounded against the player.
        double sign = side.Sign(), risk = _risk * Math.Pow(discount, step);
        if (discount != 1)
        {
            risk += sign * 8 * ExpLog.Roundoff * Math.Abs(risk);
            foreach (ref double value in values.AsSpan())
                value = value == 0 ? 0 : Outward(Outward(discount * value, sign), sign);
        }

        shapley.Workers.For(values.Length, 16L * _game.CellCount, (worker, start, end) =>
        {
            double Bound(int state, double origin) =>
                shapley.Resolve(worker, state, risk, values, origin, tolerance: 0, shapley.Mode).Of(side) is not 0 and var gain
                    ? Outward(origin + gain, sign)
                    : origin;

            for (int state = start; state < end; state++)
            {
                double bound = _game.HasEnded(state) ? values[state] : Bound(state, origin: 0);
                if (IsProbability && bound > NearlyCertain && !_game.HasEnded(state))
                    bound = Bound(state, origin: 1);
                result[state] = IsProbability ? Math.Clamp(bound, 0, 1) : bound;
            }
        });
        return result;
    }

    private static double Outward(double value, double sign) => sign * Math.BitIncrement(sign * value);
}
