using SpikeTimer.Equations;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.Experiments;
using SpikeTimer.Tests.NetworkFiles;

namespace SpikeTimer.Tests.Equations;

/// <summary>How network files define, name and share models, and what they are told of their mistakes.</summary>
public sealed class ModelFileTests
{
    private const string Network = """
        parameters: {speed: 1 mV / ms}
        models:
          ramp:
            parameters: {top: 10 mV, bottom: top - 4 mV, tau: 5 ms}
            state: {v: bottom, g: 0 nS}
            equations: [dv/dt = speed + g * 1 mV / 1 pF, dg/dt = -g / tau]
            threshold: v >= top
            reset: [v = bottom]
            refractory: 1 ms
            held: [v]
            receptors: {ampa: [g += weight], jump: [v += weight]}
        populations:
          cells: {model: ramp, size: 2, top: [10 mV, 20 mV]}
          cue: {model: spike-source, times: [20 ms]}
        projections:
          - {from: cue, to: cells, receptor: ampa, connect: all-to-all, weight: 1 nS, delay: 1 ms}
        run: {duration: 10 ms}
        """;

    [Fact]
    public void DefaultsFollowOtherParametersAndTheFiles()
    {
        List<Spike> spikes = Lab.Load(Network).Spikes("cells");
        Assert.Equal([4, 9], spikes.TimesOf(0));
        Assert.Equal([4, 9], spikes.TimesOf(1));
    }

    [Fact]
    public void ASweepCompilesOnce()
    {
        Study study = Networks.Load(Lab.Whole(Network + "\nsweep: {speed: [1 mV / ms, 2 mV / ms]}"));
        Assert.Equal([2, 5, 8], study.Points[1].Spikes("cells").TimesOf(0));
        Assert.Single(study.Points.Select(point => ((TypedDynamics)point.Wire().Population("cells").Dynamics!).Program)
            .Distinct());
    }

    [Theory]
    [InlineData("v >= top", "top", "8:16: The threshold must compare variables")]
    [InlineData("v >= top", "v >= -50", "'>=' cannot join a voltage (v) and a plain number (-50).")]
    [InlineData("v >= top", "V >= top", "There is no parameter or variable 'V'. Did you mean 'v'?")]
    [InlineData("-g / tau", "-g / tau * epx(1)", "Equations have no function 'epx'. Did you mean 'exp'?")]
    [InlineData("-g / tau", "-g / tau * exp(1, 2)", "'exp' does not take 2 values.")]
    [InlineData("-g / tau", "-g", "dg/dt needs a quantity in")]
    [InlineData("v = bottom]", "v = bottom, tau = 1 ms]", "'tau' is not a state variable")]
    [InlineData("held: [v]", "held: [u]", "There is no state variable 'u'.")]
    [InlineData("held: [v]", "rate: 1 Hz", "a 'threshold' or a 'rate', not both")]
    [InlineData("refractory: 1 ms", "refractory: -1 ms", "The refractory period is negative.")]
    [InlineData("refractory: 1 ms", "refractory: 1 ms * sqrt(top / mV - 15)", "refractory period is not a number.")]
    [InlineData("g += weight", "g += weight + v * v + tau", "'+' cannot join")]
    [InlineData("tau: 5 ms", "tau: 0 ms", "'tau' is zero, and the equations divide by it.")]
    [InlineData("tau: 5 ms", "tau: 5 ms, size: 1", "'size' already has a meaning here.")]
    [InlineData("model: ramp", "model: rmap", "There is no model 'rmap'. Did you mean 'ramp'?")]
    [InlineData("model: ramp", "model: adx", "Did you mean 'adex'?")]
    [InlineData("model: ramp", "model: mine.yaml", "There is no model file")]
    [InlineData("size: 2,", "size: 2, tua: 1 ms,", "Unknown key 'tua' in 'cells'. Did you mean 'tau'?")]
    [InlineData("size: 2,", "size: 2, tau: 1 mV,", "'tau' needs a time, but 1 mV is a voltage.")]
    [InlineData("size: 2,", "size: 2, init: {v: 1 pA},", "'v' needs a voltage")]
    [InlineData("size: 2,", "size: 2, init: {w: 1 pA},", "Unknown key 'w' in 'init'.")]
    [InlineData("receptor: ampa, ", "", "Add 'receptor:' with one of ampa, jump.")]
    [InlineData("receptor: ampa", "receptor: apma", "There is no receptor 'apma'. Did you mean 'ampa'?")]
    [InlineData("receptor: ampa", "receptor: jump", "'weight' needs a voltage, but 1 nS is a conductance.")]
    [InlineData("duration: 10 ms", "duration: 10 ms, accuracy: 0.001", "'accuracy' needs a time")]
    public void AMistakeIsNamedOnce(string right, string wrong, string message)
    {
        string problems = Lab.Problems(Network.Replace(right, wrong, StringComparison.Ordinal)
            .Replace("[10 mV, 20 mV]", "10 mV", StringComparison.Ordinal));
        Assert.Contains(message, problems, StringComparison.Ordinal);
        Assert.DoesNotContain('\n', problems);
    }

