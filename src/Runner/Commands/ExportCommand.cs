using System.CommandLine;
using RsGame.Formats;
using RsGame.Runner.CommandLine;
using RsGame.Runner.Models;
using RsGame.Runner.Terminals;

namespace RsGame.Runner.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("export", "Write a game as a CSV table, a PRISM-games model or a Graphviz picture.");
        var model = new ModelOptions(command);
        Option<string?> output = Options.Text("--output", "FILE", "A .csv, .prism or .dot file. Default: standard output.");
        Option<string?> format =
            Options.Choice("--format", "Default: by the output's extension, else csv.", "csv", "prism", "dot");
        output.Aliases.Add("-o");
        command.Add(output);
        command.Add(format);
        command.SetAction(line =>
        {
            GameFormat chosen = line.GetValue(format) is { } name
                ? Enum.Parse<GameFormat>(name, ignoreCase: true)
                : FormatOf(line.GetValue(output));
            ModelSource source = model.Open(line, terminal);
            OutputTarget target = OutputTarget.Open(line.GetValue(output), terminal);
            Game game = source.Load(terminal).Game;
            (source as PrismSource)?.WarnOfFormula("export writes the game", terminal);
            var options = new ExportOptions
            {
                Risk = model.Risk(line),
                OnWarning = warning => terminal.Show([warning]),
                Cancellation = terminal.Interrupt,
                Path = source.Path,
            };
            target.Write(stream => GameFile.Write(game, stream, chosen, options));
            return ExitCode.Done;
        });
        return command.WithExamples(
            ("rsgame export examples/intrusion.rsg --output intrusion.csv", "A table that reads back as the same game."),
            ("rsgame export examples/pursuit.rsg --set N=10 --risk 0 --output pursuit.prism", "A model for PRISM-games."),
            ("rsgame export examples/intrusion.rsg --format dot | dot -Tsvg > intrusion.svg", "A picture."));
    }

    private static GameFormat FormatOf(string? path) => GameFile.FormatOf(path) ?? throw new UsageException(
        $"export cannot write `{Path.GetExtension(path)}`: name a .csv, .prism or .dot file, or give --format");
}
