using System.Globalization;

namespace RsGame.Tests;

/// <summary>Small seeded games with no constraint on their moves, for totals, reachability and values by state.</summary>
internal static class UnconstrainedGames
{
    public enum Costs
    {
        /// <summary>Only the move that ends play has a cost, of either sign.</summary>
        OnArrival,
        Positive,
        Negative,
        Mixed,
    }

    /// <summary>
    /// A game of up to six states besides "won" and "lost", where play rests. The seed decides whether the players take turns,
    /// which costs there are, and the risk: 0 in half of the games. Coarse costs and probabilities make many ties.
    /// </summary>
    public static Game Make(int seed) =>
        Make(seed, takesTurns: seed % 2 == 0, (Costs)(seed / 2 % 4), isNeutral: seed / 8 % 2 == 0);

    public static Game Make(int seed, bool takesTurns, Costs costs, bool isNeutral, double leastChanceToEnd = 0)
    {
        var random = new Random(seed);
        int states = random.Next(1, 7);
        bool isCoarse = random.Next(3) > 0, costsByOutcome = random.Next(3) == 0;
        double risk = isNeutral ? 0 : (random.Next(2) == 0 ? 5 : -5) * Math.Pow(10, -3 * random.NextDouble());
        double chanceToEnd = 0.05 + (0.3 * random.NextDouble()), chanceOfCost = random.NextDouble();
        double Signed() => isCoarse ? random.Next(-2, 3) : (2 * random.NextDouble()) - 1;
        double RunningCost() => costs == Costs.OnArrival || random.NextDouble() > chanceOfCost ? 0
            : costs == Costs.Mixed ? Signed()
            : (costs == Costs.Positive ? 1 : -1) * Math.Abs(Signed());
        string Next(int state) => random.NextDouble() < chanceToEnd ? (random.Next(2) == 0 ? "won" : "lost")
            : Text(random.Next(4) == 0 ? state : random.Next(states));

        var builder = new GameBuilder(Text(seed)) { Risk = risk };
        for (int state = 0; state < states; state++)
        {
            (int rows, int columns) = (random.Next(1, 4), random.Next(1, 4));
            if (takesTurns)
                (rows, columns) = random.Next(2) == 0 ? (rows, 1) : (1, columns);
            for (int cell = 0; cell < rows * columns; cell++)
            {
                int outcomes = random.Next(1, 3) + (random.Next(6) / 5);
                double[] weights = [.. Enumerable.Range(0, outcomes).Select(_ => isCoarse ? 1 : 0.01 + random.NextDouble())];
                double cost = RunningCost();
                void Add(string next, double probability) => builder.Add(
                    Text(state), Text(cell / columns), Text(cell % columns), next, probability,
                    costs == Costs.OnArrival && next is ("won" or "lost") ? Signed() : costsByOutcome ? RunningCost() : cost);
                foreach (double weight in weights)
                    Add(Next(state), (1 - leastChanceToEnd) * weight / weights.Sum());
                if (leastChanceToEnd > 0)
                    Add("lost", leastChanceToEnd);
            }
        }

        return builder.Add("won", "0", "0", "won", 1, 0).Add("lost", "0", "0", "lost", 1, 0).Build();
    }

    /// <summary>A game for the long-run average, half of them with a state of rest and half without.</summary>
    public static Game ForAverage(int seed)
    {
        if (seed / 16 % 2 == 0)
            return Make(seed);
        Game game = RandomGames.Make(seed, RandomGames.Shape.Unconstrained);
        return new Game(game) { Risk = seed % 4 == 0 ? 0 : game.Risk };
    }

    /// <summary>
    /// Hundreds of states in a row, with short moves and a few cheap places, and "won" beyond the last. One player moves in each
    /// state; in half of the games it is always the minimizer.
    /// </summary>
    public static Game Line(int seed)
    {
        var random = new Random(seed);
        (int length, double noise) = (random.Next(500, 900), random.Next(2) * 0.05);
        var builder = new GameBuilder(Text(seed));
        for (int state = 0; state < length; state++)
        {
            bool resists = seed % 2 == 1 && random.Next(3) == 0;
            double cost = random.Next(200) == 0 ? random.NextDouble() : 1, slip = 0.05 + (0.25 * random.NextDouble());
            string Next(int step) => state + step < length ? Text(Math.Max(state + step, 0)) : "won";
            foreach (int move in Enumerable.Range(-1, resists ? 3 : 5).OrderBy(_ => random.Next()))
            {
                (string row, string column) = resists ? ("0", Text(move)) : (Text(move), "0");
                double paid = cost + (noise * random.NextDouble());
                builder.Add(Text(state), row, column, Next(move), 1 - slip, paid);
                builder.Add(Text(state), row, column, Next(resists ? 1 : -1), slip, paid);
            }
        }

        return builder.Add("won", "0", "0", "won", 1, 0).Build();
    }

    public static bool TakesTurns(this Game game) =>
        Enumerable.Range(0, game.StateCount)
            .All(state => game.Minimizer.ActionCount(state) == 1 || game.Maximizer.ActionCount(state) == 1);

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
