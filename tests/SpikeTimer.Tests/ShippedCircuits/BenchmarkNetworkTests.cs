namespace SpikeTimer.Tests.ShippedCircuits;

/// <summary>What the workloads do not claim themselves. Their claims are tested with all shipped networks.</summary>
public sealed class BenchmarkNetworkTests
{
    /// <summary>The bands hold the spread of NEST's precise models over seeds. One seed is run.</summary>
    [Theory]
    [InlineData("clusters", "group.neurons", 0.263, 0.273)]
    [InlineData("cuba", "[excitatory, inhibitory]", 0.70, 0.76)]
    [InlineData("brunel-alpha", "[excitatory, inhibitory]", 0.180, 0.195)]
    [InlineData("brunel-delta", "[excitatory, inhibitory]", 0.168, 0.181)]
    public void IntervalsAreAsIrregularAsInNest(string name, string neurons, double least, double most)
    {
        using var folder = new ScratchFolder();
        string network = folder.Write("cv.yaml", FormattableString.Invariant($$"""
            format: 1
            extends: benchmarks/{{name}}
            measures:
              cv: {cv: {{neurons}}, from: 100 ms}
            compare:
              cv: {measure: cv, statistic: each, between: [{{least}}, {{most}}]}
            """));
        string output = Tool.Succeed("run", network, "--threads", "1", "--no-report", "--out", folder.PathOf("run"));
        Assert.Equal(2, output.Split("Verdict: pass").Length - 1);
    }
}
