using System.Runtime.InteropServices;
using System.Text;
using nietras.SeparatedValues;
using RsGame.Formats.Files;
using RsGame.Formats.Wording;

namespace RsGame.Formats.Csv;

/// <summary>Reads the rows below a header, one at a time, as spreadsheets and people write them.</summary>
internal sealed class CsvTable : IDisposable
{
    private readonly CsvHeader _header;
    private readonly TextReader _text;
    private readonly SepReader _rows;
    private readonly HashSet<int> _warnings = [];

    /// <summary>The cells that <see cref="BeginsAsBefore"/> last saw, with the separator after them.</summary>
    private readonly List<char> _beginning = [];

    private (int Count, int First) _commentedOut, _readDespiteHash;
    private int _rowCount;
    private int _cellCount;

    /// <summary>Whether the current row is ASCII without quotes or apostrophes, so that only blanks need cleaning.</summary>
    private bool _isPlain;

    /// <summary>Whether its two ends show besides that it is no comment, and that its last cell is filled.</summary>
    private bool _isOrdinary;

    /// <param name="header">The header.</param>
    /// <param name="options">Whom to warn.</param>
    /// <param name="rows">Some of the lines below the header, if not all are to be read.</param>
    public CsvTable(CsvHeader header, ReadOptions options, FilePart? rows = null)
    {
        FilePart part = rows ?? new FilePart(header.Line);
        (_header, Options, _text, NextLine) = (header, options, header.File.OpenText(part), part.FirstLine);
        try
        {
            _rows = CsvHeader.Dialect(header.Separator).From(_text);
        }
        catch (NotSupportedException)
        {
            throw EndlessRow();
        }

        if (rows is null && !header.IsImplied)
            Advance();
    }

    public CsvHeader Header => _header;

    public ReadOptions Options { get; }

    /// <summary>Whether the current row, which begins with # and has further cells, is to be read. By default none is.</summary>
    public Func<CsvTable, bool> IsRow { get; init; } = _ => false;

    /// <summary>Whether a cell after the first is a number, which tells a row that is commented out from a remark.</summary>
    public bool HoldsNumber =>
        Enumerable.Range(1, _rows.Current.ColCount - 1).Any(at => SpreadsheetNumber.Parse(this[at]) is not null);

    /// <summary>The line on which the current row begins.</summary>
    public int Line { get; private set; }

    /// <summary>The line below the current row, or at first below the header.</summary>
    public int NextLine { get; private set; }

    public bool HasReadRowsDespiteHash => _readDespiteHash.Count > 0;

    /// <summary>The last empty row that was skipped on the way to the current one.</summary>
    public int? EmptyLineAbove { get; private set; }

