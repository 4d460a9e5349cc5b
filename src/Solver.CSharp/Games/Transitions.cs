using System.Runtime.CompilerServices;

namespace RsGame.Games;

/// <summary>
/// The distinct transition rows of a game. A row is a list of outcomes, each with a next state, a positive probability
/// and an extra cost. Two outcomes of a row may reach one state at different costs.
/// </summary>
/// <remarks>
/// Rows that differ only in where they lead share a <em>law</em>: one run of probabilities and extra costs. A law sums
/// to 1 up to rounding, and means those numbers divided by their exact sum. Every array has its exact length.
/// In a game that <see cref="Game.HasRates"/>, the outcomes are events, the probabilities are their rates, with any sum, and the
/// extra costs are their lumps. A cell without events has one that leads back to its state at no cost.
/// </remarks>
internal sealed record Transitions
{
    /// <summary>The smallest double that still has all 53 bits.</summary>
    public const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>Row r owns the entries of <see cref="Targets"/> from RowStart[r] up to RowStart[r + 1].</summary>
    public required int[] RowStart { get; init; }

    public required int[] Targets { get; init; }

    /// <summary>Where each row's law begins in the three arrays below. Two laws never overlap.</summary>
    public required int[] RowLaw { get; init; }

    /// <summary>
    /// Below <see cref="SmallestNormal"/>, 0 included, an entry has underflowed and its logarithm is what counts.
    /// </summary>
    public required double[] Probabilities { get; init; }

    /// <summary>The natural logarithm of each probability: always finite.</summary>
    public required double[] LogProbabilities { get; init; }

    /// <summary>What each outcome adds to its cell's cost.</summary>
    public required double[] ExtraCosts { get; init; }

    public int RowCount => RowLaw.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Length(int row) => RowStart[row + 1] - RowStart[row];

    public Row this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int length = Length(row);
            int law = RowLaw[row];
            return new Row(
                Targets.AsSpan(RowStart[row], length),
                Probabilities.AsSpan(law, length),
                LogProbabilities.AsSpan(law, length),
                ExtraCosts.AsSpan(law, length));
        }
    }
}

/// <summary>The outcomes of one transition row, as parallel spans.</summary>
internal readonly ref struct Row(
    ReadOnlySpan<int> targets,
    ReadOnlySpan<double> probabilities,
    ReadOnlySpan<double> logProbabilities,
    ReadOnlySpan<double> extraCosts)
{
    public ReadOnlySpan<int> Targets { get; } = targets;

    public ReadOnlySpan<double> Probabilities { get; } = probabilities;

    public ReadOnlySpan<double> LogProbabilities { get; } = logProbabilities;

    public ReadOnlySpan<double> ExtraCosts { get; } = extraCosts;

    public int Length => Targets.Length;

    /// <summary>Whether an event of this state changes nothing and costs nothing, and so need not happen at all.</summary>
    public bool IsIdle(int outcome, int state) => Targets[outcome] == state && ExtraCosts[outcome] == 0;
}
