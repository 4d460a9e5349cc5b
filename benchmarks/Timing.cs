using System.Diagnostics;

namespace RsGame.Benchmarks;

internal static class Timing
{
    /// <summary>
    /// The median time of an action that is repeated for two seconds, and at least five times, after a warm-up.
    /// </summary>
    public static double Seconds(Action action)
    {
        Sample(action, leastSeconds: 0.5, leastRuns: 1);
        return Median(Sample(action, leastSeconds: 2, leastRuns: 5));
    }

    /// <summary>The median times of two actions that take turns, so that the machine's changes of pace fall on both.</summary>
    public static (double First, double Second) InTurns(Action first, Action second)
    {
        (List<double> firsts, List<double> seconds) = ([], []);
        Sample(first + second, leastSeconds: 1, leastRuns: 1);
        while (firsts.Sum() + seconds.Sum() < 6)
        {
            firsts.AddRange(Sample(first, leastSeconds: 0, leastRuns: 1));
            seconds.AddRange(Sample(second, leastSeconds: 0, leastRuns: 1));
        }

        return (Median(firsts), Median(seconds));
    }

    public static double Median(List<double> samples) => samples.Order().ElementAt(samples.Count / 2);

    private static List<double> Sample(Action action, double leastSeconds, int leastRuns)
    {
        List<double> samples = [];
        long began = Stopwatch.GetTimestamp();
        while (samples.Count < leastRuns || Stopwatch.GetElapsedTime(began).TotalSeconds < leastSeconds)
        {
            long started = Stopwatch.GetTimestamp();
            action();
            samples.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
        }

        return samples;
    }
}
