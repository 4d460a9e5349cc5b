using System.Runtime.Versioning;
using System.Text;
using RsGame.Formats;
using RsGame.Runner.Terminals;

namespace RsGame.Tests;

public sealed class OutputTargetTests : IDisposable
{
    private static readonly Terminal Silent = new(Stream.Null, Stream.Null, TextWriter.Null);
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_write_that_fails_halfway_leaves_the_old_file_and_nothing_else()
    {
        string path = _box.Save("out.json", "old");
        var failure = Assert.Throws<DiagnosticException>(() => OutputTarget.Open(path, Silent).Write(stream =>
        {
            stream.Write(new byte[1 << 20]);
            Assert.Equal("old", _box.Read("out.json"));
            throw new IOException("the disk is full");
        }));
        Assert.Equal("cannot write this file: the disk is full", failure.FirstError.Message);
        Assert.Equal("old", _box.Read("out.json"));
        Assert.Equal([path], Directory.GetFiles(_box.Folder));
    }

    [Fact]
    public void A_write_that_lasts_while_the_disk_is_flushed_arrives_whole()
    {
        string[] parts = [.. "abcd".Select(letter => new string(letter, 100_000))];
        OutputTarget.Open(_box.Save("out.json", "old"), Silent).Write(stream =>
        {
            foreach (string part in parts)
            {
                stream.Write(Encoding.UTF8.GetBytes(part));
                Thread.Sleep(40);
            }
        });
        Assert.Equal(string.Concat(parts), _box.Read("out.json"));
    }

    [Fact]
    public void A_bad_model_leaves_the_old_output()
    {
        Rsgame.Run("solve", _box.Save("bad.rsg", "cost nothing"), "--output", _box.Save("out.json", "old")).Exits(1);
        Assert.Equal("old", _box.Read("out.json"));
    }

    [Theory]
    [InlineData("nowhere/out.json", "its folder does not exist")]
    [InlineData(".", "it is a folder")]
    public void An_unwritable_output_is_found_before_the_model_is_built(string output, string cause)
    {
        string model = _box.Save("fails_when_built.rsg", "state x in 0..1\nnext x' = 5");
        string error = Rsgame.Run("solve", model, "--output", _box.PathOf(output)).Exits(1).Error;
        Assert.Contains($"error RSG7001: cannot write this file: {cause}", error);
    }

    [UnixTheory]
    [InlineData("model.rsg")]
    [InlineData("sub/../model.rsg")]
    [InlineData("soft")]
    [InlineData("hard")]
    [InlineData("here/model.rsg")]
    public void The_model_is_never_overwritten_by_any_path(string output)
    {
        string model = _box.Save("model.rsg", "cost 1");
        Shell.Run("mkdir sub && ln -s model.rsg soft && ln model.rsg hard && ln -s . here", _box.Folder).Exits(0);
        Assert.Contains("RSG7002", Rsgame.Run("solve", model, "--output", _box.PathOf(output)).Exits(1).Error);
        Assert.Equal("cost 1", _box.Read("model.rsg"));
    }

    [UnixFact]
    public void A_link_stays_a_link_and_its_target_is_written()
    {
        Shell.Run("mkdir -p deep/down && ln -s deep/down short && ln -s ../real.txt deep/down/link", _box.Folder).Exits(0);
        OutputTarget.Open(_box.PathOf("short/link"), Silent).WriteText(text => text.Write("new"));
        Assert.Equal("new", _box.Read("deep/real.txt"));
        Assert.Equal("../real.txt", new FileInfo(_box.PathOf("deep/down/link")).LinkTarget);
    }

    [UnixFact]
    [UnsupportedOSPlatform("windows")]
    public void A_replaced_file_keeps_its_permissions()
    {
        string path = _box.Save("private.json", "old");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        OutputTarget.Open(path, Silent).WriteText(text => text.Write("new"));
        Assert.Equal(
            ("new", UnixFileMode.UserRead | UnixFileMode.UserWrite),
            (_box.Read("private.json"), File.GetUnixFileMode(path)));
    }

    [UnixFact]
    public async Task A_named_pipe_is_written_into_and_not_replaced()
    {
        Shell.Run("mkfifo pipe", _box.Folder).Exits(0);
        Task<Outcome> reader = Task.Run(() => Shell.Run("cat pipe && test -p pipe", _box.Folder));
        OutputTarget.Open(_box.PathOf("pipe"), Silent).WriteText(text => text.Write("through"));
        Assert.Equal("through", (await reader).Exits(0).Output);
    }
}
