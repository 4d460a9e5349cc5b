using RsGame.Monitoring;
using RsGame.Numerics;

namespace RsGame.Chains;

/// <summary>
/// Solves linear systems in a chain by GMRES, with the cheapest preconditioner that works: exact elimination where that
/// is cheap, as on a line; the diagonal while the chain mixes fast; and else elimination that drops ever less.
/// It remembers its choice, since the chains of one game are alike.
/// </summary>
internal sealed class ChainSolver(Chain chain, SolveMonitor? monitor)
{
    /// <summary>Up to this size, exact elimination costs less than a few products with the matrix.</summary>
    private const int SmallChain = 100;

    /// <summary>
    /// With more moves than this for each state, even finding an order for elimination is not worth a try at first.
    /// </summary>
    private const int FewMoves = 8;

    /// <summary>GMRES keeps a vector for each step of a cycle. These limit their number, and their entries in all.</summary>
    private const int FirstCycleLength = 20, LongestCycle = 320, MostBasisEntries = 50_000_000;

    private const int ExactIfThin = 0, Diagonal = 1, ExactIfCheap = 2;

    /// <summary>The entries that a factorization may have.</summary>
    private static readonly Budget Entries = new(20_000_000, 4);

    private static readonly Budget ManySteps = new(2_000_000_000, 100);

    /// <summary>
    /// The preconditioners in the order tried: the share of a row below which entries are dropped, and the steps.
    /// </summary>
    private static readonly (double DropShare, Budget Steps)[] Levels =
    [
        (0, new(20_000, 20)), (1, default), (0, new(4_000_000, 20)),
        (1e-2, ManySteps), (1e-3, ManySteps), (1e-4, ManySteps), (1e-6, ManySteps), (0, ManySteps),
    ];

    private readonly Gmres _gmres = new(chain.StateCount, chain.Workers);
    private readonly double[] _residual = HugePages.Zeroed<double>(chain.StateCount);
    private DiagonalPreconditioner? _diagonal;
    private Elimination? _elimination;
    private int[]? _order;
    private bool _hasFactors;
    private int _level = chain.StateCount <= SmallChain ? ExactIfCheap : ExactIfThin;
    private int _lastLevel = Levels.Length - 1;
    private int _cycleLength = FirstCycleLength;

    public bool IsExact => DropShare == 0;

    private bool IsIncomplete => DropShare is > 0 and < 1;

    private double DropShare => Levels[_level].DropShare;

    /// <summary>Solves ((1 + shift)·I - Q)·d + ρ = right for d and some constant ρ, to within the tolerance if it can.</summary>
    /// <param name="shift">δ.</param>
    /// <param name="right">The right side.</param>
    /// <param name="tolerance">Of each entry of the residual.</param>
    /// <param name="d">Receives the solution.</param>
    /// <param name="isLikeLast">Whether the chain has changed so little that the last factors are worth a cycle.</param>
    public void Solve(double shift, double[] right, double tolerance, double[] d, bool isLikeLast = false)
    {
        bool TrySolve(IPreconditioner factors, bool areOld)
        {
            int root = factors.Root;
            void Multiply(double[] x, double[] result)
            {
                (double gain, x[root]) = (x[root], 0);
                chain.Multiply(shift, x, gain, result);
                x[root] = gain;
            }

            bool converged = Converge(Multiply, factors.Solve, right, tolerance, d, areOld);
            d[root] = 0;
            return converged;
        }

        if (!(isLikeLast && _hasFactors && chain.StateCount > SmallChain && TrySolve(_elimination!, areOld: true)))
            Escalate(shift, factors => TrySolve(factors, areOld: false));
    }

    /// <summary>
    /// The share of time in each state of a run that starts afresh with probability <paramref name="shift"/> a step.
    /// </summary>
    public bool TryFindShares(double shift, double[] start, double tolerance, double[] shares) => Escalate(shift, factors =>
    {
        void Multiply(double[] x, double[] result)
        {
            chain.MultiplyTransposed(shift, x, result);
            result[factors.Root] = Vectors.Sum(x);
        }

        double[] right = [.. start.Select((share, state) => state == factors.Root ? 1 : shift * share)];
        return Converge(Multiply, factors.SolveTransposed, right, tolerance, shares, areOld: false);
    });

