using System.Diagnostics;
using System.Text.Json;

namespace RsGame.Benchmarks;

/// <summary>A whole process's wall time, peak resident memory (NaN without GNU time) and standard output.</summary>
internal sealed record Measurement(double Seconds, double Megabytes, string Output)
{
    public static Measurement Median(IEnumerable<Measurement> three) => three.OrderBy(run => run.Seconds).ElementAt(1);

    public override string ToString() => $"{Seconds:F2} s, {Megabytes:F0} MB";

    public string Over(Measurement other) =>
        $"{Seconds / other.Seconds:F1} times the time and {Megabytes / other.Megabytes:F1} times the memory";
}

/// <summary>A measured run of <c>rsgame solve</c>, with what it wrote.</summary>
internal sealed record Solved(Measurement Process, Bounds Value, double BuildSeconds, double SolveSeconds, long Sweeps);

/// <summary>The published command, run as users run it.</summary>
internal sealed class Command(string path)
{
    private const string GnuTime = "/usr/bin/time";

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public static string Scratch { get; } =
        Directory.CreateDirectory(Path.Combine(Repository, "artifacts", "benchmarks")).FullName;

    public static string SolutionFile { get; } = Path.Combine(Scratch, "solution.json");

    public string Executable => path;

    public static string Example(string name) => Path.Combine(Repository, "examples", name);

    public static string Model(string name) => Path.Combine(Repository, "benchmarks", "models", name);

    public static Command Publish()
    {
        string project = Path.Combine(Repository, "src", "Runner"), folder = Path.Combine(Scratch, "bin");
        Measure("dotnet", "publish", project, "-c", "Release", "-o", folder, "--disable-build-servers");

        // Let the disk finish writing the published files before anything is timed.
        Thread.Sleep(TimeSpan.FromSeconds(5));
        return new Command(Path.Combine(folder, "rsgame"));
    }

    public static Measurement Measure(params string[] words)
    {
        string peakFile = Path.Combine(Scratch, $"peak{Environment.CurrentManagedThreadId}.txt");
        bool weighs = OperatingSystem.IsLinux() && File.Exists(GnuTime);
        string[] line = weighs ? [GnuTime, "-f", "%M", "-o", peakFile, .. words] : words;
        long started = Stopwatch.GetTimestamp();
        using Process process = Process.Start(new ProcessStartInfo(line[0], line[1..]) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        double kibibytes = weighs ? JsonSerializer.Deserialize<double>(File.ReadLines(peakFile).Last()) : double.NaN;
        return process.ExitCode == 0
            ? new Measurement(seconds, kibibytes * 1024 / 1e6, output)
            : throw new InvalidOperationException($"{string.Join(' ', words)} exited with {process.ExitCode}.\n{output}");
    }

    /// <summary>The run of median time out of three.</summary>
    public Measurement Run(params string[] words) =>
        Measurement.Median(Enumerable.Range(0, 3).Select(_ => Measure([path, .. words])));

    /// <summary>Likewise, for an example whose solution is written as JSON.</summary>
    public Solved Solve(string model, string options = "") =>
        Enumerable.Range(0, 3).Select(_ => SolveOnce(model, options)).OrderBy(run => run.Process.Seconds).ElementAt(1);

    public Solved SolveOnce(string model, string options)
    {
        File.Delete(SolutionFile);
        string[] words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Measurement process = Measure([path, "solve", Example(model), "--output", SolutionFile, .. words]);
        using FileStream file = File.OpenRead(SolutionFile);
        var (value, stats) = JsonSerializer.Deserialize<Summary>(file, JsonSerializerOptions.Web)!;
        return new Solved(process, value, stats.BuildSeconds, stats.SolveSeconds, stats.Sweeps);
    }

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "RsGame.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);

    private sealed record Summary(Bounds Value, Stats Stats);

    private sealed record Stats(double BuildSeconds, double SolveSeconds, long Sweeps);
}
