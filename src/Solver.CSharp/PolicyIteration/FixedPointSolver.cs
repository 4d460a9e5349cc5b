using System.Runtime.CompilerServices;
using RsGame.Chains;
using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.PolicyIteration;

/// <summary>
/// Solves a <see cref="FixedPointSystem"/> in place. Gauss-Seidel value iteration serves while it converges quickly. Newton's
/// method is policy iteration for both players at once (Pollatschek and Avi-Itzhak, 1969), and may cycle; the method of Hoffman
/// and Karp (1966) is slower, and cannot. Errors here are measured in tolerances, so a system is solved at an error of 1.
/// </summary>
internal sealed class FixedPointSolver(Workspace workspace)
{
    /// <summary>Up to this size a linear system is solved exactly, for the price of a few sweeps.</summary>
    private const int SmallSystem = 100;

    /// <summary>
    /// Roughly what Newton's method costs, in sweeps, if it needs one linear system or a small one; and otherwise.
    /// </summary>
    private const int SweepsWorthFew = 12, SweepsWorthMany = 40;

    /// <summary>At a double root Newton's method gains one bit a step.</summary>
    private const int MostNewtonSteps = 70;

    /// <summary>Steps without a new least error, after which Newton's method is taken to cycle.</summary>
    private const int MostIdleSteps = 8;

    /// <summary>From this step on, a sweep in place carries each change of policy on to the states behind it.</summary>
    private const int FirstStepWithSweep = 5;

    /// <summary>
    /// Below this error no change of policy is still on its way. A sweep in place then does harm, since along each path it adds
    /// up residuals that were within tolerance.
    /// </summary>
    private const double NearlySolved = 10;

    /// <summary>Policy switching costs about as much as a few steps.</summary>
    private const int StepsBetweenSwitches = 6;

    /// <summary>Each round of Hoffman and Karp's method, and each linear solve, aims to divide the error by this.</summary>
    private const double Reduction = 1e3;

    private const int MostRounds = 60;

    /// <summary>Rounds that do not halve the error. These leave room for one attempt by Newton's method.</summary>
    private const int MostIdleRounds = 5;

    private const int RoundsBetweenNewtons = 4;

    /// <summary>A round's progress is extrapolated by up to this many times its own length.</summary>
    private const double LongestStride = 1e15;

    private readonly int[] _positions = HugePages.Zeroed<int>(workspace.Game.StateCount);
    private readonly Dictionary<int, LinearSystem> _smallSystems = [];
    private readonly SweepBudget _starting = new(workspace, areDear: true), _polishing = new(workspace, areDear: true);
    private LinearSystem? _largeSystem;
    private double[] _residuals = [];
    private double[] _tolerances = [];

    /// <summary>For a system whose values and choices are nearly right already.</summary>
    public bool TryPolish(FixedPointSystem system) =>
        TryValueIteration(system, SweepsWorthFew, _polishing) || TryPolicyIteration(system);

    /// <summary>Gives up as soon as its rate foretells more sweeps than policy iteration would cost.</summary>
    public bool TryValueIteration(FixedPointSystem system) => TryValueIteration(system, SweepsWorthMany, _starting);

    /// <summary>Takes at least one step.</summary>
    /// <param name="system">The equations.</param>
    /// <param name="first">Whose present choices the first step evaluates.</param>
    /// <param name="onlyNewton">Whether to give up where Newton's method fails, if the caller can pose an easier system.</param>
    public bool TryPolicyIteration(FixedPointSystem system, Hold first = Hold.Nobody, bool onlyNewton = false)
    {
        MarkPositions(system, true);
        double[]? start = system.IsConvex ? null : system.Save();
        double[]? choices = start is not null && !onlyNewton && first == Hold.Everybody && system.NodeCount > SmallSystem
            ? system.SaveChoices()
            : null;
        bool solved = Newton(system, first, Hold.Nobody, goal: 1, isPatient: !onlyNewton);
        if (!solved && start is not null)
        {
            system.Restore(start);

            // Newton's method has scrambled the choices that were given, and they are the better start for the sure one.
            if (choices is not null)
            {
                system.RestoreChoices(choices);
                Newton(system, Hold.Everybody, Hold.Cautious, goal: 0.5);
            }

            solved = !onlyNewton && HoffmanKarp(system);
        }

        MarkPositions(system, false);
        return solved;
    }

    private bool TryValueIteration(FixedPointSystem system, int worth, SweepBudget budget) =>
        budget.Allows(system.NodeCount) && budget.TryConverge(
            system.NodeCount <= SmallSystem ? SweepsWorthFew : worth,
            sweep: () => SweepInPlace(system),
            confirm: () => Evaluate(system, Hold.Nobody) <= 1);

