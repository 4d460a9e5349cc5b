using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.MatrixGames;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>
/// The one-step game at a state i under a bias w, in which a pair of actions is worth CE[c + w(j) - w(i)].
/// Every bound that it returns is rounded outward. Each thread has its own.
/// </summary>
internal abstract class StageGame(Game game, MatrixGame matrixGame)
{
    /// <summary>A payoff of e^36 times the value can be met only with a probability too small to matter.</summary>
    protected const double LargestExponent = 36;

    private readonly MixtureRow _mixtureRow = new();
    private double[] _lowers = [];
    private double[] _uppers = [];

    protected Game Game { get; } = game;

    protected MatrixGame MatrixGame { get; } = matrixGame;

    protected double Risk { get; private set; }

    protected double[] Bias { get; private set; } = [];

    /// <summary>The duality gap, in units of cost, at which a matrix game counts as solved.</summary>
    protected double Tolerance { get; private set; }

    /// <summary>If set after <see cref="Begin"/>, it stands for w(i). The fast kernel ignores it.</summary>
    public double? Origin { get; set; }

    /// <summary>For the careful kernel: an amount added to each cell that has a cost. The bounds are then estimates.</summary>
    public (double Amount, OutcomeCosts Costs)? Surcharge { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin(double risk, double[] bias, double tolerance) =>
        (Risk, Bias, Tolerance, Origin, Surcharge) = (risk, bias, tolerance, null, null);

    public Bounds Resolve(int state, StageMode mode, MixedAction minimizer, MixedAction maximizer)
    {
        Load(state, minimizer.Count, maximizer.Count, mode switch
        {
            StageMode.Free => default,
            StageMode.MaximizerHeld => new PlayedCells([], maximizer.Probabilities),
            StageMode.Certify => new PlayedCells(minimizer.Probabilities, maximizer.Probabilities),
            _ => new PlayedCells(minimizer.Probabilities, []),
        });
        return mode switch
        {
            StageMode.Free => Solve(minimizer, maximizer),
            StageMode.MinimizerHeld => Reply(Side.Minimizer, minimizer, maximizer),
            StageMode.MaximizerHeld => Reply(Side.Maximizer, maximizer, minimizer),
            StageMode.BothHeld => Meet(minimizer, maximizer),
            _ => Certify(minimizer, maximizer),
        };
    }

    /// <summary>
    /// Bounds on what a player's policy gives in a state against each pure reply, or against the opponent's one mixture if
    /// that is given. They are valid until the next call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BoundReplies(
        int state, Side side, Policy policy, Policy? opponent, out Span<double> lowers, out Span<double> uppers)
    {
        int rows = Game.Minimizer.ActionCount(state), columns = Game.Maximizer.ActionCount(state);
        ReadOnlySpan<double> mixture = policy.Mixture(state);
        Load(state, rows, columns, side == Side.Minimizer ? new PlayedCells(mixture, []) : new PlayedCells([], mixture));
        lowers = Vectors.Borrow(ref _lowers, side == Side.Minimizer ? columns : rows);
        uppers = Vectors.Borrow(ref _uppers, lowers.Length);
        ValueReplies(side, mixture, lowers, uppers);
        if (opponent is null)
            return;
        (lowers[0], uppers[0]) = Mix(opponent.Mixture(state), lowers, uppers);
        lowers = lowers[..1];
        uppers = uppers[..1];
    }

    /// <summary>A capped payoff is really larger, so its row must not be played at all. Says whether one was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static bool ShunCappedRows(ReadOnlySpan<double> payoffs, double cap, MixedAction rowSide)
    {
        bool wasPlayed = false;
        for (int a = 0, columns = payoffs.Length / rowSide.Count; a < rowSide.Count; a++)
        {
            foreach (double payoff in rowSide.Probabilities[a] > 0 ? payoffs.Slice(a * columns, columns) : [])
            {
                if (payoff >= cap)
                    (rowSide.Probabilities[a], wasPlayed) = (0, true);
            }
        }

        return wasPlayed;
    }

    /// <summary>Values the cells of a state, or at least those that are played.</summary>
    protected abstract void Load(int state, int rows, int columns, PlayedCells played);

    protected abstract Bounds Solve(MixedAction minimizer, MixedAction maximizer);

    /// <summary>For each pure reply to a player's mixture, bounds on the result. An empty span is not filled.</summary>
    protected abstract void ValueReplies(Side mixer, ReadOnlySpan<double> mixture, Span<double> lowers, Span<double> uppers);

