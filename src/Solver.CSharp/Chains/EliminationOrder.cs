namespace RsGame.Chains;

/// <summary>
/// The states of a chain in the order of their elimination. The first two runs of them may be <em>halves</em> between which there
/// is no move, as in one level of nested dissection (George, 1973). Two threads can then eliminate them at once.
/// </summary>
/// <param name="States">The halves, if any, and then the rest. The root comes last.</param>
/// <param name="FirstEnd">Where the first half ends.</param>
/// <param name="SecondEnd">Where the second half ends.</param>
internal sealed record EliminationOrder(int[] States, int FirstEnd = 0, int SecondEnd = 0)
{
    /// <summary>A smaller chain is not halved, nor one with more than one state in so many between its halves.</summary>
    private const int FewestStates = 20_000, StatesPerSeparator = 20;

    /// <summary>
    /// Halves the states by their numbers, which follow a model's variables, and keeps the order within each half. The states
    /// that move from one half to the other come after both.
    /// </summary>
    public static EliminationOrder Halving(Chain chain, int[] order)
    {
        (int states, int middle) = (order.Length, order.Length / 2);
        if (states < FewestStates)
            return new(order);
        const byte Separator = 2;
        byte[] parts = new byte[states];
        chain.Workers.For(states, chain.MoveCount / 4, (_, start, end) =>
        {
            for (int state = start; state < end; state++)
            {
                bool crosses = state == order[^1];
                foreach (Move move in chain[state])
                    crosses |= move.Target < middle != state < middle && move.Target != order[^1];
                parts[state] = crosses ? Separator : (byte)(state < middle ? 0 : 1);
            }
        });
        int first = parts.AsSpan().Count((byte)0), both = states - parts.AsSpan().Count(Separator);
        if (states - both > states / StatesPerSeparator)
            return new(order);
        (int[] halved, int[] next) = (new int[states], [0, first, both]);
        foreach (int state in order)
            halved[next[parts[state]]++] = state;
        return new(halved, first, both);
    }
}
