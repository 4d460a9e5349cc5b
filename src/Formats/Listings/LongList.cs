using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RsGame.Numerics;

namespace RsGame.Formats.Listings;

/// <summary>Makes room for millions of items. Touching fresh memory can take as long as parsing what goes into it.</summary>
internal static class LongList
{
    private const long LeastWorthAThread = 1 << 24;

    /// <summary>An empty list on huge pages.</summary>
    /// <param name="capacity">The room. Unless it is touched, what is never filled takes no memory.</param>
    /// <param name="touches">Whether another thread touches its pages while it is filled.</param>
    public static unsafe List<T> WithRoom<T>(int capacity, bool touches = false)
        where T : unmanaged
    {
        var list = new List<T>(capacity);
        CollectionsMarshal.SetCount(list, capacity);
        long bytes = (long)capacity * sizeof(T);
        fixed (T* start = CollectionsMarshal.AsSpan(list))
            HugePages.Request(start, bytes);
        list.Clear();
        if (touches && bytes >= LeastWorthAThread)
            new Thread(() => Touch(list, capacity)) { IsBackground = true, Name = "Pages" }.Start();
        return list;
    }

    /// <summary>Adding 0 atomically maps a page, and loses nothing that is written there meanwhile.</summary>
    private static void Touch<T>(List<T> list, int capacity)
        where T : unmanaged
    {
        Span<T> room = MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(CollectionsMarshal.AsSpan(list)), capacity);
        int step = Math.Max(Environment.SystemPageSize / Unsafe.SizeOf<T>(), 1);
        for (int item = 0; item < room.Length - step; item += step)
            Interlocked.Add(ref Unsafe.As<T, int>(ref room[item]), 0);
    }
}
