using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.Kernel;
using SpikeTimer.Tests.NetworkFiles;

namespace SpikeTimer.Tests.Experiments;

/// <summary>Each statistical check allows five standard errors, and so fails by chance once in two million.</summary>
public sealed class SourceFormTests
{
    [Fact]
    public void AListOfRatesMayChangeInTime()
    {
        Network network = Networks.Loader.Load(TestFiles.Data("faults", "kernel", "rate-list-with-t.yaml")).Points[0];
        Description.RateCourse course = network.Wire().Population("drive").Course!;

        Assert.Equal(0.010, course.At(0, Rig.Ms(31.25).Picoseconds), 1e-12);
        Assert.Equal(0.020, course.At(1, Rig.Ms(31.25).Picoseconds), 1e-12);
    }

    // The counts of two sources in the two halves of a second.
    [Theory]
    [InlineData("'[2 kHz, 4 kHz] * 2 * t / 1 s'", 500, 1500, 1000, 3000)]
    [InlineData("[4 kHz * t / 1 s, 2 kHz]", 500, 1500, 1000, 1000)]
    [InlineData("'if(t < 0.5 s, [2 kHz, 4 kHz], 1 kHz)'", 1000, 500, 2000, 500)]
    [InlineData("if(floor(t / 0.5 s) == i, 2 kHz, 0 Hz)", 1000, 0, 0, 1000)]
    [InlineData("uniform(3.999 kHz, 4.001 kHz) * t / 1 s", 500, 1500, 500, 1500)]
    [InlineData("'sum([1 kHz, 3 kHz] * t / 1 s)'", 500, 1500, 500, 1500)]
    [InlineData("(1 + i) * 1 kHz", 500, 500, 1000, 1000)]
    [InlineData("{file: rates.csv}", 1000, 0, 2000, 500)]
    [InlineData("{times: [0 s, 1 s], values: [0 Hz, 4 kHz], between: linear, scale: [1, 2]}", 500, 1500, 1000, 3000)]
    [InlineData("(1 + i) * 4 kHz * t / 1 s, shape: 3, dead_time: 10 us", 500, 1500, 1000, 3000)]
    public void RatesFollowTimeAndTheNeuron(string rate, int early0, int late0, int early1, int late1)
    {
        List<Spike> spikes = Source($"model: poisson-source, size: 2, rate: {rate}").Spikes("source");

        foreach ((int neuron, bool isEarly, int count) in
            new[] { (0, true, early0), (0, false, late0), (1, true, early1), (1, false, late1) })
        {
            Rig.AssertNear(count, Math.Sqrt(count), spikes.TimesOf(neuron).Count(time => time < 500 == isEarly));
        }
    }

    [Theory]
    [InlineData("", 4, 1)]
    [InlineData("", 0, 4)]
    [InlineData("", 2, 0.6)]
    [InlineData(" + t * 0 Hz / s", 2, 3)]
    public void IntervalsAreADeadTimeAndAGammaIntervalFromTheStart(string change, double dead, double shape)
    {
        const int Size = 2000;
        Network network = Source(
            FormattableString.Invariant(
                $"model: poisson-source, size: {Size}, rate: 100 Hz{change}, dead_time: {dead} ms, shape: {shape}"),
            "250 ms");
        List<Spike> spikes = network.Spikes("source");

        // Only the first intervals are taken, since the end of the trial would cut long ones off.
        double[] intervals = [.. spikes.GroupBy(spike => spike.Neuron, spike => spike.Time / 1e9)
            .SelectMany(train => train.Zip(train.Skip(1), (a, b) => b - a).Take(4))];
        double variance = (10 - dead) * (10 - dead) / shape;
        Assert.InRange(intervals.Min(), dead, dead + 1);
        Rig.AssertNear(10, Math.Sqrt(variance / intervals.Length), intervals.Average());
        Rig.AssertNear(
            variance,
            variance * Math.Sqrt((2 + 6 / shape) / intervals.Length),
            intervals.Average(one => (one - 10) * (one - 10)));
        Rig.AssertNear(Size * 0.3, Math.Sqrt(Size * 0.3 / Math.Min(1, shape)), spikes.Count(spike => spike.Time < 3e9));
    }

