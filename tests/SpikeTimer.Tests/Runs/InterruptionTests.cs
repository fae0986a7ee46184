using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using SpikeTimer.Api;
using SpikeTimer.Cli;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Runs;
using SpikeTimer.Runs.Storage;

namespace SpikeTimer.Tests.Runs;

/// <summary>
/// Runs are stopped by what they have written and not by the clock, so a slow machine tests the same thing.
/// </summary>
public sealed class InterruptionTests : RunTest
{
    private const string Learner = """
        format: 1
        parameters: {length: 20 s}
        populations:
          noise: {model: poisson-source, size: 20, rate: 100 Hz}
          cue: {model: spike-source, times: [length / 2]}
          cell: {model: lif, size: 1, synapse: delta, tau_m: 10 ms, v_rest: -70 mV, v_threshold: -55 mV}
        projections: [{name: heard, from: noise, to: cell, connect: all-to-all, weight: 1 mV, delay: 5 ms}]
        learning:
          pairing: {rule: hebbian, projection: heard, teacher: cue, window: 4 ms, weight: 2 mV, rate: 0.05}
        schedule: {trials: 30}
        weights: {save: last-trial}
        run: {duration: length, trials: 2}
        record: {spikes: [cell]}
        measures: {spikes: {count: cell}}
        """;

