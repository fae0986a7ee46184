using SpikeTimer.Cli;
using SpikeTimer.Runs.Execution;
using SpikeTimer.Tests.Runs;

namespace SpikeTimer.Tests.Slurm;

/// <summary>Shell scripts stand in for Slurm's programs, at a site whose jobs go to the cluster 'far'.</summary>
public sealed class MockClusterTests : RunTest
{
    [Fact]
    public void JobsOnAnotherClusterAreFoundAndCancelledThere()
    {
        Mock("squeue", """case "$*" in *--clusters=far*) printf 'CLUSTER: far\n1|1|PENDING\n2|N/A|PENDING\n';; esac""");
        Submit("--shards", "2").Expect(ExitCode.Done);

        Assert.Contains(
            "scancel --clusters=far 1 2", Submit("--shards", "2", "--overwrite").Error, StringComparison.Ordinal);
        Assert.Contains("Sent shard 2.", Submit("--resume").Expect(ExitCode.Done).Out, StringComparison.Ordinal);

        Assert.Equal(["--clusters=far 2"], Lines("bin", "scancel.calls"));
        Assert.Matches("--clusters=far .*--dependency=afterany:1:3 ", Lines("bin", "sbatch.calls")[^1]);
    }

    [Fact]
    public void WaitingOutlastsACallThatTimesOutAndOverwritingKeepsTheUsersFiles()
    {
        Mock("squeue", """[ "$(wc -l < "$0.calls")" -gt 1 ] || { echo 'Socket timed out' >&2; exit 1; }""");
        Submit("--shards", "2").Expect(ExitCode.Done);
        Run("run/slurm/shards/1", "--shard", "1/2");
        string[] mine = [Scratch.Write("run/slurm/notes.txt", ""), Scratch.Write("run/slurm/shards/1/notes.txt", "")];

        ToolResult waited = Call("status", PathOf("run"), "--wait");
        Assert.Contains("Socket timed out. Trying again.", waited.Error, StringComparison.Ordinal);
        Assert.Matches("1 +finished", waited.Out);

        Submit("--shards", "2", "--overwrite").Expect(ExitCode.Done);
        Assert.All(mine, path => Assert.True(File.Exists(path)));
        Assert.Single(Directory.GetFiles(PathOf("run/slurm/shards/1")));
    }

    [Fact]
    public void AStudyThatWasHalfSentSaysSoAndResumesOnlyAsItWas()
    {
        Mock("squeue", "");
        Mock("scontrol", "");
        Mock("sbatch", """case "$*" in *afterany*) echo 'Too many jobs' >&2; exit 1;; *) echo 1;; esac""");
        string[] submit = ["submit", Network, "--out", PathOf("run"), "--shards", "2"];

        Assert.Contains("add --resume to send the rest", Call(submit).Error, StringComparison.Ordinal);
        ToolResult reseeded = Call([.. submit, "--resume", "--seed", "2"]);
        Assert.Contains("cannot be resumed: its seed", reseeded.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(100L, 1000L, 4000L)]
    [InlineData(8000L, 10L, 8000L)]
    [InlineData(100L, null, 100L)]
    [InlineData(null, null, null)]
    public void AnInheritedLimitOnMemoryRefusesNothingThatFits(long? perNode, long? perCpu, long? megabytes) =>
        Assert.Equal(megabytes << 20, ResourcePlan.SlurmBytes(name => name switch
        {
            "SLURM_MEM_PER_NODE" => perNode,
            "SLURM_MEM_PER_CPU" => perCpu,
            _ => 4,
        }));

    private void Mock(string program, string script)
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("It needs a POSIX shell.");
            return;
        }

        string path = Scratch.Write($"bin/{program}", $"#!/bin/sh\necho \"$*\" >> \"$0.calls\"\n{script}\n");
        File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
    }

    private ToolResult Submit(params string[] options)
    {
        Mock("sbatch", """echo "$(($(wc -l < "$0.calls")));far" """);
        Mock("scancel", "");
        Mock("scontrol", "");
        return Call(["submit", Network, "--out", PathOf("run"), .. options]);
    }

    private ToolResult Call(params string[] arguments) => ToolProcess.Run(
        [.. ToolProcess.SpikeTimer, .. arguments],
        ("PATH", $"{PathOf("bin")}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}"));
}