    /// <summary>Unless it is patient, it waits for the error to fall only while few states are left to change.</summary>
    private bool Newton(FixedPointSystem system, Hold first, Hold hold, double goal, bool isPatient = true)
    {
        // On a convex problem the values improve at each step, though the error need not. A change may travel state by state.
        bool isSure = system.IsConvex || hold == Hold.Cautious;
        int extraSteps = isSure && hold != Hold.Everybody ? Math.Min(system.NodeCount, 2000) / 4 : 0;
        double error = Evaluate(system, first), least = double.PositiveInfinity;
        for (int step = 1, idle = 0; step <= MostNewtonSteps + extraSteps; step++)
        {
            if (!double.IsFinite(error) || workspace.IsInterrupted)
                break;
            Correct(system);
            if (system.HasDiverged)
                break;
            if (step >= FirstStepWithSweep && system.NodeCount > SmallSystem && hold != Hold.Everybody && error > NearlySolved)
                SweepInPlace(system, hold);
            (double before, error) = (error, Evaluate(system, hold));

            // Rounding may keep the error from a goal below 1.
            if (error <= goal || (error <= 1 && before <= 1))
                return true;
            if (isSure && step % StepsBetweenSwitches == 0 && TrySwitching(system, hold))
                error = Evaluate(system, hold);
            (least, idle) = error < 0.9 * least ? (error, 0) : (least, idle + 1);
            bool MayWait() => error > NearlySolved && (isPatient || AreFewUnsolved(system.NodeCount));
            if (idle > MostIdleSteps + extraSteps || (idle > MostIdleSteps && !MayWait()))
                break;
        }

        return false;
    }

    /// <summary>As of the last evaluation.</summary>
    private bool AreFewUnsolved(int nodes)
    {
        int unsolved = 0;
        for (int node = 0; node < nodes; node++)
            unsolved += Math.Abs(_residuals[node]) > _tolerances[node] ? 1 : 0;
        return unsolved <= nodes / PolicySwitching.StatesPerChange;
    }

    private bool HoffmanKarp(FixedPointSystem system)
    {
        // Among pure policies the method ends. Among mixtures it may only creep, and then a rough solution has to do.
        bool mayCreep = workspace.IsConcurrent(system.States.Span);
        int mostIdle = mayCreep ? MostIdleRounds : MostRounds;
        double least = double.PositiveInfinity;
        for (int round = 1, idle = 0; round <= MostRounds && !workspace.IsInterrupted; round++)
        {
            double error = Evaluate(system, Hold.Nobody);
            (least, idle) = error < least / 2 ? (error, 0) : (least, idle + 1);
            if (error <= 1 || idle > mostIdle)
                return error <= 1;
            if (round > 1 && TrySwitching(system, Hold.Nobody))
                error = Evaluate(system, Hold.Nobody);

            // Only exact evaluations make the method sure, but the first ones are seldom worth their price.
            double goal = round < RoundsBetweenNewtons ? Math.Max(0.5, error / Reduction) : 0.5;
            double[]? before = mayCreep && round > RoundsBetweenNewtons && system is DiscountedSystem ? system.Save() : null;
            bool evaluated = Newton(system, Hold.Cautious, Hold.Cautious, goal);
            if (!evaluated && system.HasDiverged)
                break;
            if (evaluated && before is not null)
                Extrapolate(system, before);

            // The end of this method is slow, and by then Newton's may be within reach of the solution.
            if (round % RoundsBetweenNewtons == 0)
            {
                double[] reached = system.Save();
                if (Newton(system, Hold.Nobody, Hold.Nobody, goal: 1))
                    return true;
                system.Restore(reached);
            }
        }

        return Evaluate(system, Hold.Nobody) <= 1;
    }

    /// <summary>For the player who improves under a hold. The trial is evaluated with that player held as well.</summary>
    private bool TrySwitching(FixedPointSystem system, Hold hold)
    {
        if (system is not DiscountedSystem discounted || hold == Hold.Everybody)
            return false;
        bool isCautious = hold == Hold.Nobody && discounted.Chooses(discounted.Cautious);
        Side side = isCautious ? discounted.Cautious : discounted.Cautious.Opponent();
        Hold inTrial = isCautious ? Hold.Cautious : Hold.Everybody;
        return new PolicySwitching(workspace, discounted, side)
            .Try(_residuals, _tolerances, () => Newton(system, Hold.Everybody, inTrial, goal: 0.5));
    }

