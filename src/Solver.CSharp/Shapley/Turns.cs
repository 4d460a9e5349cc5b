using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RsGame.Shapley;

/// <summary>
/// Vector loops over states in which only one player has a choice. How many actions there are decides no branch unless they are
/// many. The payoffs are read <see cref="Lanes"/> at a time, so the last ones need that much room behind them.
/// </summary>
internal static class Turns
{
    public const int Lanes = 4;

    /// <summary>The greatest of sign times some payoffs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Greatest(double[] payoffs, int first, int count, double sign)
    {
        Vector256<double> best = Vector256.ConditionalSelect(
            FirstLanes(count), sign * Vector256.Create(payoffs, first), Vector256.Create(double.NegativeInfinity));
        for (int done = Lanes; done < count; done += Lanes)
        {
            Vector256<double> greater = Vector256.MaxNative(best, sign * Vector256.Create(payoffs, first + done));
            best = Vector256.ConditionalSelect(FirstLanes(count - done), greater, best);
        }

        Vector128<double> half = Vector128.MaxNative(best.GetLower(), best.GetUpper());
        return double.MaxNative(half[0], half[1]);
    }

    /// <summary>Writes the best payoff of each state from one on, until both players choose. Returns how many it wrote.</summary>
    /// <param name="game">The game.</param>
    /// <param name="start">The first state.</param>
    /// <param name="payoffs">Those of the cells from <paramref name="firstCell"/> on.</param>
    /// <param name="firstCell">The cell that the payoffs begin with.</param>
    /// <param name="bests">Room for as many states as may be done.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FindBests(Game game, int start, double[] payoffs, int firstCell, Span<double> bests)
    {
        ReadOnlySpan<int> cellEnds = game.CellStart.AsSpan(start + 1, bests.Length);
        ReadOnlySpan<int> rowEnds = game.Minimizer.ActionStart.AsSpan(start + 1, bests.Length);
        (int cell, int row) = (game.CellStart[start], game.Minimizer.ActionStart[start]);
        for (int i = 0; i < bests.Length; (cell, row) = (cellEnds[i], rowEnds[i]), i++)
        {
            (int count, int rows) = (cellEnds[i] - cell, rowEnds[i] - row);
            if (rows != 1 & rows != count)
                return i;
            double sign = rows == count ? -1 : 1;
            bests[i] = sign * Greatest(payoffs, cell - firstCell, count, sign);
        }

        return bests.Length;
    }

    /// <summary>Counts the states, from one on, in which a policy already plays one action with the best payoff.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountSettled(ShapleyOperator shapley, int start, double[] payoffs, int firstCell, ReadOnlySpan<double> bests)
    {
        Game game = shapley.Game;
        ReadOnlySpan<int> cells = game.CellStart.AsSpan(start, bests.Length + 1);
        ReadOnlySpan<int> rows = game.Minimizer.ActionStart.AsSpan(start, cells.Length);
        (double[] minimizer, double[] maximizer) = (shapley.Minimizer.Probabilities, shapley.Maximizer.Probabilities);
        for (int i = 0; i < bests.Length; i++)
        {
            int count = cells[i + 1] - cells[i];
            var (mixtures, first) = rows[i + 1] - rows[i] == count
                ? (minimizer, rows[i])
                : (maximizer, game.Maximizer.ActionStart[start + i]);
            if (!PlaysOnly(bests[i], mixtures, first, payoffs, cells[i] - firstCell, count))
                return i;
        }

        return bests.Length;
    }

    /// <summary>Whether a mixture is one action with this payoff. False too if it lies at the very end of its array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool PlaysOnly(double payoff, double[] mixtures, int firstAction, double[] payoffs, int firstCell, int count)
    {
        if (count + Lanes > mixtures.Length - firstAction)
            return false;
        Vector256<double> strays = Vector256<double>.Zero;
        for (int done = 0; done < count; done += Lanes)
        {
            Vector256<double> shares = Vector256.Create(mixtures, firstAction + done);
            Vector256<double> isIt = Vector256.Equals(shares, Vector256<double>.One)
                & Vector256.Equals(Vector256.Create(payoffs, firstCell + done), Vector256.Create(payoff));
            strays |= Vector256.AndNot(FirstLanes(count - done) & shares, isIt);
        }

        return strays.AsInt64() == Vector256<long>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> FirstLanes(int count) =>
        Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)count)).AsDouble();
}
