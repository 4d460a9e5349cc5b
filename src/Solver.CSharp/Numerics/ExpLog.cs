using System.Numerics;
using System.Runtime.CompilerServices;

namespace RsGame.Numerics;

/// <summary>Exponentials and logarithms that keep their digits near 0, which .NET's own ExpM1 and LogP1 do not.</summary>
internal static class ExpLog
{
    /// <summary>The unit roundoff u = 2^-53: the largest relative error of one rounded operation.</summary>
    public const double Roundoff = 1.1102230246251565e-16;

    /// <summary>e^x, without the library's slow handling of a result that underflows to 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exp(double x) => x < -746 ? 0 : Math.Exp(x);

    public static double ExpM1(double x) => Utility(1, x);

    public static double Log1P(double x) => InverseUtility(1, x);

    /// <summary>(e^{θx} - 1) / θ, which is x for θ = 0. Within 8u of that at the rounded product θx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Utility(double risk, double cost)
    {
        double y = risk * cost;
        return Math.Abs(y) <= 0.5 ? cost * Series(y) : (Exp(y) - 1) / risk;
    }

    /// <summary>How often an exponent of this size must be halved to come within reach of Taylor's series.</summary>
    public static int Halvings(double exponent) => exponent <= 0.5 ? 0 : Math.ILogB(exponent) + 2;

    /// <summary>
    /// The utility of several costs at once, the same at every vector width. The costs are halved so many times, and their
    /// utilities doubled by u(2x) = u(x)·(2 + θ·u(x)).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Utility(double risk, Vector<double> costs, int halvings)
    {
        Vector<double> small = costs * (1.0 / (1 << halvings)), y = risk * small, square = y * y;
        Vector<double> odd = Next(new(1.0 / 87178291200), 479001600), even = Next(new(1.0 / 1307674368000), 6227020800);
        (odd, even) = (Next(Next(odd, 3628800), 40320), Next(Next(even, 39916800), 362880));
        (odd, even) = (Next(Next(Next(odd, 720), 24), 2), Next(Next(Next(even, 5040), 120), 6));
        Vector<double> utility = small * (Vector<double>.One + Vector.MultiplyAddEstimate(odd, y, even * square));
        for (int doubling = 0; doubling < halvings; doubling++)
            utility *= new Vector<double>(2) + (risk * utility);
        return utility;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector<double> Next(Vector<double> sum, double factorial) =>
            Vector.MultiplyAddEstimate(sum, square, new(1 / factorial));
    }

    /// <summary>The inverse of <see cref="Utility(double, double)"/>: ln(1 + θv) / θ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double InverseUtility(double risk, double utility)
    {
        // Kahan's trick: the rounding of the sum cancels in the quotient.
        double sum = 1 + (risk * utility);
        return sum == 1 ? utility : utility * (Math.Log(sum) / (sum - 1));
    }

    /// <summary>
    /// (e^y - 1) / y by Taylor's series. Even and odd terms are summed apart, so that the processor overlaps them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Series(double y)
    {
        double square = y * y;
        double odd = (square * (1.0 / 87178291200)) + (1.0 / 479001600);
        double even = (square * (1.0 / 1307674368000)) + (1.0 / 6227020800);
        (odd, even) = ((odd * square) + (1.0 / 3628800), (even * square) + (1.0 / 39916800));
        (odd, even) = ((odd * square) + (1.0 / 40320), (even * square) + (1.0 / 362880));
        (odd, even) = ((odd * square) + (1.0 / 720), (even * square) + (1.0 / 5040));
        (odd, even) = ((odd * square) + (1.0 / 24), (even * square) + (1.0 / 120));
        (odd, even) = ((odd * square) + (1.0 / 2), (even * square) + (1.0 / 6));
        return 1 + ((odd * y) + (even * square));
    }
}
