using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.MatrixGames;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>
/// The Shapley operator (Shapley, 1953), T(w)(i) = value of the matrix game CE[c + w(j)]. A <em>sweep</em> applies it to all
/// states. That leaves both players' mixtures, and for each state the bounds on T(w)(i) - w(i) that those mixtures prove,
/// rounded outward. The least lower and greatest upper bound are therefore a certificate, whatever the bias.
/// </summary>
internal sealed class ShapleyOperator : IDisposable
{
    /// <summary>About so many cells and outcomes make a series of states, which one thread solves in order.</summary>
    private const long WorkInSeries = 1 << 13;

    private readonly Utilities _utilities;
    private readonly MatrixGame?[] _matrixGames;
    private readonly UtilityStageGame?[] _utilityStages;
    private readonly WeightStageGame?[] _weightStages;
    private readonly LogStageGame?[] _logStages;
    private readonly bool[] _minimizerBasis;
    private readonly bool[] _maximizerBasis;
    private CertaintyEquivalent[]? _rowValues;

    public ShapleyOperator(Game game, int threads, Policy? minimizer = null, Policy? maximizer = null)
    {
        Game = game;
        Workers = new Workers(threads);
        Profile = new GameProfile(game, Workers);
        Means = MeanKernel.For(game, Profile);
        (Minimizer, Maximizer) = (Adopt(Side.Minimizer, minimizer), Adopt(Side.Maximizer, maximizer));
        Mode = (minimizer, maximizer) switch
        {
            (null, null) => StageMode.Free,
            (_, null) => StageMode.MinimizerHeld,
            (null, _) => StageMode.MaximizerHeld,
            _ => StageMode.BothHeld,
        };
        Lower = HugePages.Zeroed<double>(game.StateCount);
        Upper = HugePages.Zeroed<double>(game.StateCount);
        _utilities = new Utilities(game, Profile, Workers);
        _matrixGames = new MatrixGame[Workers.Count];
        _utilityStages = new UtilityStageGame[Workers.Count];
        _weightStages = new WeightStageGame[Workers.Count];
        _logStages = new LogStageGame[Workers.Count];
        _minimizerBasis = new bool[game.Minimizer.Actions.Length];
        _maximizerBasis = new bool[game.Maximizer.Actions.Length];
    }

    /// <summary>
    /// An operator for one more thread, which resolves single states that nobody else is working on. It writes to the same
    /// policies, and has scratch space of its own.
    /// </summary>
    public ShapleyOperator(ShapleyOperator shared)
    {
        (Game, Profile, Means, Mode, _utilities) = (shared.Game, shared.Profile, shared.Means, shared.Mode, shared._utilities);
        (Minimizer, Maximizer, Lower, Upper) = (shared.Minimizer, shared.Maximizer, shared.Lower, shared.Upper);
        (_minimizerBasis, _maximizerBasis) = (shared._minimizerBasis, shared._maximizerBasis);
        (Workers, _matrixGames, _utilityStages, _weightStages, _logStages) = (new Workers(1), [null], [null], [null], [null]);
    }

    public Game Game { get; }

    public GameProfile Profile { get; }

    public Workers Workers { get; }

    /// <summary>For θ = 0, if the game suits it.</summary>
    public MeanKernel? Means { get; }

    /// <summary>Who may choose, given the policies that were fixed.</summary>
    public StageMode Mode { get; }

    public Policy Minimizer { get; }

