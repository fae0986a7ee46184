using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.NetworkFiles;

namespace SpikeTimer.Tests.Experiments;

public sealed class ProjectionNameTests
{
    [Fact]
    public void ADelayThatIsSweptPastAnotherMovesNoWiring()
    {
        Study study = Networks.Loader.Load(TestFiles.Data("faults", "kernel", "sweep-swaps-wiring.yaml"));

        Assert.Equal(study.Points[0].Pairs(0), study.Points[1].Pairs(0));
        Assert.Equal(study.Points[0].Pairs(1), study.Points[1].Pairs(1));
        Assert.NotEqual(study.Points[0].Pairs(0), study.Points[0].Pairs(1));
    }

    [Theory]
    [InlineData("weight: x * 1 mV, delay: 1 ms", "weight: 0.5 mV, delay: 1 ms")]
    [InlineData("weight: x * 1 mV, delay: 1 ms", "weight: y * 1 mV, delay: 1 ms")]
    [InlineData("weight: normal(1 mV, x * 1 mV), delay: 1 ms", "weight: normal(1 mV, 0.5 mV), delay: 1 ms")]
    [InlineData("weight: 1 mV, delay: 1 ms, release: x", "weight: 1 mV, delay: 1 ms, release: 0.5")]
    [InlineData("weight: 1 mV, delay: 1 ms, active: x", "weight: 1 mV, delay: 1 ms, active: y")]
    public void NeitherAParameterNorTheOrderOfLinesMovesWiring(string one, string other)
    {
        static Network Twins(string x, string first, string second) => Lab.Load($$"""
            parameters: {x: {{x}}, y: 0.5}
            populations:
              cells: {size: 20, {{Lab.Cell}}}
            projections:
              - {from: cells, to: cells, connect: {indegree: 3}, {{first}}}
              - {from: cells, to: cells, connect: {indegree: 3}, {{second}}}
            """);

        (int, int)[] usual = Twins("0.2", one, other).Pairs(0);

        Assert.Equal(usual, Twins("0.8", one, other).Pairs(0));
        Assert.Equal(usual, Twins("0.8", other, one).Pairs(1));
    }

    [Fact]
    public void ANameChangesNoDrawOfAProjectionThatIsSeededByItsEnds()
    {
        static (int, int)[] Pairs(string keys) => Lab.Load($$"""
            populations:
              cells: {size: 20, {{Lab.Cell}}}
            projections:
              - {from: cells, to: cells, connect: {indegree: 3}, weight: 1 mV, delay: 1 ms{{keys}}}
            """).Pairs();

        Assert.Equal(Pairs(""), Pairs(", name: loop, seeded_by: ends"));
        Assert.NotEqual(Pairs(""), Pairs(", name: loop"));
    }

    [Fact]
    public void EveryShippedProjectionHasAName() => Assert.Empty(
        from file in ShippedNetworks.Files
        where file.EndsWith(ShippedNetworks.Extension, StringComparison.Ordinal)
        let location = new Location(file, IsShipped: true)
        let document = (MapNode)YamlReader.Read(NetworkText.Of(location), location, new LoadContext())!
        from projection in document.ListAt("projections").OfType<MapNode>()
        where projection["name"] is null
        select projection.Place);
}
