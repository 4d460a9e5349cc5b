using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using RsGame.Numerics;

namespace RsGame.Shapley;

/// <summary>
/// Vector loops over states in which only one player has a choice. How many actions there are decides no branch unless they are
/// many. The payoffs are read <see cref="Lanes"/> at a time, so the last ones need that much room behind them.
/// </summary>
internal static class Turns
{
    public const int Lanes = 4;

    /// <summary>The sign of the chooser in a run of states: 1 for the maximizer, -1 for the minimizer, or either.</summary>
    private const int Either = 0;

    /// <summary>The probabilities of this many actions later are fetched ahead. They are for the next run of states.</summary>
    private const int Lookahead = 2048;

    /// <summary>The greatest of sign times some payoffs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Greatest(Unchecked<double> payoffs, int first, int count, double sign)
    {
        Vector256<double> best = Vector256.ConditionalSelect(
            FirstLanes(count), sign * Load(payoffs, first), Vector256.Create(double.NegativeInfinity));
        for (int done = Lanes; done < count; done += Lanes)
        {
            Vector256<double> greater = Vector256.MaxNative(best, sign * Load(payoffs, first + done));
            best = Vector256.ConditionalSelect(FirstLanes(count - done), greater, best);
        }

        Vector128<double> half = Vector128.MaxNative(best.GetLower(), best.GetUpper());
        return double.MaxNative(half[0], half[1]);
    }

    /// <summary>Writes the best payoff of each state from one on, until both players choose. Returns how many it wrote.</summary>
    /// <param name="game">The game.</param>
    /// <param name="start">The first state.</param>
    /// <param name="payoffs">Those of the cells from that state's first on.</param>
    /// <param name="bests">Room for as many states as may be done.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FindBests(Game game, int start, Unchecked<double> payoffs, Span<double> bests)
    {
        ReadOnlySpan<int> cells = game.CellStart.AsSpan(start, bests.Length + 1);
        ReadOnlySpan<int> rows = game.Minimizer.ActionStart.AsSpan(start, cells.Length);
        if (Chooser(cells, rows) is not Either and int chooser)
        {
            FindBests(cells, payoffs, chooser, bests);
            return bests.Length;
        }

        for (int i = 0; i < bests.Length; i++)
        {
            (int count, int rowCount) = (cells[i + 1] - cells[i], rows[i + 1] - rows[i]);
            if (rowCount != 1 & rowCount != count)
                return i;
            double sign = rowCount == count ? -1 : 1;
            bests[i] = sign * Greatest(payoffs, cells[i] - cells[0], count, sign);
        }

        return bests.Length;
    }

    /// <summary>Counts the states, from one on, in which a policy already plays one action with the best payoff.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountSettled(ShapleyOperator shapley, int start, Unchecked<double> payoffs, ReadOnlySpan<double> bests)
    {
        Game game = shapley.Game;
        ReadOnlySpan<int> cells = game.CellStart.AsSpan(start, bests.Length + 1);
        ReadOnlySpan<int> rows = game.Minimizer.ActionStart.AsSpan(start, cells.Length);
        if (Chooser(cells, rows) is not Either and int chooser)
        {
            Policy policy = chooser > 0 ? shapley.Maximizer : shapley.Minimizer;
            return CountSettled(cells, policy.Probabilities.AsSpan(policy.Player.ActionStart[start]), payoffs, bests);
        }

        for (int i = 0; i < bests.Length; i++)
        {
            int count = cells[i + 1] - cells[i];
            ReadOnlySpan<double> mixture = rows[i + 1] - rows[i] == count
                ? shapley.Minimizer.Probabilities.AsSpan(rows[i])
                : shapley.Maximizer.Probabilities.AsSpan(game.Maximizer.ActionStart[start + i]);
            if (count + Lanes > mixture.Length || !PlaysOnly(bests[i], new(mixture), payoffs.From(cells[i] - cells[0]), 0, count))
                return i;
        }

        return bests.Length;
    }

    private static int Chooser(ReadOnlySpan<int> cells, ReadOnlySpan<int> rows) =>
        rows[^1] - rows[0] == rows.Length - 1 ? 1 : rows[^1] - rows[0] == cells[^1] - cells[0] ? -1 : Either;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindBests(ReadOnlySpan<int> cells, Unchecked<double> payoffs, double sign, Span<double> bests)
    {
        ReadOnlySpan<int> ends = cells.Slice(1, bests.Length);
        for (int i = 0, first = 0, origin = cells[0]; i < bests.Length; first = ends[i++] - origin)
            bests[i] = sign * Greatest(payoffs, first, ends[i] - origin - first, sign);
    }

    /// <summary>One player's probabilities then lie like the payoffs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountSettled(
        ReadOnlySpan<int> cells, ReadOnlySpan<double> mixtures, Unchecked<double> payoffs, ReadOnlySpan<double> bests)
    {
        ReadOnlySpan<int> ends = cells.Slice(1, bests.Length);
        for (int i = 0, first = 0, origin = cells[0]; i < bests.Length; first = ends[i++] - origin)
        {
            int end = ends[i] - origin;
            Vectors.Prefetch(mixtures[Math.Min(first + Lookahead, mixtures.Length)..], lines: 1);
            if (end > mixtures.Length - Lanes || !PlaysOnly(bests[i], new(mixtures), payoffs, first, end - first))
                return i;
        }

        return bests.Length;
    }

    /// <summary>Whether a mixture is one action with this payoff.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool PlaysOnly(double payoff, Unchecked<double> mixtures, Unchecked<double> payoffs, int first, int count)
    {
        do
        {
            Vector256<double> shares = Load(mixtures, first);
            Vector256<double> isIt = Vector256.Equals(shares, Vector256<double>.One)
                & Vector256.Equals(Load(payoffs, first), Vector256.Create(payoff));
            if (Vector256.AndNot(FirstLanes(count) & shares, isIt).AsInt64() != Vector256<long>.Zero)
                return false;
            (first, count) = (first + Lanes, count - Lanes);
        }
        while (count > 0);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(Unchecked<double> items, int first) => Vector256.LoadUnsafe(in items[first]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> FirstLanes(int count) =>
        Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble();
}
