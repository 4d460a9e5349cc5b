using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace RsGame.Numerics;

/// <summary>
/// Works on numbered blocks on several threads, and commits them in order. Of several failures the earliest block's is the one
/// thrown.
/// </summary>
/// <remarks>
/// A block is worked on in a numbered buffer, and each thread has a few. One whose block is done before its turn is left for the
/// thread that commits the block before, so that its own need not wait.
/// </remarks>
internal sealed class OrderedBlocks(Workers workers, int blocks)
{
    /// <summary>Blocks can differ much in their work. The later buffers are made only if a thread gets that far ahead.</summary>
    private const int BuffersEach = 4;

    /// <summary>A turn usually comes sooner than a sleeping thread can be woken.</summary>
    private static readonly TimeSpan StaysAwake = TimeSpan.FromMilliseconds(1);

    /// <summary>The blocks that wait for their turn. It is also the lock.</summary>
    private readonly Dictionary<int, Done> _waiting = [];

    private int _taken;
    private volatile int _turn;
    private volatile ExceptionDispatchInfo? _failure;

    /// <summary>The buffers that some threads use, each made when it is first needed.</summary>
    public static Lazy<T>[] Buffers<T>(Workers workers, Func<T> make)
        where T : class
    {
        var buffers = new Lazy<T>[BuffersEach * workers.Count];
        for (int buffer = 0; buffer < buffers.Length; buffer++)
            buffers[buffer] = new Lazy<T>(make);
        return buffers;
    }

    /// <param name="work">Given a buffer's number and a block's, makes that block.</param>
    /// <param name="commit">Given that buffer's number in the block's turn, hands the block over.</param>
    public void Run(Action<int, int> work, Action<int> commit)
    {
        int threads = Math.Min(workers.Count, blocks);
        workers.For(threads, threads > 1 ? int.MaxValue : 0, (worker, _, _) => Serve(worker, work, commit));
        _failure?.Throw();
    }

    /// <summary>For work that must commit a part early: returns in the block's turn.</summary>
    /// <exception cref="OperationCanceledException">An earlier block has failed.</exception>
    public void AwaitTurn(int block)
    {
        if (!TryAwaitTurn(block))
            throw new OperationCanceledException();
    }

    /// <summary>For work that may take long, and should not hold up the report of an earlier block's failure.</summary>
    /// <exception cref="OperationCanceledException">An earlier block has failed.</exception>
    public void StopIfFailed()
    {
        if (_failure is not null)
            throw new OperationCanceledException();
    }

    private void Serve(int worker, Action<int, int> work, Action<int> commit)
    {
        // For each of the thread's buffers, the turn from which it is free again.
        int[] freeFrom = new int[BuffersEach];
        while (_taken < blocks && TryAwaitTurn(freeFrom.Min()))
        {
            int own = Array.FindIndex(freeFrom, turn => turn <= _turn), buffer = (BuffersEach * worker) + own;
            int block = Interlocked.Increment(ref _taken) - 1;
            if (block >= blocks)
                return;
            freeFrom[own] = block + 1;
            HandIn(block, new Done(buffer, Attempt(() => work(buffer, block))), commit);
        }
    }

    private void HandIn(int block, Done done, Action<int> commit)
    {
        Done? due;
        lock (_waiting)
        {
            _waiting[block] = done;
            due = TakeDue();
        }

        while (due is var (buffer, thrown))
        {
            thrown ??= Attempt(() => commit(buffer));
            lock (_waiting)
            {
                _failure = thrown;
                _turn++;
                Monitor.PulseAll(_waiting);
                due = TakeDue();
            }
        }
    }

    /// <summary>Whoever takes the block that has the turn must commit it.</summary>
    private Done? TakeDue() => _failure is null && _waiting.Remove(_turn, out Done? due) ? due : null;

    /// <summary>False if a block has failed.</summary>
    private bool TryAwaitTurn(int turn)
    {
        for (long start = Stopwatch.GetTimestamp(); _turn < turn && Stopwatch.GetElapsedTime(start) < StaysAwake;)
            Thread.Yield();
        lock (_waiting)
        {
            while (_turn < turn && _failure is null)
                Monitor.Wait(_waiting);
            return _failure is null;
        }
    }

    private static ExceptionDispatchInfo? Attempt(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception failure)
        {
            return ExceptionDispatchInfo.Capture(failure);
        }
    }

    private sealed record Done(int Buffer, ExceptionDispatchInfo? Thrown);
}
