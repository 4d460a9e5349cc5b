using RsGame.ContinuousTime;
using RsGame.Formats;
using RsGame.Formats.Files;
using RsGame.Formats.Sweeps;
using RsGame.Formats.Wording;
using RsGame.Runner.Models;
using RsGame.Runner.Solving;
using RsGame.Runner.Terminals;

namespace RsGame.Runner.Sweeping;

/// <summary>The K-th of N parts of a grid, counted from 1.</summary>
internal sealed record Shard(int Number, int Count)
{
    public static Shard? Parse(string text) =>
        text.Split('/') is [var k, var n] && int.TryParse(k, out int number) && int.TryParse(n, out int count)
        && number >= 1 && number <= count
            ? new Shard(number, count)
            : null;
}

/// <summary>Checks a grid against its model, and gives the sweep its id and its share of the points.</summary>
internal static class SweepPlanner
{
    private const int LongestList = 20;

    /// <summary>Stored ids count a model's siblings with these extensions first, in this order, whether read or not.</summary>
    private static readonly string[] SiblingExtensions = [".sta", ".srew", ".trew", ".lab"];

    public static SweepPlan Plan(ModelSource source, Grid grid, Question question, Shard shard)
    {
        // A param called `discount` or `horizon` keeps its name.
        grid = new Grid([.. grid.Axes.Select(axis => axis with { IsParam = source.ParamNames.Contains(axis.Name) })]);
        foreach (GridAxis axis in grid.Axes)
            Check(axis, source, question.Options);
        Question atFirst = At(question, grid, 0).Checked();
        Criterion criterion = atFirst.CriterionFor(source.OwnCriterion);
        if (source.HasRates)
            ContinuousTimeSolver.RequireApplicable(criterion, question.Options.Method);
        bool canEnd = source.OwnCriterion == new Criterion.Total();
        bool hasFixedNumbers = question.Named is not null || source.OwnCriterion is null;
        string subject = hasFixedNumbers && Array.TrueForAll(grid.Axes, axis => axis.IsParam || axis.IsRisk)
            ? CriterionText.Describe(criterion, "payoff", question.Until, canEnd, source.HasRates)
            : CriterionText.DescribeKind(criterion, source.HasRates);
        if (source is PrismSource { Asked: [var property] })
            subject = $"value of the operator in `{property.Text}`";

        // Shards are runs of consecutive points, so that each builds few games.
        int first = (int)((long)grid.Count * (shard.Number - 1) / shard.Count);
        int end = (int)((long)grid.Count * shard.Number / shard.Count);
        string id = Id(source, grid, question);
        return new SweepPlan(id, source.Path, source.Settings.Overrides, grid, question.Options, first, end - first)
        {
            Subject = subject,
            Criterion = criterion,
        };
    }

    /// <summary>The question with a point's risk, horizon and discount.</summary>
    public static Question At(Question question, Grid grid, int point) => question with
    {
        Options = question.Options with
        {
            Risk = grid.Number(point, "risk") ?? question.Options.Risk,
            Horizon = (int?)grid.Number(point, "horizon") ?? question.Options.Horizon,
            Discount = grid.Number(point, "discount") ?? question.Options.Discount,
        },
    };

    private static void Check(GridAxis axis, ModelSource source, SolveOptions options)
    {
        (bool isGiven, string expected, Predicate<double> allows) = axis switch
        {
            { IsParam: true } => (source.Settings.Overrides.Any(setting => setting.Key == axis.Name), "", _ => true),
            { Name: "risk" } => (options.Risk is not null, "plain numbers, such as 0.5 or -1e-3", _ => true),
            { Name: "discount" } => (options.Discount is not null, "numbers from 0 to 1", factor => factor is >= 0 and <= 1),
            { Name: "horizon" } => (
                options.Horizon is not null,
                "whole numbers of 1 or more",
                (Predicate<double>)(steps => steps is >= 1 and <= int.MaxValue && double.IsInteger(steps))),
            _ => throw UnknownName(axis, source),
        };
        if (isGiven)
            throw new UsageException($"`{axis.Name}` is given both by --over and by --{(axis.IsParam ? "set" : axis.Name)}");
        if (!axis.IsParam && !(axis.Numbers is { } numbers && Array.TrueForAll(numbers, allows)))
            throw new UsageException($"--over: the {axis.Name} needs {expected}");
    }

    private static DiagnosticException UnknownName(GridAxis axis, ModelSource source)
    {
        string[] names = ["risk", "discount", "horizon", .. source.ParamNames.Take(LongestList)];
        return new DiagnosticException(
            SweepCode.UnknownName,
            source.Path,
            $"--over names `{axis.Name}`, which is not a param of this model",
            $"it can be {Prose.List([.. names.Distinct().Select(name => $"`{name}`")], "or")}");
    }

    private static string Id(ModelSource source, Grid grid, Question question)
    {
        // Stored shards and journals hold ids that began with the first release's version, so every later id begins alike.
        const string Prefix = "0.1.0.0";
        var digest = new Digest().Add(Prefix).Add(source.Content);
        string[] siblings = source.IsStandardInput
            ? []
            : [.. SiblingExtensions.Select(extension => Path.ChangeExtension(source.Path, extension)).Where(File.Exists)];
        foreach (string sibling in siblings)
            digest.Add<byte>(File.ReadAllBytes(sibling));
        foreach (string file in source.FurtherFiles.Where(file => !siblings.Any(sibling => FileIdentity.AreSame(sibling, file))))
            digest.Add(Path.GetExtension(file)).Add<byte>(File.ReadAllBytes(InputFile.SplitOffSheet(file).Path));
        foreach (var (name, value) in source.Settings.Overrides.OrderBy(setting => setting.Key, StringComparer.Ordinal))
            digest.Add($"{name}={value}");
        foreach (GridAxis axis in grid.Axes)
            digest.Add(axis.Name).Add(string.Join('\n', axis.Values));

        if (source is PrismSource { Asked: [var property] })
            digest.Add(property.StandaloneText(setConstants: []));

        SolveOptions options = question.Options;
        string solving = FormattableString.Invariant(
            $"{options.Risk}/{options.EpsilonOrDefault}/{options.Method}/{options.Horizon}/{options.Discount}");
        digest.Add(source.Settings.Goal).Add(source.Settings.Rewards).Add(solving);

        // Options that stored ids know nothing of count only where they are given.
        string?[] newer =
        [
            question.Total ? "total" : null, question.Average ? "average" : null, question.ByState ? "by-state" : null,
            options.Relative ? "relative" : null, question.Start is { } start ? $"start={start}" : null,
            source.Settings.Sheet is { } sheet ? $"sheet={sheet}" : null,
            .. question.Until.Select(text => $"until={text}"), .. question.Reach.Select(text => $"reach={text}"),
        ];
        foreach (string option in newer.OfType<string>())
            digest.Add(option);
        return digest.ToString();
    }
}
