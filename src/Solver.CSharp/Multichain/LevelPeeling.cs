using RsGame.Games;
using RsGame.Graphs;
using RsGame.Numerics;
using RsGame.PolicyIteration;

namespace RsGame.Multichain;

/// <summary>
/// The long-run average from each state at θ ≠ 0, found level by level. Take θ &gt; 0, so that the maximizer is bold; θ &lt; 0 is
/// the mirror image. Any chance of a higher level then wins that level, since the runs that reach it outweigh all others.
/// </summary>
/// <remarks>
/// One bias bounds all remaining states from above. The same bias, counting only the outcomes inside some set, bounds that set
/// from below. Once the two meet, the set and its attractor are removed. They are worth +∞ from then on, which also removes the
/// minimizer's actions that lead to them. All comparisons are of values times the sign of θ.
/// </remarks>
internal sealed class LevelPeeling
{
    /// <summary>
    /// How far below the highest gain, in shares of the accuracy, a state may lie and still belong to its level.
    /// </summary>
    private const double LevelDepth = 0.9;

    /// <summary>The share of the accuracy that solving a stage game on the trial set may lose.</summary>
    private const double TrialShare = 0.005;

    /// <summary>After a step fails, δ rises, and then falls by this factor, which grows by the next with each success.</summary>
    private const double GentleFall = 1.5, Recovery = 1.2;

    /// <summary>Where Newton's method fails after a greater fall, shorter steps are quicker than Hoffman and Karp's.</summary>
    private const double LongFall = 2;

    /// <summary>The steps that may fail on the way to one level, before the search starts afresh.</summary>
    private const int MostFailures = 40;

    /// <summary>A bias that spans more than this many accuracies has too few digits left to start the next level from.</summary>
    private const double WidestBias = 1e12;

    /// <summary>Mixing in a share η of other actions costs about η/θ a step. The share stays within these limits.</summary>
    private const double SmallestShare = 1e-12, LargestShare = 1e-3;

    private readonly Workspace _workspace;
    private readonly double _accuracy;
    private readonly double _sign;
    private readonly Side _bold;
    private readonly ProximalIteration _iteration;
    private readonly PositiveAttractor _removed;
    private readonly LevelCertificate _boldCertificate;
    private readonly LevelCertificate _cautiousCertificate;

    // The bias on the set under trial, +∞ on the removed states, and -∞ on all others.
    private readonly double[] _trial;
    private readonly PriorityQueue<int, double> _byGain = new();

    // The remaining states whose bias or policy is not yet that of the cautious player's certificate.
    private readonly HashSet<int> _changed = [];

    // The states in which the cautious player plays an action that has just been removed. The others keep their gains.
    private readonly HashSet<int> _outdated = [];

    // The cautious certificate holds on all remaining states at this level, and the bold one lies under that.
    private double _ceiling;
    private double _lastBoldLevel = double.PositiveInfinity;

    public LevelPeeling(Workspace workspace, double accuracy)
    {
        (_workspace, _accuracy, _sign) = (workspace, accuracy, Math.Sign(workspace.Risk));
        _bold = _sign > 0 ? Side.Maximizer : Side.Minimizer;
        _iteration = new ProximalIteration(workspace, accuracy);
        _removed = new PositiveAttractor(workspace.Graph, workspace.Fixed, _bold.Opponent()) { OnBlocked = NoteBlocked };
        _boldCertificate = MultichainSolver.Trivial(workspace, _bold);
        _cautiousCertificate = MultichainSolver.Trivial(workspace, _bold.Opponent());
        _trial = [.. Enumerable.Repeat(-Infinity, workspace.Game.StateCount)];
        _ceiling = _sign * _cautiousCertificate.Levels[0];
    }

    private double Infinity => _sign * double.PositiveInfinity;

    private double[] Bias => _iteration.Bias;

    private bool IsDone => _removed.Members.Count == _trial.Length;

