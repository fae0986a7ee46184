using SpikeTimer.NetworkFiles;
using SpikeTimer.Recordings.Native;
using SpikeTimer.Reports;
using SpikeTimer.Runs.Storage;

namespace SpikeTimer.Runs;

/// <summary>Gathers from a run folder what its report shows.</summary>
internal static class RunReport
{
    /// <summary>
    /// Judges the trials of a folder by its network.yaml, whose comparisons and figures may have been edited.
    /// </summary>
    public static RunResult Remake(
        NetworkLoader loader, string folder, Action<string> warn, CancellationToken cancellation)
    {
        RunFolder run = RunFolder.Open(folder);
        Study study = loader.Load(run.NetworkPath);
        RunManifest edited = RunManifest.Of(study, run.Manifest.Shard, null);
        if (!edited.Columns.Select(column => column.Header)
                .SequenceEqual(run.Manifest.Columns.Select(column => column.Header))
            || edited.Points.Count != run.Manifest.Points.Count
            || run.Manifest.Points.Zip(edited.Points).Any(pair => pair.First.DifferenceFrom(pair.Second) is not null))
        {
            throw new InputException(
                new Place(run.NetworkPath),
                "Its parameters, sweep or measures are no longer those that were run.",
                "Undo the change, or run it anew.");
        }

        OwnFiles.RequireRoom(folder, [RunFiles.Report]);
        RunResult result = RunResult.Of(run, study, new RunOptions(), cancellation);
        DoubtsAbout(run, study).ToList().ForEach(warn);
        return result with { Report = Write(result, cancellation) };
    }

    /// <summary>Returns the path of the page.</summary>
    public static string Write(RunResult result, CancellationToken cancellation)
    {
        (RunFolder run, RunSummary summary) = (result.Folder, result.Summary);
        var input = new ReportInput(result.Study, run.Points(cancellation))
        {
            Statistics = [.. summary.Statistics.Select(point => point.Measures)],
            Comparisons = summary.Comparisons,
            Recorded = (point, trial) => trial < result.Study.Points[point].Record.Trials && trial < TrialsAt(point)
                ? Recorded(run, run.Layout.RowOf(point, trial), cancellation) : null,
            OpenRecording = () => new RecordingReader(run, cancellation),
            FinalWeights = HistogramTable.Read(run, cancellation),
            Warnings = [.. result.Study.Warnings, .. WarningsOf(run), .. DoubtsAbout(run, result.Study)],
            Command = $"spiketimer run {RunFiles.Network}" + (summary.Shard is null ? "" : $" --shard {summary.Shard}"),
            Facts = [.. FactsOf(summary)],
            NetworkText = File.ReadAllText(run.NetworkPath),
        };
        return Report.Write(input, run.Path);

        long TrialsAt(int point) => run.Manifest.Points[point].Subjects * run.Manifest.Points[point].TrialsEach;
    }

    private static IEnumerable<string> WarningsOf(RunFolder run)
    {
        if (!run.IsFinished)
        {
            yield return $"This run is partial: {run.Trials} of its {run.Layout.Trials} trials are finished.";
        }

        if (run.Manifest.Shard.Of > 1)
        {
            yield return $"This is shard {run.Manifest.Shard} of a study. "
                + "Comparisons are judged once the shards are merged.";
        }
    }

    private static IEnumerable<string> DoubtsAbout(RunFolder run, Study study)
    {
        foreach (string warning in run.Manifest.VersionWarnings())
        {
            yield return warning;
        }

        foreach (DataFile file in Enum.GetValues<DataFile>().Where(file => !run.IsWhole(file, CancellationToken.None)))
        {
            yield return $"{RunFiles.Data[(int)file]} is missing or has changed since the run wrote it, "
                + "so nothing here comes from it. Run again with --resume to mend it.";
        }

        if (run.NetworkIsEdited == true && !run.Manifest.IsRunOf(study))
        {
            yield return $"{RunFiles.Network} has been edited outside 'compare' and 'figures'. "
                + "The trials are still those of the network as it was run.";
        }
    }

    private static IEnumerable<(string, string)> FactsOf(RunSummary summary) =>
    [
        ("SpikeTimer", summary.Version),
        ("Seed", $"{summary.Seed}"),
        ("Wiring seed", $"{summary.WiringSeed}"),
        ("Trials", $"{summary.Trials}"),
        ("Time", FormattableString.Invariant(
            $"{summary.Timing.BuildS:0.###} s to build, {summary.Timing.SimulateS:0.###} s to simulate")),
        .. summary.Inputs.Select(input => (input.Key, $"SHA-256 {input.Value}")),
    ];

    private static RecordedTrial? Recorded(RunFolder run, long row, CancellationToken cancellation)
    {
        string folder = run.Path;
        IReadOnlyList<RecordedPopulation> populations = run.Manifest.Recorded;
        Duration? end = !run.IsWhole(DataFile.Spikes, cancellation) ? null
            : Chunks(folder, row, cancellation).Where(chunks => chunks.IsLast)
                .Select(chunks => (Duration?)chunks.TrialEnd).FirstOrDefault();
        IReadOnlyList<RecordedTrace> traces = TraceTables.Read(run, row);
        return end is null && traces.Count == 0 ? null : new RecordedTrial(
            end ?? Duration.FromMilliseconds(traces.Max(trace => trace.Samples.Last().Time)),
            end is null ? [] : [.. populations.Select(
                (population, index) => new SpikingPopulation(index, population.Name, population.Size))],
            end is null ? [] : Spikes(folder, row, cancellation),
            traces);
    }

    private static IEnumerable<Spike> Spikes(string folder, long row, CancellationToken cancellation)
    {
        foreach (ChunkReader chunks in Chunks(folder, row, cancellation))
        {
            ReadOnlyMemory<Spike> spikes = chunks.Decode();
            for (int index = 0; index < spikes.Length; index++)
            {
                yield return spikes.Span[index];
            }
        }
    }

    private static IEnumerable<ChunkReader> Chunks(string folder, long row, CancellationToken cancellation)
    {
        string path = RunFiles.PathOf(folder, DataFile.Spikes);
        using ChunkReader? chunks = File.Exists(path) ? new(path) : null;
        while (chunks is not null && chunks.Next() && chunks.Trial <= row)
        {
            cancellation.ThrowIfCancellationRequested();
            if (chunks.Trial == row)
            {
                yield return chunks;
            }
        }
    }
}
