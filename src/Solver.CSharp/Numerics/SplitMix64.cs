namespace RsGame.Numerics;

/// <summary>
/// The SplitMix64 generator, with a stream for each run. <see cref="Random"/> does not promise the same numbers from
/// one .NET version to the next, and a seed in a paper must.
/// </summary>
internal struct SplitMix64(long seed, int run)
{
    private const ulong Stride = 0x9E3779B97F4A7C15;

    private ulong _position = Mix(Mix((ulong)seed) + (Stride * (ulong)run));

    /// <summary>A number from 0 up to, but not including, 1.</summary>
    public double Uniform() => (Mix(_position += Stride) >> 11) * (1.0 / (1L << 53));

    /// <summary>Draws a position with the given probabilities, never one of probability 0.</summary>
    public int Draw(ReadOnlySpan<double> probabilities)
    {
        if (probabilities.Length == 1)
            return 0;

        double left = Uniform();
        for (int k = 0; k < probabilities.Length; k++)
        {
            left -= probabilities[k];
            if (left < 0)
                return k;
        }

        // The sum fell short of 1 by a rounding.
        return probabilities.LastIndexOfAnyExcept(0.0);
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
