using System.CommandLine;
using RsGame.Formats;
using RsGame.Runner.CommandLine;
using RsGame.Runner.Models;
using RsGame.Runner.Simulating;
using RsGame.Runner.Solving;
using RsGame.Runner.Terminals;

namespace RsGame.Runner.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var trajectories = Options.Text("--trajectories", "FILE", "Also write every step to this CSV file.");
        var command = new Command("simulate", "Play the policies with a seed, and summarise what happens.");
        var play = new PlayOptions(command);
        command.Add(trajectories);
        var model = new ModelOptions(command);
        var solving = new SolvingOptions(command, withAllSteps: false);
        var output = new OutputOptions(command, "table", "json", "csv", "html");
        Option<string?> report = OutputOptions.ReportOption();
        command.Add(report);
        command.SetAction(line =>
        {
            Question question = solving.Read(line, model.Risk(line));
            if (question.Options.Method == Method.Paper1)
                throw new UsageException("paper1 finds no policies to play; use paper2 or the default method");
            ModelSource source = model.Open(line, terminal, question, hasPolicies: true);
            GivenPolicies given = play.OpenPolicies(line, source, terminal);
            OutputTarget target = output.Open(line, terminal);
            OutputTarget? stepsTarget = target.Beside("--trajectories", line.GetValue(trajectories));
            OutputTarget? page = target.Beside("--report", line.GetValue(report));
            stepsTarget?.Beside("--report", line.GetValue(report));

            var problem = Problem.Load(source, question, terminal);
            (source as PrismSource)?.WarnOfFormula("simulate plays the game", terminal);
            var run = new SimulationRun(problem, given, play.Read(line, problem), terminal);
            ResultFormat format = output.Format(line);
            if (format != ResultFormat.Csv)
                run.Summarise(target, format);
            foreach (OutputTarget? steps in new[] { format == ResultFormat.Csv ? target : null, stepsTarget })
                steps?.Write(run.WriteTrajectories);
            if (page is not null)
                run.Summarise(page, ResultFormat.Html);
            return run.Conclude();
        });
        return command.WithExamples(
            ("rsgame simulate examples/smart_grid.rsg", "The mean reward of the optimal policies, and where play goes."),
            ("rsgame simulate examples/inventory.rsg --steps 30 --runs 10000", "How bad a month can get."),
            ("rsgame simulate examples/inventory.rsg --steps 100 --runs 1 --seed 7 --output run.csv",
                "One trajectory, step by step."));
    }
}
