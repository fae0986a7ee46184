using SpikeTimer.Runs.Storage;

namespace SpikeTimer.Tests.Runs;

/// <summary>A scratch folder, and a small network that fills every file of a run.</summary>
public abstract class RunTest : IDisposable
{
    protected const string Busy = """
        format: 1
        parameters: {drive: 300 Hz, length: 60 ms, cells: 12}
        populations:
          cue: {model: spike-source, file: cue.csv}
          noise: {model: poisson-source, size: cells, rate: drive}
          cortex: {model: lif, size: cells, synapse: exponential, c_m: 250 pF, tau_m: 10 ms, v_rest: -70 mV,
                   v_threshold: -55 mV, v_init: uniform(-70 mV, -60 mV), refractory: 2 ms, tau_exc: 2 ms}
        projections:
          - {from: cue, to: cortex, connect: all-to-all, weight: 100 pA, delay: 1 ms}
          - {from: noise, to: cortex, connect: one-to-one, weight: 600 pA, delay: 1 ms}
          - {from: cortex, to: cortex, connect: {outdegree: 4}, weight: -300 pA, delay: uniform(1 ms, 9 ms), release: 0.5}
        run: {duration: length, trials: 40}
        record:
          spikes: [cortex, noise]
          samples: [{population: cortex, neurons: [0, 1], every: length / 6}]
          rates: [{population: cortex, bin: length / 4}]
        measures:
          early: {first_spike: cortex, to: 8 ms}
          last: {last_spike: cortex}
          rate: {rate: cortex}
          cv: {cv: noise}
          together: {correlation: cortex, bin: 10 ms}
          late: {count: cortex, from: last / 2}

        """;

    protected RunTest()
    {
        Scratch.Write("cue.csv", "neuron,time_ms\n0,2.5\n");
        Network = Scratch.Write("busy.yaml", Busy);
    }

    protected string Network { get; set; }

    private protected ScratchFolder Scratch { get; } = new();

    public virtual void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Every file that holds results, byte for byte.</summary>
    protected void AssertSame(string expected, string actual)
    {
        foreach (string name in RunFiles.Data)
        {
            Assert.True(BytesOf(expected).SequenceEqual(BytesOf(actual)),
                $"{name} differs between {expected} and {actual}.");

            byte[] BytesOf(string run) => File.Exists(PathOf(run, name)) ? File.ReadAllBytes(PathOf(run, name)) : [];
        }

        Assert.True(Lines(actual).Length > 1);
    }

    protected string PathOf(string run, string file = "") => Path.Combine(Scratch.PathOf(run), file);

    protected string[] Lines(string run, string file = "trials.csv") => File.ReadAllLines(PathOf(run, file));

    protected string[] Arguments(string run, params string[] options) =>
        ["run", Network, "--out", PathOf(run), "--no-report", .. options];

    protected string Run(string run, params string[] options) => Tool.Succeed(Arguments(run, options));

    protected string Refuse(string run, params string[] options) => Tool.Refuse(Arguments(run, options));
}
