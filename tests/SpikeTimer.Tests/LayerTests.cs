using System.Text.RegularExpressions;

namespace SpikeTimer.Tests;

/// <summary>The library's folders depend on each other in one direction, as docs/architecture.md lists them.</summary>
public sealed partial class LayerTests
{
    private static readonly string Library = Path.Combine(TestFiles.Repository, "src", "SpikeTimer.Core");

    private static readonly List<string> Layers = [.. ListedFolder()
        .Matches(File.ReadAllText(Path.Combine(TestFiles.Repository, "docs", "architecture.md"))).Select(match => match.Groups[1].Value)];

    [Fact]
    public void EveryFolderIsListed() =>
        Assert.Equal(Layers.Order(), Directory.GetDirectories(Library).Select(Path.GetFileName).Except(["bin", "obj"]).Order());

    [Fact]
    public void NoFolderUsesALaterOne() =>
        Assert.All(Layers, layer => Assert.Empty(UsedBy(layer).Intersect(Layers.Skip(Layers.IndexOf(layer) + 1))));

    [Fact]
    public void TheoryAndSimulationKnowNothingOfEachOther()
    {
        string[] simulation = ["Neurons", "Description", "Wiring", "Kernel", "Learning"];
        Assert.Empty(UsedBy("Theory").Intersect(simulation));
        Assert.All(simulation, layer => Assert.DoesNotContain("Theory", UsedBy(layer)));
    }

    private static IEnumerable<string> UsedBy(string layer) =>
        Directory.GetFiles(Path.Combine(Library, layer), "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => UsedFolder().Matches(File.ReadAllText(file))).Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"^\| `(\w+)/` \|", RegexOptions.Multiline)]
    private static partial Regex ListedFolder();

    [GeneratedRegex(@"\bSpikeTimer\.(\w+)")]
    private static partial Regex UsedFolder();
}