    protected Bounds Certify(MixedAction minimizer, MixedAction maximizer)
    {
        Span<double> lowers = Vectors.Borrow(ref _lowers, minimizer.Count), uppers = Vectors.Borrow(ref _uppers, maximizer.Count);
        ValueReplies(Side.Maximizer, maximizer.Probabilities, lowers, []);
        ValueReplies(Side.Minimizer, minimizer.Probabilities, [], uppers);
        double lower = lowers[0], upper = uppers[0];
        foreach (double value in lowers)
            lower = Math.Min(lower, value);
        foreach (double value in uppers)
            upper = Math.Max(upper, value);
        return new Bounds(lower, upper);
    }

    /// <summary>For a state in which a player has only one action.</summary>
    protected Bounds SolveTurn(MixedAction minimizer, MixedAction maximizer)
    {
        (minimizer.Count == 1 ? minimizer : maximizer).Probabilities[0] = 1;
        return minimizer.Count == 1 ? Reply(Side.Minimizer, minimizer, maximizer) : Reply(Side.Maximizer, maximizer, minimizer);
    }

    /// <summary>Gives the opponent of a held player its best reply, of those that have these bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Bounds Choose(Side held, ReadOnlySpan<double> lowers, ReadOnlySpan<double> uppers, MixedAction replier)
    {
        double sign = held.Sign();
        ReadOnlySpan<double> secured = sign > 0 ? lowers : uppers, hoped = sign > 0 ? uppers : lowers;
        int best = 0, last = -1;
        double limit = double.NegativeInfinity;
        for (int reply = 0; reply < lowers.Length; reply++)
        {
            best = sign * secured[reply] > sign * secured[best] ? reply : best;
            limit = double.MaxNative(limit, sign * hoped[reply]);
            last = replier.Probabilities[reply] == 1 ? reply : last;
            replier.Probabilities[reply] = 0;
        }

        // Keeping the last reply on a tie stops policy iteration from circling among equals.
        if (last >= 0 && sign * (secured[best] - hoped[last]) <= Tolerance)
            best = last;
        replier.Probabilities[best] = 1;
        return sign > 0 ? new Bounds(secured[best], limit) : new Bounds(-limit, secured[best]);
    }

    private Bounds Reply(Side held, MixedAction mixer, MixedAction replier)
    {
        Span<double> lowers = Vectors.Borrow(ref _lowers, replier.Count), uppers = Vectors.Borrow(ref _uppers, replier.Count);
        ValueReplies(held, mixer.Probabilities, lowers, uppers);
        return Choose(held, lowers, uppers, replier);
    }

    private Bounds Meet(MixedAction minimizer, MixedAction maximizer)
    {
        Span<double> lowers = Vectors.Borrow(ref _lowers, maximizer.Count), uppers = Vectors.Borrow(ref _uppers, maximizer.Count);
        ValueReplies(Side.Minimizer, minimizer.Probabilities, lowers, uppers);
        return Mix(maximizer.Probabilities, lowers, uppers);
    }

    private Bounds Mix(ReadOnlySpan<double> mixture, ReadOnlySpan<double> lowers, ReadOnlySpan<double> uppers)
    {
        if (Policy.PureAction(mixture) is >= 0 and var pure)
            return new Bounds(lowers[pure], uppers[pure]);
        Row draw = _mixtureRow.Over(mixture, stride: 1);
        return new Bounds(
            CertaintyEquivalent.Of(Risk, draw, lowers).Enclose().Lower,
            CertaintyEquivalent.Of(Risk, draw, uppers).Enclose().Upper);
    }

    /// <summary>The cells in the rows and in the columns that held mixtures play; with no mixture, all cells.</summary>
    protected readonly ref struct PlayedCells(ReadOnlySpan<double> minimizer, ReadOnlySpan<double> maximizer)
    {
        private readonly ReadOnlySpan<double> _minimizer = minimizer, _maximizer = maximizer;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool HasRow(int row) => _minimizer.IsEmpty ? _maximizer.IsEmpty : Plays(_minimizer, row);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool HasColumn(int column) => !_maximizer.IsEmpty && Plays(_maximizer, column);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static bool Plays(ReadOnlySpan<double> mixture, int action) => mixture.Length == 1 || mixture[action] > 0;
    }
}
