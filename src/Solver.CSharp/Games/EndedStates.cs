namespace RsGame.Games;

/// <summary>Makes the game in which play also ends in some further states.</summary>
internal static class EndedStates
{
    public static Game Add(Game game, bool[] ending)
    {
        bool[] ended = game.Ended is null ? new bool[game.StateCount] : [.. game.Ended];
        List<int> added = [];
        for (int state = 0; state < ended.Length; state++)
        {
            if (ending[state] && !ended[state])
                added.Add(state);
            ended[state] |= ending[state];
        }

        if (added.Count == 0)
            return new Game(game) { Ended = ended };

        int[] cellStart = new int[game.StateCount + 1];
        for (int state = 0; state < game.StateCount; state++)
            cellStart[state + 1] = cellStart[state] + (ended[state] ? 1 : game.CellStart[state + 1] - game.CellStart[state]);
        var (costs, rows) = (new double[cellStart[^1]], new int[cellStart[^1]]);
        for (int state = 0; state < game.StateCount; state++)
        {
            Array.Copy(game.CellCost, game.CellStart[state], costs, cellStart[state], cellStart[state + 1] - cellStart[state]);
            Array.Copy(game.CellRow, game.CellStart[state], rows, cellStart[state], cellStart[state + 1] - cellStart[state]);
        }

        foreach (var (position, state) in added.Index())
            (costs[cellStart[state]], rows[cellStart[state]]) = (0, game.Transitions.RowCount + position);
        return new Game(game)
        {
            Ended = ended,
            Minimizer = Idling(game.Minimizer, ended),
            Maximizer = Idling(game.Maximizer, ended),
            CellStart = cellStart,
            CellCost = costs,
            CellRow = rows,
            Transitions = WithSelfLoops(game.Transitions, added),
        };
    }

    private static Player Idling(Player player, bool[] ended)
    {
        (LabelTable labels, int idle) = player.Labels.WithIdleLabel();
        int[] start = new int[ended.Length + 1];
        List<int> actions = [];
        for (int state = 0; state < ended.Length; state++)
        {
            actions.AddRange(ended[state] ? [idle] : player.Actions.AsSpan(player.ActionStart[state], player.ActionCount(state)));
            start[state + 1] = actions.Count;
        }

        return new Player { Name = player.Name, Labels = labels, ActionStart = start, Actions = [.. actions] };
    }

    private static Transitions WithSelfLoops(Transitions old, List<int> states) => new()
    {
        RowStart = [.. old.RowStart, .. Enumerable.Range(old.Targets.Length + 1, states.Count)],
        Targets = [.. old.Targets, .. states],
        RowLaw = [.. old.RowLaw, .. Enumerable.Repeat(old.Probabilities.Length, states.Count)],
        Probabilities = [.. old.Probabilities, 1],
        LogProbabilities = [.. old.LogProbabilities, 0],
        ExtraCosts = [.. old.ExtraCosts, 0],
    };
}