    [Theory]
    [InlineData(Busy, "length=100s")]
    [InlineData(Learner, "length=20s")]
    public void ALongTrialOrScheduleGoesOnFromItsCheckpoint(string network, string length)
    {
        Network = Scratch.Write("long.yaml", network);
        Run("whole", "--set", length, "--trials", "2");
        using ServiceProvider services = new ServiceCollection().AddSpikeTimer().BuildServiceProvider();
        List<double> reached = [0];

        // Each sitting is stopped a fifth of the way further on, so without checkpoints the first trial would never
        // end.
        for (bool isDone = false; !isDone; Assert.InRange(reached.Count, 1, 7))
        {
            using var stop = new CancellationTokenSource();
            var options = new RunOptions
            {
                Folder = PathOf("run"),
                EarlierRun = EarlierRun.Resume,
                Threads = 1 + (reached.Count % 2),
                CheckpointEvery = TimeSpan.FromMilliseconds(5),
                WritesReport = false,
                Progress = (done, total) =>
                {
                    if (done / total > reached[^1] + 0.2 && !stop.IsCancellationRequested)
                    {
                        reached.Add(done / total);
                        stop.Cancel();
                    }
                },
            };
            RunResult result = Runner.Run(
                services.GetRequiredService<NetworkLoader>(),
                Network,
                new Overrides { Set = [length], Trials = 2 },
                options,
                stop.Token);
            isDone = !result.WasInterrupted;
            Assert.True(result.Folder.Trials > 0
                || Directory.GetFiles(PathOf("run", "checkpoints"), "*.state").Length > 0);
        }

        Assert.True(reached.Count > 1);
        AssertSame("whole", "run");
        Assert.False(Directory.Exists(PathOf("run", "checkpoints")));
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void ASignalLeavesAPartialRunThatHoldsItsFolderUntilThen(string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs POSIX signals.");

        // A process started in the background inherits an order to ignore SIGINT, which env lifts.
        string[] heeding = OperatingSystem.IsLinux() ? ["env", "--default-signal"] : [];
        using var process = new ToolProcess(
            [.. heeding, .. ToolProcess.SpikeTimer, .. Arguments("run", "--trials", "1e9", "--threads", "1")]);
        ToolProcess.WaitUntil(() => SizeOf("run", "trials.csv") > 1000);
        Assert.Contains("Another run is writing", Refuse("run", "--resume"), StringComparison.Ordinal);
        Assert.Contains("Another run is writing", Refuse("run", "--overwrite"), StringComparison.Ordinal);

        process.Signal(signal);

        Assert.Contains("partial", process.Wait().Expect(ExitCode.Interrupted).Out, StringComparison.Ordinal);
        RunSummary summary = RunSummary.Read(PathOf("run"))!;
        Assert.Equal(RunStatus.Partial, summary.Status);
        Run("whole", "--trials", $"{summary.Trials}");
        AssertSame("whole", "run");
        Tool.Succeed("report", PathOf("run"));
        Assert.Contains(
            "This run is partial", File.ReadAllText(PathOf("run", "report.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void ARunThatIsKilledResumesToTheSameFiles() => KillAndResume(kills: 2, seed: 1, [], ["--trials", "1000"]);

    [Theory]
    [Trait("Category", "External")]
    [InlineData(2, "--trials", "3000", "--sweep", "cells=5,12,8")]
    [InlineData(3, "--trials", "2", "--set", "length=300s")]
    public void ARunThatIsKilledOftenResumesToTheSameFiles(int seed, params string[] options) =>
        KillAndResume(12, seed, [], options);

    [Fact]
    [Trait("Category", "External")]
    public void AnExtensionThatIsKilledResumesToTheSameFiles() =>
        KillAndResume(
            8, 4, ["--trials", "1000", "--sweep", "cells=5,12,8"], ["--trials", "2000", "--sweep", "cells=5,12,8"]);

    [Fact]
    [Trait("Category", "External")]
    public void AScheduleThatIsKilledResumesToTheSameFiles()
    {
        Network = Scratch.Write("learner.yaml", Learner);
        KillAndResume(8, 5, [], ["--set", "length=100s"]);
    }

    [Fact]
    public void AFileThatCannotGrowStopsTheRunAndLosesNothing()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs ulimit.");
        Run("whole", "--trials", "1000");

        // The runtime's own double mapping of code is a file too, and would break the limit.
        ToolResult result = ToolProcess.Run(
            ["sh", "-c", "ulimit -f 1000; exec \"$@\"", "sh", .. ToolProcess.SpikeTimer,
                .. Arguments("run", "--trials", "1000")],
            ("DOTNET_EnableWriteXorExecute", "0"));

        AssertStoppedShortAndResumes(result, "--trials", "1000");
    }

    [Theory]
    [Trait("Category", "External")]
    [InlineData("--trials", "3000")]
    [InlineData("--trials", "2", "--set", "length=200s")]
    public void AFullDiskStopsTheRunAndLosesNothing(params string[] options)
    {
        string[] apart = ["unshare", "--map-root-user", "--mount"];
        Assert.SkipUnless(OperatingSystem.IsLinux() && ToolProcess.Run([.. apart, "true"]).ExitCode == 0,
            "It needs a mount namespace.");
        Run("whole", options);
        Directory.CreateDirectory(PathOf("disk"));

        ToolResult result = ToolProcess.Run(
        [
            .. apart, "sh", "-c", """mount -t tmpfs -o size=1m tmpfs "$0" && "$@"; code=$?; cp -r "$0" "$0/../run"; exit $code""",
            PathOf("disk"), .. ToolProcess.SpikeTimer, .. Arguments("disk", options),
        ]);

        Assert.Contains("No space left", result.Error, StringComparison.Ordinal);
        AssertStoppedShortAndResumes(result, options);
    }

    private void AssertStoppedShortAndResumes(ToolResult stopped, params string[] options)
    {
        Assert.Contains("--resume", stopped.Expect(ExitCode.LimitOrFault).Error, StringComparison.Ordinal);
        long kept = RunFolder.Open(PathOf("run")).Trials;
        Assert.Equal(Lines("whole").Take(1 + (int)kept), Lines("run"));
        Assert.True(kept > 0 || Lines("whole").Length == 3, "The trials that fitted were not kept.");
        Run("run", [.. options, "--resume"]);
        AssertSame("whole", "run");
    }

    private long SizeOf(string run, string file) =>
        new FileInfo(PathOf(run, file)) is { Exists: true } info ? info.Length : 0;

    private void KillAndResume(int kills, int seed, string[] earlier, string[] options)
    {
        var clock = Stopwatch.StartNew();
        Run("whole", [.. options, "--threads", "1"]);
        TimeSpan longest = 2 * clock.Elapsed / kills;
        if (earlier.Length > 0)
        {
            Run("run", earlier);
        }

        var random = new Random(seed);
        for (int kill = 0; kill < kills; kill++)
        {
            DateTime started = DateTime.UtcNow;
            using var process = new ToolProcess(
                [.. ToolProcess.SpikeTimer, .. Arguments(
                    "run", [.. options, "--resume", "--checkpoint-every", "20ms", "--threads", $"{1 + (kill % 3)}"])]);
            ToolProcess.WaitUntil(() => process.HasExited || ((string[])["", RunFiles.Successor])
                .Any(inner => File.GetLastWriteTimeUtc(Path.Combine(PathOf("run", inner),
                    RunFiles.Manifest)) > started));
            Thread.Sleep(longest * random.NextDouble());
            if (process.HasExited)
            {
                process.Wait().Expect(ExitCode.Done);
            }
        }

        Run("run", [.. options, "--resume"]);
        AssertSame("whole", "run");
    }
}
