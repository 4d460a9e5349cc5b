using RsGame.Formats.Files;
using RsGame.Games;

namespace RsGame.Formats.Listings;

/// <summary>A game on its way into another format.</summary>
internal sealed class GameExport(Game game, ExportOptions options)
{
    public Game Game => game;

    public double Risk => options.Risk ?? game.Risk;

    public string Path => options.Path;

    /// <summary>If the game asks for a probability: the states that it is about.</summary>
    public bool[]? Targets { get; } = game.Criterion?.AsProbability is { } reach ? game.StatesWhere(reach.Targets) : null;

    /// <summary>Every cell in order: its number, its state, and each action's position in its player's labels.</summary>
    public IEnumerable<(int Cell, int State, int Minimizer, int Maximizer)> Cells()
    {
        (Player minimizer, Player maximizer) = (Game.Minimizer, Game.Maximizer);
        for (int state = 0, cell = 0; state < Game.StateCount; state++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            for (int row = minimizer.ActionStart[state]; row < minimizer.ActionStart[state + 1]; row++)
            {
                for (int column = maximizer.ActionStart[state]; column < maximizer.ActionStart[state + 1]; column++)
                    yield return (cell++, state, minimizer.Actions[row], maximizer.Actions[column]);
            }
        }
    }

    public Row RowOf(int cell) => Game.Transitions[Game.CellRow[cell]];

    /// <summary>Warns of something that the format cannot hold.</summary>
    public void WarnOfLoss(string message, string hint) =>
        options.OnWarning?.Invoke(Diagnostic.InFile(FileCode.LostInExport, Path, message, hint).AsWarning());
}
