using System.Runtime.CompilerServices;

namespace RsGame.Games;

internal static class Sides
{
    public static readonly Side[] Both = [Side.Minimizer, Side.Maximizer];

    public static Side Opponent(this Side side) => side == Side.Minimizer ? Side.Maximizer : Side.Minimizer;

    /// <summary>1 for the minimizer and -1 for the maximizer: times this, every player wants its costs low.</summary>
    public static double Sign(this Side side) => side == Side.Minimizer ? 1 : -1;
}

/// <summary>One player's admissible actions in every state. An absent player has one blank action everywhere.</summary>
internal sealed class Player
{
    /// <summary>Null for an absent player.</summary>
    public required string? Name { get; init; }

    /// <summary>The distinct actions of all states.</summary>
    public required LabelTable Labels { get; init; }

    /// <summary>State i owns the entries of <see cref="Actions"/> from ActionStart[i] up to ActionStart[i + 1].</summary>
    public required int[] ActionStart { get; init; }

    /// <summary>Each admissible action, as its position in <see cref="Labels"/>.</summary>
    public required int[] Actions { get; init; }

    /// <summary>False for a player whose only action is not to move.</summary>
    public bool MovesAnywhere => Labels.Count > 1 || !IsIdle(0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ActionCount(int state) => ActionStart[state + 1] - ActionStart[state];

    /// <summary>Whether the player moves in a state. Otherwise its one action there has no variables.</summary>
    public bool Moves(int state) => ActionCount(state) > 1 || !IsIdle(Actions[ActionStart[state]]);

    /// <summary>Whether a label is the action of a player who does not move.</summary>
    public bool IsIdle(int label) => !Labels.Values(label).ContainsAnyExcept(double.NaN);

    public Label Action(int state, int action) => Labels[Actions[ActionStart[state] + action]];
}
