using RsGame.Graphs;
using RsGame.PolicyIteration;

namespace RsGame.Totals;

/// <summary>Whether play can come to rest: reach a state from which neither player need ever lose anything again.</summary>
internal static class Rest
{
    /// <summary>A quick sign of it, which needs no index of the game.</summary>
    public static bool HasCostlessLoop(Workspace workspace)
    {
        Game game = workspace.Game;
        for (int state = 0; state < game.StateCount; state++)
        {
            if (CanStandStill(workspace, state))
                return true;
        }

        return false;
    }

    /// <summary>False in a game without any cost, where there is nothing to come to rest from.</summary>
    public static bool Exists(Workspace workspace)
    {
        if (workspace.Costs.AreAllZero())
            return false;
        workspace.ForBothSides(workspace.Game.StateCount, side => workspace.Losses(side));
        PositiveAttractor paying = workspace.Losses(Side.Minimizer), losing = workspace.Losses(Side.Maximizer);
        return Array.Exists(workspace.AllStates(), state => !paying.Contains(state) && !losing.Contains(state));
    }

    /// <summary>Whether nothing at all can happen in a state.</summary>
    public static bool IsAbsorbing(Game game, int state)
    {
        for (int cell = game.CellStart[state]; cell < game.CellStart[state + 1]; cell++)
        {
            if (!IsCostlessLoop(game, state, cell))
                return false;
        }

        return true;
    }

    /// <summary>Whether the state is absorbing, or the one player who moves in it can stay at no cost.</summary>
    private static bool CanStandStill(Workspace workspace, int state)
    {
        Game game = workspace.Game;
        int rows = game.Minimizer.ActionCount(state), columns = game.Maximizer.ActionCount(state);
        if (rows > 1 && columns > 1)
            return IsAbsorbing(game, state);
        for (int cell = game.CellStart[state]; cell < game.CellStart[state + 1]; cell++)
        {
            if (IsCostlessLoop(game, state, cell))
                return true;
        }

        return false;
    }

    private static bool IsCostlessLoop(Game game, int state, int cell) => game.CellCost[cell] == 0
        && game.RowOf(state, cell) is var row
        && !row.Targets.ContainsAnyExcept(state)
        && !row.ExtraCosts.ContainsAnyExcept(0.0);
}
