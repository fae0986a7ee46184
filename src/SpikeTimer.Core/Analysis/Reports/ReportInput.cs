using SpikeTimer.Comparisons;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Statistics;

namespace SpikeTimer.Reports;

/// <summary>Everything that a report shows. All of it can be read back from a run folder.</summary>
/// <param name="Study">The network as run, with its sections.</param>
/// <param name="Points">Every point of the sweep, those with no finished trial included.</param>
internal sealed record ReportInput(Study Study, IReadOnlyList<PointTrials> Points)
{
    /// <summary>For each point, the statistics of each measure by its name, as in the run's summary.</summary>
    public IReadOnlyList<IReadOnlyDictionary<string, SampleSummary>> Statistics { get; init; } = [];

    public IReadOnlyList<ComparisonResult> Comparisons { get; init; } = [];

    /// <summary>What was recorded of a trial, given its point and its number at that point; null if nothing was.</summary>
    public Func<int, long, RecordedTrial?> Recorded { get; init; } = (_, _) => null;

    /// <summary>For figures of all the recorded trials; null where there is no recording.</summary>
    public Func<IRecordingReader?> OpenRecording { get; init; } = () => null;

    /// <summary>By point, the weights that plasticity rules left.</summary>
    public ILookup<int, WeightHistogram> FinalWeights { get; init; } = Array.Empty<WeightHistogram>().ToLookup(_ => 0);

    /// <summary>Sentences shown above all else, such as that the run is partial or its recording damaged.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The command that repeats the run.</summary>
    public string Command { get; init; } = "";

    /// <summary>The seed, the version, the timing, input files with their hashes, and the like.</summary>
    public IReadOnlyList<(string Label, string Value)> Facts { get; init; } = [];

    /// <summary>The network as run.</summary>
    public string NetworkText { get; init; } = "";
}

/// <summary>The recorded activity of one trial. It is streamed, and may be read more than once.</summary>
/// <param name="End">When the trial ended.</param>
/// <param name="Populations">Those whose spikes were recorded.</param>
/// <param name="Spikes">In order of time.</param>
/// <param name="Traces">Sampled variables and recorded rates.</param>
internal sealed record RecordedTrial(
    Duration End,
    IReadOnlyList<SpikingPopulation> Populations,
    IEnumerable<Spike> Spikes,
    IReadOnlyList<RecordedTrace> Traces);

/// <summary>A recorded population, whose spikes carry the number <paramref name="Index"/>.</summary>
internal sealed record SpikingPopulation(int Index, string Name, int Size);

/// <summary>One variable over a trial.</summary>
/// <param name="Population">Whose it is.</param>
/// <param name="Neuron">Null for the population as a whole.</param>
/// <param name="Variable">Such as <c>v</c>; <see cref="Rate"/> for a population's rate for each neuron.</param>
/// <param name="Unit">Of the values, as it is shown.</param>
/// <param name="Samples">In order of time, which is in ms.</param>
internal sealed record RecordedTrace(
    string Population, int? Neuron, string Variable, string Unit, IEnumerable<(double Time, double Value)> Samples)
{
    public const string Rate = "rate";
}
