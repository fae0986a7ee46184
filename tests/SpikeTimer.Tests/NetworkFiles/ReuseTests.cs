using SpikeTimer.Description;
using SpikeTimer.Expressions;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Randomness;
using static SpikeTimer.Tests.NetworkFiles.Networks;

namespace SpikeTimer.Tests.NetworkFiles;

public class ReuseTests
{
    private static readonly (string, string) Ring = ("lib/ring.yaml", $$"""
        format: 1
        description: A ring.
        parameters: {n: 5, w: 1 mV, half: w / 2}
        populations:
          cells: {size: n, {{Cell}}}
        projections:
          - {name: loop, from: cells, to: cells, connect: {outdegree: 2}, weight: half, delay: 1 ms}
        run: {duration: 2 s, trials: 7}
        record: {spikes: cells}
        sweep: {n: [5, 6]}
        """);

    private static readonly (string, string) Bank = ("lib/bank.yaml", """
        format: 1
        parameters: {w: 3 mV}
        parts: {ring: {use: ring.yaml, copies: 2, wiring: alike, parameters: {w: 2 * w}}}
        """);

    [Fact]
    public void PartsNestWithTheirOwnParametersAndCopies()
    {
        Network network = Assert.Single(Load(With("""
            parameters: {w: 4 mV, inner: bank.ring.half}
            parts: {bank: {use: lib/bank.yaml, copies: 3, parameters: {w: w + 1 mV}}}
            """), null, Ring, Bank).Points);
        var copies = new Copies(3, Alike: false, new Copies(2, Alike: true));
        Population cells = network.Circuit.Populations[0];
        Assert.Equal(("bank.ring.cells", 30, copies), (cells.Name, cells.Size, cells.Copies));
        Projection loop = Assert.Single(network.Circuit.Projections);
        Assert.Equal(("bank.ring.loop", cells.Name, copies, new Distribution.Constant(5)), (loop.Name, loop.To, loop.Copies, loop.Weight));
        Assert.Equal(Value.Of(5, Dimension.Voltage), network.Parameters["inner"]);
        Assert.Empty(network.Record.Spikes);
    }

    [Theory]
    [InlineData("from: a.cells, to: cells", 1)]
    [InlineData("from: a.cells, to: cells, by_copy: true", 2)]
    [InlineData("from: cells, to: b.cells, by_copy: true", 4)]
    [InlineData("from: b.cells, to: a.cells, by_copy: true", 2)]
    public void AnOuterProjectionJoinsCopyToCopyOnlyWhenAsked(string ends, int shares) => Assert.Equal(
        shares, Load(TwoParts(ends), null, Ring).Points[0].Circuit.Projections[^1].Copies.Total);

    [Fact]
    public void CopiesThatCannotBePairedAreRefused() => Assert.Contains(
        "'input' cannot be shared equally among 2 copies",
        Assert.Single(Problems(TwoParts("from: input, to: a.cells, by_copy: true"), null, Ring)), StringComparison.Ordinal);

    [Theory]
    [InlineData("{m: 5}", "net.yaml:6:41: The network has no parameter 'm'")]
    [InlineData("{w: 5}", "net.yaml:6:44: 'w' needs a voltage")]
    [InlineData("{n: 0}", "ring.yaml:5:17: 'size' is 0")]
    public void AWrongValueForAPartIsRefused(string parameters, string expected) => Assert.StartsWith(
        expected, Assert.Single(Problems(With($"parts: {{a: {{use: lib/ring, parameters: {parameters}}}}}"), null, Ring)),
        StringComparison.Ordinal);

    [Fact]
    public void WhatIsNotEnabledTakesItsProjectionsAndRecordsWithIt()
    {
        Study study = Load(With("""
              x: {model: poisson-source, size: k, rate: 1 Hz, enabled: k > 0}
            parameters: {k: 0}
            parts: {a: {use: lib/ring, copies: k, enabled: k > 0}}
            projections:
              - {from: x, to: a.cells, connect: all-to-all, weight: 1 mV / k, delay: 1 ms}
              - {from: input, to: cells, connect: all-to-all, weight: 1 mV, delay: 1 ms, enabled: k > 1}
            record: {spikes: [x, a.cells], rates: x}
            sweep: {k: [0, 1, 2]}
            """), null, Ring);
        Assert.Equal(
            [(2, 0, 0), (4, 2, 2), (4, 3, 2)],
            study.Points.Select(point => (point.Circuit.Populations.Count, point.Circuit.Projections.Count, point.Record.Spikes.Count)));
    }

    [Fact]
    public void AnExtendingFileChangesAddsAndRemoves()
    {
        Network network = Assert.Single(Load("""
            format: 1
            extends: lib/ring.yaml
            parameters: {n: 9}
            populations: {cells: {tau_m: 5 ms}, cue: {model: spike-source, times: 0 ms}}
            projections:
              - {from: cue, to: cells, connect: all-to-all, weight: w, delay: 1 ms}
              - {name: loop, connect: {indegree: 3}}
            run: {trials: 2}
            record:
            """, null, Ring).Points);
        var cells = (NeuronPopulation)network.Circuit.Populations[0];
        Assert.Equal(("net", "", 9, new Distribution.Constant(5)), (network.Name, network.Description, cells.Size, cells.Values["tau_m"]));
        Assert.Equal([new ConnectionRule.InDegree(3, true), new ConnectionRule.AllToAll()], network.Circuit.Projections.Select(p => p.Rule));
        Assert.Equal((2, 2, 0), (network.Run.Duration.Seconds, network.Run.Trials, network.Record.Spikes.Count));
    }

    [Fact]
    public void AMisspeltParameterInAnExtendingFileIsRefused() => Assert.EndsWith(
        "Did you mean 'half'?",
        Assert.Single(Problems("format: 1\nextends: lib/ring\nparameters: {hafl: 1 mV}", null, Ring)), StringComparison.Ordinal);

    private static string TwoParts(string ends) => With($$"""
        parts: {a: {use: lib/ring, copies: 2}, b: {use: lib/ring, copies: 4} }
        projections: [{ {{ends}}, connect: all-to-all, weight: 1 mV, delay: 1 ms}]
        """);
}