    public (LevelCertificate Lower, LevelCertificate Upper) Solve()
    {
        (double rate, double fall) = (ProximalIteration.FirstRate, ProximalIteration.Fall);
        (int failures, bool wasStuck, double lastSolved) = (0, false, rate);
        while (!IsDone)
        {
            bool isLong = lastSolved > LongFall * rate, solved = TryStep(rate, isLong), peeled = false;
            while (!IsDone && !_workspace.IsInterrupted && TryPeel(LevelDepth * _accuracy))
                peeled = true;
            failures = peeled ? 0 : failures + (solved || isLong ? 0 : 1);
            lastSolved = solved ? rate : lastSolved;

            // When no step can help any more, the next level is taken with whatever gap it has.
            bool isStuck = !peeled && (rate <= ProximalIteration.SmallestRate || failures > MostFailures);
            bool givesUp = !peeled && ((isStuck && wasStuck) || _workspace.IsInterrupted);
            double depth = _workspace.IsInterrupted ? double.PositiveInfinity : _accuracy;
            while (givesUp && !TryPeel(depth))
                depth *= 4;
            (rate, fall) = solved
                ? (rate / fall, Math.Min(fall * Recovery, ProximalIteration.Fall))
                : (Math.Min(rate * Math.Max(2, Math.Sqrt(fall)), ProximalIteration.FirstRate), GentleFall);
            if (isStuck || (peeled && (rate <= ProximalIteration.SmallestRate || Span() > WidestBias * _accuracy)))
                (rate, failures, wasStuck) = (Restart(), 0, wasStuck || isStuck);
        }

        return _sign > 0 ? (_boldCertificate, _cautiousCertificate) : (_cautiousCertificate, _boldCertificate);
    }

    private int[] Remaining() => Array.FindAll(_workspace.AllStates(), state => !_removed.Contains(state));

    private double Span() => Remaining().Select(state => Math.Abs(Bias[state])).DefaultIfEmpty().Max();

    private double Restart()
    {
        foreach (int state in Remaining())
            Bias[state] = 0;
        return ProximalIteration.FirstRate;
    }

    private double HighestGain(int state) => _sign * _iteration.Gains[state].Of(_bold.Opponent());

    /// <summary>A step that is solved never raises the highest gain. One that fails and does so is taken back.</summary>
    private bool TryStep(double rate, bool isLong)
    {
        int[] states = Remaining();
        bool isMeasured = _byGain.Count > 0;
        double still = isMeasured ? states.Max(HighestGain) : 0;
        Partition components = _workspace.Graph.StrongComponents.Of(states);
        bool solved = _iteration.Step(components, rate, _sign * Math.Min(still, _ceiling), onlyNewton: isLong);
        MeasureAll(states);
        if (!solved && isMeasured && !(states.Max(HighestGain) <= still))
        {
            _iteration.Undo();
            MeasureAll(states);
        }

        return solved;
    }

    private void MeasureAll(int[] states)
    {
        double top = _sign * states.Max(state => _sign * Bias[state]);
        foreach (int state in states)
            Bias[state] -= top;
        _byGain.Clear();
        Measure(states);
    }

    private void Measure(int[] states)
    {
        _iteration.Measure(states);
        _changed.UnionWith(states);
        _byGain.EnqueueRange(states.Select(state => (state, -HighestGain(state))));
    }

    /// <summary>The remaining state of the highest gain. Entries that have gone out of date are dropped on the way.</summary>
    private int? Highest()
    {
        for (; _byGain.TryPeek(out int state, out double priority); _byGain.Dequeue())
        {
            if (!_removed.Contains(state) && priority.Equals(-HighestGain(state)))
                return state;
        }

        return null;
    }

    /// <summary>Removes the top level, if its bounds are no further apart than this.</summary>
    private bool TryPeel(double depth)
    {
        LowerCeiling();
        HashSet<int> candidates = [];
        while (Highest() is { } state && !(HighestGain(state) < _ceiling - depth))
            candidates.Add(_byGain.Dequeue());
        var (members, level) = ProveFromBelow(candidates, _ceiling - depth);
        _byGain.EnqueueRange(candidates.Select(state => (state, -HighestGain(state))));
        if (members.Count > 0)
            Remove(members, level);
        return members.Count > 0;
    }

