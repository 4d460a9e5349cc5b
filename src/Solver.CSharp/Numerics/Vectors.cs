using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace RsGame.Numerics;

/// <summary>Loops over arrays of doubles, at whatever vector width the processor has.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector<double>> a = Wide(left), b = Wide(right);
        Vector<double> sums = Vector<double>.Zero;
        for (int i = 0; i < a.Length; i++)
            sums = Vector.MultiplyAddEstimate(a[i], b[i], sums);
        double sum = Vector.Sum(sums);
        for (int i = a.Length * Vector<double>.Count; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>Adds by halves, so that the rounding error barely grows with the length.</summary>
    public static double Sum(ReadOnlySpan<double> values) => values.Length switch
    {
        0 => 0,
        1 => values[0],
        int length => Sum(values[..(length / 2)]) + Sum(values[(length / 2)..]),
    };

    /// <summary>target += factor · source. An entry is rounded alike wherever it lies in the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Span<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> from = Wide(source);
        var factors = new Vector<double>(factor);
        for (int i = 0; i < wide.Length; i++)
            wide[i] = Vector.MultiplyAddEstimate(factors, from[i], wide[i]);
        for (int i = wide.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] = double.MultiplyAddEstimate(factor, source[i], target[i]);
    }

    /// <summary>
    /// Adds the midpoints of some intervals. Returns their greatest width, and the greatest size of a midpoint. A NaN may
    /// show only in the target.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Width, double Size) AddMidpoints(
        Span<double> target, ReadOnlySpan<double> lowers, ReadOnlySpan<double> uppers)
    {
        Span<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> lows = Wide(lowers), highs = Wide(uppers);
        Vector<double> widths = Vector<double>.Zero, sizes = widths;
        for (int i = 0; i < wide.Length; i++)
        {
            Vector<double> middles = (lows[i] + highs[i]) * 0.5;
            wide[i] += middles;
            (widths, sizes) = (Vector.MaxNative(widths, highs[i] - lows[i]), Vector.MaxNative(sizes, Vector.Abs(middles)));
        }

        double width = 0, size = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            (width, size) = (Math.Max(width, widths[lane]), Math.Max(size, sizes[lane]));
        for (int i = wide.Length * Vector<double>.Count; i < target.Length; i++)
        {
            double middle = (lowers[i] + uppers[i]) * 0.5;
            target[i] += middle;
            (width, size) = (Math.Max(width, uppers[i] - lowers[i]), Math.Max(size, Math.Abs(middle)));
        }

        return (width, size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> values, double factor)
    {
        Span<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref Vector<double> entries in wide)
            entries *= factor;
        foreach (ref double value in values[(wide.Length * Vector<double>.Count)..])
            value *= factor;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Shift(Span<double> values, double amount)
    {
        Span<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref Vector<double> entries in wide)
            entries += new Vector<double>(amount);
        foreach (ref double value in values[(wide.Length * Vector<double>.Count)..])
            value += amount;
    }

    /// <summary>The least and greatest entries; both NaN if any entry is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Bounds Range(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> wide = Wide(values);
        Vector<double> lows = new(double.PositiveInfinity), highs = new(double.NegativeInfinity);
        Vector<long> areNumbers = Vector<long>.AllBitsSet;
        foreach (Vector<double> entries in wide)
        {
            (lows, highs) = (Vector.MinNative(lows, entries), Vector.MaxNative(highs, entries));
            areNumbers &= Vector.Equals(entries, entries);
        }

        if (areNumbers != Vector<long>.AllBitsSet)
            return new Bounds(double.NaN, double.NaN);
        double low = lows[0], high = highs[0];
        for (int lane = 1; lane < Vector<double>.Count; lane++)
            (low, high) = (Math.Min(low, lows[lane]), Math.Max(high, highs[lane]));
        foreach (double value in values[(wide.Length * Vector<double>.Count)..])
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        return new Bounds(low, high);
    }

    /// <summary>The range of left - right, or null as soon as it is seen to be wider than this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Bounds? NarrowRangeOfDifferences(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double widest)
    {
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int i = 0; i < left.Length; i++)
        {
            (low, high) = (Math.Min(low, left[i] - right[i]), Math.Max(high, left[i] - right[i]));
            if (!(high - low <= widest))
                return null;
        }

        return new Bounds(low, high);
    }

    /// <summary>Scales non-negative entries to sum to 1. False if they cannot be.</summary>
    public static bool Normalize(Span<double> weights)
    {
        double sum = 0;
        foreach (double weight in weights)
            sum += weight;
        if (!(sum > 0 && double.IsFinite(sum)))
            return false;
        foreach (ref double weight in weights)
            weight /= sum;
        return true;
    }

    /// <summary>Starts to fetch the first cache lines of some items. Lines beyond their end do no harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ReadOnlySpan<T> items, int lines)
    {
        byte* first = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(items));
        for (int line = 0; Sse.IsSupported && line < lines; line++)
            Sse.Prefetch0(first + (64 * line));
    }

    /// <summary>The first entries of a reusable buffer, which grows if it must and then forgets its content.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Borrow<T>(ref T[] buffer, int length)
        where T : unmanaged
    {
        if (buffer.Length < length)
            buffer = HugePages.Zeroed<T>(Math.Max(length, Math.Min(2 * buffer.Length, 1 << 20)));
        return buffer.AsSpan(0, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector<double>> Wide(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);
}
