using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace RsGame.Numerics;

/// <summary>
/// Shares a loop among threads. Each item must write only its own results, so that the thread count cannot matter.
/// </summary>
/// <remarks>
/// The caller works too, and never waits for a helper that has not begun. Loops often follow each other sooner than a sleeping
/// thread can be woken, so a helper stays for a moment before it leaves.
/// </remarks>
/// <param name="threads">The most threads, with the caller's.</param>
/// <param name="stackBytes">If given, the helpers are threads of their own, with stacks of this size.</param>
internal sealed class Workers(int threads, int? stackBytes = null)
{
    /// <summary>The work, counted roughly in array reads, that is worth handing to a thread.</summary>
    private const long BlockWork = 1 << 14;

    /// <summary>A chunk of a few vectors stays in the processor's cache.</summary>
    private const int ChunkItems = 2048;

    private static readonly TimeSpan HelperStays = TimeSpan.FromMicroseconds(300);

    private volatile Loop? _current;
    private int _helpers;

    /// <summary>Does the items from <paramref name="start"/> up to <paramref name="end"/> on the numbered worker.</summary>
    public delegate void Block(int worker, int start, int end);

    public int Count { get; } = Math.Clamp(threads, 1, Math.Max(Environment.ProcessorCount, 8));

    /// <summary>Whether a loop of this much work is shared.</summary>
    public bool Shares(long work) => Count > 1 && work >= 4 * BlockWork;

    public void For(int items, long work, Block block)
    {
        if (!Shares(work))
        {
            block(0, 0, items);
            return;
        }

        var loop = new Loop(items, Math.Max(1, Math.Max(items * BlockWork / work, items / (Count * 128))), block);
        Loop? outer = Interlocked.Exchange(ref _current, loop);
        for (int missing = Count - 1 - Volatile.Read(ref _helpers); missing > 0; missing--)
        {
            Interlocked.Increment(ref _helpers);
            if (stackBytes is { } bytes)
                new Thread(Help, bytes) { IsBackground = true }.Start();
            else
                ThreadPool.UnsafeQueueUserWorkItem(workers => ((Workers)workers!).Help(), this);
        }

        loop.Work(worker: 0);
        Interlocked.CompareExchange(ref _current, outer, loop);
        loop.AwaitHelpers();
    }

    /// <summary>Does two things that write nothing in common.</summary>
    public void Both(long work, Action first, Action second) => For(2, work, (_, start, end) =>
    {
        for (int item = start; item < end; item++)
            (item == 0 ? first : second)();
    });

    /// <summary>
    /// Combines, in order, a result for each chunk of the items. The chunks do not depend on the threads, so neither does
    /// the rounding.
    /// </summary>
    public T Reduce<T>(int items, long work, Func<int, int, T> ofChunk, Func<T, T, T> combine)
    {
        if (items <= ChunkItems)
            return ofChunk(0, items);
        var results = new T[((items - 1) / ChunkItems) + 1];
        For(results.Length, work, (_, first, end) =>
        {
            for (int chunk = first; chunk < end; chunk++)
                results[chunk] = ofChunk(chunk * ChunkItems, (int)Math.Min((chunk + 1L) * ChunkItems, items));
        });
        T total = results[0];
        for (int chunk = 1; chunk < results.Length; chunk++)
            total = combine(total, results[chunk]);
        return total;
    }

    private void Help()
    {
        Loop? last = null;
        for (long idleSince = Stopwatch.GetTimestamp(); ;)
        {
            if (_current is { } loop && loop != last)
            {
                (last = loop).Join(Count);
                idleSince = Stopwatch.GetTimestamp();
            }
            else if (Stopwatch.GetElapsedTime(idleSince) < HelperStays)
            {
                Thread.SpinWait(10);
            }
            else
            {
                // A loop that began just now has counted on this helper.
                Interlocked.Decrement(ref _helpers);
                if (_current is null || _current == last)
                    return;
                Interlocked.Increment(ref _helpers);
            }
        }
    }

    private sealed class Loop(int items, long blockSize, Block block)
    {
        private long _taken;
        private int _joined;
        private int _working;
        private volatile ExceptionDispatchInfo? _failure;

        public void Join(int mostWorkers)
        {
            Interlocked.Increment(ref _working);
            if (Interlocked.Increment(ref _joined) is var worker && worker < mostWorkers)
                Work(worker);
            Interlocked.Decrement(ref _working);
        }

        public void Work(int worker)
        {
            try
            {
                for (long start; (start = Interlocked.Add(ref _taken, blockSize) - blockSize) < items;)
                    block(worker, (int)start, (int)Math.Min(start + blockSize, items));
            }
            catch (Exception failure)
            {
                _failure ??= ExceptionDispatchInfo.Capture(failure);
                Interlocked.Add(ref _taken, items);
            }
        }

        public void AwaitHelpers()
        {
            for (var wait = default(SpinWait); Volatile.Read(ref _working) > 0;)
                wait.SpinOnce(sleep1Threshold: 2000);
            _failure?.Throw();
        }
    }
}
