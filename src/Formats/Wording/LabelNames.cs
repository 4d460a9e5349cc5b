using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Formats.Wording;

/// <summary>Names and orders the states or actions of a table for a reader, by their <see cref="VariableValues"/>.</summary>
internal sealed class LabelNames(LabelTable table, int threads = 1)
{
    public int Count => table.Count;

    public VariableValues[] Variables { get; } = Rank(table, threads);

    /// <summary>The variables that differ between labels.</summary>
    public VariableValues[] Varying => Array.FindAll(Variables, variable => variable.Count > 1);

    /// <summary>As <see cref="Naming.Name"/>, with rounded numbers.</summary>
    public string Name(int label)
    {
        var present = Array.FindAll(Variables, variable => !variable.IsLacking(variable.PositionOf[label]));
        string Text(VariableValues variable) => variable.Text(variable.PositionOf[label]);
        return present.Length == 0 ? Naming.Name(table[label])
            : Variables is [{ Kind: ValueKind.Name } only] ? Text(only)
            : string.Join(", ", present.Select(variable => $"{variable.Name}={Text(variable)}"));
    }

    /// <summary>Labels sorted by their first variable, then by their second, and so on.</summary>
    public int[] InOrder(IEnumerable<int> labels) =>
    [
        .. labels.Order(Comparer<int>.Create((one, other) => Variables
            .Select(variable => variable.PositionOf[one] - variable.PositionOf[other]).FirstOrDefault(order => order != 0))),
    ];

    private static VariableValues[] Rank(LabelTable table, int threads)
    {
        var variables = new VariableValues[table.Variables.Length];
        new Workers(threads).For(variables.Length, (long)variables.Length * table.Count, (_, start, end) =>
        {
            for (int column = start; column < end; column++)
                variables[column] = new VariableValues(table, column);
        });
        return variables;
    }
}
