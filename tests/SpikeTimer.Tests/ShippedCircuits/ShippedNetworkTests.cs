using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Tests.ShippedCircuits;

/// <summary>The runs are seeded. With another seed each true claim would fail at most once in 1,000 runs.</summary>
public sealed class ShippedNetworkTests
{
    public static TheoryData<string> Names => [.. ShippedNetworks.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void NoClaimFailsAtReducedSize(string network)
    {
        using var scratch = new ScratchFolder();

        string output = Tool.Succeed("run", network, "--quick", "--threads", "1", "--out", scratch.Root);

        Assert.Contains("Verdict: ", output, StringComparison.Ordinal);
        Assert.DoesNotContain(
            "could not be drawn", File.ReadAllText(scratch.PathOf("report.html")), StringComparison.Ordinal);
    }

    [Theory]
    [Trait("Category", "Long")]
    [MemberData(nameof(Names))]
    public void EveryClaimIsDecidedAtFullSize(string network) =>
        Assert.DoesNotContain("too few trials", Tool.Succeed("claims", network), StringComparison.Ordinal);
}
