using System.Globalization;

namespace RsGame.Games;

/// <summary>Finds a state or an action by its name, or by the values of its variables. One thread may use it at a time.</summary>
internal sealed class LabelIndex(LabelTable labels) : IEqualityComparer<int>
{
    /// <summary>A value that no variable takes.</summary>
    public const double NoSuchValue = double.PositiveInfinity;

    /// <summary>Stands for <see cref="Sought"/> among the labels' positions.</summary>
    private const int Probe = -1;

    private readonly double[]?[] _sortedValues = new double[]?[labels.Variables.Length];
    private Dictionary<string, int>? _names;
    private HashSet<int>? _positions;
    private int _latest;

    public LabelTable Labels => labels;

    /// <summary>The values to look for, coded as in the table. NaN stands for a variable that the label lacks.</summary>
    public double[] Sought { get; } = new double[labels.Variables.Length];

    public double CodeOfName(ReadOnlySpan<char> name)
    {
        _names ??= labels.Names.Index().DistinctBy(entry => entry.Item).ToDictionary(entry => entry.Item, entry => entry.Index);
        return _names.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int code) ? code : NoSuchValue;
    }

    /// <summary>
    /// The position of the label written like <c>x=0, y=3</c>, with its variables in any order, or -1. With one variable
    /// its value alone will do, and may then hold commas and equals signs.
    /// </summary>
    public int Find(string text)
    {
        if (labels.Variables is [var only])
        {
            int Having(string value)
            {
                Sought[0] = Code(only, value);
                return FindNearly();
            }

            string[] parts = text.Split('=', 2);
            string[] readings = parts.Length == 2 && parts[0].Trim() == only.Name ? [text, parts[1]] : [text];
            return readings.Concat(readings.Select(value => value.Trim())).Select(Having).FirstOrDefault(found => found >= 0, -1);
        }

        string[] settings = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Array.Fill(Sought, NoSuchValue);
        foreach (string[] setting in settings.Select(setting => setting.Split('=', 2, StringSplitOptions.TrimEntries)))
        {
            int column = Array.FindIndex(labels.Variables, variable => variable.Name == setting[0]);
            if (column >= 0 && setting.Length == 2)
                Sought[column] = Code(labels.Variables[column], setting[1]);
        }

        return settings.Length == Sought.Length ? FindNearly() : -1;
    }

    /// <summary>Says where the next label sought is likely to be.</summary>
    public void Expect(int position) => _latest = Math.Min(position, labels.Count - 1);

    /// <summary>The position of the label that has the values sought, or -1.</summary>
    public int Find()
    {
        // A file mostly keeps the game's order.
        if (Equals(_latest, Probe) || (_latest + 1 < labels.Count && Equals(++_latest, Probe)))
            return _latest;

        _positions ??= new HashSet<int>(Enumerable.Range(0, labels.Count), this);
        return _positions.TryGetValue(Probe, out int found) ? _latest = found : -1;
    }

    /// <summary>As <see cref="Find()"/>, but a number may have lost its last digits.</summary>
    public int FindNearly()
    {
        if (Find() is >= 0 and int exact)
            return exact;

        for (int variable = 0; variable < Sought.Length; variable++)
        {
            double[] values = ValuesOf(variable);
            double sought = Sought[variable];
            int above = Array.BinarySearch(values, sought) is var place && place < 0 ? ~place : place;
            double nearest =
                values[Math.Max(0, above - 1)..Math.Min(values.Length, above + 1)]
                    .MinBy(value => double.IsNaN(value) ? double.PositiveInfinity : Math.Abs(value - sought));
            Sought[variable] = Math.Abs(nearest - sought) <= Tolerance(sought) ? nearest : sought;
        }

        return Find();
    }

    /// <summary>Whether some label lacks a variable.</summary>
    public bool MayLack(int variable) => double.IsNaN(ValuesOf(variable)[0]);

    /// <summary>False for the action of a coalition's player who never moves.</summary>
    public bool IsEverGiven(int variable) => !double.IsNaN(ValuesOf(variable)[^1]);

    public bool Equals(int x, int y)
    {
        ReadOnlySpan<double> one = Values(x), other = Values(y);
        int same = 0;
        while (same < one.Length && one[same].Equals(other[same]))
            same++;
        return same == one.Length;
    }

    public int GetHashCode(int obj)
    {
        var hash = default(HashCode);
        foreach (double value in Values(obj))
            hash.Add(value);
        return hash.ToHashCode();
    }

    /// <summary>
    /// How far a number may be off: a spreadsheet saves nine decimals or ten digits. Whole numbers stay apart however large.
    /// </summary>
    private static double Tolerance(double number) =>
        Math.Clamp(0.501 * Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(number))) - 9), 1e-9, 0.0501);

    /// <summary>The values that a variable takes, in rising order after any NaN.</summary>
    private double[] ValuesOf(int variable) => _sortedValues[variable] ??=
        [.. Enumerable.Range(0, labels.Count).Select(label => labels.Value(label, variable)).Distinct().Order()];

    private double Code(Variable variable, string text) => variable.Kind switch
    {
        ValueKind.Name => CodeOfName(text),
        ValueKind.Bool => bool.TryParse(text, out bool flag) ? (flag ? 1 : 0) : NoSuchValue,
        _ => double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number) ? number : NoSuchValue,
    };

    private ReadOnlySpan<double> Values(int position) => position == Probe ? Sought : labels.Values(position);
}
