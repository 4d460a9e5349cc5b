using System.Collections;

namespace RsGame.Games;

internal enum ValueKind
{
    Number,
    Bool,
    Name,
}

internal sealed record Variable(string Name, ValueKind Kind);

/// <summary>The names of states or of actions: one value for each variable, in a flat array.</summary>
/// <param name="variables">The columns.</param>
/// <param name="count">The number of labels.</param>
/// <param name="values">
/// Label after label. A bool is 0 or 1, a name is its position in <paramref name="names"/>, and NaN stands for a variable
/// that the label lacks.
/// </param>
/// <param name="names">The names that the values refer to.</param>
internal sealed class LabelTable(Variable[] variables, int count, double[] values, string[] names) : IReadOnlyList<Label>
{
    private const int PageBits = 8;

    private readonly Func<int, int, double>? _valueOf;
    private readonly double[]?[] _pages = [];

    /// <summary>
    /// A table over labels that are stored in some smaller form, which is unpacked only where whole labels are asked for.
    /// </summary>
    /// <param name="variables">The columns.</param>
    /// <param name="count">The number of labels.</param>
    /// <param name="valueOf">Given a label and a column, the value. Threads may call it at once.</param>
    public LabelTable(Variable[] variables, int count, Func<int, int, double> valueOf)
        : this(variables, count, [], []) => (_valueOf, _pages) = (valueOf, new double[(count >> PageBits) + 1][]);

    /// <summary>One label without variables: the only state of a stateless model, or an absent player's action.</summary>
    public static LabelTable Blank { get; } = new([], 1, [], []);

    public Variable[] Variables => variables;

    public string[] Names => names;

    public int Count => count;

    /// <summary>The same labels as their numbers in a file, where a user or an older solution may name them so.</summary>
    public LabelTable? Numbers { get; init; }

    public Label this[int index] =>
        (uint)index < (uint)count ? new Label(this, index) : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>A table of plain texts under one heading.</summary>
    public static LabelTable OfTexts(string variable, string[] texts)
    {
        double[] positions = new double[texts.Length];
        for (int index = 0; index < positions.Length; index++)
            positions[index] = index;
        return new([new Variable(variable, ValueKind.Name)], texts.Length, positions, texts);
    }

    public ReadOnlySpan<double> Values(int index) => _valueOf is null
        ? values.AsSpan(index * variables.Length, variables.Length)
        : Page(index >> PageBits).AsSpan((index & ((1 << PageBits) - 1)) * variables.Length, variables.Length);

    public double Value(int index, int column) => _valueOf?.Invoke(index, column) ?? values[(index * variables.Length) + column];

    /// <summary>A table of these labels alone.</summary>
    public LabelTable Only(int[] indices)
    {
        double[] kept = new double[indices.Length * variables.Length];
        for (int position = 0; position < kept.Length; position++)
            kept[position] = Value(indices[position / variables.Length], position % variables.Length);
        return new LabelTable(variables, indices.Length, kept, names);
    }

    /// <summary>A table that also has the label without any variable, and that label's position.</summary>
    public (LabelTable Table, int Idle) WithIdleLabel()
    {
        for (int index = 0; index < count; index++)
        {
            if (!this[index].Columns.Any())
                return (this, index);
        }

        double[] all = [.. this.SelectMany(label => Values(label.Index).ToArray()), .. variables.Select(_ => double.NaN)];
        return (new LabelTable(variables, count + 1, all, names), count);
    }

    public IEnumerator<Label> GetEnumerator() => Enumerable.Range(0, count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Threads that meet here make equal pages.</summary>
    private double[] Page(int page)
    {
        if (Volatile.Read(ref _pages[page]) is { } known)
            return known;
        int first = page << PageBits, width = variables.Length;
        double[] unpacked = new double[Math.Min(1 << PageBits, count - first) * width];
        for (int index = first, position = 0; position < unpacked.Length; index++)
        {
            for (int column = 0; column < width; column++)
                unpacked[position++] = _valueOf!(index, column);
        }

        Volatile.Write(ref _pages[page], unpacked);
        return unpacked;
    }
}
