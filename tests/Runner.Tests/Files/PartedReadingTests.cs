using System.Text;
using RsGame.Formats;
using RsGame.Formats.Files;
using RsGame.Formats.Listings;

namespace RsGame.Tests;

/// <summary>A file that is read in parts gives just what it gives in one go.</summary>
public sealed class PartedReadingTests : IDisposable
{
    private const string Head = "state,minimizer,next,probability,cost";

    private readonly Sandbox _box = new();

    public static TheoryData<string> SampleFiles =>
    [
        .. ((string[])["Fixtures", "Everyday"])
            .SelectMany(
                folder => Directory.GetFiles(FileChecks.Fixture($"../{folder}")),
                (folder, file) => $"{folder}/{Path.GetFileName(file)}")
            .Where(name => Path.GetExtension(name) is ".csv" or ".tsv" or ".tra" or ".trew" or ".rew" or ".drn")
            .Order(StringComparer.Ordinal),
    ];

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r\r\n")]
    public void Each_thread_reads_a_part_whose_lines_have_their_numbers(string lineEnd)
    {
        int step = lineEnd == "\r\r\n" ? 2 : 1;
        int[] numbers = [.. Enumerable.Range(0, 100).Select(index => 1 + (step * index))];
        var file = new InputFile("a.txt", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(string.Join(lineEnd, numbers))]);
        Words read = PartedReading.Read(file, numbers[2], InParts(3), () => new Words(file));
        Assert.Equal(3, read.Parts);
        Assert.Equal(numbers[2..].Select(number => ($"{number}", number)), read.Found);
    }

    [Fact]
    public void After_a_warning_the_file_is_read_in_one_go()
    {
        var file = new InputFile("a.txt", Encoding.UTF8.GetBytes("a\nb\nodd\nc\nd\ne\nodd\nf\n"));
        List<Diagnostic> warnings = [];
        Words read = PartedReading.Read(file, 1, InParts(2) with { OnWarning = warnings.Add }, () => new Words(file));
        Assert.Equal((1, 8), (read.Parts, read.Found.Count));
        Assert.Equal([3, 7], warnings.Select(warning => warning.Line));
    }

    [Theory]
    [MemberData(nameof(SampleFiles))]
    public void Sound_and_damaged_files_read_alike_in_any_number_of_parts(string sample)
    {
        string original = FileChecks.Fixture($"../{sample}"), name = Path.GetFileName(sample), stem = name.Split('.')[0];
        foreach (string path in Directory.GetFiles(Path.GetDirectoryName(original)!, $"{stem}.*"))
            File.Copy(path, _box.PathOf(Path.GetFileName(path)));
        string model = _box.PathOf(name.EndsWith("rew", StringComparison.Ordinal) ? $"{stem}.tra" : name);
        string sound = _box.Read(name);
        var random = new Random(7);
        for (int trial = 0; trial < 30; trial++)
        {
            AssertReadAlike(model);
            _box.Save(name, trial % 2 == 0 ? Damage.Lines(sound, random) : Damage.Letters(sound, random));
        }
    }

    /// <summary>In each, the first and the last row are sound alone, and say something together.</summary>
    [Theory]
    [InlineData("", "a,x,a,1,$1", "b,x,b,1,€1", "amounts in $ and in €")]
    [InlineData(",game.risk", "a,x,a,1,1,0.5", "b,x,b,1,1,0.25", "another `game.risk`")]
    [InlineData(",game.horizon", "a,x,a,1,1,5", "b,x,b,1,1,6", "another `game.horizon`")]
    [InlineData(",game.discount", "a,x,a,1,1,", "b,x,b,1,1,0.5", "game.discount")]
    [InlineData(",game.start", "a,x,a,1,1,a", "b,x,b,1,1,b", "another `game.start`")]
    [InlineData(",game.end", "a,x,a,1,1,true", "a,y,a,1,1,false", "another `game.end`")]
    [InlineData(",game.end", "a,x,b,1,1,false", "b,x,b,1,0,true", "game.end")]
    [InlineData(",done", "a,x,a,1,1,false", "b,x,a,1,1,true", "a (ended)")]
    [InlineData("", "a,x,a,1,1", "a,,a,1,1", "names no action")]
    [InlineData("", "a,x,a,1,1", "a,y,a,1,inf", "unavailable")]
    [InlineData("", "a,x,a,1,1", "A,x,a,1,1", "differ only in case")]
    public void Rows_far_apart_are_read_together(string column, string first, string last, string fragment)
    {
        var between = Enumerable.Range(0, 20).Select(state => $"s{state},x,s{state},1,0");
        string path = _box.Save("a.csv", string.Join('\n', [Head + column, first, .. between, last]));
        Assert.Contains(fragment, AssertReadAlike(path), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("s", "s")]
    [InlineData("s", "t")]
    [InlineData("", "0")]
    public void Numbered_states_keep_their_names_whichever_prefix_a_part_meets_first(string early, string late)
    {
        string Name(int state) => $"{(state < 15 ? early : late)}{state}";
        string[] rows = [.. Enumerable.Range(0, 30).Select(state => $"{Name(state)},x,{Name(7 * state % 30)},1,{state}")];
        string read = AssertReadAlike(_box.Save("a.csv", string.Join('\n', [Head, .. rows])));
        Assert.All(rows, row => Assert.Contains($"\n{row}", read, StringComparison.Ordinal));
    }

    /// <summary>Parts that ran at once would deal them out in any order.</summary>
    [Fact]
    public void The_rewards_of_one_transition_go_to_its_actions_in_order()
    {
        const int Actions = 2000;
        var actions = Enumerable.Range(0, Actions);
        _box.Save("a.trew", string.Join('\n', [$"2 {Actions}", .. actions.Select(action => $"0 1 {action}")]));
        string path = _box.Save(
            "a.tra", string.Join('\n', [$"2 {Actions + 1}", .. actions.Select(action => $"0 1 0.0005 a{action}"), "1 0 1"]));
        Assert.DoesNotContain("RSG", AssertReadAlike(path), StringComparison.Ordinal);
    }

    [Fact]
    public void A_cell_of_many_lines_is_never_cut()
    {
        string label = $"\"{string.Join('\n', Enumerable.Repeat("a,x,a,1,1", 30))}\"";
        Assert.DoesNotContain("RSG", AssertReadAlike(_box.Save("a.csv", $"{Head}\na,{label},a,1,1")), StringComparison.Ordinal);
    }

    [Fact]
    public void The_memory_limit_counts_the_outcomes_of_all_parts()
    {
        string path = _box.Save("a.csv", string.Join('\n', [Head, .. Enumerable.Range(0, 100).Select(x => $"{x},x,{x},1,0")]));
        string read = AssertReadAlike(path, new Limits { MemoryBytes = 20_000 });
        Assert.Contains("fill the memory allowed", read, StringComparison.Ordinal);
    }

    private static ReadOptions InParts(int parts) => new() { Threads = parts, BlockBytes = 1 };

    private static string AssertReadAlike(string path, Limits? limits = null)
    {
        string[] read = [.. Enumerable.Range(1, 4).Select(parts => Read(path, InParts(parts) with { Limits = limits ?? new() }))];
        Assert.All(read, each => Assert.Equal(read[0], each));
        return read[0];
    }

    /// <summary>Every diagnostic, and all of the game.</summary>
    private static string Read(string path, ReadOptions options)
    {
        List<object> said = [];
        try
        {
            Game game = GameFile.Read(path, options with { Goal = Side.Minimizer, OnWarning = said.Add });
            using var table = new MemoryStream();
            GameFile.Write(game, table, GameFormat.Csv);
            said.AddRange(game.StateSets.Select(set => $"{set.Key}: {string.Join(' ', set.Value)}"));
            said.AddRange(string.Join(' ', game.Parameters), Encoding.UTF8.GetString(table.ToArray()));
        }
        catch (DiagnosticException mistake)
        {
            said.AddRange(mistake.Diagnostics);
        }

        return string.Join('\n', said);
    }

    /// <summary>Notes the first word of each line, and warns of "odd".</summary>
    private sealed class Words(InputFile file) : IPartReader<Words>
    {
        public List<(string Word, int Line)> Found { get; } = [];

        public int Parts { get; private set; } = 1;

        public Words ForLaterPart(FilePart part) => new(file);

        public void Read(FilePart part, ReadOptions options)
        {
            for (var lines = new Lines(file, "#", options, part); lines.MoveNext();)
            {
                Found.Add((lines.Word().ToString(), lines.Line));
                if (Found[^1].Word == "odd")
                    lines.Warn(FileCode.NotRead, "this is odd", "remove it");
            }
        }

        public bool TryAppend(Words later)
        {
            Found.AddRange(later.Found);
            Parts++;
            return true;
        }
    }
}
