using SpikeTimer.Comparisons;
using SpikeTimer.Runs;

namespace SpikeTimer.Tests.ShippedCircuits;

/// <summary>One run of a workload judges its own claim on the rate, and another on its intervals.</summary>
public sealed class BenchmarkNetworkTests
{
    /// <summary>The bands hold the spread of NEST's precise models over seeds. One seed is run.</summary>
    public static TheoryData<string, string, double, double> Cases => new()
    {
        { "benchmarks/clusters", "group.neurons", 0.263, 0.273 },
        { "benchmarks/cuba", "[excitatory, inhibitory]", 0.70, 0.76 },
        { "benchmarks/brunel-alpha", "[excitatory, inhibitory]", 0.180, 0.195 },
        { "benchmarks/brunel-delta", "[excitatory, inhibitory]", 0.168, 0.181 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void IntervalsAreAsIrregularAsInNest(string name, string neurons, double least, double most)
    {
        using var folder = new ScratchFolder();
        string network = folder.Write("cv.yaml", FormattableString.Invariant($$"""
            format: 1
            extends: {{name}}
            measures:
              cv: {cv: {{neurons}}, from: 100 ms}
            compare:
              cv: {measure: cv, statistic: each, between: [{{least}}, {{most}}]}
            """));

        Assert.Null(QuickRun.Fault(network, folder.PathOf("run")));
        RunSummary summary = RunSummary.Read(folder.PathOf("run"))!;
        Assert.Equal([Verdict.Pass, Verdict.Pass], summary.Comparisons.Select(claim => claim.Verdict));
    }
}
