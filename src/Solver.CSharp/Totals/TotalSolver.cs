using System.Runtime.CompilerServices;
using RsGame.Graphs;
using RsGame.Multichain;
using RsGame.Numerics;
using RsGame.PolicyIteration;
using RsGame.Shapley;
using RsGame.Solutions;

namespace RsGame.Totals;

/// <summary>
/// The total lim CE[c_0 + ... + c_{n-1}] from every state, of any sign and at any risk. The minimizer's policy proves the upper
/// bounds u by Everett's condition (1957): against every reply CE[c + u(j) - u(i)] ≤ 0, and strictly so where u(i) &lt; 0. The
/// lower bounds are the mirror image. What the graph decides is settled first; the strong components of the rest are then
/// solved from the last to the first, with ε shared among those on the longest path. The bounds hold at every moment.
/// </summary>
internal sealed class TotalSolver
{
    /// <summary>The share of ε that the components may use. The rest is for the rounding in between.</summary>
    private const double ComponentShare = 0.8;

    /// <summary>Where values of opposite signs cancel, a relative ε needs this much more accuracy in a second pass.</summary>
    private const double SecondPass = 1e-4;

    private readonly Workspace _workspace;
    private readonly TotalProblem _problem;
    private readonly PolicyEvaluation _lower;
    private readonly PolicyEvaluation _upper;
    private readonly ComponentSolver _components;
    private readonly InfiniteTotals _infinite;

    public TotalSolver(Workspace workspace, TotalProblem problem)
    {
        (_workspace, _problem) = (workspace, problem);
        int states = workspace.Game.StateCount;
        PolicyEvaluation Evaluation(Side side) =>
            new(workspace, side, HugePages.Zeroed<double>(states), workspace.NewPolicy(side), _ => problem.Endless);
        (_lower, _upper) = (Evaluation(Side.Maximizer), Evaluation(Side.Minimizer));
        _components = new ComponentSolver(workspace, problem, _lower, _upper, HugePages.Zeroed<double>(states));
        _infinite = new InfiniteTotals(workspace, _lower, _upper);
    }

    public Policy Minimizer => _upper.Policy;

    public Policy Maximizer => _lower.Policy;

    /// <summary>Whether play could be kept going at a mean cost of 0, with costs that do not vanish.</summary>
    public bool MetCancellingCosts { get; private set; }

    /// <summary>Whether the long-run averages were solved for, because some total might have been infinite.</summary>
    public bool SolvedAverages => _infinite.WasNeeded;

    /// <summary>The long-run averages that the same policies secure. They prove the infinite totals.</summary>
    public (LevelCertificate Lower, LevelCertificate Upper) Averages() => _infinite.Averages();

    /// <param name="accuracy">Of the totals.</param>
    /// <param name="growthAccuracy">Of the long-run averages, if they are needed.</param>
    public Bounds[] Solve(Accuracy accuracy, double growthAccuracy)
    {
        _workspace.ForBothSides(_workspace.Game.StateCount, side =>
        {
            QualitativeAnalysis.Bound(side == Side.Minimizer ? _upper : _lower, _problem);

            // This needs only the maximizer's bounds and policy, so it need not wait for the minimizer's.
            if (side == Side.Maximizer && _problem.EndlessIsInfinite)
                _infinite.FindEndlessPlay();
        });
        EndPhase("graph analysis", accuracy);

        bool mayGrow = _problem.Targets is null && !(_problem.EndlessIsInfinite && _workspace.Risk <= 0);
        if (!TrySolveComponents(_components, accuracy, stopsIfUnbounded: mayGrow))
        {
            EndPhase("strong components, up to one without a bound", accuracy);
            _infinite.FindGrowth(growthAccuracy);
            TrySolveComponents(_components, accuracy, stopsIfUnbounded: false);
            SolveBetweenInfinities(accuracy);
        }

        if (accuracy.IsRelative && !accuracy.Accepts(Values()))
            TrySolveComponents(_components, accuracy with { Epsilon = accuracy.Epsilon * SecondPass }, stopsIfUnbounded: false);
        EndPhase("strong components", accuracy);
        return Values();
    }

    private Bounds[] Values()
    {
        var values = HugePages.Allocate<Bounds>(_workspace.Game.StateCount);
        _workspace.Shapley.Workers.For(values.Length, values.Length, (_, start, end) =>
        {
            for (int state = start; state < end; state++)
                values[state] = _components[state];
        });
        return values;
    }

