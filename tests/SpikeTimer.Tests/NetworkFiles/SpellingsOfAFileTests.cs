using System.Text;
using SpikeTimer.Description;
using SpikeTimer.Randomness;
using static SpikeTimer.Tests.NetworkFiles.Networks;

namespace SpikeTimer.Tests.NetworkFiles;

public class SpellingsOfAFileTests
{
    private const string Link = "from: input, to: cells, connect: all-to-all, weight: 1 mV";
    private static readonly Distribution Expected = new Distribution.Uniform(1, 3);

    [Theory]
    [InlineData("projections: [{" + Link + ", delay: uniform(1 ms, 3 ms)}]")]
    [InlineData("projections: [{" + Link + ", delay: 'uniform(1 ms, 3 ms)'}]")]
    [InlineData("projections: [{" + Link + ", delay: uniform(1 ms,\n    max([2 ms, 3 ms]))}] # a comment (with, commas")]
    [InlineData("projections: [{" + Link + ", delay: uniform(lags[0], lags[1])}]\nparameters: {lags: [1 ms, 3 ms]}")]
    [InlineData("projections: [{" + Link + ", delay: if(k == 'a', lag, 0 ms)}]\nparameters: {k: a, lag: uniform(1 ms, 3 ms)}")]
    [InlineData("projections: [&a {" + Link + ", delay: 9 ms}, {<<: *a, delay: uniform(1 ms, 3 ms)}]")]
    [InlineData("projections:\n\u00A0\u00A0{" + Link + ", delay:\u00A0uniform(1\u00A0ms, 3 ms)}\n...\n")]
    public void AllGiveTheSameDelay(string lines) => Assert.Equal(Expected, Load(With(lines)).Points[0].Circuit.Projections[^1].Delay);

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("latin1", false, "\n")]
    public void AnyEncodingGivesTheSameDelay(string name, bool isMarked, string lineEnd)
    {
        using var folder = new ScratchFolder();
        var encoding = Encoding.GetEncoding(name);
        string text = With("# (\nprojections: [{" + Link + ", delay: uniform(1000 \u00B5s, 3 ms)}]").ReplaceLineEndings(lineEnd);
        File.WriteAllBytes(folder.PathOf("a.yml"), [.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        Assert.Equal(Expected, Loader.Load(folder.PathOf("a.yml")).Points[0].Circuit.Projections[0].Delay);
    }

    [Fact]
    public void AFileCopiedWithItsCodeFenceLoadsAndKeepsItsLineNumbers()
    {
        Assert.Equal(2, Load($"```yaml\r\n{With("")}```\r\n").Points[0].Circuit.Populations.Count);
        Assert.StartsWith("net.yaml:7:1:", Assert.Single(Problems($"```yaml\n{With("remarks: none")}\n```")));
    }

    [Theory]
    [InlineData("format: 1\nrun:\n  duration: 1 s\n\ttrials: 2\n", "Indent with spaces")]
    [InlineData("// A note\n{\n\"format\": 1\n}", "Start a comment with #")]
    public void AHabitOfAnotherLanguageIsNamed(string text, string mend) => Assert.Contains(mend, Assert.Single(Problems(text)));

    [Fact]
    public void AnEdgeFileWithOnlyItsHeaderIsWarnedOf() => Assert.Contains("no rows", Assert.Single(Load(
        With("projections: {from: input, to: cells, connect: {file: e.csv}}"), null, ("e.csv", "source,target,weight_mV,delay_ms\n")).Warnings));

    [Fact]
    public void JsonIndentedWithTabsLoads()
    {
        Population population = Load("{\n\t\"format\":1,\n\t\"run\": {\"duration\": \"1 s\"},\n\t\"populations\": {\n\t\t\"x\": "
            + "{\"model\":\"poisson-source\",\"size\":2.0,\"enabled\":true,\"rate\":\"uniform(1 kHz, 3 kHz)\"}\n\t}\n}")
            .Points[0].Circuit.Populations[0];
        Assert.Equal((2, Expected), (population.Size, ((PoissonPopulation)population).Rate));
    }

    [Fact]
    public void ANumberParameterDoesNotHideAWordOrAPopulation()
    {
        Circuit circuit = Load(With($"parameters: {{delta: 0.9, cells: 7}}\nprojections: {{{Link}, delay: 1 ms}}")).Points[0].Circuit;
        Assert.Equal(("delta", "cells"), (((NeuronPopulation)circuit.Populations[0]).Choices["synapse"], circuit.Projections[0].To));
    }
}
