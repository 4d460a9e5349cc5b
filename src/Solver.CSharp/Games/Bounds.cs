namespace RsGame;

/// <summary>An interval that is proved to contain a value, rounding errors included.</summary>
/// <param name="Lower">The value is no less than this.</param>
/// <param name="Upper">The value is no more than this.</param>
public readonly record struct Bounds(double Lower, double Upper)
{
    /// <summary>The distance between the bounds. It is 0 for a value that is proved infinite.</summary>
    public double Width => Lower == Upper ? 0 : Upper - Lower;

    /// <summary>The point halfway between the bounds.</summary>
    public double Midpoint => (Lower / 2) + (Upper / 2);

    internal static Bounds Unknown => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The greatest size of a value within the bounds.</summary>
    internal double Magnitude => Math.Max(-Lower, Upper);

    /// <summary>1 or -1 for a value that is proved infinite, else 0.</summary>
    internal int InfiniteSign => Lower == Upper && double.IsInfinity(Lower) ? Math.Sign(Lower) : 0;

    /// <summary>The bound that a player's policy proves: the upper for the minimizer.</summary>
    internal double Of(Side side) => side == Side.Minimizer ? Upper : Lower;

    internal Bounds Widened(double margin) => new(Lower - margin, Upper + margin);

    /// <summary>The least interval that holds all of these.</summary>
    internal static Bounds Hull(ReadOnlySpan<Bounds> intervals)
    {
        double lower = double.PositiveInfinity, upper = double.NegativeInfinity;
        foreach (Bounds interval in intervals)
            (lower, upper) = (Math.Min(lower, interval.Lower), Math.Max(upper, interval.Upper));
        return new Bounds(lower, upper);
    }
}
