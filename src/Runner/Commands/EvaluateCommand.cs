using System.CommandLine;
using RsGame.Formats;
using RsGame.Formats.Policies;
using RsGame.Formats.Solutions;
using RsGame.Runner.CommandLine;
using RsGame.Runner.Models;
using RsGame.Runner.Solving;
using RsGame.Runner.Terminals;

namespace RsGame.Runner.Commands;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command =
            new Command("evaluate", "Fix one or both policies, and find what comes of them. A player left free best-responds.");
        Option<string?> minimizer =
            Options.Text("--minimizer", "POLICY", $"The minimizer's policy: {GivenPolicies.Forms}.");
        Option<string?> maximizer = Options.Text("--maximizer", "POLICY", "The maximizer's policy, likewise.");
        command.Add(minimizer);
        command.Add(maximizer);
        var model = new ModelOptions(command);
        var solving = new SolvingOptions(command, withMethod: false);
        var output = new OutputOptions(command, "table", "json", "csv", "html");
        Option<string?> report = OutputOptions.ReportOption();
        command.Add(report);
        command.SetAction(line =>
        {
            if (line.GetValue(minimizer) is null && line.GetValue(maximizer) is null)
                throw new UsageException("evaluate needs a policy: give --minimizer POLICY, --maximizer POLICY or both");

            Question question = solving.Read(line, model.Risk(line));
            ModelSource source = model.Open(line, terminal, question, hasPolicies: true);
            var given = new GivenPolicies(line.GetValue(minimizer), line.GetValue(maximizer), source, terminal);
            OutputTarget target = output.Open(line, terminal);
            OutputTarget? page = target.Beside("--report", line.GetValue(report));
            var result = new SolutionOutput(target, output.Format(line), page, terminal);
            var problem = Problem.Load(source, question, terminal);
            (source as PrismSource)?.WarnOfFormula("evaluate gives the value", terminal);
            (Policy? first, Policy? second) = (given.Read(Side.Minimizer, problem), given.Read(Side.Maximizer, problem));
            EvaluationResult evaluation = Problem.Solving(terminal, progress =>
                Evaluator.Evaluate(problem.Game, first, second, problem.Options, progress, terminal.Interrupt));

            int exitCode = result.Write(problem.ResultOf(evaluation.Outcome) with { Evaluation = evaluation });
            if (output.Format(line) is ResultFormat.Csv or ResultFormat.Html)
            {
                foreach (var (label, text) in EvaluationText.Lines(evaluation))
                    terminal.Error.WriteLine($"{label}: {text}");
            }

            if (SolutionValues.AreAllKnown(evaluation.Outcome) && EvaluationText.Shortcoming(evaluation) is { } reason)
                terminal.Warn($"the bounds on the loss hold, but are wider than was asked. {reason.Split('\n')[0]}");
            return exitCode;
        });
        return command.WithExamples(
            ("rsgame evaluate examples/servers.rsg --minimizer \"admit = jobs < 3\"", "Price a rule of thumb."),
            ("rsgame solve examples/intrusion.rsg --risk 0 --output neutral.csv", "Save the risk-neutral policies,"),
            ("rsgame evaluate examples/intrusion.rsg --minimizer neutral.csv --risk 1", "and price one for a cautious player."));
    }
}
