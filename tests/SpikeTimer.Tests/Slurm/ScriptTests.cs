using SpikeTimer.Cli;
using SpikeTimer.Runs;
using SpikeTimer.Slurm;
using SpikeTimer.Tests.Runs;

namespace SpikeTimer.Tests.Slurm;

/// <summary>What can be checked without Slurm.</summary>
public sealed class ScriptTests : RunTest
{
    [Fact]
    public void ADryRunPrintsTheScriptsAndWritesNothing()
    {
        string text = Tool.Succeed(
            Submit("--shards", "1500", "--trials", "1e6", "--partition", "long", "--time", "1-12", "--mem", "4G",
                "--account", "a b", "--threads", "8"));

        Assert.All(
            [
                "#SBATCH --requeue",
                "--shard \"$shard/1500\"",
                "--cpus-per-task=8 --partition=long --time=1-12 --mem=4G '--account=a b' --array=1-1000 ",
                "--array=0-499 ", "shard.sh 1001\n", "--dependency=afterany:ARRAY_1:ARRAY_2 ",
            ],
            part => Assert.Contains(part, text, StringComparison.Ordinal));
        Assert.False(Directory.Exists(PathOf("run")));
    }

    [Fact]
    public void QuotedWordsReachAProgramAsTheyAre()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        string[] words =
            ["plain", "", "two words", "it's", "\"$HOME\"", "`id`;$(id)", "a\nb", "*", "~", "back\\slash", "µs", "#"];

        string printed = ToolProcess.Run(["sh", "-c", $"printf '%s|' {JobScripts.Quote(words)}"]).Expect(0).Out;

        Assert.Equal(string.Concat(words.Select(word => word + "|")), printed);
    }

    [Theory]
    [InlineData("MaxArraySize            = 4001\nSchedulerParameters     = (null)", 4001)]
    [InlineData("MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500,defer", 500)]
    [InlineData("", 1001)]
    public void BothLimitsOnArraysAreHeeded(string configuration, int size) =>
        Assert.Equal(size, SlurmPrograms.ArraySizeIn(configuration));

    [Fact]
    public void ShardsThatAreLeftKeepTheirIndicesBelowTheLimit() => Assert.Equal(
        [(0, "1-3,9"), (10, "0"), (30, "4-5")],
        JobScripts.ArraysOf([1, 2, 3, 9, 10, 34, 35], 10)
            .Select(array => (array.Offset, ShardMerger.AsRanges(array.Indices))));

    [Theory]
    [InlineData("--time", "2h", ExitCode.BadInput, "not a Slurm time limit")]
    [InlineData("--mem", "1.5G", ExitCode.BadInput, "not a Slurm size")]
    [InlineData("--trials", "1", ExitCode.BadInput, "1 shards at most")]
    [InlineData("--mem", "1K", ExitCode.LimitOrFault, "need an estimated")]
    public void AMistakeIsFoundBeforeAnythingIsSent(string option, string value, int exitCode, string cause) =>
        Assert.Contains(
            cause, Tool.Run(Submit("--shards", "2", option, value)).Expect(exitCode).Error, StringComparison.Ordinal);

    private string[] Submit(params string[] options) =>
        ["submit", Network, "--out", PathOf("run"), "--dry-run", .. options];
}