    [Fact]
    public void AShippedModelCanBeListedCopiedAndChanged()
    {
        using var folder = new ScratchFolder();
        Assert.Contains("traub-miles", Tool.Succeed("list"), StringComparison.Ordinal);
        Tool.Succeed("new", "qif", folder.Root);
        File.WriteAllText(folder.PathOf("qif.yaml"), File.ReadAllText(folder.PathOf("qif.yaml"))
            .Replace("current: 0 pA", "current: 400 pA", StringComparison.Ordinal));
        string network = folder.Write(
            "net.yaml", Lab.Whole("populations: {cells: {model: qif.yaml, size: 1}, shipped: {model: qif, size: 1}}"));
        Study study = Networks.Loader.Load(network);
        Assert.Equal(38, study.Points[0].Spikes("cells").Count);
        Assert.Empty(study.Points[0].Spikes("shipped"));

        // The network as run holds the equations themselves.
        File.Delete(folder.PathOf("qif.yaml"));
        Assert.Equal(38, Networks.Load(study.AsRun()).Points[0].Spikes("cells").Count);
    }

    [Fact]
    public void AModelFileOfFormat1StillOpens()
    {
        string model = TestFiles.Data("model-format-1", "qif.yaml");
        Network network = Lab.Load(
            "populations: {cells: {model: frozen.yaml, size: 1, current: 400 pA, init: {v: -70 mV}}}",
            ("frozen.yaml", File.ReadAllText(model)));
        Assert.Equal(23.758652, network.Spikes("cells").TimesOf(0)[0], 1e-4);
        Assert.Contains(
            "defines a model", Assert.Throws<InputException>(() => Networks.Loader.Load(model)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void APartBringsItsModelsAndAFilesOwnModelHidesABuiltInOne()
    {
        Network network = Lab.Load(
            """
            models: {lif: {state: {x: 0}, equations: [dx/dt = 1 / ms], threshold: x >= 3, reset: [x = 0]}}
            populations: {cells: {model: lif, size: 1}}
            parts: {inner: {use: part.yaml, copies: 2, parameters: {speed: 2 mV / ms}}}
            run: {duration: 7 ms}
            """,
            ("part.yaml", Lab.Whole(Network)));
        Assert.Equal([3, 6], network.Spikes("cells").TimesOf(0));
        Assert.Equal([2, 5], network.Spikes("inner.cells").TimesOf(3));
    }

    [Fact]
    public void ABlockOfTextHoldsAnEquationInEachLine()
    {
        Network network = Lab.Load("""
            models:
              ramp:
                state: {x: 0}
                equations: |
                  speed = 0.5 / ms   # a comment

                  dx/dt = speed
                threshold: x >= 1
            populations: {cells: {model: ramp, size: 1}}
            """);
        Assert.Equal([2], network.Spikes("cells").TimesOf(0));
    }
}
