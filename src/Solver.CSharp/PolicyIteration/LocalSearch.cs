using RsGame.Games;
using RsGame.Numerics;
using RsGame.Solutions;

namespace RsGame.PolicyIteration;

/// <summary>
/// The last resort for bounds that stay apart. What a stationary policy secures can turn on which actions it plays rarely and
/// which never, and no discounted game need show that. So each player's best policy is changed at random in a few states, and
/// evaluated; each state keeps the better of its two bounds. The draws are seeded, and the work is limited.
/// </summary>
/// <param name="lower">The maximizer's best policy and bounds.</param>
/// <param name="upper">The minimizer's.</param>
/// <param name="evaluate">Evaluates a player's candidate on some states, and keeps what improves.</param>
internal sealed class LocalSearch(PolicyEvaluation lower, PolicyEvaluation upper, Action<PolicyEvaluation, int[]> evaluate)
{
    /// <summary>The cells of all trials together, which take a few seconds.</summary>
    private const long Budget = 1_000_000;

    /// <summary>A component is left after this many trials for each action that narrow no gap to this share of itself.</summary>
    private const int IdleTrialsPerAction = 10;
    private const double NoProgress = 0.9;

    /// <summary>Gaps within this many times the goal are likely to close, and get so many times the trials.</summary>
    private const double NearMiss = 1000;
    private const int NearMissTrials = 30;

    /// <summary>The states in which one trial changes the policy.</summary>
    private const int MostChanges = 3;

    /// <summary>A rare action gets a probability with up to this many zeros.</summary>
    private const double MostZeros = 16;

    private SplitMix64 _random = new(seed: 0, run: 0);
    private long _spent;

    /// <summary>Works on a strong component of the states whose bounds are apart, after those that it can reach.</summary>
    public void Narrow(int[] states, Accuracy goal)
    {
        Workspace workspace = lower.Workspace;
        long cells = states.Sum(state => (long)workspace.Game.CellStart[state + 1] - workspace.Game.CellStart[state]);
        PolicyEvaluation[] players = Array.FindAll([lower, upper], player => workspace.Fixed.Of(player.Side) is null);
        long mostIdle = IdleTrialsPerAction * players.Sum(
            player => Choosing(player, states).Sum(state => (long)player.Policy.Mixture(state).Length));
        double Gap(int state) => goal.Gap(new Bounds(lower.Bounds[state], upper.Bounds[state]));
        double[] gaps = Array.ConvertAll(states, Gap);
        long Patience() => gaps.Max() <= NearMiss * goal.Epsilon ? NearMissTrials * mostIdle : mostIdle;
        for (int idle = 0; idle <= Patience() && (_spent += players.Length * cells) <= Budget; idle++)
        {
            if (workspace.IsInterrupted || Array.TrueForAll(states, state => Gap(state) <= goal.Epsilon))
                return;
            foreach (PolicyEvaluation player in players)
                Try(player, states, isRandom: idle > 0);
            foreach (var (position, state) in states.Index())
            {
                if (gaps[position] > goal.Epsilon && Gap(state) < NoProgress * gaps[position])
                    (gaps[position], idle) = (Gap(state), -1);
            }
        }
    }

    private static int[] Choosing(PolicyEvaluation player, int[] states) =>
        Array.FindAll(states, state => player.Policy.Mixture(state).Length > 1);

    /// <summary>
    /// Takes the mixture that is optimal if the player's own bounds are the values of the next states. A reply that stands still
    /// would hide any gain, so the state itself may be hoped to be worth a share of its gap more.
    /// </summary>
    private void Improve(PolicyEvaluation player, int state, double hope = 0)
    {
        (double bound, double gap) = (player.Bounds[state], upper.Bounds[state] - lower.Bounds[state]);
        if (!double.IsFinite(bound))
            return;
        player.Bounds[state] -= double.IsFinite(gap) ? player.Side.Sign() * hope * gap : 0;
        player.Workspace.Resolve(state, player.Bounds, tolerance: 0);
        player.Bounds[state] = bound;
        player.Candidate.CopyState(state, player.Workspace.Shapley.PolicyOf(player.Side));
    }

    private void Try(PolicyEvaluation player, int[] states, bool isRandom)
    {
        // One state without a bound can keep a whole component from being evaluated, so some trials leave states out.
        if (isRandom && Next(4) == 0)
            states = Array.FindAll(states, _ => Next(2) == 0);
        foreach (int state in states)
            player.Candidate.CopyState(state, player.Policy);
        int[] choosing = Choosing(player, states);
        if (!isRandom)
            Array.ForEach(choosing, state => Improve(player, state));
        else if (Next(6) == 0)
            ChangeRarity(player, choosing);
        else if (Next(5) == 0)
            Tremble(player, choosing);
        else if (choosing.Length > 0)
            ChangeSome(player, choosing);
        evaluate(player, states);
    }

    /// <summary>A common power keeps orders of rarity, such as η in one state and η² in another, in step.</summary>
    private void ChangeRarity(PolicyEvaluation player, int[] states)
    {
        const double rare = PolicyRounding.Rare;
        double power = Math.Pow(2, (2 * _random.Uniform()) - 1);
        foreach (int state in states)
        {
            foreach (ref double probability in player.Candidate.Mixture(state))
                probability = probability < rare ? rare * Math.Pow(probability / rare, power) : probability;
            Vectors.Normalize(player.Candidate.Mixture(state));
        }
    }

    /// <summary>In about half the states, one action is played and some others get one and the same small probability.</summary>
    private void Tremble(PolicyEvaluation player, int[] states)
    {
        double rare = Rare();
        foreach (int state in states.Where(_ => Next(2) == 0))
        {
            Span<double> mixture = player.Candidate.Mixture(state);
            int likeliest = mixture.IndexOf(Vectors.Range(mixture).Upper);
            foreach (ref double probability in mixture)
                probability = Next(3) == 0 ? 0 : rare;
            mixture[likeliest] = 1;
            Vectors.Normalize(mixture);
        }
    }

    private void ChangeSome(PolicyEvaluation player, int[] states)
    {
        for (int changes = 1 + Next(MostChanges); changes > 0; changes--)
            Change(player, states[Next(states.Length)]);
    }

    private void Change(PolicyEvaluation player, int state)
    {
        Span<double> mixture = player.Candidate.Mixture(state);
        int action = Next(mixture.Length);
        switch (Next(7))
        {
            case 0:
                Improve(player, state, hope: _random.Uniform());
                break;
            case 1:
                mixture[action] = 0;
                break;
            case 2:
                mixture[action] = Rare();
                break;
            case 3:
                mixture[action] *= Math.Pow(10, (2 * _random.Uniform()) - 1);
                break;
            case 4:
                double power = 0.5 + _random.Uniform();
                foreach (ref double probability in mixture)
                    probability = Math.Pow(probability, power);
                break;
            default:
                foreach (ref double probability in mixture)
                    probability = Next(3) switch { 0 => 0, 1 => Rare(), _ => _random.Uniform() };
                mixture[action] = 1;
                break;
        }

        if (!Vectors.Normalize(mixture))
            player.Candidate.Choose(state, Next(mixture.Length));
    }

    private int Next(int count) => (int)(count * _random.Uniform());

    private double Rare() => Math.Pow(10, -MostZeros * _random.Uniform());
}
