using System.Runtime.CompilerServices;
using RsGame.Games;
using static RsGame.Numerics.ExpLog;

namespace RsGame.Construction.Distributions;

/// <summary>A probability that cannot underflow: below the range of a double it is kept as its logarithm.</summary>
internal readonly struct Chance
{
    /// <summary>Low enough to outweigh any cost, and high enough that adding costs to it stays finite.</summary>
    private const double LowestLog = -1e300;

    private Chance(double code) => Code = code;

    public static Chance Zero => default;

    public static Chance One => new(1);

    /// <summary>The whole value in one number: the probability itself, or if negative, its logarithm.</summary>
    public double Code { get; }

    public bool IsZero => Code == 0;

    /// <summary>The nearest double, which is 0 for a tiny chance.</summary>
    public double Value => Code >= 0 ? Code : Exp(Code);

    public double Log => Code >= 0 ? Math.Log(Code) : Code;

    public static Chance Of(double probability) =>
        probability >= Transitions.SmallestNormal ? new(probability)
        : probability > 0 ? OfLog(Math.Log(probability))
        : Zero;

    /// <summary>Never zero, however low the logarithm.</summary>
    public static Chance OfLog(double log)
    {
        double probability = Exp(log);
        return new(probability >= Transitions.SmallestNormal ? probability : Math.Max(log, LowestLog));
    }

    public static Chance OfCode(double code) => new(code);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Chance operator +(Chance left, Chance right) =>
        left.Code >= 0 && right.Code >= 0 ? new(left.Code + right.Code) : TinySum(left, right);

    public static Chance operator /(Chance chance, double divisor) => chance.Code >= 0
        ? Of(chance.Code / divisor)
        : OfLog(chance.Code - Math.Log(divisor));

    /// <summary>The sum, by a name that F# can call: it does not see the operators of an internal type.</summary>
    public Chance Plus(Chance other) => this + other;

    public Chance Times(Chance other)
    {
        double product = Code * other.Code;
        return product >= Transitions.SmallestNormal && Code > 0 ? new(product) : TinyProduct(this, other);
    }

    private static Chance TinyProduct(Chance left, Chance right) =>
        left.IsZero || right.IsZero ? Zero : OfLog(left.Log + right.Log);

    private static Chance TinySum(Chance left, Chance right)
    {
        if (left.IsZero || right.IsZero)
            return left.IsZero ? right : left;
        if (left.Code > 0 || right.Code > 0)
            return new(left.Value + right.Value);
        double larger = Math.Max(left.Code, right.Code);
        return OfLog(larger + Math.Log(1 + Exp(-Math.Abs(left.Code - right.Code))));
    }
}
