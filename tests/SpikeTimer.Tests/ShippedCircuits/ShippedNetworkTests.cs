using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Tests.ShippedCircuits;

/// <summary>The runs are seeded. With another seed each true claim would fail at most once in 1,000 runs.</summary>
public sealed class ShippedNetworkTests
{
    // It has no reduced size. Only the long tests run it, and PlasticPathTests has small networks like it.
    private const string Longest = "benchmarks/stdp-net";

    public static TheoryData<string> Names => [.. ShippedNetworks.Names];

    /// <summary>Those that no other test runs at the same size.</summary>
    public static TheoryData<string> QuickNames =>
        [.. ShippedNetworks.Names.Except([Longest, .. BenchmarkNetworkTests.Cases.Select(row => row.Data.Item1)])];

    [Fact]
    public void TheLongestIsValid() =>
        Assert.Contains("is valid", Tool.Succeed("validate", Longest), StringComparison.Ordinal);

    [Fact]
    public void EveryClaimNamesARival() => Assert.Empty(
        from network in ShippedNetworks.Names
        let file = new Location(network + ShippedNetworks.Extension, IsShipped: true)
        from claim in new Documents(new LoadContext(), []).Open(file)!.MapAt("compare").Entries
        where claim.Value is MapNode keys && keys["rival"] is null
        select $"{network}: {claim.Key}");

    [Theory]
    [MemberData(nameof(QuickNames))]
    public void ItShowsThatItWorksAtReducedSize(string network)
    {
        using var scratch = new ScratchFolder();

        string? fault = QuickRun.Fault(network, scratch.Root);

        Assert.True(fault is null, fault);
    }

    [Theory]
    [InlineData("bugmann/timer", "parameters: {release: exp(-loop / (1.2 * tau))}", 300)]
    [InlineData("bugmann/lifetime-weight", "parts: {cluster: {parameters: {weight: 0 pA}}}", 20)]
    [InlineData("miall/beat", "populations: {output: {v_threshold: 1000 mV}}", 20)]
    [InlineData("simen/srt-mistuned", "populations: {cue: {times: []}}\nparameters: {paths: 100}", 10)]
    [InlineData("bugmann/timer", "", 3)]
    public void ABrokenNetworkOrARunTooSmallToTellDoesNot(string network, string change, int trials)
    {
        using var scratch = new ScratchFolder();
        string file =
            scratch.Write("broken.yaml", $"format: 1\nextends: {network}\n{change}\nquick: {{trials: {trials}}}\n");

        Assert.Contains("Verdict: ", QuickRun.Fault(file, scratch.PathOf("run")), StringComparison.Ordinal);
    }

    [Theory]
    [Trait("Category", "Long")]
    [MemberData(nameof(Names))]
    public void EveryClaimPassesAndItsRivalFailsAtFullSize(string network) =>
        Assert.DoesNotContain("too few trials", Tool.Succeed("claims", network, "--rivals"), StringComparison.Ordinal);

    [Theory]
    [InlineData("balanced/brunel")]
    [InlineData("examples/interval-selectivity")]
    [InlineData("examples/ramp-current")]
    [InlineData("examples/sine-current")]
    [InlineData("examples/step-current")]
    [InlineData("examples/time-cells")]
    [InlineData("replay/clock")]
    public void TheRivalsOfASmallNetworkFail(string network) => EveryClaimPassesAndItsRivalFailsAtFullSize(network);
}