    private bool Escalate(double shift, Func<IPreconditioner, bool> trySolve)
    {
        if (_level == ExactIfThin && chain.MoveCount > (long)FewMoves * chain.StateCount)
            _level = Diagonal;
        for (; !trySolve(Factor(shift)); _level++)
        {
            _order = null;
            if (_level >= _lastLevel || DropShare == 0 || monitor?.Interruption is not null)
                return false;
        }

        return true;
    }

    /// <summary>Factors at the current level, or at the nearest that fits its budget.</summary>
    private IPreconditioner Factor(double shift)
    {
        // Incomplete elimination does as well in the order of an earlier chain of the same states, until GMRES fails in it.
        int[]? order = IsIncomplete && !chain.IsSubchain ? _order : null;
        int? root = null;
        while (_level != Diagonal)
        {
            if (order is null)
                (order, root) = Ordering.Of(chain, onlyIfThin: _level == ExactIfThin);
            _order = order;
            _hasFactors = order is not null && TryFactor(shift, order);
            if (_hasFactors)
                return _elimination!;
            if (_level is ExactIfThin or ExactIfCheap)
                _level++;
            else
                _lastLevel = _level = _level - 1 == ExactIfCheap ? Diagonal : _level - 1;
        }

        (_diagonal ??= new DiagonalPreconditioner(chain, root ?? Ordering.Root(chain))).Factor(shift);
        return _diagonal;
    }

    /// <summary>Exact factors would fill with the paths between two halves, so only incomplete ones are halved.</summary>
    private bool TryFactor(double shift, int[] order) => (_elimination ??= new Elimination(chain)).TryFactor(
        shift,
        IsExact ? new(order) : EliminationOrder.Halving(chain, order),
        DropShare,
        Levels[_level].Steps,
        Entries.Spare + (Entries.PerMove * (chain.MoveCount + chain.StateCount)),
        monitor);

    /// <summary>
    /// A chain of many loosely joined clusters needs about a step for each within one cycle, and dropping less does not help.
    /// Each step keeps a vector, which limits the length.
    /// </summary>
    private bool TryLongerCycles()
    {
        bool longer = IsIncomplete && 2 * _cycleLength <= Math.Min(LongestCycle, MostBasisEntries / chain.StateCount);
        _cycleLength *= longer ? 2 : 1;
        return longer;
    }

    /// <summary>Runs cycles for as long as each gains enough to be worth more than a better preconditioner.</summary>
    private bool Converge(
        Gmres.Map multiply, Gmres.Map precondition, double[] right, double tolerance, double[] x, bool areOld)
    {
        // The better the next preconditioner would be, the more a cycle must divide the residual by to justify staying.
        var (cycles, leastGain) = _level >= _lastLevel ? (50, 1.1) : _level == Diagonal ? (4, 20) : (6, 3.0);
        int stepsLeft = areOld ? FirstCycleLength : int.MaxValue;
        Workers workers = chain.Workers;
        workers.Clear(x);
        workers.Copy(right, _residual);
        for (double before = double.PositiveInfinity; monitor?.Interruption is null;)
        {
            double largest = workers.Range(_residual).Magnitude;
            if (largest <= tolerance)
                return true;
            double norm = workers.EuclideanNorm(_residual);
            if (cycles-- == 0 || stepsLeft <= 0 || !(areOld || norm * leastGain < before || TryLongerCycles()))
                break;
            before = norm;

            // GMRES knows only the Euclidean norm, so ask that to fall somewhat further than the largest entry must.
            double target = norm * tolerance / largest / 4;
            stepsLeft -= _gmres.Improve(multiply, precondition, _residual, target, Math.Min(_cycleLength, stepsLeft), x, monitor);
            multiply(x, _residual);
            workers.Scale(_residual, -1);
            workers.AddScaled(_residual, 1, right);
        }

        return false;
    }
}
