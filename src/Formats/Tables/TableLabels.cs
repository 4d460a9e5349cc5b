using System.Buffers;
using RsGame.Formats.Csv;
using RsGame.Formats.Files;
using RsGame.Formats.Listings;

namespace RsGame.Formats.Tables;

/// <summary>The distinct labels of a column, each with the line where it first stands.</summary>
/// <param name="pool">It may hold other texts too, such as those of a column that refers to these.</param>
internal sealed class TableLabels(TextPool? pool = null)
{
    private const int UsualLength = 128;

    private static readonly SearchValues<char> Plain = SearchValues.Create("abcdefghijklmnopqrstuvwxyz0123456789_-");

    private readonly TextPool _pool = pool ?? new();

    /// <summary>For each text of the pool, its number here or -1.</summary>
    private readonly List<int> _numbers = [];

    /// <summary>For each label, its number in the pool and the line where it first stands.</summary>
    private readonly List<(int Pooled, int Line)> _firsts = [];

    private readonly List<string> _texts = [];

    private Dictionary<string, int>? _byLook;

    public int Count => _firsts.Count;

    /// <summary>Those of the labels so far, which are fetched from the pool only now.</summary>
    public List<string> Texts
    {
        get
        {
            _texts.EnsureCapacity(Count);
            while (_texts.Count < Count)
                _texts.Add(_pool[_firsts[_texts.Count].Pooled]);
            return _texts;
        }
    }

    public int Add(ReadOnlySpan<char> text, int line) => Add(_pool.Add(text), line);

    /// <summary>Adds the labels of later rows, and gives their numbers here.</summary>
    /// <param name="later">Their labels.</param>
    /// <param name="pooled">If their pool has been added to this one's already, the numbers that it got.</param>
    public int[] AddAll(TableLabels later, int[]? pooled = null)
    {
        pooled ??= _pool.AddAll(later._pool);
        int[] numbers = new int[later.Count];
        for (int label = 0; label < numbers.Length; label++)
            numbers[label] = Add(pooled[later._firsts[label].Pooled], later.LineOf(label));
        return numbers;
    }

    public int LineOf(int label) => _firsts[label].Line;

    /// <summary>The label's number or -1. A whole number is the same label with and without ".0".</summary>
    public int Find(string text) => FindExactly(text) is >= 0 and int exact ? exact
        : LookingLike(text) is { } near && CellText.WholeForm(near).SequenceEqual(CellText.WholeForm(text)) ? FindExactly(near)
        : -1;

    /// <summary>What <see cref="Find"/> gives for each text of the pool.</summary>
    public int[] FindAllOfPool()
    {
        int[] found = new int[_pool.Count];
        for (int pooled = 0; pooled < found.Length; pooled++)
            found[pooled] = pooled < _numbers.Count && _numbers[pooled] >= 0 ? _numbers[pooled] : Find(_pool[pooled]);
        return found;
    }

    /// <summary>A label that differs from the text only in case, in spaces or by ".0". All must have been added.</summary>
    public string? LookingLike(string text)
    {
        ReadOnlySpan<char> look = Look(text, stackalloc char[UsualLength]);
        return FindExactly(look) is var label && (label >= 0 || ByLook().TryGetValue(look, out label)) ? Texts[label] : null;
    }

    /// <summary>Warns of the first two labels that look alike, since one may be a slip for the other.</summary>
    public void WarnOfLookalikes(string noun, InputFile file, ReadOptions options)
    {
        foreach (string text in Texts)
        {
            if (!text.AsSpan().ContainsAnyExcept(Plain) || LookingLike(text) is not { } other || other == text)
                continue;
            string difference = text.Equals(other, StringComparison.OrdinalIgnoreCase) ? "case" : "how they are written";
            options.Warn(file.Mistake(
                FileCode.SimilarLabels,
                new Spot(LineOf(FindExactly(text))),
                $"`{text}` and `{other}` differ only in {difference}, and are read as two {noun}s",
                $"`{other}` is on line {LineOf(FindExactly(other))}; if they are one, spell them alike"));
            return;
        }
    }

    private static ReadOnlySpan<char> Look(string text, Span<char> room)
    {
        room = text.Length <= room.Length ? room : new char[text.Length];
        int length = 0;
        foreach (char letter in room[..CellText.WholeForm(text).ToLowerInvariant(room)])
        {
            if (!char.IsWhiteSpace(letter) && letter != '\u200B')
                room[length++] = letter;
        }

        return room[..length];
    }

    private int Add(int pooled, int line)
    {
        while (_numbers.Count <= pooled)
            _numbers.Add(-1);
        if (_numbers[pooled] < 0)
        {
            _numbers[pooled] = Count;
            _firsts.Add((pooled, line));
        }

        return _numbers[pooled];
    }

    private int FindExactly(ReadOnlySpan<char> text) =>
        _pool.Find(text) is >= 0 and int pooled && pooled < _numbers.Count ? _numbers[pooled] : -1;

    private Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> ByLook()
    {
        if (_byLook is null)
        {
            _byLook = new(Texts.Count(text => text.AsSpan().ContainsAnyExcept(Plain)));
            Span<char> room = stackalloc char[UsualLength];
            for (int label = 0; label < Texts.Count; label++)
            {
                if (Texts[label].AsSpan().ContainsAnyExcept(Plain))
                    _byLook.TryAdd(Look(Texts[label], room).ToString(), label);
            }
        }

        return _byLook.GetAlternateLookup<ReadOnlySpan<char>>();
    }
}
