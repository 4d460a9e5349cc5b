using RsGame.Games;
using RsGame.Graphs;
using RsGame.Monitoring;
using RsGame.Numerics;
using RsGame.Shapley;

namespace RsGame.PolicyIteration;

/// <summary>What all the solves on parts of one game, at one risk, have in common.</summary>
internal sealed class Workspace(ShapleyOperator shapley, double risk, SolveMonitor monitor)
{
    /// <summary>Roughly the array reads that analysing or evaluating one state takes.</summary>
    private const long WorkPerState = 1000;

    private readonly PositiveAttractor?[] _losses = new PositiveAttractor?[2];
    private readonly int _thread = Environment.CurrentManagedThreadId;
    private Workspace? _parent;
    private long _uncountedStates;

    /// <summary>Its policies are the search's own, and prove nothing until they are evaluated.</summary>
    public ShapleyOperator Shapley => shapley;

    public Game Game => shapley.Game;

    public double Risk => risk;

    public GameGraph Graph { get; init; } = new(shapley.Game, shapley.Workers);

    public SolveMonitor Monitor => monitor;

    /// <summary>The policies that the caller has fixed.</summary>
    public Restriction Fixed { get; } = new(
        shapley.Game,
        shapley.Mode is StageMode.MinimizerHeld or StageMode.BothHeld ? shapley.Minimizer : null,
        shapley.Mode is StageMode.MaximizerHeld or StageMode.BothHeld ? shapley.Maximizer : null);

    public OutcomeCosts Costs => field ??= _parent?.Costs ?? new OutcomeCosts(Game);

    public FixedPointSolver Solver => field ??= new FixedPointSolver(this);

    public ExitOrder ExitOrder => field ??= new ExitOrder(Graph, Fixed, shapley.Workers);

    /// <summary>What to report as the bounds so far.</summary>
    public Bounds Progress { get; set; } = Bounds.Unknown;

    public bool IsInterrupted => monitor.Interruption is not null;

    public int[] AllStates() => [.. Enumerable.Range(0, Game.StateCount)];

    /// <summary>A workspace for another thread, to solve other states at the same time. Its operator must be disposed.</summary>
    public Workspace Fork() => new(new ShapleyOperator(shapley), risk, monitor) { Graph = Graph.Fork(), _parent = this };

    /// <summary>Does some work on so many states for each player, at once if that pays.</summary>
    public void ForBothSides(int states, Action<Side> work)
    {
        _ = Costs;
        shapley.Workers.Both(WorkPerState * states, () => work(Side.Maximizer), () => work(Side.Minimizer));
        CountUpdates(0);
    }

    /// <summary>Shares among the threads a loop that updates each of so many states, and counts the updates.</summary>
    public void Update(int items, int states, Workers.Block block)
    {
        shapley.Workers.For(items, Graph.WorkOn(states), block);
        CountUpdates(states);
    }

    /// <summary>The states from which a player cannot be sure never to pay.</summary>
    public PositiveAttractor Losses(Side side)
    {
        if (_losses[(int)side] is { } known)
            return known;
        var losses = new PositiveAttractor(Graph, Fixed, side);
        for (int state = 0; state < Game.StateCount; state++)
        {
            for (int cell = Game.CellStart[state]; cell < Game.CellStart[state + 1]; cell++)
            {
                if (side.Sign() * Costs[cell].Of(side) > 0)
                    losses.Block(state, cell);
            }
        }

        losses.PropagateInAnyOrder();
        return _losses[(int)side] = losses;
    }

    /// <summary>Whether both players have a choice in one of these states.</summary>
    public bool IsConcurrent(ReadOnlySpan<int> states)
    {
        foreach (int state in states)
        {
            if (Fixed.ChoiceCount(Side.Minimizer, state) > 1 && Fixed.ChoiceCount(Side.Maximizer, state) > 1)
                return true;
        }

        return false;
    }

    /// <summary>A policy to fill in: a copy of the fixed one, if there is one.</summary>
    public Policy NewPolicy(Side side) => Fixed.Of(side)?.Copy() ?? shapley.FirstActions(side);

    /// <summary>Bounds on T(values)(i) - values(i) in one state, whose mixtures are left in the operator's policies.</summary>
    /// <param name="state">The state.</param>
    /// <param name="values">The values of all states.</param>
    /// <param name="tolerance">The duality gap that the stage game may keep.</param>
    /// <param name="slack">If given, by how much the bounds may widen to be rid of actions of vanishing probability.</param>
    /// <param name="worker">Within <see cref="Update"/>, whose scratch space to use.</param>
    public Bounds Resolve(int state, double[] values, double tolerance, double? slack = null, int worker = 0)
    {
        Bounds gain = shapley.Resolve(worker, state, risk, values, values[state], tolerance, shapley.Mode);
        return slack is { } margin && shapley.Profile.IsConcurrent && VanishingActions.Occur(shapley, state)
            ? VanishingActions.Drop(shapley, shapley.Stage(worker, risk, values, tolerance), state, gain, gain.Widened(margin))
            : gain;
    }

    /// <summary>
    /// Counts a sweep whenever as many states have been updated as the game has. Only the solve's own thread reports them.
    /// </summary>
    public void CountUpdates(long states)
    {
        if (_parent is not null)
        {
            Interlocked.Add(ref _parent._uncountedStates, states);
            return;
        }

        long uncounted = Interlocked.Add(ref _uncountedStates, states);
        while (uncounted > 0 && Environment.CurrentManagedThreadId == _thread)
        {
            uncounted = Interlocked.Add(ref _uncountedStates, -Game.StateCount);
            monitor.CountSweep(Progress);
        }
    }
}