    private void EndPhase(string name, Accuracy accuracy)
    {
        _workspace.Progress = new Bounds(Vectors.Range(_lower.Bounds).Lower, Vectors.Range(_upper.Bounds).Upper);
        _workspace.Monitor.EndPhase(name, _workspace.Monitor.PhaseLog is null ? 0 : Values().Max(accuracy.Gap));
    }

    /// <summary>Goes on with the same bounds and policies, in a game where no cell may lead to both +∞ and -∞.</summary>
    private void SolveBetweenInfinities(Accuracy accuracy)
    {
        if (accuracy.Accepts(Values()) || _infinite.WithInfinitiesWeighed() is not { } game)
            return;
        var (_, minimizer, maximizer) = _workspace.Fixed;
        using var shapley = new ShapleyOperator(game, _workspace.Shapley.Workers.Count, minimizer, maximizer);
        var workspace = new Workspace(shapley, _workspace.Risk, _workspace.Monitor) { Progress = _workspace.Progress };
        var solver = new ComponentSolver(
            workspace, _problem, _lower.Fork(workspace), _upper.Fork(workspace), HugePages.Zeroed<double>(game.StateCount));
        TrySolveComponents(solver, accuracy, stopsIfUnbounded: false);
    }

    private bool TrySolveComponents(ComponentSolver first, Accuracy accuracy, bool stopsIfUnbounded)
    {
        Workspace workspace = first.Workspace;
        (int[] open, int count) = (HugePages.Allocate<int>(workspace.Game.StateCount), 0);
        workspace.Shapley.Workers.For(open.Length, open.Length, (_, start, end) =>
        {
            for (int state = start; state < end; state++)
                first.UpdateEstimate(state);
        });
        for (int state = 0; state < open.Length; state++)
        {
            if (first[state].Width > 0)
                open[count++] = state;
        }

        Partition parts = workspace.Graph.StrongComponents.Of(open.AsSpan(0, count));
        var schedule = new ComponentSchedule(workspace.Graph, parts);
        var share = accuracy with { Epsilon = ComponentShare * accuracy.Epsilon / schedule.LongestPath };
        bool TrySolve(ComponentSolver solver, IEnumerable<int> group)
        {
            (int alone, bool isBounded) = (0, true);
            foreach (int part in group)
            {
                if (workspace.IsInterrupted || (stopsIfUnbounded && !isBounded))
                    break;
                Memory<int> states = parts[part];
                if (parts.HasCycle(part))
                {
                    double widestExit = solver.Workspace.Shapley.Workers.Reduce(
                        states.Length,
                        workspace.Graph.WorkOn(states.Length),
                        (start, end) => WidestExit(states.Span[start..end], accuracy),
                        Math.Max);
                    isBounded = solver.Solve(states, share, widestExit, stopsIfUnbounded);
                    continue;
                }

                solver.SolveAlone(states.Span[0], share);
                alone++;
            }

            solver.Workspace.CountUpdates(alone);
            return isBounded || !stopsIfUnbounded;
        }

        ComponentSolver? second = null;
        try
        {
            foreach (var (firstGroup, secondGroup) in schedule.Rounds())
            {
                (bool solvedFirst, bool solvedSecond) = (true, true);
                ComponentSolver? other = secondGroup is [] ? null : second ??= first.Fork();
                workspace.Shapley.Workers.Both(
                    other is null ? 0 : workspace.Game.CellCount * 16L,
                    () => solvedFirst = TrySolve(first, firstGroup),
                    () => solvedSecond = other is null || TrySolve(other, secondGroup));
                workspace.CountUpdates(0);
                if (!solvedFirst || !solvedSecond)
                    return false;
            }

            return true;
        }
        finally
        {
            MetCancellingCosts |= first.MetCancellingCosts || second?.MetCancellingCosts == true;
            second?.Workspace.Shapley.Dispose();
        }
    }

    /// <summary>The widest gap among the successors that are solved already. One that has not closed excuses nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WidestExit(ReadOnlySpan<int> component, Accuracy accuracy)
    {
        (double[] lower, double[] upper, double widest) = (_lower.Bounds, _upper.Bounds, 0);
        foreach (int state in component)
        {
            foreach (int cell in _workspace.Fixed.Cells(state))
            {
                foreach (int target in _workspace.Graph.Successors(cell))
                {
                    double gap = accuracy.Gap(new Bounds(lower[target], upper[target]));
                    widest = gap > widest && gap <= ComponentShare * accuracy.Epsilon ? gap : widest;
                }
            }
        }

        return widest;
    }
}
