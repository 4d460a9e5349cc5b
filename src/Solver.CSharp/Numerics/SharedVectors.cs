namespace RsGame.Numerics;

/// <summary>The loops of <see cref="Vectors"/> over whole arrays, shared among threads. Their number changes no bit.</summary>
internal static class SharedVectors
{
    /// <summary>The least and greatest entries; both NaN if any entry is.</summary>
    public static Bounds Range(this Workers workers, double[] values) => workers.Reduce(
        values.Length, Work(values), (start, end) => Vectors.Range(values.AsSpan(start..end)), (a, b) => Bounds.Hull([a, b]));

    public static double EuclideanNorm(this Workers workers, double[] values) => Math.Sqrt(workers.Reduce(
        values.Length,
        Work(values),
        (start, end) => Vectors.Dot(values.AsSpan(start..end), values.AsSpan(start..end)),
        (a, b) => a + b));

    public static void Clear(this Workers workers, double[] values) =>
        workers.For(values.Length, Work(values), (_, start, end) => values.AsSpan(start..end).Clear());

    public static void Copy(this Workers workers, double[] source, double[] target) =>
        workers.For(source.Length, Work(source), (_, start, end) => source.AsSpan(start..end).CopyTo(target.AsSpan(start)));

    public static void Scale(this Workers workers, double[] values, double factor) =>
        workers.For(values.Length, Work(values), (_, start, end) => Vectors.Scale(values.AsSpan(start..end), factor));

    public static void Shift(this Workers workers, double[] values, double amount) =>
        workers.For(values.Length, Work(values), (_, start, end) => Vectors.Shift(values.AsSpan(start..end), amount));

    /// <summary>target += factor · source.</summary>
    public static void AddScaled(this Workers workers, double[] target, double factor, double[] source) => workers.For(
        target.Length,
        Work(target),
        (_, start, end) => Vectors.AddScaled(target.AsSpan(start..end), factor, source.AsSpan(start..end)));

    private static long Work(double[] values) => values.Length / 2;
}
