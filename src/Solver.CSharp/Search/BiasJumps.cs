using System.Runtime.CompilerServices;
using RsGame.Chains;
using RsGame.Games;

namespace RsGame.Search;

/// <summary>
/// Where the policies split a long chain into nearly closed classes of different average cost, their bias jumps at the boundary
/// between two classes. Policy iteration changes actions only next to the jump, so it moves the boundary a few states a step. The
/// optimal bias has no jump, since states near the boundary head for the better class. So the jump is replaced by a bias that
/// is linear in the distance from it, a <em>ramp</em>, which changes the actions of all those states at once.
/// </summary>
internal sealed class BiasJumps(BiasIterate iterate, Chain chain)
{
    /// <summary>Policy iteration moves a boundary this many states by itself, and a lower jump is seldom at a boundary.</summary>
    private const int ShortestRamp = 30;

    /// <summary>Each attempt costs a sweep, and multiplies a slope that was too gentle by this factor.</summary>
    private const int MostAttempts = 5, Steepening = 3;

    /// <summary>
    /// A ramp starts at this share of its last slope, and no gentler than the bias is in this share of the states.
    /// </summary>
    private const double Relaxation = 0.8, UsualSlopeQuantile = 0.9;

    private readonly Ramp[] _ramps = [new(1), new(-1)];
    private Predecessors? _routes;

    /// <summary>
    /// Lays ramps from the states whose excess stands out by more than the height. False if there is no jump.
    /// </summary>
    /// <param name="excess">Each state's excess less the median, which <paramref name="evaluate"/> brings up to date.</param>
    /// <param name="height">How far from the median an excess must be.</param>
    /// <param name="evaluate">Sweeps at the current bias.</param>
    public bool TrySmooth(double[] excess, double height, Action evaluate)
    {
        double usualSlope = Quantile(Slopes(), UsualSlopeQuantile);
        double[] before = [.. iterate.Bias], steps = [.. excess];
        foreach (Ramp ramp in _ramps)
            (ramp.Height, ramp.Slope) = (steps.Max(step => ramp.Sign * step), Math.Max(Relaxation * ramp.Slope, usualSlope));
        Ramp[] laid = [];
        for (int attempt = 0; ; attempt++)
        {
            Ramp[] wanted = [.. _ramps.Where(ramp => attempt < MostAttempts && ramp.Height > ShortestRamp * ramp.Slope)];
            if (wanted.Length + laid.Length == 0)
                return false;
            before.CopyTo(iterate.Bias, 0);
            foreach (Ramp ramp in laid = wanted)
            {
                var sources = Enumerable.Range(0, steps.Length).Where(state => ramp.Sign * steps[state] > height);
                Advance(sources.Select(state => (state, before[state] + steps[state])), ramp.Sign, ramp.Slope);
            }

            int[] moved = [.. before.Select((bias, state) => Math.Sign(iterate.Bias[state] - bias))];
            evaluate();
            Ramp[] tooGentle = [.. laid.Where(ramp => !Holds(excess, moved, ramp.Sign))];
            if (tooGentle.Length == 0)
                return true;
            foreach (Ramp ramp in tooGentle)
                ramp.Slope *= Steepening;
        }
    }

    /// <summary>A ramp holds if the next sweeps would push most of it further the same way. A gentler one overshoots.</summary>
    private static bool Holds(double[] excess, int[] moved, int sign)
    {
        double[] Where(int direction) => [.. excess.Where((_, state) => moved[state] == direction)];
        return Where(sign) is not { Length: > 0 } ramp || Where(0) is not { Length: > 0 } rest
            || sign * (Quantile(ramp, 0.5) - Quantile(rest, 0.5)) >= 0;
    }

    private static double Quantile(double[] values, double share)
    {
        Array.Sort(values);
        return values[(int)(share * values.Length)];
    }

    private static Policy Uniform(Player player) => new(player, [.. player.Actions.Select(_ => 1.0)]);

    /// <summary>Dijkstra's method: pulls each state that can move to the front to within one slope of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(IEnumerable<(int State, double Bias)> sources, double sign, double slope)
    {
        double[] bias = iterate.Bias;
        var front = new PriorityQueue<int, double>();
        foreach (var (origin, level) in sources)
            front.Enqueue(origin, -sign * (bias[origin] = level));
        while (front.TryDequeue(out int state, out double priority))
        {
            if (priority != -sign * bias[state])
                continue;
            double next = bias[state] - (sign * slope);
            foreach (int source in (_routes ??= RoutesOfAnyPlay())[state])
            {
                if (sign * (next - bias[source]) > 0)
                    front.Enqueue(source, -sign * (bias[source] = next));
            }
        }
    }

    /// <summary>For each state, how far the bias changes in a typical move from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Slopes()
    {
        double[] bias = iterate.Bias, slopes = new double[bias.Length];
        for (int state = 0; state < slopes.Length; state++)
        {
            double change = 0, leaving = 0;
            foreach (Move move in chain[state])
            {
                change += move.Probability * Math.Abs(bias[move.Target] - bias[state]);
                leaving += move.Probability;
            }

            slopes[state] = leaving > 0 ? change / leaving : 0;
        }

        return slopes;
    }

    private Predecessors RoutesOfAnyPlay()
    {
        Game game = iterate.Shapley.Game;
        var anyPlay = new Chain(game, iterate.Shapley.Workers);
        anyPlay.Fill(risk: 0, iterate.Bias, Uniform(game.Minimizer), Uniform(game.Maximizer));
        return new Predecessors(anyPlay);
    }

    /// <summary>
    /// The ramp of a jump that rises (sign 1) or falls. Its slope is kept from step to step, since each trial costs a sweep.
    /// </summary>
    private sealed class Ramp(int sign)
    {
        public int Sign => sign;

        public double Height { get; set; }

        public double Slope { get; set; }
    }
}
