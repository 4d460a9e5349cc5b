using System.Runtime.CompilerServices;
using RsGame.Games;

namespace RsGame;

/// <summary>One player's mixed action in every state; that of the first step, where it changes with the step.</summary>
public sealed class Policy
{
    internal Policy(Player player, double[] probabilities)
    {
        Player = player;
        Probabilities = probabilities;
    }

    internal Player Player { get; }

    /// <summary>Parallel to <see cref="Player.Actions"/>. A mixture means its entries divided by their exact sum.</summary>
    internal double[] Probabilities { get; }

    /// <summary>The policies of steps 1, 2, ..., if this is the first of several.</summary>
    internal IReadOnlyList<Policy> Later { get; private init; } = [];

    /// <summary>The actions played in a state, each with its positive probability.</summary>
    /// <param name="state">The state's position in <see cref="Game.States"/>.</param>
    public IReadOnlyList<(Label Action, double Probability)> this[int state] =>
    [
        .. Mixture(state).ToArray()
            .Select((probability, action) => (Action: Player.Action(state, action), Probability: probability))
            .Where(choice => choice.Probability > 0),
    ];

    /// <summary>The policy that plays all of a state's actions with the same probability.</summary>
    /// <param name="game">The game.</param>
    /// <param name="side">The player.</param>
    public static Policy Uniform(Game game, Side side)
    {
        ArgumentNullException.ThrowIfNull(game);
        var policy = FirstActions(game.PlayerOn(side));
        for (int state = 0; state < game.StateCount; state++)
            policy.Mixture(state).Fill(1.0 / policy.Player.ActionCount(state));
        return policy;
    }

    /// <summary>The policy that plays each state's first action.</summary>
    internal static Policy FirstActions(Player player)
    {
        var policy = new Policy(player, new double[player.Actions.Length]);
        policy.PlayFirstActions(0, player.ActionStart.Length - 1);
        return policy;
    }

    /// <summary>The one action that a mixture plays, or -1 if it plays several.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static int PureAction(ReadOnlySpan<double> mixture)
    {
        (int played, int count) = (-1, 0);
        for (int action = 0; action < mixture.Length; action++)
        {
            if (mixture[action] != 0)
                (played, count) = (action, count + 1);
        }

        return count == 1 ? played : -1;
    }

    /// <summary>The actions that a mixture plays, listed in the room given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ReadOnlySpan<int> PlayedActions(ReadOnlySpan<double> mixture, Span<int> room)
    {
        int count = 0;
        for (int action = 0; action < mixture.Length; action++)
        {
            room[count] = action;
            count += mixture[action] > 0 ? 1 : 0;
        }

        return room[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Choose(int state, int action)
    {
        Span<double> mixture = Mixture(state);
        for (int other = 0; other < mixture.Length; other++)
            mixture[other] = other == action ? 1 : 0;
    }

    /// <summary>Gives its first action to each of a run of states, whose mixtures must still be zeros.</summary>
    internal void PlayFirstActions(int start, int end)
    {
        foreach (int first in Player.ActionStart.AsSpan(start..end))
            Probabilities[first] = 1;
    }

    internal void CopyState(int state, Policy source) => source.Mixture(state).CopyTo(Mixture(state));

    /// <summary>Takes another policy's mixtures, each scaled to sum to 1.</summary>
    /// <exception cref="ArgumentException">One of them plays no action.</exception>
    internal void CopyNormalized(Policy source)
    {
        for (int state = 0; state < Player.ActionStart.Length - 1; state++)
        {
            Span<double> mixture = Mixture(state), given = source.Mixture(state);
            double sum = 0;
            foreach (double weight in given)
                sum += weight;
            if (!(sum > 0 && double.IsFinite(sum)))
                throw new ArgumentException($"The policy plays no action in state {state}.", nameof(source));
            for (int action = 0; action < mixture.Length; action++)
                mixture[action] = given[action] / sum;
        }
    }

    /// <summary>The policy of a step, counted from 0. The last step that is known serves for all later ones.</summary>
    public Policy AtStep(int step)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(step);
        return Later.Count == 0 ? this : step == 0 ? new(Player, Probabilities) : Later[Math.Min(step, Later.Count) - 1];
    }

    /// <summary>The policy that plays these in steps 0, 1, ...</summary>
    internal static Policy ByStep(IReadOnlyList<Policy> steps) =>
        new(steps[0].Player, steps[0].Probabilities) { Later = [.. steps.Skip(1)] };

    internal Policy AfterFirstStep() => Later.Count == 0 ? this : ByStep(Later);

    internal Policy Copy() => new(Player, [.. Probabilities]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Span<double> Mixture(int state) => Probabilities.AsSpan(Player.ActionStart[state], Player.ActionCount(state));
}