    [Fact]
    public void APulsePacketIsDrawnAnewForEachTrialAndCopy()
    {
        Network network = Lab.Load(
            "parts: {p: {use: part.yaml, copies: 2}}",
            ("part.yaml",
                "format: 1\npopulations: {packet: {model: spike-source, size: 1000, times: [50 ms], jitter: 2 ms}}"));
        List<Spike> spikes = network.Spikes("p.packet");
        double[] shifts = [.. spikes.Select(spike => spike.Time / 1e9 - 50)];

        Assert.Equal(Enumerable.Range(0, 2000), spikes.Select(spike => spike.Neuron).Order());
        Rig.AssertNear(0, 2 / Math.Sqrt(2000), shifts.Average());
        Rig.AssertNear(4, 4 * Math.Sqrt(2.0 / 2000), shifts.Average(shift => shift * shift));
        Assert.NotEqual(spikes.TimesOf(0), spikes.TimesOf(1000));
        Assert.NotEqual(spikes, network.Spikes("p.packet", trial: 1));
    }

    [Fact]
    public void GivenTimesMayUseTheIndex() => Assert.Equal(
        [1.0, 14], Source("model: spike-source, size: 3, times: [1 ms, 10 ms + i * 2 ms]").Spikes("source").TimesOf(2));

    [Theory]
    [InlineData("model: poisson-source, rate: 3 kHz * (1 + sin(t / 5 ms + i))")]
    [InlineData("model: poisson-source, rate: 3 kHz, shape: 2.5, dead_time: 0.1 ms")]
    [InlineData("model: spike-source, times: range(0 ms, 30 ms, 0.4 ms), jitter: uniform(-1 ms, 1 ms)")]
    public void SourcesKeepTheKernelsPromises(string keys) => Lab.AssertKernelPromises(Lab.Load($$"""
        run: {duration: 30 ms}
        populations:
          source: {size: 260, {{keys}} }
          cells: {size: 260, refractory: 2 ms, {{Lab.Cell}}}
        projections:
          - {from: source, to: cells, connect: one-to-one, weight: 0.8 mV, delay: 1 ms}
        """));

    [Theory]
    [InlineData("rate: 600 Hz, dead_time: 2 ms", "Keep its rate below 500 Hz")]
    [InlineData("rate: 1 Hz * t / 1 s, shape: 2.5", "must be a whole number")]
    [InlineData("rate: 1 Hz * (1 - i * t / 0.5 s)", "is negative near t = 500.97")]
    public void AWrongSourceIsRefused(string keys, string cause) => Assert.Contains(
        cause,
        Lab.Problems($"populations:\n  source: {{model: poisson-source, size: 2, {keys}}}"),
        StringComparison.Ordinal);

    /// <summary>The list has no item 5, so a branch that names it must not be worked out.</summary>
    [Theory]
    [InlineData("if(late, 5 ms + i * 1 ms, lags[5])", 6)]
    [InlineData("if(not late, lags[5], i * 1 ms)", 1)]
    [InlineData("if(late and i > 0, 7 ms, 2 ms)", 7)]
    [InlineData("if(not late and lags[5] > i * 1 ms, 7 ms, 2 ms + i * 1 ms)", 3)]
    [InlineData("if(late or lags[5] > i * 1 ms, 7 ms + i * 1 ms, 2 ms)", 8)]
    public void AParameterChoosesABranchOfAFormula(string times, double second) => Assert.Equal(
        [second],
        Lab.Load($$"""
            parameters: {late: true, lags: [1 ms]}
            populations: {cue: {model: spike-source, size: 2, times: "{{times}}"} }
            """).Spikes("cue").TimesOf(1));

    [Fact]
    public void ARateThatIsTooHighToDrawIsRefused()
    {
        using var folder = new ScratchFolder();
        string network =
            folder.Write("fast.yaml", Lab.Whole("populations: {a: {model: poisson-source, size: 1, rate: 1e6 MHz}}"));
        ToolResult result = Tool.Run("run", network, "--out", folder.PathOf("run"));
        Assert.Contains("too high to draw", result.Error, StringComparison.Ordinal);
    }

    private static Network Source(string keys, string duration = "1 s") => Lab.Load(
        $"run: {{duration: {duration}}}\npopulations:\n  source: {{{keys}}}",
        ("rates.csv", "time_ms,a_Hz,b_Hz\n0,2000,4000\n500,0,1000\n"));
}