    /// <summary>Removing actions can push the gains above the last level. The earlier certificate then stays.</summary>
    private void LowerCeiling()
    {
        double highest = HighestGain(Highest()!.Value);
        if (!(highest < _ceiling))
            return;
        _ceiling = highest;
        foreach (int state in _changed.Where(state => !_removed.Contains(state)))
        {
            _cautiousCertificate.Bias[state] = Bias[state];
            _cautiousCertificate.Policy.CopyState(state, _workspace.Shapley.PolicyOf(_bold.Opponent()));
        }

        _changed.Clear();
    }

    /// <summary>
    /// The greatest set of candidates on which the bold player secures at least the floor, and what it secures.
    /// </summary>
    private (List<int> Members, double Level) ProveFromBelow(HashSet<int> candidates, double floor)
    {
        foreach (int state in candidates)
            _trial[state] = Bias[state];
        var pending = new Queue<int>(candidates);
        var secured = new Dictionary<int, double>();
        while (pending.TryDequeue(out int state))
        {
            if (!double.IsFinite(_trial[state]) || secured.ContainsKey(state))
                continue;
            double gain = SecuredGain(state);
            if (gain >= floor)
            {
                secured[state] = gain;
                continue;
            }

            _trial[state] = -Infinity;
            foreach (int row in _workspace.Graph.RowsInto(state))
            {
                foreach (int cell in _workspace.Graph.CellsOf(row))
                {
                    if (secured.Remove(_workspace.Graph.StateOf(cell)))
                        pending.Enqueue(_workspace.Graph.StateOf(cell));
                }
            }
        }

        return ([.. secured.Keys], secured.Values.DefaultIfEmpty().Min());
    }

    /// <summary>
    /// Solves a stage game on the trial set for the bold player, and leaves the cautious one's mixture as it was.
    /// </summary>
    private double SecuredGain(int state)
    {
        Span<double> cautious = _workspace.Shapley.PolicyOf(_bold.Opponent()).Mixture(state);
        double[] kept = [.. cautious];
        double gain = _sign * _workspace.Resolve(state, _trial, TrialShare * _accuracy, TrialShare * _accuracy).Of(_bold);
        _boldCertificate.Policy.CopyState(state, _workspace.Shapley.PolicyOf(_bold));
        kept.CopyTo(cautious);
        _workspace.CountUpdates(1);
        return gain;
    }

    /// <summary>Each attracted state lies a rounding step below the last, so that the move that attracts it is a rise.</summary>
    private void Remove(List<int> members, double level)
    {
        int first = _removed.Members.Count;
        members.ForEach(_removed.Add);
        _removed.Propagate();
        _lastBoldLevel = Math.Min(level, Math.BitDecrement(_lastBoldLevel));
        foreach (var (position, state) in _removed.Members.Skip(first).Index())
        {
            if (position >= members.Count)
            {
                _lastBoldLevel = Math.BitDecrement(_lastBoldLevel);
                Attract(state);
            }

            (_boldCertificate.Levels[state], _boldCertificate.Bias[state]) = (_sign * _lastBoldLevel, Bias[state]);
            _cautiousCertificate.Levels[state] = _sign * _ceiling;
            Bias[state] = _trial[state] = Infinity;
        }

        Measure([.. _outdated.Where(state => !_removed.Contains(state))]);
        _outdated.Clear();
    }

    private void NoteBlocked(int state, int action)
    {
        if (_workspace.Shapley.PolicyOf(_bold.Opponent()).Mixture(state)[action] > 0)
            _outdated.Add(state);
    }

    /// <summary>
    /// Any weight on the attracting actions wins the level. Where both players choose, the stage game's own mixture keeps the
    /// rest, since it also serves well in the short run.
    /// </summary>
    private void Attract(int state)
    {
        _removed.Attract(state, _boldCertificate.Policy);
        if (!_workspace.IsConcurrent([state]))
            return;
        Span<double> mixture = _boldCertificate.Policy.Mixture(state), stage = _workspace.Shapley.PolicyOf(_bold).Mixture(state);
        double share = Math.Clamp(_accuracy * Math.Abs(_workspace.Risk), SmallestShare, LargestShare);
        for (int action = 0; action < mixture.Length; action++)
            mixture[action] = Math.Max(stage[action], share * mixture[action]);
        Vectors.Normalize(mixture);
    }
}
