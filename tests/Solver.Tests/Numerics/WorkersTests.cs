using RsGame.Numerics;

namespace RsGame.Tests;

public class WorkersTests
{
    private const long MuchWork = 1 << 24;

    [Fact]
    public void In_loops_that_follow_each_other_each_item_is_done_once_and_no_worker_is_in_two_places()
    {
        var workers = new Workers(4);
        int[] done = new int[1000], busy = new int[workers.Count];
        for (int loop = 1; loop <= 2000; loop++)
        {
            workers.For(done.Length, MuchWork, (worker, start, end) => CountOnce(done.AsSpan(start..end), ref busy[worker]));
            Assert.False(done.AsSpan().ContainsAnyExcept(loop));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void In_loops_within_a_loop_each_item_is_done_once_and_no_worker_is_in_two_places(int threads)
    {
        var workers = new Workers(threads);
        void Count(int loops)
        {
            int[] done = new int[1000], busy = new int[workers.Count];
            for (int loop = 1; loop <= loops; loop++)
            {
                workers.For(done.Length, MuchWork, (worker, start, end) => CountOnce(done.AsSpan(start..end), ref busy[worker]));
                Assert.False(done.AsSpan().ContainsAnyExcept(loop));
            }
        }

        for (int round = 0; round < 100; round++)
            workers.Both(MuchWork, () => Count(round % 7), () => Count(round % 11));
    }

    [Fact]
    public void A_failure_on_any_thread_reaches_the_caller_as_it_was_thrown() =>
        Assert.Throws<InsufficientMemoryException>(() => new Workers(3).For(1000, MuchWork, (_, _, end) =>
        {
            if (end == 1000)
                throw new InsufficientMemoryException();
        }));

    [Fact]
    public void A_sum_is_rounded_alike_on_any_number_of_threads()
    {
        double[] terms = [.. Enumerable.Range(1, 100_000).Select(n => 1.0 / n / n)];
        double Sum(int threads) =>
            new Workers(threads).Reduce(terms.Length, MuchWork, (start, end) => terms[start..end].Sum(), (a, b) => a + b);

        Assert.Equal((Math.PI * Math.PI / 6) - 1e-5, Sum(1), 1e-10);
        Assert.Equal([Sum(1), Sum(1)], [Sum(2), Sum(5)]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void A_vector_is_rounded_alike_wherever_the_threads_split_it(int threads)
    {
        const int length = 1_000_003;
        double[] source = [.. Enumerable.Range(1, length).Select(n => 1.0 / n)];
        (double[] Entries, double Norm) FourThirds(Workers workers)
        {
            double[] target = new double[length];
            workers.Copy(source, target);
            workers.AddScaled(target, 1.0 / 3, source);
            return (target, workers.EuclideanNorm(target));
        }

        var (alone, shared) = (FourThirds(new Workers(1)), FourThirds(new Workers(threads)));

        Assert.Equal(4.0 / 3 * Math.Sqrt((Math.PI * Math.PI / 6) - (1.0 / length)), alone.Norm, 1e-10);
        Assert.Equal(alone.Norm, shared.Norm);
        Assert.True(alone.Entries.AsSpan().SequenceEqual(shared.Entries));
    }

    private static void CountOnce(Span<int> items, ref int busy)
    {
        Assert.Equal(1, Interlocked.Increment(ref busy));
        foreach (ref int item in items)
            item++;
        Interlocked.Decrement(ref busy);
    }
}
