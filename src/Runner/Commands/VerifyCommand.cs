using System.CommandLine;
using RsGame.Dsl.Prism.Loading;
using RsGame.Formats;
using RsGame.Formats.Files;
using RsGame.Formats.Listings;
using RsGame.Formats.Solutions;
using RsGame.Formats.Wording;
using RsGame.Runner.CommandLine;
using RsGame.Runner.Models;
using RsGame.Runner.Terminals;

namespace RsGame.Runner.Commands;

internal static class VerifyCommand
{
    private const int OpenConstants = 9109;

    /// <summary>The params that record how a file was read, and are none of the model's own.</summary>
    private static readonly string[] ReadingParams =
        [ChoiceModel.GoalParam, ChoiceModel.RewardsParam, Listing.SheetParam, PrismFile.PropertyParam, PrismFile.StartParam];

    public static Command Create(Terminal terminal)
    {
        var command = new Command("verify", "Prove a solution's bounds again from the model and the file, without the solver.");
        var model = new ModelOptions(command, withRisk: false);
        var solutionPath =
            new Argument<string>("SOLUTION") { Description = "What `solve --format json` wrote; - reads standard input." };
        Option<long?> threadsOption = SolvingOptions.ThreadsOption();
        command.Add(solutionPath);
        command.Add(threadsOption);
        command.SetAction(line =>
        {
            ModelSettings settings = model.Settings(line) with { Threads = (int?)line.GetValue(threadsOption) };
            if (settings.Overrides.Count > 0)
                throw new UsageException("verify takes no --set: it uses the params that the solution records");
            if (settings.Properties is not null)
                throw new UsageException("verify takes no property: it uses the one that the solution records");

            var solution = SolutionFile.Read(line.GetRequiredValue(solutionPath), terminal.Reading(settings.Limits));
            StoredClaim.RequireVerifiable(solution.Document);
            BuiltModel built = Load(model.Paths(line)[0], settings, solution, terminal);

            string confirmation;
            using (var progress = new ProgressLine(terminal))
            {
                progress.Show("Verifying");
                confirmation = Verify(solution, built, settings.Threads, terminal.Interrupt);
            }

            terminal.Print(confirmation);
            return ExitCode.Done;
        });
        return command.WithExamples(
            ("rsgame solve examples/smart_grid.rsg --output grid.json", "Save a solution,"),
            ("rsgame verify examples/smart_grid.rsg grid.json", "and prove its bounds again without the solver."));
    }

    private static string Verify(SolutionFile solution, BuiltModel built, int? threads, CancellationToken cancellation)
    {
        if (built.Property is not { } property)
            return solution.Verify(built.Game, threads, cancellation);

        StoredProperty.RequireCriterion(solution.Document, built.Game.Criterion!);
        StoredClaim claim = solution.Proved(built.Game, threads, cancellation);
        return claim.Confirmation()
            + StoredProperty.Confirm(solution.Document, property.Conclude(claim.ValueFrom), claim.StatedAccuracy())
            + (property.HasNestedOperators ? "The states of its inner operators were found by solving those again.\n" : "");
    }

    /// <summary>Builds the game that was solved: the model with the params that the solution records.</summary>
    private static BuiltModel Load(string path, ModelSettings settings, SolutionFile solution, Terminal terminal)
    {
        Dictionary<string, object> recorded = new(solution.Parameters);
        ModelSource source = ModelSource.Open(
            path,
            settings with
            {
                Goal = settings.Goal ?? recorded.GetValueOrDefault(ChoiceModel.GoalParam) as string,
                Rewards = settings.Rewards ?? recorded.GetValueOrDefault(ChoiceModel.RewardsParam) as string,
                Sheet = settings.Sheet
                    ?? (InputFile.IsWorkbookName(path) ? recorded.GetValueOrDefault(Listing.SheetParam) as string : null),
                Asked = solution.Document.ReadCriterion(),
                Until = solution.Until,
                Properties = recorded.GetValueOrDefault(PrismFile.PropertyParam) is string property
                    ? new PropertySettings(property, null) { IsRecorded = true }
                    : settings.Properties,
            },
            terminal);

        // A property's own start decides nothing about which states are built, but one that was asked for does.
        string? start = source is PrismSource ? recorded.GetValueOrDefault(PrismFile.StartParam) as string : solution.Start;
        if (source is not LanguageSource)
        {
            foreach (string key in ReadingParams)
            {
                if (recorded.GetValueOrDefault(key) is string)
                    recorded.Remove(key);
            }
        }

        if (recorded.Keys.Except(source.ParamNames).FirstOrDefault() is { } unknown)
        {
            // A model with mistakes of its own may only seem to lack the param. A PRISM model has been parsed by now, and
            // building it would only report its open constants.
            if (source is not PrismSource)
                source.Load(terminal);
            throw OfAnotherModel(solution, $"{source.Path} has no param `{unknown}`");
        }

        (source as LanguageSource)?.WarnOfOtherParams(solution, terminal);
        var overrides = recorded.Select(param => KeyValuePair.Create(param.Key, Naming.Literal(param.Value)));
        try
        {
            return source.Load(terminal, [.. overrides], new(solution.Until, solution.Targets, start));
        }
        catch (DiagnosticException mistake) when (mistake.FirstError.Code == OpenConstants)
        {
            // Its own hint asks for --set, which verify does not take.
            throw OfAnotherModel(solution, $"with these params, {mistake.FirstError.Message} in {source.Path}");
        }
    }

    private static DiagnosticException OfAnotherModel(SolutionFile solution, string message) =>
        solution.Document.Mistake(FileCode.OtherModel, "params", message, "this is a solution of another model");
}
