using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Tests.ShippedCircuits;

/// <summary>The runs are seeded. With another seed each true claim would fail at most once in 1,000 runs.</summary>
public sealed class ShippedNetworkTests
{
    public static TheoryData<string> Names => [.. ShippedNetworks.Names];

    [Fact]
    public void EveryClaimNamesARival() => Assert.Empty(
        from network in ShippedNetworks.Names
        let file = new Location(network + ShippedNetworks.Extension, IsShipped: true)
        from claim in new Documents(new LoadContext(), []).Open(file)!.MapAt("compare").Entries
        where claim.Value is MapNode keys && keys["rival"] is null
        select $"{network}: {claim.Key}");

    [Theory]
    [MemberData(nameof(Names))]
    public void ItShowsThatItWorksAtReducedSize(string network)
    {
        using var scratch = new ScratchFolder();

        string? fault = QuickRun.Fault(network, scratch.Root);

        Assert.True(fault is null, fault);
        Assert.DoesNotContain(
            "could not be drawn", File.ReadAllText(scratch.PathOf("report.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("bugmann/timer", "parameters: {release: exp(-loop / (1.2 * tau))}")]
    [InlineData("bugmann/lifetime-weight", "parts: {cluster: {parameters: {weight: 0 pA}}}")]
    [InlineData("miall/beat", "populations: {output: {v_threshold: 1000 mV}}")]
    [InlineData("simen/srt-mistuned", "populations: {cue: {times: []}}")]
    [InlineData("bugmann/timer", "quick: {trials: 3}")]
    public void ABrokenNetworkOrARunTooSmallToTellDoesNot(string network, string change)
    {
        using var scratch = new ScratchFolder();
        string file = scratch.Write("broken.yaml", $"format: 1\nextends: {network}\n{change}\n");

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