    /// <summary>
    /// Evaluates the cautious player's policies for values ever further along the last round's way. Each state keeps its best
    /// value, so the method still moves one way only.
    /// </summary>
    private void Extrapolate(FixedPointSystem system, double[] before)
    {
        double sign = workspace.Risk >= 0 ? 1 : -1;
        double[] reached = system.Save(), best = reached;
        for (double stride = 2; stride < LongestStride; stride *= 4)
        {
            system.Restore([.. reached.Zip(before, (now, then) => now + (stride * (now - then)))]);
            Evaluate(system, Hold.Nobody);
            system.Restore(best);
            double[] trial = Newton(system, Hold.Cautious, Hold.Cautious, goal: 0.5) ? system.Save() : best;
            if (!(sign * trial.Zip(best, (tried, kept) => tried - kept).Sum() < 0))
                break;
            best = [.. trial.Zip(best, (tried, kept) => sign * Math.Min(sign * tried, sign * kept))];
        }

        system.Restore(best);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SweepInPlace(FixedPointSystem system, Hold hold = Hold.Nobody)
    {
        double error = 0;
        for (int node = 0; node < system.NodeCount; node++)
        {
            var (residual, tolerance) = system.Evaluate(worker: 0, node, hold);
            if (!double.IsFinite(residual))
                return double.PositiveInfinity;
            system.Move(node, residual / (1 + system.Shift));
            error = double.MaxNative(error, Math.Abs(residual) / tolerance);
        }

        workspace.CountUpdates(system.States.Length);
        return Math.Min(error, double.MaxValue);
    }

    /// <summary>Finds every residual, and returns the error: infinite only if a residual is not finite.</summary>
    private double Evaluate(FixedPointSystem system, Hold hold)
    {
        int nodes = system.NodeCount;
        Span<double> residuals = Vectors.Borrow(ref _residuals, nodes), tolerances = Vectors.Borrow(ref _tolerances, nodes);
        workspace.Update(nodes, system.States.Length, (worker, start, end) =>
        {
            for (int node = start; node < end; node++)
                (_residuals[node], _tolerances[node]) = system.Evaluate(worker, node, hold);
        });
        double error = 0;
        for (int node = 0; node < nodes; node++)
        {
            if (!double.IsFinite(residuals[node]))
                return double.PositiveInfinity;
            error = double.MaxNative(error, Math.Abs(residuals[node]) / tolerances[node]);
        }

        return Math.Min(error, double.MaxValue);
    }

    /// <summary>One Newton step, whose derivative is the tilted chain of the latest choices.</summary>
    private void Correct(FixedPointSystem system)
    {
        LinearSystem linear = LinearSystemFor(system.NodeCount);
        double largest = 0, goal = double.PositiveInfinity;
        for (int node = 0; node < system.NodeCount; node++)
        {
            // Once the large values are settled, their rounding errors must not drown the residuals of the small ones.
            double residual = _residuals[node], tolerance = _tolerances[node];
            bool counts = Math.Abs(residual) > tolerance / 8 || system.NodeCount <= SmallSystem;
            linear.Sources[node + 1] = system.Source(node);
            linear.Right[node + 1] = counts ? residual : 0;
            if (counts)
                (largest, goal) = (Math.Max(largest, Math.Abs(residual)), Math.Min(goal, tolerance / 4));
        }

        if (largest == 0)
            return;
        var (minimizer, maximizer) = system.Policies;
        linear.Chain.Fill(workspace.Risk, system.Values, minimizer, maximizer, new Subchain(linear.Sources, _positions));
        double accuracy = Math.Min(Math.Max(goal, largest / Reduction), largest / 4);
        linear.Solver.Solve(system.Shift, linear.Right, accuracy, linear.Step);
        for (int node = 0; node < system.NodeCount; node++)
            system.Move(node, linear.Step[node + 1]);
    }

    private LinearSystem LinearSystemFor(int nodes)
    {
        if (nodes > SmallSystem)
            return _largeSystem = _largeSystem?.Right.Length == nodes + 1 ? _largeSystem : new LinearSystem(workspace, nodes + 1);
        if (!_smallSystems.TryGetValue(nodes, out LinearSystem? system))
            _smallSystems[nodes] = system = new LinearSystem(workspace, nodes + 1);
        return system;
    }

    private void MarkPositions(FixedPointSystem system, bool inside)
    {
        for (int node = 0; node < system.NodeCount; node++)
        {
            foreach (int state in system.StatesOf(node))
                _positions[state] = inside ? node + 1 : 0;
        }
    }

    /// <summary>Room for a chain of some size. Its state 0 is the rest of the game.</summary>
    private sealed class LinearSystem
    {
        public LinearSystem(Workspace workspace, int size)
        {
            Chain = new Chain(workspace.Game, workspace.Shapley.Workers, size);
            Solver = new ChainSolver(Chain, workspace.Monitor);
            Sources = HugePages.Zeroed<int>(size);
            (Right, Step) = (HugePages.Zeroed<double>(size), HugePages.Zeroed<double>(size));
            Sources[0] = Subchain.Leaves;
        }

        public Chain Chain { get; }

        public ChainSolver Solver { get; }

        public int[] Sources { get; }

        public double[] Right { get; }

        public double[] Step { get; }
    }
}
