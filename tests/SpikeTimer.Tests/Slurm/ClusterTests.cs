using SpikeTimer.Cli;
using SpikeTimer.Runs;
using SpikeTimer.Runs.Storage;
using SpikeTimer.Slurm;
using SpikeTimer.Tests.Runs;

namespace SpikeTimer.Tests.Slurm;

[Trait("Category", "External")]
public sealed class ClusterTests(OneNodeCluster cluster) : RunTest, IClassFixture<OneNodeCluster>
{
    private const string Out = "Ann's \"runs\" $HOME `id` 100%j #1";

    private Submission Sent => Submission.Read(PathOf(Out))!;

    [Fact]
    public void AStudyIsSentAsArraysAndMergedAndCanBeExtended()
    {
        cluster.Start();
        Scratch.Write("it's a \"cue\" $(id).csv", "neuron,time_ms\n0,4\n");
        Network = Scratch.Write("my net.yaml", Busy.Replace("file: cue.csv", "file: cues", StringComparison.Ordinal)
            .Replace("cells: 12", "cells: 12, cues: cue.csv", StringComparison.Ordinal));
        string[] study = ["--set", $"cues={PathOf("it's a \"cue\" $(id).csv")}", "--sweep", "drive=200 Hz, 400 Hz"];
        Run("whole", study);

        Assert.Contains(
            "partition",
            Submit([.. study, "--shards", "4", "--partition", "none"]).Expect(ExitCode.LimitOrFault).Error,
            StringComparison.Ordinal);
        Submit([.. study, "--shards", "4", "--partition", "main", "--time", "10", "--mem", "1G", "--account", "lab",
            "--threads", "2", "--wait"]).Expect(0);

        AssertSame("whole", Out);
        Assert.Equal([0, 3], Sent.Arrays.Select(array => array.Offset));
        Assert.Equal(
            "main 10:00 1G lab 2\n",
            cluster.Call(
                "squeue", "--noheader", "--states=all", $"--jobs={Sent.Arrays[0].Job}_1", "--format=%P %l %m %a %C"));
        Assert.Equal(
            Math.Min(2, Environment.ProcessorCount), RunSummary.Read(Submission.FolderOf(PathOf(Out), 1))!.Threads);
        Assert.Contains("shard 4/4", File.ReadAllText(JobScripts.LogOf(PathOf(Out), Sent.Arrays[1].Job, 1)),
            StringComparison.Ordinal);
        Assert.Contains("already been sent", Submit([.. study, "--shards", "4"]).Expect(ExitCode.BadInput).Error,
            StringComparison.Ordinal);
        Assert.Contains("nothing was sent", Submit([.. study, "--resume"]).Expect(0).Out, StringComparison.Ordinal);
        Assert.Contains("its seed is 1", Submit([.. study, "--resume", "--seed", "2"]).Expect(ExitCode.BadInput).Error,
            StringComparison.Ordinal);

        Run("whole", [.. study, "--resume", "--trials", "50"]);
        Submit([.. study, "--resume", "--trials", "50", "--threads", "1", "--wait"]).Expect(0);
        AssertSame("whole", Out);
    }

    [Fact]
    public void ACancelledTaskAloneIsSentAgainAndARequeuedOneResumes()
    {
        cluster.Start();
        string[] study = ["--trials", "12000", "--set", "length=300ms"];
        Submit([.. study, "--shards", "2"]).Expect(0);
        string array = Sent.Arrays[0].Job;
        Assert.Contains("sent to Slurm", Refuse(Out, "--overwrite"), StringComparison.Ordinal);
        Assert.Contains(
            "in the queue",
            Submit([.. study, "--shards", "2", "--overwrite"]).Expect(ExitCode.BadInput).Error,
            StringComparison.Ordinal);
        ToolProcess.WaitUntil(() => TrialsOf(1) > 0 && TrialsOf(2) > 0);

        cluster.Call("scancel", $"{array}_2");
        cluster.Call("scontrol", "requeue", $"{array}_1");

        // Slurm holds a requeued job back for two minutes unless it is told otherwise.
        ToolProcess.WaitUntil(
            () => cluster.Call("squeue", "--noheader", $"--jobs={array}_1", "--format=%T") == "PENDING\n", 100);
        Assert.Equal(RunStatus.Partial, RunSummary.Read(Submission.FolderOf(PathOf(Out), 1))!.Status);
        cluster.Call("scontrol", "update", $"JobId={array}_1", "StartTime=now");
        string stopped =
            cluster.Run([.. ToolProcess.SpikeTimer, "status", PathOf(Out), "--wait"]).Expect(ExitCode.LimitOrFault).Out;
        Assert.Matches(@"1 +finished +6,000\n2 +stopped \(cancelled\)", stopped);
        Assert.Contains("Shard 2/2 is unfinished",
            File.ReadAllText(JobScripts.LogOf(PathOf(Out), Sent.MergeJob!, null)), StringComparison.Ordinal);
        Assert.Equal(1, RunSummary.Read(Submission.FolderOf(PathOf(Out), 1))!.Threads);

        Assert.StartsWith("Sent shard 2.", Submit([.. study, "--resume"]).Expect(0).Out, StringComparison.Ordinal);
        Assert.StartsWith(
            "No shard needs sending", Submit([.. study, "--resume", "--wait"]).Expect(0).Out, StringComparison.Ordinal);
        Run("whole", study);
        AssertSame("whole", Out);
    }

    private long TrialsOf(int shard) => RunFolder.Find(Submission.FolderOf(PathOf(Out), shard))?.Trials ?? 0;

    private ToolResult Submit(string[] options) =>
        cluster.Run([.. ToolProcess.SpikeTimer, "submit", Network, "--out", PathOf(Out), .. options]);
}
