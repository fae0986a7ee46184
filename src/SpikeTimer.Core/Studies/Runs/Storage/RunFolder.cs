using SpikeTimer.Measures;

namespace SpikeTimer.Runs.Storage;

/// <summary>The finished trials of a run, which may be partial or still going on.</summary>
internal sealed class RunFolder
{
    private readonly bool?[] _isWhole = new bool?[RunFiles.Data.Count];

    private RunFolder(string path, RunManifest manifest, RunProgress progress) =>
        (Path, Layout, Progress) = (path, new RunLayout(manifest), progress);

    public string Path { get; }

    public RunLayout Layout { get; }

    public RunManifest Manifest => Layout.Manifest;

    public RunProgress Progress { get; }

    public long Trials => Layout.TrialsBefore(Progress.Subjects);

    public bool IsFinished => Progress.Subjects == Layout.Subjects;

    public string NetworkPath => System.IO.Path.Combine(Path, RunFiles.Network);

    /// <summary>Whether network.yaml is no longer as the run wrote it; null where the run kept no checksum.</summary>
    public bool? NetworkIsEdited => !File.Exists(NetworkPath) ? false
        : Manifest.NetworkChecksum is { } written ? written != RunManifest.ChecksumOf(File.ReadAllText(NetworkPath))
        : null;

    /// <summary>True of a damaged run too, but not of a folder where another program has left a run.json.</summary>
    public static bool IsRun(string path) =>
        System.IO.Path.Combine(path, RunFiles.Manifest) is var manifest && File.Exists(manifest)
        && (File.Exists(RunFiles.PathOf(path, DataFile.Rows)) || OwnFiles.BeginsWithKey(manifest, "fingerprint"));

    public static RunFolder Open(string path)
    {
        RequireNothingLost(path);
        return Find(path) ?? throw new InputException(
            new Place(path),
            !Directory.Exists(path) ? "There is no such folder."
                : IsRun(path) ? "The run in this folder stopped before its first trial."
                : $"This is not a run folder: it has no {RunFiles.Manifest}.",
            "Name a folder that 'spiketimer run' has written.");
    }

    /// <summary>Refuses a folder that holds trials, but has lost a file without which they cannot be trusted.</summary>
    public static void RequireNothingLost(string path)
    {
        var rows = new FileInfo(RunFiles.PathOf(path, DataFile.Rows));
        bool holdsTrials = (rows.Exists && rows.Length > RowFormat.Magic.Length)
            || (IsRun(path) && File.Exists(System.IO.Path.Combine(path, RunFiles.Summary)));
        if (holdsTrials && ((string[])[RunFiles.Manifest, RunFiles.Progress])
            .Select(name => System.IO.Path.Combine(path, name))
            .FirstOrDefault(file => !File.Exists(file)) is { } lost)
        {
            throw new InputException(
                new Place(lost),
                "The file is missing, and the trials beside it cannot be checked without it.",
                IsRun(path) ? "Restore it from a copy, or run again with --overwrite."
                    : "Restore it from a copy, or run again into another folder.");
        }
    }

    /// <summary>Null where no run has got as far as its first commit.</summary>
    public static RunFolder? Find(string path)
    {
        string manifestPath = System.IO.Path.Combine(path, RunFiles.Manifest), progressPath =
            System.IO.Path.Combine(path, RunFiles.Progress);
        if (JsonFile.Read(manifestPath, RunJson.Default.RunManifest) is not { } manifest
            || JsonFile.Read(progressPath, RunJson.Default.RunProgress) is not { } progress)
        {
            return null;
        }

        // Version 0.1.0 did not know the last file.
        if (progress.Files.Count == (int)DataFile.WeightHistograms && !manifest.HasWeightHistograms)
        {
            progress = progress with { Files = [.. progress.Files, default] };
        }

        RunFolder run = manifest.IsSound ? new(path, manifest, progress) : throw JsonFile.Damaged(manifestPath);
        return progress.Subjects >= 0 && progress.Subjects <= run.Layout.Subjects
            && progress.Files.Count == RunFiles.Data.Count
            && progress.Files[(int)DataFile.Rows].Length == RowFormat.OffsetOf(manifest, run.Trials)
            ? run : throw JsonFile.Damaged(progressPath);
    }

    /// <summary>Whether a data file holds what the run wrote to it. It is read through the first time.</summary>
    public bool IsWhole(DataFile file, CancellationToken cancellation) =>
        _isWhole[(int)file] ??= Progress.Files[(int)file].Verify(RunFiles.PathOf(Path, file), cancellation) is not null;

    /// <summary>Every point of the sweep. Reading the rows throws once the token is cancelled.</summary>
    public IReadOnlyList<PointTrials> Points(CancellationToken cancellation = default)
    {
        if (!IsWhole(DataFile.Rows, cancellation))
        {
            throw new InputException(
                new Place(RunFiles.PathOf(Path, DataFile.Rows)),
                "The file is damaged or missing: it does not match the checksum that the run kept.",
                "Restore it from a copy, or run again with --resume to mend it.");
        }

        return [.. Manifest.Points.Select((point, index) =>
        {
            long first = TrialsBefore(index), count = TrialsBefore(index + 1) - first;
            var table = new TrialTable(
                [.. point.Columns.Select(place => Manifest.Columns[place])],
                count,
                ReadRows(index, first, count, cancellation));
            return new PointTrials(index, Manifest.Swept, point.Parameters, table)
            {
                SweptText = Manifest.Swept.ToDictionary(name => name, point.TextOf),
            };
        })];

        long TrialsBefore(int point) => Layout.TrialsBefore(Math.Min(Layout.FirstOrdinalAt(point), Progress.Subjects));
    }

    private IEnumerable<Outcome[]> ReadRows(int point, long first, long count, CancellationToken cancellation)
    {
        var format = new RowFormat(Manifest, point);
        var row = new Outcome[format.Columns];
        using FileStream file = RunFiles.OpenRead(RunFiles.PathOf(Path, DataFile.Rows));
        file.Position = RowFormat.OffsetOf(Manifest, first);
        for (long read = 0; read < count; read++)
        {
            cancellation.ThrowIfCancellationRequested();
            format.Read(file, row);
            yield return row;
        }
    }
}
