using RsGame.Formats.Csv;
using RsGame.Formats.Numbers;

namespace RsGame.Tests;

public class CellTests
{
    [Theory]
    [InlineData("0.25", 0.25)]
    [InlineData("0,25", 0.25)]
    [InlineData(",25", 0.25)]
    [InlineData("+2.5E-01", 0.25)]
    [InlineData("1/3", 1.0 / 3)]
    [InlineData("1 / 3", 1.0 / 3)]
    [InlineData("-1 1/2", -1.5)]
    [InlineData("7%", 0.07)]
    [InlineData("12,5\u00A0%", 0.125)]
    [InlineData("1e1%", 0.1)]
    [InlineData("\u22120.5", -0.5)]
    [InlineData("(12.50)", -12.5)]
    [InlineData("-$1,234.50", -1234.5)]
    [InlineData("1.234,5 €", 1234.5)]
    [InlineData("1\u202F234,5", 1234.5)]
    [InlineData("1'234'567", 1234567)]
    [InlineData("1,234,567", 1234567)]
    public void A_number_is_read_as_it_was_meant(string text, double expected) =>
        Assert.Equal(expected, SpreadsheetNumber.Parse(text)?.Number.Value);

    [Theory]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("1/0")]
    [InlineData("#DIV/0!")]
    [InlineData("03-Jan")]
    [InlineData("1/3/2024")]
    [InlineData("01.03.2024")]
    [InlineData("2024-01-03")]
    [InlineData("1 2")]
    [InlineData("1,2.3")]
    [InlineData("--1")]
    [InlineData("(-1)")]
    [InlineData("(1")]
    [InlineData("-")]
    [InlineData("%")]
    [InlineData("1e%")]
    public void Anything_else_is_no_number(string text) => Assert.Null(SpreadsheetNumber.Parse(text));

    [Theory]
    [InlineData("-12.5", -12.5)]
    [InlineData("-0.125", -0.125)]
    [InlineData("-0", 0.0)]
    [InlineData("1.234", null)]
    [InlineData("-1.234", null)]
    [InlineData("--1", null)]
    [InlineData("-", null)]
    public void A_number_of_either_sign_is_unmistakable_unless_its_point_could_separate_thousands(string text, double? value)
    {
        Assert.Equal(value, SpreadsheetNumber.Unmistakable(text));
        Assert.Equal(value < 0, double.IsNegative(SpreadsheetNumber.Unmistakable(text) ?? 0));
    }

    [Theory]
    [InlineData("1e-5000")]
    [InlineData("0.001e-4997")]
    [InlineData("250/2.5e5002")]
    [InlineData("1e-4998%")]
    public void A_probability_below_the_range_of_a_double_keeps_its_logarithm(string text) =>
        Assert.Equal(-11512.925464970229, SpreadsheetNumber.Parse(text)?.Number.TinyLog);

    [Fact]
    public void The_short_way_to_read_a_decimal_rounds_as_the_long_way_does()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 20_000; trial++)
        {
            string digits = random.GetString("0123456789", random.Next(1, 15));
            string text = digits.Insert(random.Next(digits.Length + 1), ".");
            Assert.Equal(double.Parse(text, System.Globalization.CultureInfo.InvariantCulture), Numeral.Short(text));
        }
    }

    [Fact]
    public void A_fraction_of_hundreds_of_digits_is_read() =>
        Assert.Equal(0.25, Numeral.Parse($"1{new string('0', 400)}/4{new string('0', 400)}")!.Value.Value, 1e-16);

    [Fact]
    public void Any_tiny_probability_is_written_so_that_its_logarithm_reads_back_exactly()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 500; trial++)
        {
            double log = -709 * Math.Pow(10, 12 * random.NextDouble());
            Assert.Equal(log, Numeral.Parse(new Numeral(0, log).ToString())?.TinyLog);
        }
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+1", "'+1")]
    [InlineData("-1+1", "'-1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("'=1+1", "''=1+1")]
    [InlineData("a;=1+1", "a;'=1+1")]
    [InlineData("'tis", "'tis")]
    [InlineData("-1.5e-3", "-1.5e-3")]
    [InlineData("'-1", "'-1")]
    [InlineData("-", "-")]
    [InlineData("x=-1", "x=-1")]
    public void Only_a_would_be_formula_is_escaped(string label, string cell)
    {
        Assert.Equal(cell, FormulaGuard.Escape(label));
        Assert.Equal(label, FormulaGuard.Restore(cell).ToString());
    }

    [Fact]
    public void Escaping_is_reversible_for_any_text()
    {
        var random = new Random(4);
        for (int trial = 0; trial < 5000; trial++)
        {
            string label = random.GetString("'=-;1a\t", random.Next(7));
            Assert.Equal(label, FormulaGuard.Restore(FormulaGuard.Escape(label)).ToString());
        }
    }
}
