namespace RsGame.Shapley;

/// <summary>The long-run cost that the minimizer's policy holds play to, and that the maximizer's secures, by one bias.</summary>
internal static class Guarantee
{
    public static Bounds Of(Game game, double risk, double[] bias, Policy minimizer, Policy maximizer, int threads)
    {
        using var shapley = new ShapleyOperator(game, threads, minimizer, maximizer);
        return Of(shapley, StageMode.Free, risk, bias);
    }

    /// <param name="held">An operator that holds both policies. It is left with each state's bounds.</param>
    /// <param name="mode">Who is free. A policy is tested against every reply only if the opponent is.</param>
    /// <param name="risk">θ.</param>
    /// <param name="bias">The bias.</param>
    /// <param name="accuracy">Rounding may cost a few hundredths of this, for the sake of a quicker kernel.</param>
    public static Bounds Of(ShapleyOperator held, StageMode mode, double risk, double[] bias, double accuracy = 0)
    {
        if (mode is StageMode.MinimizerHeld or StageMode.MaximizerHeld)
        {
            held.Apply(risk, bias, accuracy, StageMode.BothHeld);
            double[] met = [.. mode == StageMode.MinimizerHeld ? held.Lower : held.Upper];
            held.Apply(risk, bias, accuracy, StageMode.Certify);
            met.CopyTo(mode == StageMode.MinimizerHeld ? held.Lower : held.Upper, 0);
        }
        else
        {
            held.Apply(risk, bias, accuracy, mode == StageMode.Free ? StageMode.Certify : StageMode.BothHeld);
        }

        return held.Certificate;
    }
}
