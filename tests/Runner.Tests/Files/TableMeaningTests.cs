using System.Text.Json;

namespace RsGame.Tests;

/// <summary>What could change the answer is honoured or mentioned, whatever the order of the rows.</summary>
public sealed class TableMeaningTests : IDisposable
{
    private const string Chain = "state,next,probability,cost\n";
    private const string Mdp = "state,minimizer,next,probability,cost\n";
    private const string Game = "state,minimizer,maximizer,next,probability,cost\n";
    private const string Gym = "state,action,probability,next_state,reward,terminated\n";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("s,a,s',p,r\nx,u,x,1,1\nx,v,x,1,3", 3)]
    [InlineData("From State;Action;To State;Chance;Costs\nx;u;x;1;1\nx;v;x;1;3", 1)]
    [InlineData("# state,next,probability,cost\n0.0,0.0,1.0,2.0", 2)]
    [InlineData("X,start.state,end.state,Probability....,Cost....\n1,x,x,1,2", 2)]
    [InlineData("state,from,next,to,probability,cost\nx,,x,,1,2", 2)]
    [InlineData("state,next,Probability (%),cost\nx,x,0.5,0\nx,x,50%,4", 2)]
    [InlineData("state,next,prob_pct,cost\nx,x,1,100\nx,x,99,0", 1)]
    [InlineData("state,next,probability,cost,terminal\nx,x,1,2,0", 2)]
    [InlineData("state,next,probability,cost,notes,id,# mine,\nx,x,1,2,a,7,8,", 2)]
    [InlineData("state,next,probability,cost,game.start\nNA,NA,1,2,NA", 2)]
    [InlineData("state,next,probability,cost,game.start\nx,x,0.5,0,NA\nx,x,0.5,4,x", 2)]
    [InlineData(Chain + "#0,#1,1,9\n#1,#1,1,2\n# a remark, with a comma", 2)]
    [InlineData(Chain + "x,x,0.3333333432674408,0\nx,x,0.3333333432674408,2\nx,x,0.3333333432674408,4", 2)]
    [InlineData(Chain + "x,x,1,2\nx,nowhere,0,NA\nx,,0,-inf", 2)]
    [InlineData("state;next;probability;cost\nx;x;0,5;1,500 €\nx;x;0,5;- €", 0.75)]
    [InlineData("state;next;probability;cost\nx;x;0.5;$1,500\nx;x;0.5;$0", 750)]
    [InlineData("minimizer,maximizer,cost\na,x,3\na,y,0\nb,x,0\nb,y,1", 0.75)]
    [InlineData("action,probability,reward\nsafe,1,1\nbet,0.5,0\nbet,0.5,3", 1.5)]
    [InlineData("from;b;a;cost\na;1;;1\nb;0,5;0,5;4", 3)]
    [InlineData(Mdp + "1,1,1,1,5\n1,10,1,0.5,4\n1,10,1,0.5,2\n1,100,1,1,2.5", 2.5)]
    [InlineData(Mdp + "x,\"u,v\",x,1,5\nx,\"u,w\",x,0.5,2\n# x,remark\nx, \"u,w\",x,0.5,4", 3)]
    [InlineData("probability,cost,next,state,minimizer\n0.5,1,x,x,u\n0.5,2,x,x,u\n1,4,x,x,uu", 1.5)]
    [InlineData("\"\",\"X1\",\"X2\",\"reward\"\n\"1\",0,1,1\n\"2\",1,0,3", 2)]
    public void A_table_is_read_without_a_word(string table, double value) =>
        InBothOrders(table, outcome => outcome.WarnsOnly(null).Encloses(value));

    [Theory]
    [InlineData("state,next,probability,cost,gamma\nx,x,1,2,0.9", 2, 5109, "`game.discount`")]
    [InlineData("state,next,probability,cost,fuel cost\nx,x,1,2,3", 2, 5109, "only one column is paid")]
    [InlineData("state,next,probability,cost,hours\nx,x,1,2,3", 2, 5109, "`hours` is not read")]
    [InlineData("state,next,probability,cost,\nx,x,1,2,5", 2, 5109, "the column 5")]
    [InlineData("state,next,probability,cost,terminal\nx,x,0.5,0,1\nx,x,0.5,4,B", 2, 5109, "`terminal`")]
    [InlineData("state,action,next,probability,cost\nx,u,x,0.5,0\nx,v,x,0.5,4", 2, 5109, "sum to 1 without it")]
    [InlineData("state,next,probability,cost,cost.fixed,cost.outcome\nx,x,1,2,1,5", 2, 5109, "do not add up")]
    [InlineData("state\tnext\tprobability\tcost\nx\tx\t1\t1.500", 1.5, 5107, "read as 1.5")]
    [InlineData(Chain + "x,x,0.5,$1\nx,x,0.5,3 €", 2, 5112, "counted alike")]
    [InlineData("id,state,next,probability,cost\n1,x,x,0.5,0\n#2,x,x,0.5,4", 2, 5110, "read all the same")]
    [InlineData("cost,state,next,probability\n2,x,x,1\n#5,x,x,1", 2, 5110, "skipped")]
    [InlineData(Mdp + "x,run,x,1,2\nx,Run,x,1,3", 2, 5208, "two actions")]
    [InlineData(Chain + "1,1,1,2\n1.0,1,1,3", 2, 5208, "`1.0` and `1`")]
    [InlineData(Chain + "x,x,33%,0\nx,x,33%,2\nx,x,33%,4", 2, 5308, "0.99")]
    [InlineData(Chain + "x,x,0.5,2\nx,x,0.167,1\nx,x,0.167,3\nx,x,0.167,2.0", 2, 5308, "1.001")]
    [InlineData(Mdp + "x,u,x,1,2\nx,v,nowhere,1,Inf", 2, 5209, "`v`")]
    [InlineData(Game + "s,a,x,s,1,2\ns,a,y,s,0,9\ns,b,x,s,1,3\ns,b,y,s,1,-inf", 2, 5209, "the maximizer's `y`")]
    public void A_table_is_read_with_a_warning(string table, double value, int code, string fragment) =>
        InBothOrders(table, outcome => outcome.Warns(code, fragment).Encloses(value));

    [Theory]
    [InlineData(Chain + "x,x,0.3,0\nx,x,0.3,1\nx,x,0.3,2", 5204, "0.9")]
    [InlineData(Chain + "x,x,0.330,0\nx,x,0.330,1\nx,x,0.330,2", 5204, "digits shown")]
    [InlineData(Chain + "x,x,0.5,0\nx,x,0.49,1", 5204, "0.99")]
    [InlineData(Chain + "x,x,0.5,0\nx,x,0.25,1\nx,x,0.245,2", 5204, "0.995")]
    [InlineData(Chain + "x,x,33/100,0\nx,x,33/100,1\nx,x,33/100,2", 5204, "0.99")]
    [InlineData(Chain + "x,y,1,0\ny,x,0,0", 5202, "only probabilities of 0")]
    [InlineData(Chain + "x,x,1,0\n#REF!,x,#REF!,0", 5106, "`#REF!`")]
    [InlineData(Mdp + "x,u,x,1,2\nx,v,x,1,-inf", 5106, "bad for its player")]
    [InlineData(Mdp + "x,u,x,1,inf", 5106, "has another")]
    [InlineData(Game + "s,a,x,s,1,2\ns,a,y,s,1,inf\ns,b,x,s,1,3\ns,b,y,s,1,0", 5106, "whatever the other does")]
    [InlineData(Gym + "0,u,0.5,0,1,True\n0,u,0.5,0,2,Flase", 5111, "`Flase`")]
    [InlineData(",a,b\na,0.9,0.5\nb,0.1,0.5", 5204, "transpose")]
    [InlineData(",rock,paper\nrock,0,-1\npaper,1,0", 5108, "matrix game")]
    public void A_table_is_refused(string table, int code, string fragment) =>
        InBothOrders(table, outcome => outcome.Refuses(code, fragment));

    [Theory]
    [InlineData("discount: 0.9\n" + Chain + "x,x,1,2", "`--discount`")]
    [InlineData("x,x,1,0\n" + Chain + "x,x,1,2", "below the header")]
    public void What_stands_above_the_header_is_mentioned_if_it_could_count(string table, string fragment) =>
        Solve(table).Warns(5109, "t.csv:1:1").Warns(5109, fragment).Encloses(2);

    [Theory]
    [InlineData("0,u,0.5,0,1,false\n0,u,0.5,1,1,true")]
    [InlineData("0,u,0.5,0,1,\n0,u,0.5,,1,1.0")]
    [InlineData("0,u,0.5,0,1,FALSCH\n0,u,0.5,1,1,WAHR\n1,u,1,1,0,WAHR")]
    [InlineData("0,u,0.5,0,1,0\n0,u,0.5,1,1,1\n1,u,1,0,50,0")]
    public void Play_ends_after_a_row_that_says_so_whatever_its_next_state_does(string rows) => InBothOrders(
        Gym + rows,
        outcome =>
        {
            outcome.WarnsOnly(null).Encloses(2, "start.value");
            Assert.Equal("total", outcome.Json.GetProperty("criterion").GetString());
        },
        "--start",
        "0");

    [Fact]
    public void A_state_is_reached_by_a_row_that_ends_play() => InBothOrders(
        Gym + "0,u,0.25,goal,1,true\n0,u,0.75,hole,0,true\ngoal,u,1,0,-1,false",
        outcome => outcome.Encloses(0.25, "start.value"),
        "--reach=goal",
        "--start=0");

    [Theory]
    [InlineData("--discount=1", 2, 5202)]
    [InlineData("--until=out", 2, null)]
    [InlineData("--until=out --discount=0.5", 4.0 / 3, null)]
    [InlineData("--reach=out --horizon=2", 0.75, null)]
    public void A_state_without_rows_serves_any_question_that_ends_there(string question, double value, int? code)
    {
        string[] options = [.. question.Split(), "--start=x", .. question.Contains("horizon") ? ["--all-steps"] : (string[])[]];
        Outcome outcome = Solve(Chain + "x,x,0.5,1\nx,out,0.5,1", options);

        outcome.WarnsOnly(code).Encloses(value, "start.value");
        Rsgame.Run("verify", _box.PathOf("t.csv"), _box.Save("s.json", outcome.Output)).Exits(0);
    }

    [Fact]
    public void A_misspelt_state_is_no_end() =>
        Solve(Chain + "calm,calm,0.5,1\ncalm,Calm,0.5,1", "--total").Refuses(5202, "`calm`");

    [Fact]
    public void A_probability_needs_no_costs() => Solve("from,to,p\na,b,0.25\na,c,0.75\nc,c,1", "--reach=b", "--start=a")
        .WarnsOnly(null).Encloses(0.25, "start.value");

    [Fact]
    public void A_column_of_actions_without_a_choice_leaves_a_chain()
    {
        JsonElement state = Solve("state,action,next,probability,cost\nx,go,x,1,2").WarnsOnly(null).Json.GetProperty("states")[0];

        Assert.Empty(state.GetProperty("minimizer")[0].GetProperty("action").EnumerateObject());
    }

    [Theory]
    [InlineData("from,to,prob,cost\na,a,1,2\n")]
    [InlineData("minimizer,maximizer,cost\na,b,2\n")]
    [InlineData(",a,b,cost\na,0,1,1\nb,1,0,3\n")]
    [InlineData("state x in {\n  from, to, p, r }\nnext x' = p\ncost 2\n")]
    public void On_standard_input_a_table_is_told_from_a_model(string text) =>
        Rsgame.Pipe(text, "solve", "-", "--format", "json").Encloses(2);

    [Theory]
    [InlineData("up,u,prob\n0,1,0.5\n0,2,0.5\n1,2,1", null)]
    [InlineData("up,u,p\nFALSE,1.0,1/2\n# a remark, and more\nFALSE,2,1/2\nTRUE,2,1", null)]
    [InlineData("up,u,Probability (%),weight\n0,1,50,1\n0,2,50,3\n1,2,100,1", 5109)]
    [InlineData("up,u,probability\n0,1,0.5\n0,2,0.5\n1,2,1\n#1,1,1", 5110)]
    public void A_policy_is_read_by_the_same_rules(string policy, int? warning)
    {
        string model = _box.Save("m.rsg", "state up in bool\nminimizer a\naction u in {1, 2}\nnext up' = false\ncost u\n");

        Rsgame.Run("evaluate", model, "--minimizer", _box.Save("p.csv", policy), "--format", "json")
            .WarnsOnly(warning).Encloses(1.5);
    }

    [Fact]
    public void A_caret_stands_below_its_cell_after_an_emoji()
    {
        string[] lines = Solve(Chain + "😀,😀,x,1").Exits(1).Error.Split('\n');

        // Each emoji takes two characters and two columns.
        Assert.Contains("t.csv:2:5:", lines[0], StringComparison.Ordinal);
        Assert.Equal(lines[1].IndexOf('x', StringComparison.Ordinal), lines[2].IndexOf('^', StringComparison.Ordinal));
    }

    private void InBothOrders(string table, Action<Outcome> check, params string[] options)
    {
        string[] lines = table.Split('\n');
        check(Solve(table, options));
        check(Solve(string.Join('\n', [lines[0], .. lines[1..].Reverse()]), options));
    }

    private Outcome Solve(string table, params string[] options) =>
        Rsgame.Run(["solve", _box.Save("t.csv", table), "--format", "json", .. options]);
}
