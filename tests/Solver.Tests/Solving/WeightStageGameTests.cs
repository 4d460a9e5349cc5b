using RsGame.Games;
using RsGame.MatrixGames;
using RsGame.Shapley;
using RsGame.Verification;

namespace RsGame.Tests;

public class WeightStageGameTests
{
    private const double Tolerance = 1e-8;

    [Theory]
    [InlineData(nameof(StageMode.Free))]
    [InlineData(nameof(StageMode.MinimizerHeld))]
    [InlineData(nameof(StageMode.MaximizerHeld))]
    [InlineData(nameof(StageMode.Certify))]
    public void Its_bounds_hold_exactly_and_are_sharp_however_wide_the_bias(string modeName)
    {
        StageMode mode = Enum.Parse<StageMode>(modeName);
        (int tried, int resolved) = (0, 0);
        for (int seed = 0; seed < 200; seed++)
        {
            Game game = RandomGames.Irreducible(seed);
            var random = new Random(seed);
            double risk = (seed / 4 % 2 == 0 ? 1 : -1) * Math.Pow(10, 2 - (6 * random.NextDouble()));
            double scale = Math.Pow(10, random.Next(-1, 5)) / Math.Abs(risk);
            double[] bias = [.. game.States.Select(_ => (scale * random.Next(3)) + random.NextDouble())];
            using var matrixGame = new MatrixGame();
            var stage = new WeightStageGame(game, matrixGame, new GameProfile(game, new(1)));
            for (int state = 0; state < Math.Min(game.StateCount, 8); state++, tried++)
            {
                double[] rows = Mixture(random, game.Minimizer.ActionCount(state));
                double[] columns = Mixture(random, game.Maximizer.ActionCount(state));
                stage.Begin(risk, bias, Tolerance);
                if (stage.TryResolve(state, mode, new(rows, new bool[rows.Length]), new(columns, new bool[columns.Length]))
                    is not { } gain)
                {
                    continue;
                }

                resolved++;
                var exact = new ExactStage(game, state, risk, bias);
                double[][] rowReplies = mode == StageMode.MinimizerHeld ? [rows] : Pure(rows.Length);
                double[][] columnReplies = mode == StageMode.MaximizerHeld ? [columns] : Pure(columns.Length);
                Assert.All(columnReplies, reply => Assert.True(exact.Excess(rows, reply, gain.Upper).IsSurelyAtMostZero));
                Assert.All(rowReplies, reply => Assert.True((-exact.Excess(reply, columns, gain.Lower)).IsSurelyAtMostZero));
                (double lower, double upper) = (gain.Lower + (10 * Tolerance), gain.Upper - (10 * Tolerance));
                Assert.Contains(columnReplies, reply => exact.Excess(rows, reply, upper).High > 0);
                Assert.Contains(rowReplies, reply => exact.Excess(reply, columns, lower).High < 0);
                Assert.True(mode == StageMode.Certify || gain.Width <= 10 * Tolerance, $"seed {seed}: {gain}");
            }
        }

        Assert.InRange(resolved, tried / 3, tried);
    }

    [Fact]
    public void It_leaves_an_infinite_value_and_a_tiny_risk_to_the_careful_kernel()
    {
        Game game = RandomGames.Gentle(seed: 1, risk: 1);
        var profile = new GameProfile(game, new(1));
        using var matrixGame = new MatrixGame();
        var stage = new WeightStageGame(game, matrixGame, profile);
        (int rows, int columns) = (game.Minimizer.ActionCount(0), game.Maximizer.ActionCount(0));
        Bounds? Resolve(double lastValue)
        {
            stage.Begin(risk: 1, [.. new double[game.StateCount - 1], lastValue], Tolerance);
            return stage.TryResolve(
                0, StageMode.Free, new(new double[rows], new bool[rows]), new(new double[columns], new bool[columns]));
        }

        Assert.NotNull(Resolve(5));
        Assert.All([double.PositiveInfinity, double.NegativeInfinity, double.NaN], value => Assert.Null(Resolve(value)));
        Assert.True(WeightStageGame.Suits(profile, risk: 1e-3, Tolerance));
        Assert.False(WeightStageGame.Suits(profile, risk: 1e-9, Tolerance));
    }

    /// <summary>Some actions are not played, and some so rarely that only a huge weight makes them count.</summary>
    private static double[] Mixture(Random random, int actions)
    {
        double[] mixture = random.GetItems([0, 0, 1e-30, random.NextDouble(), random.NextDouble()], actions);
        mixture[random.Next(actions)] = 1;
        Numerics.Vectors.Normalize(mixture);
        return mixture;
    }

    private static double[][] Pure(int actions) =>
        [.. Enumerable.Range(0, actions).Select(pure => Enumerable.Range(0, actions).Select(a => a == pure ? 1.0 : 0).ToArray())];

    private sealed record ExactStage(Game Game, int State, double Risk, double[] Bias)
    {
        /// <summary>Has the sign of the mixtures' gain less the level, in the verifier's arithmetic.</summary>
        public Ball Excess(double[] rows, double[] columns, double level)
        {
            Ball excess = 0;
            foreach (var (a, b) in from a in rows.Index() from b in columns.Index() where a.Item * b.Item > 0 select (a, b))
            {
                int cell = Game.Cell(State, a.Index, b.Index);
                Row row = Game.RowOf(State, cell);
                Ball mass = 0, sum = 0;
                for (int k = 0; k < row.Length; k++)
                {
                    Ball gain = (Ball)Bias[row.Targets[k]] - Bias[State] + Game.CellCost[cell] + row.ExtraCosts[k] - level;
                    Ball exponent = Risk * gain;
                    Ball weight = Ball.Exp(Math.Abs(exponent.High) > 400 ? Math.CopySign(400, exponent.High) : exponent);
                    (mass, sum) = (mass + row.Probabilities[k], sum + (row.Probabilities[k] * weight));
                }

                excess += (Ball)a.Item * b.Item * ((sum * mass.Inverse()) - 1);
            }

            return Risk > 0 ? excess : -excess;
        }
    }
}