    public Policy Maximizer { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public Bounds Certificate => new(Vectors.Range(Lower).Lower, Vectors.Range(Upper).Upper);

    /// <summary>T(w)(i) - w(i), as nearly as it is known.</summary>
    public double Gain(int state) => (Lower[state] + Upper[state]) / 2;

    /// <summary>Sweeps, aiming to widen no bound by much more than a share of the accuracy.</summary>
    public void Apply(
        double risk, double[] bias, double accuracy, StageMode mode, Choosing choosing = Choosing.Steadily, double share = 0.01)
    {
        bool fast = _utilities.TryPrepare(risk, bias, share * accuracy);
        bool needsLogs = !fast
            && (risk == 0 ? Means is null || Profile.IsConcurrent : !WeightStageGame.Suits(Profile, risk, accuracy / 1000));
        CertaintyEquivalent[]? rowValues = needsLogs && Profile.SharesRows ? ValueRows(risk, bias) : null;
        bool hasTurns = mode == StageMode.Free && Profile.HasTurns;
        void SolveAlone(int worker, int state)
        {
            // The other kernels keep the last action on a tie, and that depends on whether earlier sweeps chose one.
            if (hasTurns && choosing != Choosing.Steadily)
                ForgetTurn(state);
            (Lower[state], Upper[state]) = Resolve(worker, state, risk, bias, bias[state], accuracy / 1000, mode, rowValues);
        }

        void SolveSeries(int worker, int start, int end)
        {
            for (int state = start; !fast && state < end; state++)
                SolveAlone(worker, state);
            _matrixGames[worker]?.BeginSeries();
            for (int state = start; fast && state < end;)
            {
                UtilityStageGame stage = UtilityStageGame(worker);
                stage.Begin(risk, bias, accuracy / 1000);
                int runEnd = stage.LoadRun(state, end);
                for (; (state = hasTurns ? stage.SolveTurns(state, runEnd, this, choosing) : state) < runEnd; state++)
                {
                    if (stage.TryScale(state))
                        (Lower[state], Upper[state]) = Resolve(stage, state, mode);
                    else
                        SolveAlone(worker, state);
                }
            }
        }

        // A state may borrow the basis of an earlier one in its series, so the series must not depend on the threads.
        long work = Game.CellCount + (long)Game.StoredRows.Targets.Length;
        int length = (int)Math.Max(1, WorkInSeries * Game.StateCount / work);
        Workers.For(((Game.StateCount - 1) / length) + 1, work, (worker, first, end) =>
        {
            for (int series = first; series < end; series++)
                SolveSeries(worker, series * length, (int)Math.Min((series + 1L) * length, Game.StateCount));
        });
    }

    public Policy PolicyOf(Side side) => side == Side.Minimizer ? Minimizer : Maximizer;

    /// <summary>A new policy, which plays each state's first action. Touching its fresh memory is worth sharing.</summary>
    public Policy FirstActions(Side side)
    {
        Player player = Game.PlayerOn(side);
        var policy = new Policy(player, HugePages.Zeroed<double>(player.Actions.Length));
        Workers.For(Game.StateCount, player.Actions.Length, (_, start, end) => policy.PlayFirstActions(start, end));
        return policy;
    }

    /// <summary>
    /// A worker's stage game for single states, under values that may be infinite and may change between calls.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public StageGame Stage(int worker, double risk, double[] values, double tolerance, CertaintyEquivalent[]? rowValues = null)
    {
        LogStageGame stage = _logStages[worker] ??= new LogStageGame(Game, _matrixGames[worker] ??= new MatrixGame());
        stage.RowValues = rowValues;
        stage.Begin(risk, values, tolerance);
        return stage;
    }

    /// <summary>Bounds on T(w)(i) - w(i) in one state, whose mixtures are left in the policies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bounds Resolve(StageGame stage, int state, StageMode mode) =>
        stage.Resolve(state, mode, Choice(Minimizer, _minimizerBasis, state), Choice(Maximizer, _maximizerBasis, state));

    /// <summary>
    /// Bounds on CE[c + w(j)] - origin in one state, by the quickest kernel that applies. The mixtures are left in the policies.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds Resolve(
        int worker,
        int state,
        double risk,
        double[] values,
        double origin,
        double tolerance,
        StageMode mode,
        CertaintyEquivalent[]? rowValues = null)
    {
        Bounds? quick = risk == 0 ? Means?.Resolve(state, values, origin, tolerance, mode, Minimizer, Maximizer)
            : WeightStageGame.Suits(Profile, risk, tolerance) ? TryWeigh(worker, state, risk, values, origin, tolerance, mode)
            : null;
        if (quick is { Upper: not double.NaN })
            return quick.Value;
        StageGame stage = Stage(worker, risk, values, tolerance, rowValues);
        stage.Origin = origin;
        return Resolve(stage, state, mode);
    }

    public void Dispose()
    {
        foreach (MatrixGame? matrixGame in _matrixGames)
            matrixGame?.Dispose();
    }

    private Policy Adopt(Side side, Policy? given)
    {
        Policy policy = FirstActions(side);
        if (given is not null)
            policy.CopyNormalized(given);
        return policy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static MixedAction Choice(Policy policy, bool[] basis, int state)
    {
        int start = policy.Player.ActionStart[state], count = policy.Player.ActionStart[state + 1] - start;
        return new MixedAction(policy.Probabilities.AsSpan(start, count), basis.AsSpan(start, count));
    }

    private void ForgetTurn(int state)
    {
        if (Game.Minimizer.ActionCount(state) == 1)
            Maximizer.Choose(state, 0);
        else if (Game.Maximizer.ActionCount(state) == 1)
            Minimizer.Choose(state, 0);
    }

    private Bounds? TryWeigh(int worker, int state, double risk, double[] values, double origin, double tolerance, StageMode mode)
    {
        WeightStageGame stage = _weightStages[worker] ??= new(Game, _matrixGames[worker] ??= new MatrixGame(), Profile);
        stage.Begin(risk, values, tolerance);
        stage.Origin = origin;
        return stage.TryResolve(
            state, mode, Choice(Minimizer, _minimizerBasis, state), Choice(Maximizer, _maximizerBasis, state));
    }

    private CertaintyEquivalent[] ValueRows(double risk, double[] bias)
    {
        Transitions transitions = Game.Transitions;
        CertaintyEquivalent[] values = _rowValues ??= HugePages.Allocate<CertaintyEquivalent>(transitions.RowCount);
        Workers.For(values.Length, 8L * transitions.Targets.Length, (_, start, end) =>
        {
            for (int row = start; row < end; row++)
                values[row] = CertaintyEquivalent.Of(risk, transitions[row], bias);
        });
        return values;
    }

    // Each worker makes its own scratch space, which keeps it off the cache lines of the others.
    private UtilityStageGame UtilityStageGame(int worker) =>
        _utilityStages[worker] ??= new UtilityStageGame(Game, _matrixGames[worker] ??= new MatrixGame(), _utilities);
}
