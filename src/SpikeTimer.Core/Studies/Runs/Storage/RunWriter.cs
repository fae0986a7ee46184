using System.IO.Hashing;
using SpikeTimer.Learning;
using SpikeTimer.Recordings.Native;

namespace SpikeTimer.Runs.Storage;

/// <summary>
/// Appends batches to the data files of a run, in order. <see cref="Commit"/> forces the files to disk and only then
/// notes their lengths, so whenever the process dies, progress.json describes whole subjects.
/// </summary>
internal sealed class RunWriter : IDisposable
{
    private readonly FileStream?[] _files = new FileStream?[RunFiles.Data.Count];
    private readonly Crc32[] _checksums;
    private RunProgress _committed;
    private volatile RunProgress _appended;

    private RunWriter(string folder, RunLayout layout, RunProgress progress, Crc32[] checksums)
    {
        (Folder, Layout, _committed, _appended, _checksums) = (folder, layout, progress, progress, checksums);
        Timing = progress.Timing;
        foreach (DataFile file in Enum.GetValues<DataFile>())
        {
            if (layout.Manifest.Has(file))
            {
                _files[(int)file] = new FileStream(
                    RunFiles.PathOf(folder, file),
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.Read,
                    bufferSize: 0);
            }
        }

        CutBackTo(progress);
    }

    public string Folder { get; }

    public RunLayout Layout { get; }

    /// <summary>How many have been appended.</summary>
    public long Subjects => _appended.Subjects;

    /// <summary>Stored by the next commit.</summary>
    public RunTiming Timing { get; set; }

    /// <summary>Begins a run in a folder that holds none.</summary>
    /// <param name="folder">Where.</param>
    /// <param name="layout">What.</param>
    /// <param name="networkAsRun">Null for a successor, since the run that it replaces keeps its network.yaml.</param>
    public static RunWriter Create(string folder, RunLayout layout, string? networkAsRun)
    {
        Describe(folder, layout);
        if (networkAsRun is not null)
        {
            RunFiles.Replace(Path.Combine(folder, RunFiles.Network), networkAsRun);
        }

        var nothing = new RunProgress(0, new FilePrefix[RunFiles.Data.Count], default);
        var writer = new RunWriter(folder, layout, nothing, [.. RunFiles.Data.Select(_ => new Crc32())]);
        try
        {
            using var headers = new Batch(folder, 0, 0);
            string[] last = layout.Manifest.RowColumn is { } row ? [row] : [];
            headers[DataFile.Rows].Write(RowFormat.Magic);
            headers.Table(DataFile.Table).Row([.. RowFormat.Headers(layout.Manifest), .. last]);
            RecordingFormat.WriteHeader(headers[DataFile.Spikes], layout.Manifest.Recorded);
            headers.Table(DataFile.Samples).Row([.. TraceTables.SampleHeaders, .. last]);
            headers.Table(DataFile.Rates).Row([.. TraceTables.RateHeaders, .. last]);
            headers.Table(DataFile.Weights).Row([.. WeightsFile.Headers, .. last]);
            headers.Table(DataFile.WeightHistograms).Row([.. HistogramTable.Headers, .. last]);
            writer.Append(headers);
            writer.Commit();
            return writer;
        }
        catch
        {
            writer.Dispose();
            throw;
        }
    }

    /// <summary>Goes on with an undamaged run, whose subjects are the first of the new layout.</summary>
    public static RunWriter Continue(RunFolder run, FolderCheck check, RunLayout layout)
    {
        OwnFiles.Delete(run.Path, OwnFiles.Derived(run.Path));
        Describe(run.Path, layout);
        return new(run.Path, layout, run.Progress, check.Checksums);
    }

    /// <summary>Call it from one thread at a time.</summary>
    public void Append(Batch batch)
    {
        batch.FlushTables();
        var prefixes = new FilePrefix[_files.Length];
        for (int index = 0; index < _files.Length; index++)
        {
            if (_files[index] is { } file)
            {
                Crc32 checksum = _checksums[index];
                batch[(DataFile)index].Drain(bytes =>
                {
                    file.Write(bytes);
                    checksum.Append(bytes);
                });
                prefixes[index] = new(file.Position, checksum.GetCurrentHashAsUInt32());
            }
        }

        _appended = _appended with { Subjects = batch.First + batch.Count, Files = prefixes };
    }

    /// <summary>Makes what has been appended outlast a crash. Another thread may go on appending.</summary>
    public void Commit()
    {
        RunProgress progress = _appended with { Timing = Timing };
        foreach ((int index, FileStream? file) in _files.Index())
        {
            if (file is not null && progress.Files[index] != _committed.Files[index])
            {
                RandomAccess.FlushToDisk(file.SafeFileHandle);
            }
        }

        JsonFile.Write(Path.Combine(Folder, RunFiles.Progress), progress, RunJson.Default.RunProgress);
        _committed = progress;
        Batch.DeleteCheckpoints(Folder, first => first < progress.Subjects);
    }

    /// <summary>Leaves whole, readable files, also after a write that failed halfway.</summary>
    public void Finish()
    {
        try
        {
            CutBackTo(_appended);
            Commit();
        }
        finally
        {
            CutBackTo(_committed);
            RecordingFormat.WriteEnd(_files[(int)DataFile.Spikes]!);
        }

        if (Subjects == Layout.Subjects)
        {
            Batch.DeleteCheckpoints(Folder, _ => true);
            OwnFiles.DeleteIfEmpty(Path.Combine(Folder, RunFiles.Checkpoints));
        }
    }

    public void Dispose() => Array.ForEach(_files, file => file?.Dispose());

    private static void Describe(string folder, RunLayout layout)
    {
        Directory.CreateDirectory(folder);
        JsonFile.WriteSealed(Path.Combine(folder, RunFiles.Manifest), layout.Manifest, RunJson.Default.RunManifest);
    }

    private void CutBackTo(RunProgress progress)
    {
        foreach ((int index, FileStream? file) in _files.Index())
        {
            file?.SetLength(progress.Files[index].Length);
            file?.Seek(0, SeekOrigin.End);
        }
    }
}
