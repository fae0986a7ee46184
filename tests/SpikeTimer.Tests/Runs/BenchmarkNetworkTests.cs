using SpikeTimer.Cli;

namespace SpikeTimer.Tests.Runs;

/// <summary>The workloads' comparisons tell them from wrong networks. That they pass is tested with all shipped networks.</summary>
public sealed class BenchmarkNetworkTests
{
    [Theory]
    [InlineData("clusters", "weight=780 pA")]
    [InlineData("cuba", "inhibition=-180 pA")]
    [InlineData("brunel-alpha", "drive=2000 Hz")]
    [InlineData("brunel-delta", "drive=2000 Hz")]
    public void AWrongWorkloadFallsOutsideItsBands(string name, string change)
    {
        using var folder = new ScratchFolder();
        Tool.Run("run", $"benchmarks/{name}", "--set", change, "--threads", "1", "--no-report", "--out", folder.PathOf("run"))
            .Expect(ExitCode.ComparisonFailed);
    }
}
