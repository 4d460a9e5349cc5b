using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.Graphs;
using RsGame.MatrixGames;
using RsGame.Numerics;
using RsGame.Shapley;

namespace RsGame.PolicyIteration;

/// <summary>
/// Proves bounds on the total that one player's policies hold play to, against every reply. It keeps the best bound of each
/// state with the mixture that proved it: the lesser of two functions that meet Everett's inequality meets it too. The two
/// players' evaluations share no scratch space, so they may run at once.
/// </summary>
/// <param name="workspace">The game.</param>
/// <param name="side">The minimizer for upper bounds, the maximizer for lower.</param>
/// <param name="bounds">The bounds proved so far, infinite where there are none.</param>
/// <param name="policy">The policy that proves them.</param>
/// <param name="rest">What play is worth that stays for ever in an end component, and pays nothing more.</param>
internal sealed class PolicyEvaluation(
    Workspace workspace, Side side, double[] bounds, Policy policy, Func<ReadOnlyMemory<int>, double> rest)
{
    private readonly double _sign = side.Sign();
    private readonly Policy? _opponent = workspace.Fixed.Of(side.Opponent());
    private readonly MeanKernel? _means =
        workspace.Risk == 0 && workspace.Fixed.Of(side.Opponent()) is null ? workspace.Shapley.Means : null;

    // For each worker. Each starts with more than a cache line, so that no two share one.
    private readonly double[][] _room = [.. Enumerable.Range(0, workspace.Shapley.Workers.Count).Select(_ => new double[64])];
    private readonly LogStageGame?[] _stages = new LogStageGame[workspace.Shapley.Workers.Count];

    public Workspace Workspace => workspace;

    public Side Side => side;

    public double[] Bounds => bounds;

    public Policy Policy => policy;

    /// <summary>The policy to be evaluated. Only the states that are evaluated need to be filled in.</summary>
    public Policy Candidate { get => field ??= workspace.NewPolicy(side); private init; }

    /// <summary>Room for the opponent's replies.</summary>
    public Policy Replies { get => field ??= workspace.NewPolicy(side.Opponent()); private init; }

    /// <summary>Those of the opponent, against the candidate.</summary>
    public EndComponents EndComponents => field ??= new(workspace.Graph, Restriction, side.Opponent()) { Search = Components };

    /// <summary>Whether some candidate let the opponent cycle at a mean cost of 0, with costs that do not vanish.</summary>
    public bool MetCancellingCosts { get; private set; }

    /// <summary>Whether the inequality must be strict outside the end components, whatever the bound.</summary>
    public bool IsAlwaysStrict { get; init; }

    public Restriction Restriction => workspace.Fixed.Holding(side, Candidate);

    private StrongComponents Components => field ??= IsSecond ? new(workspace.Graph) : workspace.Graph.StrongComponents;

    private FixedPointSolver Solver => field ??= IsSecond ? new(workspace) : workspace.Solver;

    /// <summary>The other one borrows the workspace's scratch space.</summary>
    private bool IsSecond => side == Side.Minimizer;

    private bool[] Usable { get => field ??= new bool[workspace.Game.CellCount]; init; }

    /// <summary>An evaluation that adds to the same bounds and policy from another thread, in other states.</summary>
    public PolicyEvaluation Fork(Workspace other) =>
        new(other, side, bounds, policy, rest) { Candidate = Candidate, Replies = Replies, Usable = Usable };

    /// <summary>Evaluates the candidate on some states, one strong component of its own moves after another.</summary>
    /// <param name="states">The states.</param>
    /// <param name="estimate">Where to start, for every state.</param>
    /// <param name="tolerance">Half the toll.</param>
    /// <param name="tollsMovesOnly">See <see cref="BestReplySystem.TollsMovesOnly"/>.</param>
    public void Evaluate(ReadOnlyMemory<int> states, double[] estimate, Tolerance tolerance, bool tollsMovesOnly = false)
    {
        Partition components = Components.Of(states.Span, MarkUsable(states.Span));
        int alone = 0;
        for (int part = 0; part < components.Count && !workspace.IsInterrupted; part++)
        {
            ReadOnlyMemory<int> component = components[part];
            if (!components.HasCycle(part))
            {
                EvaluateAlone(component.Span[0], estimate[component.Span[0]]);
                alone++;
            }
            else if (!TryEvaluate(component, estimate, tolerance, tollsMovesOnly, CostlessQuotients(component))
                && CancellingCosts.Find(this, component, estimate, rest) is { } quotients)
            {
                MetCancellingCosts = true;
                TryEvaluate(component, estimate, tolerance, tollsMovesOnly, quotients);
            }
        }

        workspace.CountUpdates(alone);
    }

    /// <summary>
    /// For a state that does not lead back to itself: takes origin + gain as its bound, rounded so that Everett's inequality
    /// is strict, if that improves on the bound it had.
    /// </summary>
    public void Offer(int state, double previous, double origin, double gain, Policy source)
    {
        double bound = origin + gain;
        if (gain != 0 || IsAlwaysStrict || _sign * bound < _sign * rest(ReadOnlyMemory<int>.Empty))
            bound = _sign * Math.BitIncrement(_sign * bound);
        bool improves = double.IsFinite(origin + gain) && _sign * bound < _sign * previous;
        bounds[state] = improves ? bound : previous;
        if (improves)
            policy.CopyState(state, source);
    }

    /// <summary>With trial bounds in place: leaves each state the better of its trial and its last bound.</summary>
    /// <param name="states">The states.</param>
    /// <param name="previous">The bounds that they had.</param>
    /// <param name="prover">The policy that proves the trial bounds; null if they are not proved.</param>
    public void KeepBetter(ReadOnlySpan<int> states, ReadOnlySpan<double> previous, Policy? prover)
    {
        for (int position = 0; position < states.Length; position++)
        {
            if (prover is not null && _sign * bounds[states[position]] < _sign * previous[position])
                policy.CopyState(states[position], prover);
            else
                bounds[states[position]] = previous[position];
        }
    }

    /// <summary>Bounds on the candidate's gain in a state, against each choice of the opponent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void BoundReplies(int worker, int state, out Span<double> lowers, out Span<double> uppers)
    {
        if (!TryBoundMeans(worker, state, out lowers, out uppers))
            Stage(worker, bounds).BoundReplies(state, side, Candidate, _opponent, out lowers, out uppers);
    }

    /// <summary>A worker's stage game under these values.</summary>
    public StageGame Stage(int worker, double[] values)
    {
        LogStageGame stage = _stages[worker] ??= new LogStageGame(workspace.Game, new MatrixGame());
        stage.Begin(workspace.Risk, values, tolerance: 0);
        return stage;
    }

    public bool IsCostless(int state, int choice)
    {
        foreach (int cell in Restriction.Cells(state, side.Opponent(), choice))
        {
            if (!workspace.Costs.IsCostless(cell))
                return false;
        }

        return true;
    }

    /// <summary>At θ = 0 a pure action needs the means of its own cells alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryBoundMeans(int worker, int state, out Span<double> lowers, out Span<double> uppers)
    {
        Game game = workspace.Game;
        int action = _means is null ? -1 : Policy.PureAction(Candidate.Mixture(state));
        int columns = game.Maximizer.ActionCount(state);
        int replies = side == Side.Minimizer ? columns : game.Minimizer.ActionCount(state);
        Span<double> room = Vectors.Borrow(ref _room[worker], 2 * replies);
        lowers = room[..replies];
        uppers = room[replies..];
        var (cell, stride) = side == Side.Minimizer ? (action * columns, 1) : (action, columns);
        double check = action < 0 ? double.NaN : 0;
        for (int reply = 0; reply < replies && action >= 0; reply++, cell += stride)
        {
            (lowers[reply], uppers[reply]) = _means!.Cell(game.CellStart[state] + cell, bounds, bounds[state]);
            check += uppers[reply];
        }

        return !double.IsNaN(check);
    }

    private bool[] MarkUsable(ReadOnlySpan<int> states)
    {
        (bool[] usable, Restriction restriction) = (Usable, Restriction);
        foreach (int state in states)
        {
            usable.AsSpan(workspace.Game.CellStart[state]..workspace.Game.CellStart[state + 1]).Clear();
            foreach (int cell in restriction.Cells(state))
                usable[cell] = true;
        }

        return usable;
    }

    private void EvaluateAlone(int state, double origin)
    {
        double previous = bounds[state];
        bounds[state] = origin;
        BoundReplies(worker: 0, state, out Span<double> lowers, out Span<double> uppers);
        double gain = double.NegativeInfinity;
        foreach (double reply in _sign > 0 ? uppers : lowers)
            gain = Math.Max(gain, _sign * reply);
        Offer(state, previous, origin, _sign * gain, Candidate);
    }

    private Quotient[] CostlessQuotients(ReadOnlyMemory<int> component)
    {
        Partition found = EndComponents.Of(component, IsCostless);
        return [.. Enumerable.Range(0, found.Count).Select(part => new Quotient(found[part], rest(found[part])))];
    }

    private bool TryEvaluate(
        ReadOnlyMemory<int> component, double[] estimate, Tolerance tolerance, bool tollsMovesOnly, Quotient[] quotients)
    {
        if (Array.Exists(quotients, quotient => _sign * quotient.Rest == double.PositiveInfinity))
            return false;
        ReadOnlySpan<int> states = component.Span;
        double[] previous = HugePages.Zeroed<double>(states.Length);
        for (int position = 0; position < states.Length; position++)
            (previous[position], bounds[states[position]]) = (bounds[states[position]], estimate[states[position]]);
        ReadOnlyMemory<int> plain = quotients.Length == 0
            ? component
            : Array.FindAll(states.ToArray(), state => !EndComponents.Contains(state));
        var system = new BestReplySystem(this, Restriction, component, plain, quotients, tolerance)
        {
            TollsMovesOnly = tollsMovesOnly,
        };
        bool proved = Solver.TryPolish(system) && system.HasExactOffsets();
        KeepBetter(states, previous, proved ? Candidate : null);
        return proved;
    }
}
