namespace RsGame.Tests;

/// <summary>Games whose values have closed forms.</summary>
internal static class Textbook
{
    /// <summary>The gambler is paid 1 on reaching the goal. A stake of 0 ties with the best one, and never wins.</summary>
    public static Game Gambler(double p, int goal)
    {
        var builder = new GameBuilder("gambler");
        for (int cash = 0; cash <= goal; cash++)
        {
            for (int stake = 0; stake <= Math.Min(cash, goal - cash); stake++)
            {
                builder.Add($"{cash}", null, $"{stake}", $"{cash + stake}", p, stake > 0 && cash + stake == goal ? 1 : 0);
                builder.Add($"{cash}", null, $"{stake}", $"{cash - stake}", 1 - p, 0);
            }
        }

        return builder.Build().Until("0", $"{goal}");
    }

    /// <summary>Each step costs 1, and is the last with the given chance.</summary>
    public static Game Wait(double chance, double cost = 1) => new GameBuilder("wait")
        .Add("waiting", null, null, "served", chance, cost).Add("waiting", null, null, "waiting", 1 - chance, cost)
        .Add("served", null, null, "served", 1, 0).Build().Until("served");

    /// <summary>Everett's game: the runner can approach the value 1, and never secure it.</summary>
    public static Game Everett() => new GameBuilder("everett")
        .Add("on", "wait", "hide", "on", 1, 0).Add("on", "wait", "run", "over", 1, 1)
        .Add("on", "throw", "hide", "over", 1, 1).Add("on", "throw", "run", "over", 1, 0)
        .Add("over", "wait", "hide", "over", 1, 0).Build().Until("over");

    /// <summary>
    /// Gillette's Big Match. Its long-run value is 1/2, of which no stationary policy of the maximizer secures any.
    /// </summary>
    public static Game BigMatch() => new GameBuilder("match")
        .Add("playing", "left", "wait", "playing", 1, 1).Add("playing", "right", "wait", "playing", 1, 0)
        .Add("playing", "left", "stop", "lost", 1, 0).Add("playing", "right", "stop", "won", 1, 1)
        .Add("won", "left", "wait", "won", 1, 1).Add("lost", "left", "wait", "lost", 1, 0).Build();

    /// <summary>A walk to the last state, which slips back with chance 1/5. It then stays there, or starts again.</summary>
    public static Game Walk(int length, int[] moves, double costAtGoal, bool restarts = false)
    {
        var builder = new GameBuilder("walk");
        for (int x = 0; x < length; x++)
        {
            foreach (int move in moves)
            {
                builder.Add($"{x}", $"{move}", null, $"{Math.Max(x - 1, 0)}", 0.2, costAtGoal + 1);
                builder.Add($"{x}", $"{move}", null, $"{Math.Max(x + move, 0)}", 0.8, costAtGoal + 1);
            }
        }

        return builder.Add($"{length}", "0", null, restarts ? "0" : $"{length}", 1, costAtGoal).Build();
    }

    /// <summary>The minimizer pays 5 and is done, or takes a gamble, after which it pays or receives 1 in every step.</summary>
    public static Game Gamble(double chanceToLose) => new GameBuilder("gamble")
        .Add("start", "pay", null, "done", 1, 5)
        .Add("start", "gamble", null, "lost", chanceToLose, 0).Add("start", "gamble", null, "won", 1 - chanceToLose, 0)
        .Add("lost", "wait", null, "lost", 1, 1).Add("won", "wait", null, "won", 1, -1).Add("done", "wait", null, "done", 1, 0)
        .Build();
}
