using System.Numerics;
using RsGame.Verification;

namespace RsGame.Tests;

public class BallTests
{
    /// <summary>Every double is a whole multiple of 2^-1074, so sums and products can be checked exactly.</summary>
    private const int Scale = 1074;

    [Fact]
    public void Sums_and_products_contain_the_exact_result_at_every_magnitude()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 3000; trial++)
        {
            int size = random.Next(-560, 300);
            (Ball x, Ball y) = (Draw(random, size), Draw(random, size + random.Next(-70, 70)));
            foreach (var (a, b) in Ends(x).SelectMany(a => Ends(y).Select(b => (a, b))))
            {
                Assert.InRange(a + b, Ends(x + y)[0], Ends(x + y)[1]);
                Assert.InRange(a * b, Ends(x * y)[0] << Scale, Ends(x * y)[1] << Scale);
            }
        }
    }

    [Fact]
    public void The_greater_of_two_that_overlap_contains_the_exact_result_and_is_no_wider()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 1000; trial++)
        {
            Ball x = Draw(random, random.Next(-500, 500)) * new Ball(3).Inverse();
            Ball y = x + new Ball(((2 * random.NextDouble()) - 1) * x.Radius, 0, random.NextDouble() * x.Radius);
            Ball greater = trial % 2 == 0 ? Ball.Max(x, y) : Ball.Max(y, x);

            Assert.InRange(greater.Radius, 0, Math.Max(x.Radius, y.Radius));
            foreach (var (a, b) in Ends(x).SelectMany(a => Ends(y).Select(b => (a, b))))
                Assert.InRange(BigInteger.Max(a, b), Ends(greater)[0], Ends(greater)[1]);
        }
    }

    [Fact]
    public void An_inverse_times_its_number_straddles_one()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 1000; trial++)
        {
            Ball x = Draw(random, random.Next(-900, 900));
            foreach (BigInteger end in Ends(x))
            {
                BigInteger[] products = [.. Ends(x.Inverse()).Select(inverse => inverse * end).Order()];
                Assert.InRange(BigInteger.One << (2 * Scale), products[0], products[1]);
            }
        }
    }

    // The two halves of each value are from mpmath at 700 digits.
    [Theory]
    [InlineData(1, 2.718281828459045, 1.4456468917292502e-16)]
    [InlineData(-0.3, 0.7408182206817179, -1.805530505953e-18)]
    [InlineData(700, 1.0142320547350045e+304, 1.6666571920734673e+287)]
    public void The_exponential_is_right_to_27_digits(double z, double high, double low)
    {
        Assert.InRange((Ball.Exp(z) - new Ball(high, low)).Magnitude / high, 0, 1e-27);
    }

    [Fact]
    public void Nothing_is_sure_after_an_overflow()
    {
        Ball overflowed = (Ball)(-1e200) * 1e200;

        Assert.False(overflowed.IsSurelyAtMostZero);
        Assert.False((-overflowed).IsSurelyAtMostZero);
    }

    private static Ball Draw(Random random, int size) => new(
        Math.ScaleB((1 + random.NextDouble()) * (random.Next(2) - 0.5), size),
        random.Next(3) == 0 ? 0 : Math.ScaleB(random.NextDouble() - 0.5, size - 54),
        random.Next(2) == 0 ? 0 : Math.ScaleB(random.NextDouble(), size - 100));

    private static BigInteger[] Ends(Ball ball) =>
        [Exact(ball.High) + Exact(ball.Low) - Exact(ball.Radius), Exact(ball.High) + Exact(ball.Low) + Exact(ball.Radius)];

    private static BigInteger Exact(double number) =>
        number == 0 ? 0 : new BigInteger(Math.ScaleB(number, 52 - Math.ILogB(number))) << (Math.ILogB(number) - 52 + Scale);
}
