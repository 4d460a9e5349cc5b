using RsGame.Games;
using RsGame.PolicyIteration;
using RsGame.Shapley;

namespace RsGame.Multichain;

/// <summary>Proves the long-run averages that one player's policies secure at θ = 0, and keeps the best certificate.</summary>
internal sealed class LevelEvaluation
{
    /// <summary>The rates of the implicit steps that even out the gains within an end component.</summary>
    private static readonly double[] Rates = [1e-3, 1e-6, 1e-9, 1e-12];

    /// <summary>The least toll, as a share of the accuracy. It suffices for as many steps as doubles allow.</summary>
    public const double LeastToll = 1e-12;

    private readonly Workspace _workspace;
    private readonly Side _side;
    private readonly double _accuracy;
    private readonly PolicyEvaluation _levels;

    // The bias within one end component. Elsewhere it is infinitely bad for the opponent, who therefore does not leave.
    private readonly double[] _inside;
    private readonly double[] _anchor;
    private readonly double[] _bias;
    private double[] _searchBias = [];

    /// <param name="workspace">The game.</param>
    /// <param name="levelSpace">The same game without costs.</param>
    /// <param name="side">The player.</param>
    /// <param name="accuracy">How close to the truth the levels should be.</param>
    public LevelEvaluation(Workspace workspace, Workspace levelSpace, Side side, double accuracy)
    {
        int states = workspace.Game.StateCount;
        (_workspace, _side, _accuracy) = (workspace, side, accuracy);
        _levels = new PolicyEvaluation(levelSpace, side, new double[states], workspace.NewPolicy(side), GainOf)
        {
            IsAlwaysStrict = true,
        };
        (_inside, _anchor, _bias) = ([.. Enumerable.Repeat(Outside, states)], new double[states], new double[states]);
        Best = MultichainSolver.Trivial(workspace, side);
    }

    public Side Side => _side;

    public LevelCertificate Best { get; private set; }

    private double Outside => -_side.Sign() * double.PositiveInfinity;

    /// <summary>Evaluates the candidates that the search's latest policy gives.</summary>
    public void Improve(double[] bias, double[] gains, double rate, double toll)
    {
        int[] states = _workspace.AllStates();
        (Policy own, Policy other) = (_workspace.Shapley.PolicyOf(_side), _workspace.Shapley.PolicyOf(_side.Opponent()));
        (Policy found, Policy opposed, _searchBias) = (own.Copy(), other.Copy(), bias);
        foreach (int _ in PolicyRounding.Candidates(_levels, found, states, rate, mayStay: _ => true))
        {
            _levels.Candidate.Probabilities.CopyTo(own.Probabilities, 0);
            Array.Fill(_levels.Bounds, -Outside);
            Array.Clear(_bias);
            _levels.Evaluate(states, gains, new Tolerance(toll * _accuracy), tollsMovesOnly: toll < 1e-6);
            var certificate = new LevelCertificate([.. _levels.Bounds], [.. _bias], _levels.Candidate.Copy())
            {
                SearchBias = [.. bias],
            };
            if (Array.TrueForAll(certificate.Levels, double.IsFinite))
                Best = Best.OrBetter(certificate, _side.Sign());
        }

        found.Probabilities.CopyTo(own.Probabilities, 0);
        opposed.Probabilities.CopyTo(other.Probabilities, 0);
    }

    /// <summary>For a search that goes on from the best certificate, a few states at a time.</summary>
    public PolicyEvaluation Resume()
    {
        ReturnToBest(_workspace.AllStates());
        return _levels;
    }

    /// <summary>Evaluates on some states the candidates that a policy gives, which was found with this bias and rate.</summary>
    public void TryPolicy(int[] states, Policy found, double[] bias, double[] gains, double rate)
    {
        _searchBias = bias;
        foreach (int _ in PolicyRounding.Candidates(Resume(), found, states, rate, mayStay: _ => true))
            TryCandidate(states, gains);
    }

    /// <summary>
    /// Evaluates the candidate on some states. Each keeps the better of its two levels, and if they tie, of its two biases: the
    /// result is a certificate again, since a better successor only helps.
    /// </summary>
    public void TryCandidate(int[] states, double[] gains)
    {
        foreach (int state in states)
        {
            _workspace.Shapley.PolicyOf(_side).CopyState(state, _levels.Candidate);
            (_levels.Bounds[state], _bias[state]) = (-Outside, 0);
        }

        _levels.Evaluate(states, gains, new Tolerance(LeastToll * _accuracy), tollsMovesOnly: true);
        foreach (int state in states)
        {
            if (_side.Sign() * (_levels.Bounds[state], _bias[state]).CompareTo((Best.Levels[state], Best.Bias[state])) >= 0)
                continue;
            (Best.Levels[state], Best.Bias[state]) = (_levels.Bounds[state], _bias[state]);
            Best.Policy.CopyState(state, _levels.Candidate);
        }

        ReturnToBest(states);
    }

    private void ReturnToBest(ReadOnlySpan<int> states)
    {
        foreach (int state in states)
        {
            _levels.Bounds[state] = Best.Levels[state];
            _levels.Policy.CopyState(state, Best.Policy);
        }
    }

    /// <summary>A bound on the average of play that stays in an end component. The bias that proves it is kept.</summary>
    private double GainOf(ReadOnlyMemory<int> component)
    {
        ReadOnlySpan<int> states = component.Span;
        foreach (int state in states)
            _inside[state] = _searchBias[state] - _searchBias[states[0]];
        StageMode mode = _workspace.Shapley.Mode.Holding(_side);
        Bounds gains = Measure(states, mode);
        double best = double.PositiveInfinity;
        for (int step = 0; ; step++)
        {
            if (_side.Sign() * gains.Of(_side) < best)
            {
                best = _side.Sign() * gains.Of(_side);
                foreach (int state in states)
                    _bias[state] = _inside[state];
            }

            if (gains.Width <= _accuracy / 8 || step == Rates.Length || _workspace.IsInterrupted)
                break;
            foreach (int state in states)
                _anchor[state] = _inside[state];
            _workspace.Solver.TryPolicyIteration(
                new DiscountedSystem(_workspace, _inside, component, Rates[step], new Tolerance(_accuracy / 50))
                {
                    Anchor = _anchor,
                    StepCost = -gains.Midpoint,
                    Mode = mode,
                });
            double origin = _inside[states[0]];
            foreach (int state in states)
                _inside[state] -= origin;
            gains = Measure(states, mode);
        }

        foreach (int state in states)
            _inside[state] = Outside;
        return _side.Sign() * best;
    }

    private Bounds Measure(ReadOnlySpan<int> states, StageMode mode)
    {
        var gains = new Bounds(double.PositiveInfinity, double.NegativeInfinity);
        StageGame stage = _workspace.Shapley.Stage(worker: 0, risk: 0, _inside, tolerance: 0);
        foreach (int state in states)
            gains = Bounds.Hull([gains, _workspace.Shapley.Resolve(stage, state, mode)]);
        _workspace.CountUpdates(states.Length);
        return gains;
    }
}