    /// <summary>A cell's text, without its quotes and the spaces around it. A row that stops short has empty cells.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            ReadOnlySpan<char> cell = (uint)column < (uint)_cellCount ? _rows.Current[column].Span : [];
            return cell.IsEmpty || (_isPlain && cell[0] > ' ' && cell[^1] > ' ') ? cell : CellText.Clean(cell);
        }
    }

    /// <summary>Moves to the next row that holds anything but a comment.</summary>
    public bool MoveNext()
    {
        EmptyLineAbove = null;
        while (Advance())
        {
            int last = _cellCount - 1;
            while (!_isOrdinary && last >= 0 && this[last].IsEmpty)
                last--;
            if (last < 0)
                EmptyLineAbove = Line;
            if (last < 0 || (!_isOrdinary && this[0] is ['#', ..] && IsComment(last)))
                continue;
            if (last >= _header.Headings.Length)
                throw TooManyCells(last);
            _rowCount++;
            return true;
        }

        return false;
    }

    public ReadOnlySpan<char> Filled(int column) => this[column] is { IsEmpty: false } text
        ? text
        : throw Mistake(
            FileCode.EmptyCell,
            column,
            $"this row has no `{_header.Headings[column]}`",
            "fill in every row; merged cells are saved as empty ones");

    /// <summary>Whether the first cells are written just as when this was last asked, for as many of them.</summary>
    public bool BeginsAsBefore(int cells)
    {
        ReadOnlySpan<char> row = _rows.Current.Span;
        if (_beginning.Count > 0 && row.StartsWith(CollectionsMarshal.AsSpan(_beginning)))
            return true;
        _beginning.Clear();
        if (cells < _cellCount)
            _beginning.AddRange(row[..StartOf(cells)]);
        return false;
    }

    /// <summary>Whether a workbook holds the cell as a number, and not as text that looks like one.</summary>
    public bool IsTypedNumber(int column) =>
        _header.File.Sheet is not null && (uint)column < (uint)_rows.Current.ColCount
        && _rows.Current[column].Span is not ['"', ..];

    /// <summary>All the rows from the first, for a question whose answer must not depend on their order.</summary>
    public IEnumerable<CsvTable> Again(Func<CsvTable, bool>? isRow = null)
    {
        using var table = new CsvTable(_header, Options) { IsRow = isRow ?? IsRow };
        while (table.MoveNext())
            yield return table;
    }

    /// <summary>True just once for each code, so that a warning about many rows is given for the first.</summary>
    public bool IsFirstWarning(int code) => _warnings.Add(code);

    /// <summary>Once all rows are read, says what became of those that begin with # but look like the others.</summary>
    public void WarnOfCommentedRows(bool warnsOfThoseRead = false)
    {
        void Warn((int Count, int First) rows, string fate, string hint) => Options.Warn(_header.File.Mistake(
            FileCode.CommentedRow,
            new Spot(rows.First),
            $"this row begins with `#`, and is {fate}"
            + (rows.Count > 1 ? $", like {Prose.Count(rows.Count - 1, "later one")}" : ""),
            hint));

        if (_commentedOut.Count > 0)
            Warn(_commentedOut, "skipped as a comment", "if it should count, do not begin its first cell with `#`");
        if (warnsOfThoseRead && _readDespiteHash.Count > 0 && _readDespiteHash.Count < _rowCount)
            Warn(_readDespiteHash, "read all the same", "its first cell may be a label; if it should not count, remove the row");
    }

    public DiagnosticException Mistake(int code, int column, string message, string? hint = null) =>
        _header.File.Mistake(code, SpotOf(column), message, hint);

    public Spot SpotOf(int column) => (uint)column < (uint)_rows.Current.ColCount
        ? new Spot(Line, StartOf(column) + 1, _rows.Current[column].Span.Length) { Cell = column }
        : new Spot(Line);

    public void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
    }

    private int StartOf(int column)
    {
        int start = column;
        for (int earlier = 0; earlier < column; earlier++)
            start += _rows.Current[earlier].Span.Length;
        return start;
    }

    private bool IsComment(int last)
    {
        if (CellText.IsError(this[0]))
            return false;
        if (last > 0 && IsRow(this))
        {
            _readDespiteHash = (_readDespiteHash.Count + 1, _readDespiteHash.Count > 0 ? _readDespiteHash.First : Line);
            return false;
        }

        if (last > 0 && last < _header.Headings.Length && HoldsNumber)
            _commentedOut = (_commentedOut.Count + 1, _commentedOut.Count > 0 ? _commentedOut.First : Line);
        return true;
    }

    private bool Advance()
    {
        Options.Cancellation.ThrowIfCancellationRequested();
        Line = NextLine;
        try
        {
            if (!_rows.MoveNext())
                return false;
        }
        catch (NotSupportedException)
        {
            throw EndlessRow();
        }

        NextLine++;
        ReadOnlySpan<char> row = _rows.Current.Span;
        (_cellCount, _isPlain) = (_rows.Current.ColCount, !row.ContainsAny('"', '\'') && Ascii.IsValid(row));
        _isOrdinary = _isPlain && row is [> '#', .., > ' ' and var end] && end != _header.Separator;
        if (!_isPlain && row.Contains('"'))
            CheckQuotes();
        return true;
    }

    private DiagnosticException EndlessRow() => _header.File.Mistake(
        FileCode.StrayQuote,
        new Spot(NextLine),
        "this row goes on for millions of characters",
        "look for a quotation mark that is never closed");

    /// <summary>A quotation mark that does not enclose a cell would swallow the cells and rows after it.</summary>
    private void CheckQuotes()
    {
        for (int column = 0; column < _rows.Current.ColCount; column++)
        {
            ReadOnlySpan<char> cell = _rows.Current[column].Span.Trim();
            bool isSound = cell is ['"', .. var inner, '"']
                ? inner.Count('"') == 2 * inner.Count("\"\"")
                : cell.Count('"') % 2 == 0 && !cell.ContainsAny('\r', '\n', _header.Separator);
            if (!isSound)
            {
                throw Mistake(
                    FileCode.StrayQuote,
                    column,
                    "a quotation mark in this cell is not closed where the cell ends",
                    "put the whole cell in quotation marks, and double each one inside it: `\"5\"\" pipe\"`");
            }
        }

        ReadOnlySpan<char> row = _rows.Current.Span;
        NextLine += row.Count('\n') + row.Count('\r') - row.Count("\r\n");
    }

    private DiagnosticException TooManyCells(int last) => Mistake(
        FileCode.TooManyCells,
        last,
        $"this row has {last + 1} cells, but the header has {_header.Headings.Length}",
        _header.Separator == ','
            ? "a comma in a label, or a decimal comma, needs quotation marks around its cell: `\"0,5\"`"
            : "a label that holds the separator needs quotation marks around it");
}
