using System.Runtime.CompilerServices;
using RsGame.Graphs;
using RsGame.Numerics;

namespace RsGame.Totals;

/// <summary>
/// The order in which strong components are solved. A <em>layer</em> holds those whose longest path to the end is equally long.
/// They cannot reach each other, so its two halves may be solved at once. The halves do not depend on the threads.
/// </summary>
internal sealed class ComponentSchedule
{
    /// <summary>A layer is halved if each half has this many states, and at least this share of them all.</summary>
    private const int FewestStates = 100;
    private const double LeastShare = 0.2;

    private readonly Partition _parts;
    private readonly ReverseIndex? _layers;
    private readonly int _layerCount;

    public ComponentSchedule(GameGraph graph, Partition parts)
    {
        _parts = parts;
        int cyclic = 0;
        for (int part = 0; part < parts.Count; part++)
            cyclic += parts.HasCycle(part) ? 1 : 0;

        // Without cycles to spare, finding the layers would take as long as solving them.
        if (cyclic <= 1)
            return;
        int[] layerOf = HugePages.Allocate<int>(parts.Count);
        (_layerCount, LongestPath) = MeasurePaths(graph, layerOf);
        _layers = new ReverseIndex(_layerCount, layerOf);
    }

    /// <summary>The most components with a cycle that one run can pass through; at least 1.</summary>
    public int LongestPath { get; } = 1;

    /// <summary>The components, in pairs of groups that may be solved at once. The second of a pair is often empty.</summary>
    public IEnumerable<(IEnumerable<int> First, int[] Second)> Rounds()
    {
        if (_layers is null)
            yield return (Enumerable.Range(0, _parts.Count), []);
        for (int layer = 0; layer < _layerCount; layer++)
        {
            int half = Half(_layers![layer]);
            yield return (_layers[layer][..half].ToArray(), _layers[layer][half..].ToArray());
        }
    }

    private int Half(ReadOnlySpan<int> layer)
    {
        (int all, int first, int half) = (0, 0, 0);
        foreach (int part in layer)
            all += _parts[part].Length;
        for (; (2L * first) + _parts[layer[half]].Length < all; half++)
            first += _parts[layer[half]].Length;
        return Math.Min(first, all - first) >= Math.Max(FewestStates, LeastShare * all) ? half : layer.Length;
    }

    /// <summary>Finds each component's layer. Returns the most components on any path, and the most with a cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int All, int Cyclic) MeasurePaths(GameGraph graph, int[] layerOf)
    {
        var paths = HugePages.Zeroed<(int All, int Cyclic)>(graph.Game.StateCount);
        (int All, int Cyclic) longest = (0, 0);
        for (int part = 0; part < _parts.Count; part++)
        {
            (int all, int cyclic) = (0, 0);
            foreach (int state in _parts[part].Span)
            {
                for (int cell = graph.Game.CellStart[state]; cell < graph.Game.CellStart[state + 1]; cell++)
                {
                    foreach (int target in graph.Successors(cell))
                        (all, cyclic) = (Math.Max(all, paths[target].All), Math.Max(cyclic, paths[target].Cyclic));
                }
            }

            (layerOf[part], all, cyclic) = (all, all + 1, cyclic + (_parts.HasCycle(part) ? 1 : 0));
            foreach (int state in _parts[part].Span)
                paths[state] = (all, cyclic);
            longest = (Math.Max(longest.All, all), Math.Max(longest.Cyclic, cyclic));
        }

        return longest;
    }
}
