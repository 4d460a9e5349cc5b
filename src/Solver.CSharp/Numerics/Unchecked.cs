using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RsGame.Numerics;

/// <summary>
/// Reads items without checking the index, for the few innermost loops whose indices come from a game's own arrays. A debug
/// build, on which the tests run, does check.
/// </summary>
internal readonly ref struct Unchecked<T>(ReadOnlySpan<T> items)
{
    private readonly ReadOnlySpan<T> _items = items;

    public ref readonly T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)_items.Length, "The index is out of range.");
            return ref Unsafe.Add(ref MemoryMarshal.GetReference(_items), (uint)index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Unchecked<T> From(int start) => new(_items[start..]);
}
