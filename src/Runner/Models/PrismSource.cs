using RsGame.Dsl.Prism.Loading;
using RsGame.Formats;
using RsGame.Formats.Files;
using RsGame.Formats.Games;
using RsGame.Runner.Terminals;
using static RsGame.Dsl.Prism.Loading.Builds;
using static RsGame.Dsl.Prism.Loading.BuiltProperties;
using static RsGame.Dsl.Prism.Loading.PlainGames;
using static RsGame.Dsl.Prism.Loading.PropertyLists;

namespace RsGame.Runner.Models;

/// <summary>The values of <c>--property</c> and <c>--properties</c>, at least one of which is given.</summary>
internal sealed record PropertySettings(string? Text, string? Path)
{
    public bool HasRisk { get; init; }

    /// <summary>Whether the text is a param of a solution, which for a .rsg model may be any param of that name.</summary>
    public bool IsRecorded { get; init; }
}

/// <summary>A model in PRISM's language, or explicit files that are asked a property.</summary>
internal sealed class PrismSource : ModelSource
{
    private const int IdleRisk = 9403;

    private readonly List<string> _furtherFiles = [];
    private readonly PrismFile _model;
    private readonly PropertyList? _list;

    public PrismSource(InputFile file, ModelSettings settings, ReadOptions reading)
        : base(file, settings)
    {
        _model = Format switch
        {
            ModelFormat.PrismLanguage => PrismFile.OfModel(file.Path, file.Text, settings.Limits),
            ModelFormat.Prism or ModelFormat.Storm =>
                PrismFile.OfExplicitFiles(file, reading with { OnOpen = reading.OnOpen + NoteFile }),
            _ => throw new UsageException(
                $"a property is for PRISM's and Storm's files: ask `{file.Path}` with --reach, --until or --horizon"),
        };
        if (settings.Properties?.Path is { } path)
        {
            InputFile properties = InputFile.Read(path, reading);
            _list = new PropertyList(properties.Path, properties.Text, settings.Limits);
        }

        Asked = settings.Properties?.Text is { } text
            ? [_list?.Choose(text) ?? PropertyList.Parse(text, settings.Limits)]
            : _list?.All ?? [];
    }

    /// <summary>The property that was chosen, or else all those of the file, or none.</summary>
    public IReadOnlyList<Chosen> Asked { get; }

    /// <summary>Whether a file's properties are asked for, and none was chosen.</summary>
    public bool AsksWholeFile => Settings.Properties is { Text: null };

    public override IReadOnlyList<string> FurtherFiles => _furtherFiles;

    public override IReadOnlyList<string> ParamNames =>
        [.. _model.ConstantNames, .. Asked is [var first, ..] ? first.ConstantNames : []];

    public override Criterion? OwnCriterion => Asked is [var only] ? CheckProperty(only).Criterion : null;

    public static bool Serves(ModelFormat format, PropertySettings? properties) =>
        format == ModelFormat.PrismLanguage || (properties is not null && !(properties.IsRecorded && format == ModelFormat.Rsg));

    /// <summary>Throws the mistakes of the model and of <c>--set</c>, which would spoil every property.</summary>
    public void CheckModel() =>
        _model.Check(JobFor(Settings.Overrides, null, CancellationToken.None), Asked is [var first, ..] ? first : null);

    /// <summary>A mistake in the text is the model's, not a point's, so it is shown once and in full.</summary>
    public void CheckForSweep(IEnumerable<string> axes, Terminal terminal)
    {
        CheckModel();
        RequireOneAtMost();
        if (Asked.Count > 0 && axes.Except(ParamNames).FirstOrDefault(name => name is "horizon" or "discount") is { } axis)
            throw new UsageException($"--over {axis} cannot go with a property: give it a constant to vary, as in `C<=k`");
        WarnOfFormula("a sweep gives the value", terminal);
    }

    /// <summary>For a command that works on the game of the property's operator, and never answers the property.</summary>
    public void WarnOfFormula(string result, Terminal terminal)
    {
        if (Asked is [var only] && !CheckProperty(only).IsBareValue)
            terminal.Warn($"{result} of the property's operator, without any threshold, formula or sum around it");
    }

    /// <summary>Builds what one property needs, whether or not it is about a single game.</summary>
    public BuiltProperty BuildProperty(Chosen property, BuildRequest request)
    {
        PrismJob job = JobFor([.. Settings.Overrides, .. request.Overrides], request.Threads, request.Cancellation);
        (job.Progress, job.Start) = (request.Progress, request.Named.Start);
        return _model.Build(job, property);
    }

    public IReadOnlyList<Diagnostic> WarningsOf(BuiltProperty property) =>
        Settings.Properties is { HasRisk: true } && !property.IsOfRewards
            ? [.. property.Warnings, Diagnostic.InFile(IdleRisk, Path, "--risk plays no part in a probability").AsWarning()]
            : property.Warnings;

    protected override BuiltModel BuildWith(BuildRequest request)
    {
        if (Asked is [var only] && (request.NeedsPolicies || !AsksWholeFile))
        {
            BuiltProperty property = BuildProperty(only, request);
            Game own = request.NeedsPolicies ? property.OnlyGame : property.Game;
            return new BuiltModel(own, WarningsOf(property)) { Property = property };
        }

        if (request.NeedsPolicies)
            RequireOneAtMost();
        var question = new PlainQuestion
        {
            Goal = Settings.Goal,
            Rewards = Settings.Rewards,
            TakesAny = !request.NeedsPolicies,
            NeedsRewards = request.Named.Targets.Count == 0,
            Ends = [.. request.Named.Until.Union(request.Named.Targets)],
        };
        var constants = request.Overrides.Where(setting => Asked.Count == 0 || _model.ConstantNames.Contains(setting.Key));
        PrismJob job = JobFor([.. constants], request.Threads, request.Cancellation);
        job.Progress = request.Progress;
        var (game, warnings) = _model.Build(job, question);
        Diagnostic[] mistakes = [.. Asked.SelectMany(MistakesOf)];
        return mistakes.Length == 0 ? new BuiltModel(game, warnings) : throw new DiagnosticException([.. warnings, .. mistakes]);
    }

    private static PrismJob JobFor(
        IReadOnlyList<KeyValuePair<string, string>> constants, int? threads, CancellationToken cancellation) =>
        new(constants, cancellation) { Threads = threads ?? Environment.ProcessorCount };

    private void RequireOneAtMost()
    {
        if (Asked.Count > 1)
            throw new UsageException($"this command takes one of the {Asked.Count} properties: name it with --property");
    }

    /// <summary>Throws a property's mistakes. Constants may still be open.</summary>
    private PropertyOutline CheckProperty(Chosen property) =>
        _model.CheckProperty(JobFor(Settings.Overrides, null, CancellationToken.None), property);

    private IEnumerable<Diagnostic> MistakesOf(Chosen property)
    {
        try
        {
            CheckProperty(property);
            return [];
        }
        catch (DiagnosticException mistake)
        {
            return mistake.Diagnostics;
        }
    }

    private void NoteFile(string path)
    {
        lock (_furtherFiles)
        {
            if (!_furtherFiles.Contains(path))
                _furtherFiles.Add(path);
        }
    }
}
