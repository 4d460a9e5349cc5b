using RsGame.Games;

namespace RsGame.Graphs;

/// <summary>
/// The states from which a player can reach some absorbing targets with probability 1, by the algorithm of de Alfaro,
/// Henzinger and Kupferman (2007). Each round finds the states that cannot reach a target at all by safe actions. Those are
/// lost, an action that may lead to one is unsafe, and a state without a safe action is lost too.
/// </summary>
internal sealed class AlmostSureReach
{
    private readonly GameGraph _graph;
    private readonly Restriction _restriction;
    private readonly Side _reacher;
    private readonly bool[] _targets;
    private readonly Predicate<int>? _isForbidden;
    private PositiveAttractor? _reaching;

    /// <param name="graph">The game.</param>
    /// <param name="restriction">The policies that are fixed.</param>
    /// <param name="reacher">The player.</param>
    /// <param name="targets">The targets.</param>
    /// <param name="isForbidden">The cells that the player must never risk, if any.</param>
    public AlmostSureReach(
        GameGraph graph, Restriction restriction, Side reacher, bool[] targets, Predicate<int>? isForbidden = null)
    {
        (_graph, _restriction, _reacher, _targets) = (graph, restriction, reacher, targets);
        Lost = new PositiveAttractor(graph, restriction, reacher);
        _isForbidden = isForbidden;
    }

    /// <summary>Whether the states lost are only those that cannot reach a target at all. One round finds them.</summary>
    public bool NeedsOnlyAChance { get; init; }

    /// <summary>The states known not to reach a target almost surely. After the last round, that is all of them.</summary>
    public PositiveAttractor Lost { get; }

    /// <summary>Runs one round, and returns the states that it finds cut off from the targets: none in the last round.</summary>
    /// <param name="spoiler">If given, the opponent's policy, which is made to keep play among those states.</param>
    public List<int> Round(Policy? spoiler = null)
    {
        if (NeedsOnlyAChance && _reaching is not null)
            return [];
        if (!NeedsOnlyAChance && _reaching is null)
            BlockUselessCells();
        Lost.PropagateInAnyOrder();
        _reaching = new PositiveAttractor(_graph, _restriction, _reacher.Opponent()) { OpponentAvoids = Lost };
        for (int state = 0; state < _targets.Length; state++)
        {
            if (_targets[state])
                _reaching.Add(state);
        }

        _reaching.PropagateInAnyOrder();
        List<int> cutOff = [];
        for (int state = 0; state < _targets.Length; state++)
        {
            if (_reaching.Contains(state) || Lost.Contains(state))
                continue;
            cutOff.Add(state);
            Lost.Add(state);
            if (spoiler is not null && _restriction.ChoiceCount(_reacher, state) > 1)
                _reaching.AvoidByAll(state, spoiler);
            else if (spoiler is not null)
                _reaching.Avoid(state, spoiler);
        }

        return cutOff;
    }

    /// <summary>After the last round, makes the player's policy win from a state that is not lost.</summary>
    public void Win(int state, Policy policy)
    {
        if (!_targets[state])
            _reaching!.Attract(state, policy);
    }

    /// <summary>Standing still never helps, and would keep a long line from being lost in one round.</summary>
    private void BlockUselessCells()
    {
        Game game = _graph.Game;
        for (int state = 0; state < game.StateCount; state++)
        {
            bool movesAlone = _restriction.Of(_reacher) is null && game.PlayerOn(_reacher.Opponent()).ActionCount(state) == 1;
            for (int cell = game.CellStart[state]; cell < game.CellStart[state + 1] && !_targets[state]; cell++)
            {
                if (_isForbidden?.Invoke(cell) == true || (movesAlone && _graph.IsSelfLoop(state, cell)))
                    Lost.Block(state, cell);
            }
        }
    }
}
