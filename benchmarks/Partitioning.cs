using System.Collections;
using RsGame.Games;

namespace RsGame.Benchmarks;

/// <summary>The bytes for each state that a sweep reads, and that it would send if the game were split among machines.</summary>
internal static class Partitioning
{
    private static readonly int[] PartCounts = [2, 8, 64];

    public static void Run()
    {
        Console.WriteLine($"| Game | Read in a sweep | Sent among {string.Join(" | ", PartCounts)} |\n|---|---|---|---|---|");
        foreach (var (path, name, size) in new[]
        {
            (Command.Example("patrol.rsg"), "L", 10),
            (Command.Example("pursuit.rsg"), "N", 300),
            (Command.Model("corner.rsg"), "N", 1000),
        })
        {
            Game game = Dsl.Model.Load(path).With(name, size).Build();
            double[] bytes = [SweptBytes(game), .. PartCounts.Select(parts => sizeof(double) * ForeignReads(game, parts))];
            string figures = string.Join(" | ", bytes.Select(total => $"{total / game.StateCount:0.##}"));
            Console.WriteLine($"| `{Path.GetFileName(path)}`, {name}={size} | {figures} |");
        }
    }

    /// <summary>The game's arrays that each sweep reads from end to end.</summary>
    private static long SweptBytes(Game game)
    {
        Transitions rows = game.StoredRows;
        Array[] arrays =
        [
            game.CellStart, game.CellCost, game.StoredCellRow, game.Minimizer.ActionStart, game.Maximizer.ActionStart,
            rows.RowStart, rows.RowLaw, rows.Targets, rows.Probabilities,
        ];
        return arrays.Sum(array => (long)Buffer.ByteLength(array));
    }

    /// <summary>Over all parts, each a run of consecutive states: how many states of other parts its moves lead to.</summary>
    private static long ForeignReads(Game game, int parts) => Enumerable.Range(0, parts).Sum(part =>
    {
        int first = (int)((long)game.StateCount * part / parts), end = (int)((long)game.StateCount * (part + 1) / parts);
        var isRead = new BitArray(game.StateCount);
        long count = 0;
        foreach (int row in game.CellRow.AsSpan(game.CellStart[first]..game.CellStart[end]))
        {
            foreach (int target in game.Transitions[row].Targets)
            {
                count += (target < first || target >= end) && !isRead[target] ? 1 : 0;
                isRead[target] = true;
            }
        }

        return count;
    });
}
