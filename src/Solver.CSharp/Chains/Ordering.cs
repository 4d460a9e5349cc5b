using System.Runtime.CompilerServices;
using RsGame.Numerics;

namespace RsGame.Chains;

/// <summary>
/// The order in which to eliminate the states of a chain. It ends with a state that play is likely to return to.
/// </summary>
internal static class Ordering
{
    /// <summary>Each state that is set aside costs a pass over the chain.</summary>
    private const int MostSetAside = 8;

    /// <summary>A chain that reaches so many states in so few steps, by states of so few moves, is no thin band.</summary>
    private const int ManyReached = 1000, FewSteps = 25, FewMoves = 32;

    /// <param name="chain">The chain.</param>
    /// <param name="onlyIfThin">Whether to give up, with null, on a chain whose factors will plainly be dense.</param>
    public static (int[]? Order, int Root) Of(Chain chain, bool onlyIfThin)
    {
        (int root, int[] sources) = (0, []);
        chain.Workers.Both(chain.MoveCount, () => root = Root(chain), () => sources = CountSources(chain));
        return (TryTopological(chain, root, sources) ?? (onlyIfThin && Spreads(chain) ? null : Banded(chain, root)), root);
    }

    /// <summary>The state with the most probability coming in for that going out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Root(Chain chain)
    {
        if (chain.IsSubchain)
            return 0;
        float[] inflow = HugePages.Zeroed<float>(chain.StateCount), outflow = HugePages.Zeroed<float>(chain.StateCount);
        for (int state = 0; state < inflow.Length; state++)
        {
            float leaving = 0;
            foreach (Move move in chain[state])
            {
                inflow[move.Target] += (float)move.Probability;
                leaving += (float)move.Probability;
            }

            outflow[state] = leaving;
        }

        (int root, double best) = (0, 0);
        for (int state = 0; state < inflow.Length; state++)
        {
            if (inflow[state] / (outflow[state] + 1e-20) is var ratio && ratio > best)
                (root, best) = (state, ratio);
        }

        return root;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] CountSources(Chain chain)
    {
        int[] sources = HugePages.Zeroed<int>(chain.StateCount);
        for (int state = 0; state < sources.Length; state++)
        {
            foreach (Move move in chain[state])
                sources[move.Target]++;
        }

        return sources;
    }

    private static bool Spreads(Chain chain)
    {
        if (chain.StateCount <= ManyReached)
            return false;
        List<int> frontier = [chain.StateCount / 3, chain.StateCount / 2];
        HashSet<int> reached = [.. frontier];
        for (int step = 0; step < FewSteps && reached.Count < ManyReached; step++)
        {
            frontier = [.. frontier.Where(state => chain[state].Length <= FewMoves)
                .SelectMany(state => chain[state].ToArray(), (_, move) => move.Target).Where(reached.Add)];
        }

        return reached.Count >= ManyReached;
    }

    /// <summary>
    /// If setting a few states aside leaves no cycle: each other state before those that it moves to, and then those few. Only
    /// their rows need any elimination.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[]? TryTopological(Chain chain, int root, int[] sources)
    {
        int states = chain.StateCount, placed = 0;
        int[] order = HugePages.Allocate<int>(states);

        // Kahn's method. Where it sticks, the state with the most moves into it is likely to lie on many cycles.
        List<int> aside = [];
        for (int done = 0, next = root; placed + aside.Count < states; next = sources.IndexOf(sources.Max()))
        {
            if (aside.Count == MostSetAside)
                return null;
            aside.Add(next);
            sources[next] = -1;
            for (int state = 0; aside.Count == 1 && state < states; state++)
            {
                if (sources[state] == 0)
                    order[placed++] = state;
            }

            for (int state = next; ; state = order[done++])
            {
                foreach (Move move in chain[state])
                {
                    if (--sources[move.Target] == 0)
                        order[placed++] = move.Target;
                }

                if (done == placed)
                    break;
            }
        }

        aside.Reverse();
        aside.CopyTo(order, placed);
        return order;
    }

    /// <summary>
    /// Breadth first from the root and then reversed, as in Cuthill and McKee's method, which keeps the factors banded.
    /// Hubs, such as a state that a reset leads to, come at the end, or they would link every state to every other.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Banded(Chain chain, int root)
    {
        int states = chain.StateCount;
        var sources = new Predecessors(chain);
        int[] order = HugePages.Zeroed<int>(states);
        bool[] seen = new bool[states];
        int count = 0;
        void Visit(int state)
        {
            if (!seen[state])
                (seen[state], order[count++]) = (true, state);
        }

        double hubDegree = 32 + (16.0 * chain.MoveCount / states);
        bool IsHub(int state) => sources[state].Length + chain[state].Length > hubDegree;
        Visit(root);
        for (int state = 0; state < states; state++)
        {
            if (IsHub(state))
                Visit(state);
        }

        for (int head = 0, unseen = 0; count < states; head++)
        {
            while (head == count)
                Visit(unseen++);
            int state = order[head];
            if (IsHub(state))
                continue;
            foreach (int source in sources[state])
                Visit(source);
            foreach (Move move in chain[state])
                Visit(move.Target);
        }

        Array.Reverse(order);
        return order;
    }
}
