using System.Globalization;
using RsGame.Graphs;

namespace RsGame.Tests;

/// <summary>Attractors in games that are large enough to be swept, against their definition.</summary>
public class PositiveAttractorTests
{
    private const int States = StrongComponents.ManyStates + 100;

    [Theory]
    [InlineData(1, 0.0)]
    [InlineData(2, 0.1)]
    [InlineData(3, 0.5)]
    [InlineData(4, 0.95)]
    public void Sweeps_find_the_least_set_that_the_avoider_cannot_keep_out_of(int seed, double shareOfMovesBack)
    {
        Game game = LocalGame(seed, shareOfMovesBack);
        var attractor = new PositiveAttractor(new GameGraph(game), new Restriction(game), Side.Minimizer);
        int[] seeds = [.. Enumerable.Range(0, 40).Select(n => n * 811)];
        foreach (int state in seeds)
            attractor.Add(state);
        attractor.PropagateInAnyOrder();

        // Each member is forced by those before it, and no other state by them all.
        HashSet<int> members = [.. seeds];
        foreach (int state in attractor.Members.Skip(seeds.Length))
            Assert.True(IsForced(game, state, members) && members.Add(state), $"State {state} need not join.");
        Assert.DoesNotContain(Enumerable.Range(0, States), state => !members.Contains(state) && IsForced(game, state, members));
        Assert.InRange(members.Count, 10 * seeds.Length, States - 100);
    }

    [Fact]
    public void A_line_that_zigzags_through_the_numbers_is_followed_to_its_end()
    {
        var builder = new GameBuilder("zigzag");
        for (int state = 0; state < States; state++)
            builder.Add(Text(state), "0", "0", Text(States - state - (2 * state < States ? 1 : 0)), 1, 0);
        Game game = builder.Build();
        var attractor = new PositiveAttractor(new GameGraph(game), new Restriction(game), Side.Minimizer);
        attractor.Add(game.IndexOf(Text(States / 2)));
        attractor.PropagateInAnyOrder();

        Assert.Equal(States, attractor.Members.Count);
    }

    private static bool IsForced(Game game, int state, HashSet<int> members) =>
        Enumerable.Range(0, game.Minimizer.ActionCount(state)).All(action =>
            Enumerable.Range(0, game.Maximizer.ActionCount(state)).Any(reply =>
                game.RowOf(state, game.Cell(state, action, reply)).Targets.ToArray().Any(members.Contains)));

    /// <summary>Moves lead to states nearby, but for one long row that many cells share. Some states are absorbing.</summary>
    private static Game LocalGame(int seed, double shareOfMovesBack)
    {
        var (random, builder) = (new Random(seed), new GameBuilder("local"));
        int[] far = [.. Enumerable.Range(0, 64).Select(n => (n * 509) + 7)];
        for (int state = 0; state < States; state++)
        {
            int Direction() => random.NextDouble() < shareOfMovesBack ? -1 : 1;
            int Near() => Math.Clamp(state + (random.Next(1, 9) * Direction()), 0, States - 1);
            (int rows, int columns, bool absorbs) = (random.Next(5) == 0 ? 2 : 1, random.Next(1, 3), random.Next(50) == 0);
            for (int cell = 0; cell < rows * columns; cell++)
            {
                int[] targets = absorbs ? [state] : random.Next(200) == 0 ? far : [Near(), Near()];
                foreach (int target in targets)
                    builder.Add(Text(state), Text(cell / columns), Text(cell % columns), Text(target), 1.0 / targets.Length, 0);
            }
        }

        return builder.Build();
    }

    private static string Text(int number) => number.ToString(CultureInfo.InvariantCulture);
}
