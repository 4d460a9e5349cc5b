using RsGame.Graphs;

namespace RsGame.Tests;

/// <summary>The graph algorithms against their definitions.</summary>
public class ComponentTests
{
    [Fact]
    public void Strong_components_are_the_classes_of_mutual_reach_and_come_after_all_that_they_reach()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            Game game = UnconstrainedGames.Make(seed);
            int[] states = [.. Enumerable.Range(0, game.StateCount)];
            HashSet<int>[] reach = [.. states.Select(state => Reach(game, state, _ => true))];
            Partition parts = new GameGraph(game).StrongComponents.Of(states);
            HashSet<int> seen = [];
            for (int part = 0; part < parts.Count; part++)
            {
                int first = parts[part].Span[0];
                seen.UnionWith(parts[part].ToArray());

                Assert.Equal(
                    states.Where(state => state == first || (reach[first].Contains(state) && reach[state].Contains(first))),
                    parts[part].ToArray().Order());
                Assert.Equal(reach[first].Contains(first), parts.HasCycle(part));
                Assert.Subset(seen, reach[first]);
            }

            Assert.Equal(states.Length, seen.Count);
        }
    }

    [Fact]
    public void Maximal_end_components_cover_just_the_sets_that_play_can_stay_in_and_roam()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            Game game = UnconstrainedGames.Make(seed, takesTurns: false, UnconstrainedGames.Costs.Mixed, isNeutral: true);
            var graph = new GameGraph(game);
            var restriction = new Restriction(game, Minimizer: Policy.FirstActions(game.Minimizer));
            int[] states = [.. Enumerable.Range(0, game.StateCount)];
            bool IsEndComponent(int[] set) => set.All(state => Reach(game, state, cell =>
                restriction.Actions(Side.Minimizer, graph.StateOf(cell), cell).Own == 0
                && graph.Successors(cell).ToArray().All(set.Contains)).SetEquals(set));
            int[][] all =
            [
                .. Enumerable.Range(1, (1 << states.Length) - 1)
                    .Select(bits => states.Where(state => ((bits >> state) & 1) == 1).ToArray()).Where(IsEndComponent),
            ];
            Partition found = new EndComponents(graph, restriction, Side.Maximizer).Of(states, (_, _) => true);

            Assert.Equal(
                all.Where(set => !all.Any(other => other.Length > set.Length && set.All(other.Contains))).OrderBy(set => set[0]),
                Enumerable.Range(0, found.Count).Select(part => found[part].ToArray().Order().ToArray()).OrderBy(set => set[0]));
        }
    }

    /// <summary>The states that can be reached in one step or more.</summary>
    private static HashSet<int> Reach(Game game, int origin, Predicate<int> isUsable)
    {
        HashSet<int> reached = [];
        for (var pending = new Stack<int>([origin]); pending.TryPop(out int state);)
        {
            for (int cell = game.CellStart[state]; cell < game.CellStart[state + 1]; cell++)
            {
                foreach (int target in isUsable(cell) ? game.Transitions[game.CellRow[cell]].Targets : [])
                {
                    if (reached.Add(target))
                        pending.Push(target);
                }
            }
        }

        return reached;
    }
}
