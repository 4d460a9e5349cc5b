using RsGame.Games;

namespace RsGame.Construction.Cells;

/// <summary>Decides from the rows of some scattered states whether a game is better stored as <see cref="Stencils"/>.</summary>
internal sealed class StencilSample
{
    /// <summary>Longer rows are better shared among states as they are, since a sweep then values each of them once.</summary>
    private const int LongestMeanRow = 4;

    /// <summary>A <em>hub</em>, such as a state that a reset leads to, is reached from one in so many states.</summary>
    private const int StatesPerHubVisit = 8;

    private const int MostHubs = 8;

    private readonly List<(int State, int[] Targets)> _rows = [];
    private long _outcomes;

    public bool HasShortRows => _outcomes <= (long)LongestMeanRow * _rows.Count;

    /// <summary>Writes a row's targets as offsets from its state, except for the hubs.</summary>
    public static void Encode(Span<int> targets, int state, ReadOnlySpan<int> hubs)
    {
        foreach (ref int target in targets)
        {
            bool isHub = false;
            foreach (int hub in hubs)
                isHub |= hub == target;
            target = isHub ? target : Stencils.Offset(state, target);
        }
    }

    public void Add(int state, ReadOnlySpan<int> targets)
    {
        _rows.Add((state, targets.ToArray()));
        _outcomes += targets.Length;
    }

    /// <summary>The hubs, if stencils would be at most half as many as plain rows; else null.</summary>
    public int[]? FindHubs()
    {
        if (!HasShortRows)
            return null;
        Dictionary<int, HashSet<int>> sources = [];
        foreach (var (state, targets) in _rows)
        {
            foreach (int target in targets)
                (sources.GetValueOrDefault(target) ?? (sources[target] = [])).Add(state);
        }

        int states = _rows.DistinctBy(row => row.State).Count();
        int[] hubs = [.. sources.Keys.Where(target => StatesPerHubVisit * sources[target].Count >= states).Take(MostHubs)];
        HashSet<uint> plain = [], stencils = [];
        foreach (var (state, targets) in _rows)
        {
            plain.Add(RowStore.Hash(targets));
            Encode(targets, state, hubs);
            stencils.Add(RowStore.Hash(targets));
        }

        return 2 * stencils.Count <= plain.Count ? hubs : null;
    }
}
