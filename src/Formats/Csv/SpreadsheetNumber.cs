using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using RsGame.Formats.Numbers;

namespace RsGame.Formats.Csv;

/// <summary>A number as spreadsheets and people write it: 0,5 or 50% or 1 1/2 or −1 234,5 € or (12).</summary>
/// <param name="Number">Its value. A lone point or comma is taken for the decimal mark.</param>
/// <param name="DecimalMark">The decimal mark that it uses or implies, or '\0'.</param>
/// <param name="Reading">Doubtful for 1,234, whose mark could be either; Thousands for 1,234.5, which has both.</param>
internal readonly partial record struct SpreadsheetNumber(Numeral Number, char DecimalMark, MarkReading Reading)
{
    private static readonly SearchValues<char> PlainCharacters = SearchValues.Create("0123456789.,eE+-/");

    /// <summary>Its currency's sign, or '\0'.</summary>
    public char Currency { get; init; }

    /// <summary>
    /// The decimal mark of those who write that currency so, as in $1.50 and 1,50 €; '\0' if there is no telling.
    /// </summary>
    public char MarkOfCurrency { get; init; }

    public static SpreadsheetNumber? Parse(ReadOnlySpan<char> text) => Numeral.Short(text) is { } plain
        ? new SpreadsheetNumber(
            new Numeral(plain), text.Contains('.') ? '.' : '\0', LooksGrouped(text) ? MarkReading.Doubtful : MarkReading.Decimal)
        : (text is [.. var body, '%'] ? Percentage(body.TrimEnd()) : Plain(text)) ?? Formatted(text.ToString());

    /// <summary>The quick way for most cells: null unless the text is digits with a point that separates no thousands.</summary>
    public static double? Unmistakable(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> size = text is ['-', ..] ? text[1..] : text;
        return LooksGrouped(size) || Numeral.Short(size) is not { } value ? null : size.Length < text.Length ? 0 - value : value;
    }

    /// <summary>Moving the exponent rounds once, so 7% is the same double as 0.07.</summary>
    private static SpreadsheetNumber? Percentage(ReadOnlySpan<char> text) =>
        Plain(text) is { } whole && Plain(Hundredth(text)) is { } part ? whole with { Number = part.Number } : null;

    private static SpreadsheetNumber? Plain(ReadOnlySpan<char> text)
    {
        if (text.ContainsAnyExcept(PlainCharacters))
            return null;

        int mark = text.IndexOfAny('.', ',');
        scoped ReadOnlySpan<char> pointed = text;
        if (mark >= 0 && text[mark] == ',')
        {
            Span<char> copy = text.Length <= 64 ? stackalloc char[text.Length] : new char[text.Length];
            text.Replace(copy, ',', '.');
            pointed = copy;
        }

        MarkReading reading = LooksGrouped(text.TrimStart("+-")) ? MarkReading.Doubtful : MarkReading.Decimal;
        return Numeral.Parse(pointed) is { } number ? new SpreadsheetNumber(number, mark < 0 ? '\0' : text[mark], reading) : null;
    }

    private static bool LooksGrouped(ReadOnlySpan<char> text) =>
        text is [>= '1' and <= '9', .., '.' or ',', _, _, _] && text.Length <= 7 && !text.ContainsAny('e', 'E', '/');

    private static SpreadsheetNumber? Formatted(string text)
    {
        if (text.Length > 200 || !text.AsSpan().ContainsAnyInRange('0', '9'))
            return text.Length is > 1 and <= 200 && AccountantsZero().IsMatch(text) ? default(SpreadsheetNumber) : null;
        if (FormattedNumber().Match(text) is not { Success: true } match)
            return null;

        GroupCollection parts = match.Groups;
        if (parts["sign"].Captures.Count > 1 || parts["open"].Success != parts["close"].Success)
            return null;

        string sign = parts["open"].Success || parts["sign"] is { Success: true, Value: not "+" } ? "-" : "";
        string body = parts["body"].Value.Replace('−', '-');
        if (Mixed().Match(body) is { Success: true } mixed)
            body = Improper(mixed.Groups);

        char implied = '\0';
        if (Plain(body) is null && Grouped().Match(body) is { Success: true } grouped)
        {
            string separator = grouped.Groups["separator"].Value;
            implied = separator switch { "," => '.', "." => ',', _ => '\0' };
            body = body.Replace(separator, "", StringComparison.Ordinal);
        }

        body = string.Join('/', body.Split('/', StringSplitOptions.TrimEntries));
        SpreadsheetNumber? read = parts["percent"].Success ? Percentage(sign + body) : Plain(sign + body);
        if (read is not { } number)
            return null;
        char currency = parts["currency"].Success ? parts["currency"].Value[0] : '\0';
        return (implied == '\0' ? number : new SpreadsheetNumber(number.Number, implied, MarkReading.Thousands)) with
        {
            Currency = currency,
            MarkOfCurrency =
                parts["currency"].Index > parts["body"].Index ? ',' : currency is '$' or '£' or '¥' or '₹' ? '.' : '\0',
        };
    }

    private static string Hundredth(ReadOnlySpan<char> text) =>
        text.Contains('/') ? $"{text}e2"
        : text.IndexOfAny('e', 'E') is >= 0 and int mark
            ? string.Create(
                CultureInfo.InvariantCulture,
                $"{text[..mark]}e{double.Parse(text[(mark + 1)..], CultureInfo.InvariantCulture) - 2:F0}")
            : $"{text}e-2";

    private static string Improper(GroupCollection mixed)
    {
        long Part(int index) => long.Parse(mixed[index].Value, CultureInfo.InvariantCulture);
        return FormattableString.Invariant($"{(Part(1) * Part(3)) + Part(2)}/{Part(3)}");
    }

    [GeneratedRegex(
        @"^'?(?:(?<currency>\p{Sc})\s*)?(?:(?<open>(?<sign>\()))?(?<sign>[-+−–])?\s*(?:(?<currency>\p{Sc})\s*)?(?<sign>[-−–])?"
        + @"(?<body>[0-9.,](?:[0-9.,eE+\-−/'’\s]*[0-9])?)\s*(?:(?<percent>%)|(?<currency>\p{Sc}))?(?<close>\))?\z")]
    private static partial Regex FormattedNumber();

    /// <summary>The accounting format shows 0 as a dash beside the currency's sign.</summary>
    [GeneratedRegex(@"^(\p{Sc}\s*[-−–]|[-−–]\s*\p{Sc})\z")]
    private static partial Regex AccountantsZero();

    [GeneratedRegex(@"^([0-9]{1,9})\s+([0-9]{1,9})/([0-9]{1,9})\z")]
    private static partial Regex Mixed();

    [GeneratedRegex(
        @"^[1-9][0-9]{0,2}(?<separator>[.,'’\s])[0-9]{3}(?:\k<separator>[0-9]{3})*(?:(?!\k<separator>)[.,][0-9]+)?\z")]
    private static partial Regex Grouped();
}
