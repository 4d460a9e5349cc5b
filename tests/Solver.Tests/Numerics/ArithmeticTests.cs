using System.Globalization;
using System.Numerics;
using RsGame.Numerics;
using RsGame.Verification;

namespace RsGame.Tests;

public class ArithmeticTests
{
    [Fact]
    public void The_vector_width_is_the_one_that_this_run_asked_for()
    {
        // The width check in .ci sets this, and runs the kernels' tests once for each width.
        string? asked = Environment.GetEnvironmentVariable("RSGAME_EXPECTED_LANES");
        Assert.Contains(Vector<double>.Count.ToString(CultureInfo.InvariantCulture), asked ?? "2 4 8", StringComparison.Ordinal);
    }

    [Fact]
    public void Vector_loops_agree_with_plain_ones_at_every_length()
    {
        var random = new Random(1);
        for (int length = 1; length < 40; length++)
        {
            double[] x = [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
            double[] y = [.. x.Select(_ => random.NextDouble())], sum = [.. y];
            Vectors.AddScaled(sum, 3, x);

            Assert.Equal(x.Zip(y, (a, b) => a * b).Sum(), Vectors.Dot(x, y), 1e-14);
            Assert.Equal(new Bounds(x.Min(), x.Max()), Vectors.Range(x));
            Assert.All(Enumerable.Range(0, length), i => Assert.Equal(y[i] + (3 * x[i]), sum[i], 1e-15));
        }
    }

    [Fact]
    public void Utilities_in_a_vector_agree_with_single_ones_up_to_the_largest_exponent()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 10_000; trial++)
        {
            double risk = trial % 2 == 0 ? 0.25 : -0.25, radius = 32 * Math.Pow(random.NextDouble(), 3);
            double cost = radius * ((2 * random.NextDouble()) - 1), exponent = Math.Abs(risk * cost);
            double wide = ExpLog.Utility(risk, new Vector<double>(cost), ExpLog.Halvings(Math.Abs(risk) * radius))[0];

            Assert.Equal(1, wide / ExpLog.Utility(risk, cost), 20 * (1 + exponent) * ExpLog.Roundoff);
        }
    }

    [Fact]
    public void Exponentials_in_a_vector_keep_the_accuracy_that_the_error_bound_assumes()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 10_000; trial++)
        {
            double x = (96 * random.NextDouble()) - 60;
            Ball exact = Ball.Exp(x);
            Assert.InRange((exact - Vector.Exp(new Vector<double>(x))[0]).Magnitude, 0, 8 * ExpLog.Roundoff * exact.High);
        }
    }

    [Fact]
    public void ExpM1_and_Log1P_keep_the_accuracy_that_the_error_bounds_assume()
    {
        // Multiples of 2^-20 are exact as decimals too, and decimal arithmetic has 28 digits.
        var random = new Random(2);
        for (int trial = 0; trial < 2000; trial++)
        {
            int numerator = random.Next(-(1 << 20), 1 << 21) >> random.Next(18) | 1;
            decimal x = numerator / 1048576m, term = 1, exact = 0;
            for (int power = 1; power < 40; power++)
                exact += term *= x / power;
            double expected = double.Parse(exact.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

            Assert.Equal(1, ExpLog.ExpM1(numerator / 1048576.0) / expected, 8 * ExpLog.Roundoff);
            Assert.Equal(1, ExpLog.Log1P(expected) / (numerator / 1048576.0), 6 * ExpLog.Roundoff);
        }

        Assert.Equal(1e-20, ExpLog.ExpM1(1e-20));
        Assert.Equal(1e-20, ExpLog.Log1P(1e-20));
    }
}
