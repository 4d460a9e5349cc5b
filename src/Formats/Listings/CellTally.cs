using System.Runtime.CompilerServices;
using RsGame.Construction;
using RsGame.Formats.Files;
using RsGame.Numerics;

namespace RsGame.Formats.Listings;

/// <summary>A cell's outcomes: the first one's position and run, their number and the sum of their probabilities.</summary>
/// <remarks>They share a fixed cost only if it is not 0.</remarks>
internal record struct Tally(int First, int FirstRun, int Count, double Sum, bool SharesFixedCost);

/// <summary>Cuts listed outcomes into runs of one cell each, and adds up each cell's runs.</summary>
internal sealed class CellTally
{
    private const int FewEnoughToScan = 16;

    private readonly OutcomeList _outcomes;

    /// <summary>For each run, where its outcomes end, and its cell's number.</summary>
    private readonly (int End, int Cell)[] _extents;

    private readonly Tally[] _cells;

    private Dictionary<Run, int> _numbers = [];
    private ILookup<int, int>? _runsByCell;
    private int _cellCount;
    private Run _greatest = new(-1, 0, 0);

    /// <summary>The cells before this one cannot recur.</summary>
    private int _firstOpen;

    /// <exception cref="DiagnosticException">A cost is not finite.</exception>
    public CellTally(OutcomeList outcomes, InputFile file, Workers workers)
    {
        _outcomes = outcomes;
        (int runs, bool isByState) = workers.Reduce(
            outcomes.Count, outcomes.Count, Survey, (a, b) => new Layout(a.Runs + b.Runs, a.IsByState && b.IsByState));
        (Runs, _cells) = (HugePages.Allocate<Run>(runs), HugePages.Allocate<Tally>(runs));
        _extents = HugePages.Allocate<(int, int)>(runs);
        for (int run = 0; run < runs; run++)
            AddRun(run, isByState, file);
    }

    public Run[] Runs { get; }

    /// <summary>In the order of their first outcomes.</summary>
    public ReadOnlySpan<Tally> Cells => _cells.AsSpan(0, _cellCount);

    public int StartOf(int run) => run == 0 ? 0 : _extents[run - 1].End;

    public int CellOf(int run) => _extents[run].Cell;

    public ReadOnlySpan<ListedOutcome> OutcomesOfRun(int run) => _outcomes.All[StartOf(run).._extents[run].End];

    public ReadOnlySpan<ListedOutcome> OutcomesOfCell(int cell)
    {
        if (OutcomesOfRun(_cells[cell].FirstRun) is var first && first.Length == _cells[cell].Count)
            return first;
        _runsByCell ??= Enumerable.Range(0, Runs.Length).ToLookup(run => _extents[run].Cell);
        return _runsByCell[cell].SelectMany(run => OutcomesOfRun(run).ToArray()).ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool ShareCell(in ListedOutcome one, in ListedOutcome other) =>
        one.State == other.State && one.Minimizer == other.Minimizer && one.Maximizer == other.Maximizer;

    private static bool Follows(Run one, Run other) =>
        one.State != other.State ? one.State > other.State
        : one.MinimizerAction != other.MinimizerAction ? one.MinimizerAction > other.MinimizerAction
        : one.MaximizerAction > other.MaximizerAction;

    private Layout Survey(int start, int end)
    {
        ReadOnlySpan<ListedOutcome> outcomes = _outcomes.All[..end];
        (int runs, bool isByState) = (start == 0 && end > 0 ? 1 : 0, true);
        for (int index = Math.Max(start, 1); index < outcomes.Length; index++)
        {
            runs += ShareCell(outcomes[index - 1], outcomes[index]) ? 0 : 1;
            isByState &= outcomes[index - 1].State <= outcomes[index].State;
        }

        return new(runs, isByState);
    }

    private void AddRun(int index, bool isByState, InputFile file)
    {
        int start = StartOf(index);
        Span<ListedOutcome> outcomes = _outcomes.All;
        ref readonly ListedOutcome first = ref outcomes[start];
        if (isByState && start > 0 && first.State != outcomes[start - 1].State)
            (_firstOpen, _numbers) = (_cellCount, _numbers.Count == 0 ? _numbers : new(_numbers.Count));
        var run = new Run(first.State, first.Minimizer, first.Maximizer);
        int number = NumberOf(run), end = start;
        if (number == _cellCount)
            _cells[_cellCount++] = new Tally(start, index, 0, 0, SharesFixedCost: first.FixedCost != 0);

        ref Tally cell = ref _cells[number];
        for (; end < outcomes.Length && ShareCell(first, outcomes[end]); end++)
        {
            ref readonly ListedOutcome outcome = ref outcomes[end];
            if (!double.IsFinite(outcome.Cost))
            {
                throw file.Mistake(
                    FileCode.NotANumber, new Spot(outcome.Line), "the rewards of this transition add up to infinity");
            }

            cell.Sum += outcome.Probability.Value;
            cell.SharesFixedCost &= outcome.FixedCost == outcomes[cell.First].FixedCost;
        }

        cell.Count += end - start;
        (Runs[index], _extents[index]) = (run, (end, number));
    }

    /// <summary>The number of the run's cell, which is the next one if the cell is new.</summary>
    private int NumberOf(Run run)
    {
        // Labels are numbered as they first appear, so the cells mostly come in ascending order.
        if (Follows(run, _greatest))
        {
            _greatest = run;
            return _cellCount;
        }

        if (_cellCount - _firstOpen <= FewEnoughToScan)
        {
            int number = _firstOpen;
            while (number < _cellCount && Runs[_cells[number].FirstRun] != run)
                number++;
            return number;
        }

        for (int number = _firstOpen + _numbers.Count; number < _cellCount; number++)
            _numbers.Add(Runs[_cells[number].FirstRun], number);
        return _numbers.TryAdd(run, _cellCount) ? _cellCount : _numbers[run];
    }

    /// <summary>Of some outcomes: how many runs begin among them, and whether their states never go back.</summary>
    private sealed record Layout(int Runs, bool IsByState);
}
