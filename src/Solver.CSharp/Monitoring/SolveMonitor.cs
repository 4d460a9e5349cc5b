using System.Diagnostics;

namespace RsGame.Monitoring;

/// <summary>Why a solve ended, and for any reason but success, what to tell the user.</summary>
internal readonly record struct Termination(StopReason Stop, string? Reason)
{
    public static Termination Solved => new(StopReason.Solved, null);

    public bool IsSolved => Stop == StopReason.Solved;

    public static Termination Interrupted(StopReason interruption) => new(
        interruption,
        interruption == StopReason.TimeLimit
            ? "The time limit passed before the bounds closed."
            : "The run was interrupted before the bounds closed.");
}

/// <summary>Keeps the time and the count of sweeps for one solve, reports its progress, and says when it must stop.</summary>
internal sealed class SolveMonitor(TimeSpan? timeLimit, IProgress<SolveProgress>? progress, CancellationToken cancellation)
{
    /// <summary>Points of the history lie this far apart, so that a million sweeps keep about 300.</summary>
    private const double HistorySpacing = 1.04;

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly List<SolveProgress> _history = [];
    private SolveProgress? _latest;
    private (long Sweeps, TimeSpan Elapsed) _phaseStart;

    public Action<SolvePhase>? PhaseLog { get; init; }

    /// <summary>Converts bounds from the units of the game that is being swept to the caller's.</summary>
    public Func<Bounds, Bounds> ToReported { get; set; } = bounds => bounds;

    public long Sweeps { get; private set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    /// <summary>Why the work must stop now, or null if it may go on.</summary>
    public StopReason? Interruption =>
        cancellation.IsCancellationRequested ? StopReason.Cancelled
        : timeLimit is { } limit && Elapsed >= limit ? StopReason.TimeLimit
        : null;

    public IReadOnlyList<SolveProgress> History =>
        _latest is { } latest && latest != _history[^1] ? [.. _history, latest] : [.. _history];

    /// <summary>Counts one sweep, after which the best bounds are these.</summary>
    public void CountSweep(Bounds best, double? stateGap = null)
    {
        _latest = new SolveProgress(++Sweeps, ToReported(best)) { StateGap = stateGap };
        progress?.Report(_latest.Value);
        if (_history.Count == 0 || Sweeps >= _history[^1].Sweeps * HistorySpacing)
            _history.Add(_latest.Value);
    }

    /// <summary>Logs a phase whose gap is the widest of these bounds.</summary>
    public void EndPhase(string name, Bounds[] values) => EndPhase(name, PhaseLog is null ? 0 : values.Max(value => value.Width));

    /// <summary>Logs all the work since the last phase ended.</summary>
    public void EndPhase(string name, double gap)
    {
        if (PhaseLog is null)
            return;
        gap = ToReported(new Bounds(0, gap)).Upper;
        PhaseLog(new SolvePhase(name, Sweeps - _phaseStart.Sweeps, gap, Elapsed - _phaseStart.Elapsed));
        _phaseStart = (Sweeps, Elapsed);
    }
}
