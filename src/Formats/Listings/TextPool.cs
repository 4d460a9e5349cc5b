using System.Globalization;
using System.Runtime.InteropServices;

namespace RsGame.Formats.Listings;

/// <summary>Numbers distinct texts in the order of their first appearance.</summary>
internal sealed class TextPool
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _numbers =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>A short text is its own key, which spares fetching a string from far away in memory to compare it.</summary>
    private readonly Dictionary<long, int> _shortNumbers = [];

    /// <summary>
    /// Texts such as 17 or s17 are mostly numbered after one prefix. For each whole number after it, this has 1 more than the
    /// number of the text, which is smaller still and needs no hashing.
    /// </summary>
    private int[] _wholeNumbers = [];

    /// <summary>A numbered text is spelt out only when it is asked for, so that joining pools makes no strings.</summary>
    private readonly List<(string? Text, int Whole)> _entries = [];

    /// <summary>That of the first text that ends in a digit.</summary>
    private string? _prefix;

    private int _latest;

    public int Count => _entries.Count;

    public string this[int number] => CollectionsMarshal.AsSpan(_entries)[number].Text ??=
        _prefix + _entries[number].Whole.ToString(CultureInfo.InvariantCulture);

    public int Add(ReadOnlySpan<char> text)
    {
        if (_prefix is null && text is [.., >= '0' and <= '9'])
            _prefix = text.TrimEnd("0123456789").ToString();
        if (Whole(text) is >= 0 and int whole)
            return AddWhole(whole);
        long key = Packed(text);

        // Neighbouring rows mostly repeat one another.
        if (key == 0 && _latest < Count && text.SequenceEqual(this[_latest]))
            return _latest;
        ref int number = ref key == 0
            ? ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, text, out bool isKnown)
            : ref CollectionsMarshal.GetValueRefOrAddDefault(_shortNumbers, key, out isKnown);
        if (!isKnown)
        {
            number = Count;
            _entries.Add((text.ToString(), -1));
        }

        return _latest = number;
    }

    /// <summary>Adds another pool's texts, and gives their numbers here.</summary>
    public int[] AddAll(TextPool other)
    {
        bool sharesPrefix = _prefix == other._prefix;
        int[] numbers = new int[other.Count];
        for (int number = 0; number < numbers.Length; number++)
        {
            int whole = other._entries[number].Whole;
            numbers[number] = sharesPrefix && whole >= 0 ? AddWhole(whole) : Add(other[number]);
        }

        return numbers;
    }

    public List<string> ToList() => [.. Enumerable.Range(0, Count).Select(number => this[number])];

    /// <summary>The text's number, or -1.</summary>
    public int Find(ReadOnlySpan<char> text) =>
        Whole(text) is >= 0 and int whole ? (whole < _wholeNumbers.Length ? _wholeNumbers[whole] - 1 : -1)
        : Packed(text) is not 0 and long key ? _shortNumbers.GetValueOrDefault(key, -1)
        : _numbers.TryGetValue(text, out int number) ? number : -1;

    /// <summary>A number that only this text has, if it is at most nine characters of ASCII; else 0.</summary>
    private static long Packed(ReadOnlySpan<char> text)
    {
        if (text.Length > 9)
            return 0;
        (long key, int all) = (1, 0);
        foreach (char letter in text)
            (key, all) = ((key << 7) + letter, all | letter);

        // This keeps keys apart and spreads their hashes, but leaves those of consecutive numbers close.
        return all < 128 ? key ^ (uint)((key >> 32) * 0x9E3779B1) : 0;
    }

    /// <summary>The whole number that is written just so after the prefix, if it has at most seven digits; else -1.</summary>
    private int Whole(ReadOnlySpan<char> text)
    {
        if (_prefix is null || (_prefix.Length > 0 && !text.StartsWith(_prefix)))
            return -1;
        text = text[_prefix.Length..];
        if (text is [] or ['0', _, ..] || text.Length > 7)
            return -1;
        int whole = 0;
        foreach (char letter in text)
        {
            if (!char.IsAsciiDigit(letter))
                return -1;
            whole = (10 * whole) + (letter - '0');
        }

        return whole;
    }

    private int AddWhole(int whole)
    {
        if (whole >= _wholeNumbers.Length)
            Array.Resize(ref _wholeNumbers, Math.Max(whole + 1, 2 * _wholeNumbers.Length));
        if (_wholeNumbers[whole] == 0)
        {
            _entries.Add((null, whole));
            _wholeNumbers[whole] = Count;
        }

        return _wholeNumbers[whole] - 1;
    }
}
