namespace RsGame.Verification;

/// <summary>
/// An interval, held as a double-double centre and a radius. Every operation returns a ball that contains the exact
/// result, and relies only on IEEE 754 addition and multiplication. Overflow gives a ball of which no comparison is sure.
/// </summary>
internal readonly record struct Ball(double High, double Low = 0, double Radius = 0)
{
    /// <summary>The largest magnitude that <see cref="ExpRatio"/> takes: a little over ln(2) / 2.</summary>
    public const double SeriesLimit = 0.36;

    /// <summary>More than the few roundings of one operation can lose, relative to their operands.</summary>
    private const double Rounding = 1.0 / (1L << 50);

    /// <summary>More than the few underflows of one operation can lose.</summary>
    private const double Underflow = 8 * double.Epsilon;

    private static readonly Ball Unknown = new(0, 0, double.NaN);

    /// <summary>1/1!, 1/2!, 1/3!, ... Each of these factorials is exact in a double.</summary>
    private static readonly Ball[] InverseFactorials =
        [.. Enumerable.Range(1, 22).Select(n => new Ball(Enumerable.Range(1, n).Aggregate(1.0, (f, k) => f * k)).Inverse())];

    public static Ball Ln2 { get; } = new(0.6931471805599453, 2.3190468138462996e-17, 1e-33);

    /// <summary>No point of the ball is further from 0.</summary>
    public double Magnitude => Up(Math.Abs(High) + Spread);

    public bool IsSurelyAtMostZero => High <= -Spread && double.IsFinite(Spread);

    public bool IsSurelyBelowZero => High < -Spread && double.IsFinite(Spread);

    private double Spread => Up(Math.Abs(Low) + Radius);

    private bool IsExactDouble => Low == 0 && Radius == 0;

    private bool IsExactZero => High == 0 && IsExactDouble;

    public static implicit operator Ball(double exact) => new(exact);

    public static Ball operator -(Ball x) => new(-x.High, -x.Low, x.Radius);

    public static Ball operator -(Ball x, Ball y) => x + -y;

    public static Ball operator +(Ball x, Ball y)
    {
        (double high, double highError) = TwoSum(x.High, y.High);
        (double low, double lowError) = TwoSum(x.Low, y.Low);
        (double middle, double middleError) = TwoSum(highError, low);
        return Of(high, middle, x.Radius + y.Radius + Math.Abs(lowError) + Math.Abs(middleError));
    }

    public static Ball operator *(Ball x, Ball y)
    {
        if ((x.IsExactZero && double.IsFinite(y.Magnitude)) || (y.IsExactZero && double.IsFinite(x.Magnitude)))
            return 0;
        double high = x.High * y.High;
        double highError = Math.FusedMultiplyAdd(x.High, y.High, -high);
        if (x.IsExactDouble && y.IsExactDouble && Math.Abs(high) > 1e-290)
            return new Ball(high, highError);

        (double left, double right) = (x.High * y.Low, x.Low * y.High);
        double dropped = Math.Abs(x.Low * y.Low) + (Rounding * (Math.Abs(highError) + Math.Abs(left) + Math.Abs(right)));
        double inherited = (x.Magnitude * y.Radius) + (y.Magnitude * x.Radius);
        return Of(high, highError + left + right, dropped + inherited + Underflow);
    }

    /// <summary>(e^z - 1) / z, which is 1 at 0, by its Taylor series.</summary>
    public static Ball ExpRatio(Ball z)
    {
        double size = z.Magnitude;
        if (!(size <= SeriesLimit))
            return Unknown;

        int terms = 1;
        double power = size;
        for (; power * InverseFactorials[terms].High > 1e-30; terms++)
            power *= size;

        // The terms left out shrink by more than half each, so twice the first of them bounds them all.
        Ball sum = InverseFactorials[terms - 1];
        for (int term = terms - 2; term >= 0; term--)
            sum = (sum * z) + InverseFactorials[term];
        return sum + new Ball(0, 0, size == 0 ? 0 : (2 * power * InverseFactorials[terms].High) + Underflow);
    }

    /// <summary>e^z, for z up to 700.</summary>
    public static Ball Exp(Ball z)
    {
        if ((z + 750).IsSurelyAtMostZero)
            return new Ball(0, 0, Underflow);
        if (!(z.Magnitude < 1000))
            return Unknown;

        int twos = (int)Math.Round(z.High / Ln2.High);
        Ball rest = z - (twos * Ln2);
        return (1 + (rest * ExpRatio(rest))) * Math.ScaleB(1, twos / 2) * Math.ScaleB(1, twos - (twos / 2));
    }

    /// <summary>A ball that holds the greater of any two points of these. It is no wider than they, however many tie.</summary>
    public static Ball Max(Ball x, Ball y)
    {
        if ((x - y).IsSurelyAtMostZero || (y - x).IsSurelyAtMostZero)
            return (x - y).IsSurelyAtMostZero ? y : x;
        Ball higher = x.High > y.High || (x.High == y.High && x.Low >= y.Low) ? x : y;
        return double.IsFinite((x - y).Magnitude) ? higher with { Radius = Math.Max(x.Radius, y.Radius) } : Unknown;
    }

    /// <summary>A double at or beyond the ball's upper end if the direction is 1, or its lower end if it is -1.</summary>
    public double Toward(double direction)
    {
        double rest = (direction * Low) + Radius;
        return rest <= 0 ? High
            : direction * Math.BitIncrement((direction * High) + (Spread < Math.Abs(High) * Rounding / 8 ? 0 : Spread));
    }

    public Ball Inverse()
    {
        // For any guess g and residual r = 1 - x·g, the inverse is g / (1 - r), within 2·|g·r| of g while |r| < 1/2.
        double rough = 1 / High;
        Ball guess = Of(rough, rough * (1 - (this * rough)).High, 0);
        double residual = (1 - (this * guess)).Magnitude;
        return residual < 0.5 ? guess * new Ball(1, 0, 2 * residual) : Unknown;
    }

    private static Ball Of(double high, double low, double radius)
    {
        (double sum, double error) = TwoSum(high, low);
        return new Ball(sum, error, Up(radius));
    }

    private static double Up(double rounded) => rounded * (1 + Rounding);

    /// <summary>Knuth's error-free sum: the two results add up to a + b exactly.</summary>
    private static (double Sum, double Error) TwoSum(double a, double b)
    {
        double sum = a + b;
        double partOfB = sum - a;
        return (sum, (a - (sum - partOfB)) + (b - partOfB));
    }
}
