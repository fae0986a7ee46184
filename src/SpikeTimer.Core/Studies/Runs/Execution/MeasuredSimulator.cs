using SpikeTimer.Description;
using SpikeTimer.Kernel;
using SpikeTimer.Learning;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Randomness;
using SpikeTimer.Runs.Storage;
using SpikeTimer.Wiring;

namespace SpikeTimer.Runs.Execution;

/// <summary>
/// A simulator with its measures and recorder attached, kept for as long as trials have the same setup.
/// </summary>
internal sealed class MeasuredSimulator : IDisposable
{
    private readonly TrialMeasurer _measures;
    private readonly TrialRecorder? _recorder;

    /// <param name="setup">What the trials run.</param>
    /// <param name="wired">Its wiring.</param>
    /// <param name="recorder">Null for trials that are not recorded, of which the kernel then reports less.</param>
    /// <param name="alsoObserved">The populations that the schedule watches.</param>
    /// <param name="threads">For each trial.</param>
    public MeasuredSimulator(
        TrialSetup setup, WiredNetwork wired, TrialRecorder? recorder, IEnumerable<string> alsoObserved, int threads)
    {
        Network network = setup.Network;
        MeasurePlan measures = MeasurePlan.Of(network);
        RecordSettings record = recorder is null ? new() : network.Record;
        var plan = new TrialPlan(
            network.Run.Duration, [.. measures.Observed.Union(TrialRecorder.Observed(record)).Union(alsoObserved)])
        {
            Stops = network.Run.Stops,
            Probes = record.Probes,
        };
        (Setup, Wired, _recorder) = (setup, wired, recorder);
        (Simulator, _measures) = (new Simulator(wired, plan, threads), new TrialMeasurer(measures, network.Circuit));
        _measures.Attach(wired, Simulator);
    }

    public TrialSetup Setup { get; }

    public WiredNetwork Wired { get; }

    public Simulator Simulator { get; }

    public bool IsRecorded => _recorder is not null;

    /// <summary>How much of its longest duration the trial under way has run.</summary>
    public double Share => Simulator.Now.Picoseconds / (Setup.Network.Run.Duration.Picoseconds + 1.0);

    /// <summary>Like a window, a trial leaves out its last instant, unless a spike there stopped it.</summary>
    private bool HoldsLastInstant => Simulator.StoppedBy is StopCondition.AtSpike { Wait.Picoseconds: 0 }
        && Simulator.End < Setup.Network.Run.Duration;

    public void Start(long trial, long row)
    {
        Simulator.Start(RandomKey.FromSeed(Setup.Network.Run.Seed).Child(trial), trial);
        _measures.Start();
        _recorder?.Start(row);
    }

    /// <summary>False once the trial has ended.</summary>
    public bool Advance(Subject subject, Batch batch)
    {
        bool goesOn = Simulator.Advance(out ReadOnlySpan<Spike> spikes);
        while (spikes is [.., var last] && last.Time == Simulator.End.Picoseconds && !HoldsLastInstant)
        {
            spikes = spikes[..^1];
        }

        if (!spikes.IsEmpty)
        {
            _measures.Add(spikes);
            _recorder?.Add(spikes, batch);
            subject.Observe(spikes);
        }

        return goesOn;
    }

    public void Finish(Span<Outcome> row, Batch batch)
    {
        Duration end = Simulator.End;
        _measures.Finish(end, Simulator.StoppedBy is StopCondition.OnSilence ? Setup.Network.Run.Duration : end, row);
        _recorder?.Finish(Simulator, batch);
    }

    /// <summary>Adds how the plastic weights stand after the trial that has just finished.</summary>
    public void WriteWeightHistograms(long row, Batch batch)
    {
        foreach (WiredProjection projection in
            Wired.Projections.Where(one => one.Count > 0 && WeightHistogram.Suits(one.Description)))
        {
            var histogram = WeightHistogram.Of(Simulator.Weights(projection.Description.Name!));
            HistogramTable.Write(row, histogram, batch.Table(DataFile.WeightHistograms));
        }
    }

    public void Save(BinaryWriter writer)
    {
        Simulator.Save(writer);
        _measures.Save(writer);
        _recorder?.Save(writer);
    }

    /// <summary>Stands in for <see cref="Start"/>.</summary>
    public void Load(BinaryReader reader)
    {
        Simulator.Load(reader);
        _measures.Load(reader);
        _recorder?.Load(reader);
    }

    public void Dispose() => Simulator.Dispose();
}
