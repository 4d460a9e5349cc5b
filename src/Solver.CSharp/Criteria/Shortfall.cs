using RsGame.Monitoring;
using RsGame.PolicyIteration;
using RsGame.Solutions;

namespace RsGame.Criteria;

/// <summary>Says why each state's bounds did not come as close as was asked. It gives no advice that may be false.</summary>
internal static class Shortfall
{
    /// <summary>A gap below this share of the values is put down to rounding.</summary>
    private const double RoundingShare = 1e-6;

    /// <summary>For a method whose only error is rounding.</summary>
    public static Termination OfRounding(Game game, Bounds[] values, Accuracy accuracy) =>
        Array.FindIndex(values, value => !accuracy.Accepts(value) && Accuracy.Size(value) == 0) is >= 0 and var state
        && accuracy.IsRelative
            ? NearZero(game, state)
            : new(
                StopReason.Precision,
                "Double precision cannot certify bounds as close as was asked on totals of this size. Ask for a larger epsilon.");

    private static Termination NearZero(Game game, int state) => new(
        StopReason.Precision,
        $"The value from {Name(game, state)} cannot be told from 0, so no share of it can be certified. "
        + "Ask for an absolute epsilon.");

    /// <summary>Names the states of the highest and the lowest value, and adds why their bounds are wide if they are.</summary>
    public static Termination SeveralValues(Game game, Bounds[] values, Termination states)
    {
        int high = values.Index().MaxBy(value => value.Item.Lower).Index;
        int low = values.Index().MinBy(value => value.Item.Upper).Index;
        string where = values[high].Lower > values[low].Upper
            ? $" It is highest from {game.States[high]}, and lowest from {game.States[low]}."
            : "";
        string rest = states.IsSolved ? "" : $"\n{states.Reason}";
        return new(StopReason.SeveralValues, $"The value differs from state to state, so no one number is right.{where}{rest}");
    }

    public static Termination OfAverages(Workspace workspace, Termination search)
    {
        if (workspace.Monitor.Interruption is { } interruption)
            return Termination.Interrupted(interruption);
        bool isConcurrent = workspace.IsConcurrent(workspace.AllStates());
        if (workspace.Risk == 0 && isConcurrent)
        {
            return new(
                StopReason.Stalled,
                "The bounds did not meet in every state. At θ = 0, where both players move at once, securing the long-run value "
                + "can take a policy that remembers the past, as in the Big Match, or probabilities too small for double "
                + "precision. The bounds are what the best stationary policies that were found secure.");
        }

        if (search.Stop is StopReason.Precision or StopReason.Stalled)
            return search;
        return isConcurrent
            ? new(
                StopReason.Stalled,
                "The bounds did not meet in every state, for no cause that could be proved. Where both players move at once, "
                + "the policies may need very small probabilities that the search did not find. A larger epsilon may succeed.")
            : new(
                StopReason.Precision,
                "Double precision cannot certify each state's bounds as close as was asked. Ask for a larger epsilon.");
    }

    public static Termination OfTotals(Workspace workspace, Bounds[] values, Accuracy accuracy, bool metCancellingCosts)
    {
        if (workspace.Monitor.Interruption is { } interruption)
            return Termination.Interrupted(interruption);
        int worst = values.Index().MaxBy(value => accuracy.Accepts(value.Item) ? 0 : value.Item.Width).Index;
        (Bounds gap, string name) = (values[worst], Name(workspace.Game, worst));
        double size = Math.Max(1, values.Max(value => double.IsFinite(value.Lower + value.Upper) ? Accuracy.Size(value) : 0));
        if (gap.Width <= RoundingShare * size && accuracy.IsRelative && Accuracy.Size(gap) == 0)
            return NearZero(workspace.Game, worst);
        bool isConcurrent = workspace.IsConcurrent(workspace.AllStates());
        if (isConcurrent && !double.IsFinite(gap.Width))
        {
            return new(
                StopReason.Stalled,
                $"The total from {name} could be proved neither finite nor infinite. Where both players move at once, it can "
                + "grow without end although no stationary policy makes it infinite, or need a policy that remembers the past"
                + (metCancellingCosts ? ", or have no limit because costs cancel. " : ". ")
                + "The bounds are what the best stationary policies that were found secure.");
        }

        if (metCancellingCosts && gap.Width > RoundingShare * size)
        {
            return new(
                StopReason.Stalled,
                $"The bounds from {name} did not meet. Play can go on for ever with costs that cancel on average and never die "
                + "out, so the total may have no limit. If it has one, that lies within the bounds.");
        }

        if (isConcurrent && gap.Width > RoundingShare * size)
        {
            return new(
                StopReason.Stalled,
                $"The bounds from {name} did not meet. Where both players move at once, securing the total can take a policy "
                + "that remembers the past, or probabilities and waiting times beyond double precision. The bounds are what "
                + "the best stationary policies that were found secure.");
        }

        bool hasBothInfinities = workspace.Risk == 0
            && Array.Exists(values, value => value.Lower == double.PositiveInfinity)
            && Array.Exists(values, value => value.Upper == double.NegativeInfinity);
        string gamble = hasBothInfinities ? " Play may lead to either infinity, with long-run averages that balance." : "";
        return double.IsFinite(gap.Width)
            ? new(
                StopReason.Precision,
                $"Double precision cannot certify the bounds from {name} as close as was asked, because play lasts so long that "
                + "the rounding of its steps adds up. Ask for a larger epsilon.")
            : new(StopReason.Stalled, $"The total from {name} could be proved neither finite nor infinite.{gamble}");
    }

    private static string Name(Game game, int state) => game.StateCount == 1 ? "the only state" : game.States[state].ToString();
}
