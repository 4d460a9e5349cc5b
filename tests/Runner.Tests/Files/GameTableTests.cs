namespace RsGame.Tests;

public sealed class GameTableTests : IDisposable
{
    private const string Header = "state,next,probability,cost\n";
    private const string TwoPlayers = "state,minimizer,maximizer,next,probability,cost\n";

    /// <summary>Play spends 2/3 of the time in café and 1/3 in work, so the mean cost is (2·1.5 + 6) / 3 = 3.</summary>
    private const string Chain = Header + "café,café,0.75,1.5\ncafé,work,0.25,1.5\nwork,café,0.5,6\nwork,work,0.5,6\n";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData(Chain)]
    [InlineData("State;Next;Probability;Cost\r\ncafé;café;0,75;1,5\r\ncafé;work;0,25;1,5\r\nwork;café;0,5;6\r\nwork;work;0,5;6")]
    [InlineData("COST\tnext state\tProb\tstate\r1.5\tcafé\t75%\tcafé\r1.5\twork\t1/4\tcafé\r"
        + "6\tcafé\t50%\twork\r6\twork\t.5\twork\r")]
    [InlineData("sep=,\nA 5\" title, with a state,,\n,,,\n\n" + Chain + ",,,\n\n# the end\n")]
    [InlineData("note,state,next,probability,Reward (€),\n\"a \"\"b\"\",\nc\", café , \"café\" ,\"0,75\",\"1,500\"\n"
        + ",work,work,1/2,6,,\n\n,cafe\u0301,work,1/4,\"1,5\"\n,work,café\u00A0,1/2,6\n,work,work,0,99")]
    [InlineData("state,minimizer,next,probability,cost\ncafé,,café,0.75,1.5\ncafé,,work,0.25,1.5\n"
        + "work,,café,0.5,6\nwork,,work,0.5,6")]
    public void A_table_means_the_same_however_it_was_saved(string table)
    {
        Outcome outcome = Solve(table);

        outcome.Encloses(3);
        Assert.Equal("café", outcome.Json.GetProperty("states")[0].GetProperty("state").GetProperty("state").GetString());
        Assert.Empty(outcome.Error);
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("windows-1252")]
    public void Its_encoding_does_not_matter(string encoding) =>
        Rsgame.Run("solve", _box.Save("t.csv", FileChecks.Saved(Chain, encoding)), "--format", "json").Encloses(3);

    [Fact]
    public void Whole_numbers_are_labels_like_any_other_however_they_are_written() =>
        Solve(Header + "7,007,1,1\n007,0,1,2\n0,9999999,1,3\n9999999,12345678,1,4\n12345678,7,1,10\n").Encloses(4);

    [Fact]
    public void Both_players_move_at_once() =>
        Solve(TwoPlayers + "s,a,x,s,1,3\ns,b,y,s,1,1\ns,a,y,s,1,0\ns,b,x,s,1,0\n").Encloses(3.0 / 4);

    [Fact]
    public void Costs_that_differ_by_outcome_are_not_averaged() =>
        Solve(Header + "s,s,1/2,0\ns,s,1/2,2\n", "--risk", "1").Encloses(Math.Log((1 + Math.Exp(2)) / 2));

    [Fact]
    public void A_typed_probability_below_the_range_of_a_double_is_carried() =>
        Solve(Header + "s,s,1,0\ns,s,1e-5000,12000\n", "--risk", "1").Encloses(12000 - (5000 * Math.Log(10)));

    [Fact]
    public void The_nine_decimals_that_a_spreadsheet_saves_are_enough() =>
        Solve(Header + string.Concat(Enumerable.Range(1, 6).Select(face => $"s,s,0.166666667,{face}\n"))).Encloses(3.5);

    [Theory]
    [InlineData(Header + "s,s,0.5,\"6,000\"\ns,s,0.5,0\n", 3000)]
    [InlineData("state;next;probability;cost\ns;s;1/2;6.000\ns;s;1/2;1.000,5\n", 3500.25)]
    [InlineData("state;next;probability;cost\ns;s;1/2;6.000\ns;s;0.5;0\n", 3)]
    [InlineData("state;next;probability;cost\ns;s;1;6,000\n", 6)]
    public void The_other_numbers_settle_what_a_mark_before_three_digits_means(string table, double value) =>
        Solve(table).Encloses(value);

    [Fact]
    public void A_repeated_row_counts_twice_and_is_pointed_out() =>
        Solve(Header + "s,s,0.25,4\ns,s,0.5,0\ns,s,0.25,4\n").Warns(5205, "t.csv:4:1").Encloses(2);

    [Fact]
    public void Of_repeats_in_states_whose_rows_are_interleaved_the_first_in_the_file_is_pointed_out() =>
        Solve(Header + "s,t,0.5,4\nt,s,0.5,0\nt,s,0.5,0\ns,t,0.5,4\n").Warns(5205, "t.csv:4:1").Encloses(2);

    [Fact]
    public void Labels_with_the_same_number_after_another_prefix_or_none_are_other_states() =>
        Solve(Header + "s,s1,1,1\ns1,1,1,2\n1,s01,1,3\ns01,t1,1,4\nt1,ss1,1,5\nss1,s,1,6\n").Encloses(3.5);

    [Theory]
    [InlineData("state,probability,cost\ns,1,0\n", 5101, "t.csv:1:1", "`next`")]
    [InlineData("Title\nstate;next;probability\ns;s;1\n", 5101, "t.csv:2:1", "`cost`")]
    [InlineData("state,next,probability,cost,Cost\ns,s,1,0,1\n", 5102, "t.csv:1:1", "columns 4 and 5")]
    [InlineData("state,next,probability,cost,reward\ns,s,1,0,0\n", 5102, "t.csv:1:1", "both")]
    [InlineData(Header + "s,s,1,2,5\n", 5103, "t.csv:2:9", "decimal comma")]
    [InlineData(Header + "s,5\" pipe,1,0\ns,s,1,0\n", 5104, "t.csv:2:3", "quotation mark")]
    [InlineData(Header + "s,s,0.5,1\n,s,0.5,2\n", 5105, "t.csv:3:1", "`state`")]
    [InlineData(Header + "s,s,1\n", 5105, "t.csv:2:1", "`cost`")]
    [InlineData("state,minimizer,next,probability,cost\ns,a,s,1,1\ns,,s,1,0\n", 5105, "t.csv:3:1", "no action")]
    [InlineData(Header + "\"a\nb\",s,1,0\n\ns,s,03-Jan,0\n", 5106, "t.csv:5:5", "date")]
    [InlineData(Header + "s,s,1,\"1,234\"\n", 5107, "t.csv:2:7", "thousands")]
    [InlineData("state;next;probability;cost\ns;s;0,5;1.234\ns;s;0,5;0\n", 5107, "t.csv:2:9", "`1234`")]
    [InlineData(Header + "s,s,50,0\n", 5108, "t.csv:2:5", "% sign")]
    [InlineData(Header + "s,s,-1e-999,0\n", 5108, "t.csv:2:5", "not a probability")]
    [InlineData(Header + ",,,\n", 5201, "t.csv:1:1", "no rows")]
    [InlineData(Header + "calm,calm,0.5,0\ncalm,Calm,0.5,0\n", 5202, "t.csv:3:1", "did you mean `calm`")]
    [InlineData(TwoPlayers + "s,a,x,s,1,0\ns,a,y,s,1,0\ns,b,x,s,1,0\n", 5203, "t.csv:2:1", "`b` and the maximizer plays `y`")]
    [InlineData(Header + "s,s,0.332,0\ns,s,0.333,1\ns,s,0.333,2\n", 5204, "t.csv:2:1", "0.998")]
    [InlineData(Header + "s,s,0.5,0\ns,s,0.5,1\ns,s,0.5,1\n", 5204, "t.csv:2:1", "line 4 repeats line 3")]
    [InlineData("state,move,next,probability,cost\ns,a,s,1,0\ns,b,s,1,1\n", 5204, "t.csv:2:1", "head their column")]
    [InlineData("state,next,probability,cost,game.risk\ns,s,0.5,0,1\ns,s,0.5,1,2\n", 5206, "t.csv:3:11", "game.risk")]
    public void A_mistake_is_reported_at_its_place(string table, int code, string place, string cause) =>
        Solve(table).Refuses(code, place, cause);

    [Theory]
    [InlineData("--max-states")]
    [InlineData("--max-cells")]
    [InlineData("--max-actions")]
    public void The_limits_hold_for_tables(string option) =>
        Solve("state,minimizer,next,probability,cost\na,x,b,1,0\na,y,b,1,0\nb,x,a,1,0\n", option, "1").Refuses(5207, option);

    private Outcome Solve(string table, params string[] options) =>
        Rsgame.Run(["solve", _box.Save("t.csv", table), "--format", "json", .. options]);
}
