using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RsGame.Numerics;

namespace RsGame.Chains;

[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal record struct Move(int Target, double Probability);

/// <summary>A list of moves, on huge pages once it is long: reading millions from small pages takes twice the time.</summary>
internal struct MoveList()
{
    public Move[] Items { get; private set; } = [];

    public int Count { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int target, double probability) => WithRoomFor(1)[Count++] = new Move(target, probability);

    /// <summary>All the room there is, which is enough for so many more moves. What lies beyond the count is kept too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Move> WithRoomFor(int more)
    {
        if (more > Items.Length - Count)
            Grow(more);
        return Items;
    }

    private void Grow(int more)
    {
        Move[] larger = HugePages.Allocate<Move>((int)Math.Clamp((2L * Count) + (2L * more), 64, Array.MaxLength));
        Items.CopyTo(larger, 0);
        Items = larger;
    }
}
