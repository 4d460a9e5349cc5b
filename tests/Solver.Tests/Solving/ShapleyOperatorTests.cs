using RsGame.Games;
using RsGame.Shapley;

namespace RsGame.Tests;

public class ShapleyOperatorTests
{
    [Theory]
    [InlineData(1e-3)] // allows the fast kernel
    [InlineData(0)] // forces the careful one
    public void Each_kernel_agrees_with_the_formula_written_plainly(double accuracy)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            Game game = RandomGames.Irreducible(seed);
            var random = new Random(seed);
            double risk = (seed % 3 - 1) * 0.2;
            double[] bias = [.. game.States.Select(_ => 3 * random.NextDouble())];
            using var shapley = new ShapleyOperator(game, threads: 1);
            shapley.Apply(risk, bias, accuracy, StageMode.Free);
            for (int state = 0; state < game.StateCount; state++)
            {
                Bounds plain = PlainCertificate(
                    game, state, risk, bias,
                    shapley.Minimizer.Mixture(state).ToArray(), shapley.Maximizer.Mixture(state).ToArray());
                Assert.InRange(shapley.Lower[state], plain.Lower - (accuracy / 50) - 1e-12, plain.Lower + 1e-13);
                Assert.InRange(shapley.Upper[state], plain.Upper - 1e-13, plain.Upper + (accuracy / 50) + 1e-12);
                Assert.InRange(plain.Width, -1e-13, 1e-5);
            }
        }
    }

    [Fact]
    public void Given_policies_in_a_turn_based_game_are_certified_as_they_are_and_not_improved()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            Game game = UnconstrainedGames.Make(seed, takesTurns: true, UnconstrainedGames.Costs.Positive, isNeutral: true);
            var random = new Random(seed);
            double[] bias = [.. game.States.Select(_ => 3 * random.NextDouble())];
            using var shapley = new ShapleyOperator(game, threads: 1);
            shapley.Apply(risk: 0, bias, accuracy: 0, StageMode.Certify);

            Assert.Equal(shapley.FirstActions(Side.Minimizer).Probabilities, shapley.Minimizer.Probabilities);
            Assert.Equal(shapley.FirstActions(Side.Maximizer).Probabilities, shapley.Maximizer.Probabilities);
            for (int state = 0; state < game.StateCount; state++)
            {
                Bounds plain = PlainCertificate(
                    game, state, 0, bias, shapley.Minimizer.Mixture(state).ToArray(), shapley.Maximizer.Mixture(state).ToArray());
                Assert.Equal(plain.Lower, shapley.Lower[state], tolerance: 1e-12);
                Assert.Equal(plain.Upper, shapley.Upper[state], tolerance: 1e-12);
            }
        }
    }

    [Fact]
    public void The_bounds_of_a_sweep_hold_exactly_at_any_risk_and_bias()
    {
        double[] risks = [0, 1e-300, 1e-12, 1e-6, 0.01, 1, 400, 1e9];
        for (int seed = 0; seed < 640; seed++)
        {
            Game game = RandomGames.Irreducible(seed);
            var random = new Random(seed);
            double risk = risks[seed / 4 % 8] * (random.Next(2) == 0 ? 1 : -1), scale = Math.Pow(10, random.Next(-3, 13));
            double[] bias = [.. game.States.Select(_ => (scale * random.Next(3)) + random.NextDouble())];
            using var shapley = new ShapleyOperator(game, threads: 1);
            shapley.Apply(risk, bias, accuracy: seed % 3 == 0 ? 0 : 1e-2, StageMode.Free);

            var claim = new BiasClaim(game, risk, bias, shapley.Minimizer, shapley.Maximizer);
            Assert.Empty(claim.Check(shapley.Certificate));
        }
    }

    [Fact]
    public void A_bias_too_wide_for_utilities_is_swept_as_weights_with_the_same_bounds()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            Game game = RandomGames.Corridor(seed, states: 300);
            var random = new Random(seed);
            double risk = (seed % 2 == 0 ? 1 : -1) * Math.Pow(10, -3 * random.NextDouble());

            // Every 50th state lies too far from its neighbours for weights, and is solved by itself.
            double[] bias = [.. game.States.Select((_, state) => (state + random.NextDouble() + (state / 50 * 5)) / risk)];
            using var shapley = new ShapleyOperator(game, threads: 1);
            var utilities = new Utilities(game, shapley.Profile, shapley.Workers);
            Assert.True(utilities.TryPrepare(risk, bias, allowedError: 1e-8) && utilities.AreWeights);

            shapley.Apply(risk, bias, accuracy: 1e-6, StageMode.Free);
            Assert.Empty(new BiasClaim(game, risk, bias, shapley.Minimizer, shapley.Maximizer).Check(shapley.Certificate));
            for (int state = 0; state < game.StateCount; state++)
            {
                Bounds plain = PlainCertificate(
                    game, state, risk, bias,
                    shapley.Minimizer.Mixture(state).ToArray(), shapley.Maximizer.Mixture(state).ToArray());
                Assert.InRange(shapley.Lower[state], plain.Lower - 3e-8, plain.Lower + 1e-10);
                Assert.InRange(shapley.Upper[state], plain.Upper - 1e-10, plain.Upper + 3e-8);
            }
        }
    }

    private static Bounds PlainCertificate(Game game, int state, double risk, double[] bias, double[] rows, double[] columns)
    {
        double Weight(int a, int b)
        {
            int cell = game.Cell(state, a, b);
            Row row = game.Transitions[game.CellRow[cell]];
            double sum = 0;
            for (int k = 0; k < row.Length; k++)
            {
                double cost = game.CellCost[cell] + row.ExtraCosts[k] + bias[row.Targets[k]] - bias[state];
                sum += row.Probabilities[k] * (risk == 0 ? cost : Math.Exp(risk * cost));
            }

            return sum;
        }

        double Worth(double weight) => risk == 0 ? weight : Math.Log(weight) / risk;
        return new Bounds(
            rows.Index().Min(a => Worth(columns.Index().Sum(b => b.Item * Weight(a.Index, b.Index)))),
            columns.Index().Max(b => Worth(rows.Index().Sum(a => a.Item * Weight(a.Index, b.Index)))));
    }
}
