using RsGame.Chains;

namespace RsGame.Tests;

public class ColumnSetTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(64)]
    [InlineData(4097)]
    [InlineData(300_000)]
    public void Columns_come_out_as_from_a_sorted_set_however_they_are_added_and_taken(int columns)
    {
        var (random, set, expected) = (new Random(columns), new ColumnSet(columns), new SortedSet<int>());
        for (int step = 0; step < 5000; step++)
        {
            for (int adds = random.Next(3); adds > 0; adds--)
            {
                int column = random.Next(2) == 0 ? random.Next(columns) : Math.Min(expected.Min + random.Next(70), columns - 1);
                set.Add(column);
                expected.Add(column);
            }

            Assert.Equal(expected.Count > 0, set.TryTakeLeast(out int least));
            Assert.Equal(expected.Min, least);
            expected.Remove(least);
        }
    }
}
