using SpikeTimer.Measures;
using SpikeTimer.Recordings.Native;

namespace SpikeTimer.Runs.Storage;

/// <summary>
/// Takes finished subjects from one run folder into another, in rising order, as if they had been run there.
/// </summary>
internal sealed class SubjectCopier(RunFolder source) : IDisposable
{
    private const int TrialsInBatch = 4096;

    private readonly FileStream _rows = RunFiles.OpenRead(RunFiles.PathOf(source.Path, DataFile.Rows));
    private readonly ChunkReader _chunks = new(RunFiles.PathOf(source.Path, DataFile.Spikes));
    private readonly TrialLines _samples = new(source, DataFile.Samples);
    private readonly TrialLines _rates = new(source, DataFile.Rates);
    private readonly TrialLines _weights = new(source, DataFile.Weights);
    private readonly TrialLines _histograms = new(source, DataFile.WeightHistograms);
    private TrialEncoder? _renumbering;
    private bool _hasChunks = true;

    /// <summary>
    /// Appends the target's subjects up to the ordinal <paramref name="until"/>, each from the copier that holds it.
    /// </summary>
    public static void Fill(
        RunWriter target, long until, Func<int, long, SubjectCopier> holder, CancellationToken cancellation)
    {
        RunLayout layout = target.Layout;
        while (target.Subjects < until)
        {
            int point = layout.PointOf(target.Subjects);
            long left = Math.Min(until, layout.FirstOrdinalAt(point + 1)) - target.Subjects;
            using var batch = new Batch(
                target.Folder,
                target.Subjects,
                (int)Math.Min(left, 1 + TrialsInBatch / layout.Manifest.Points[point].TrialsEach));
            var format = new RowFormat(layout.Manifest, point);
            for (; batch.Done < batch.Count; batch.Done++)
            {
                cancellation.ThrowIfCancellationRequested();
                long subject = layout.SubjectOf(point, batch.First + batch.Done);
                holder(point, subject).Copy(point, subject, layout, format, batch);
            }

            target.Append(batch);
        }
    }

    public void Dispose()
    {
        _rows.Dispose();
        _chunks.Dispose();
        _samples.Dispose();
        _rates.Dispose();
        _weights.Dispose();
        _histograms.Dispose();
    }

    private void Copy(int point, long subject, RunLayout target, RowFormat format, Batch batch)
    {
        int length = source.Manifest.Points[point].TrialsEach;
        var cells = new Outcome[format.Columns];
        _rows.Position =
            RowFormat.OffsetOf(source.Manifest, source.Layout.TrialsBefore(source.Layout.OrdinalOf(point, subject)));
        for (long trial = subject * length; trial < (subject + 1) * length; trial++)
        {
            batch.Row = target.RowCellOf(point, trial);
            format.Read(_rows, cells);
            format.Write(cells, batch[DataFile.Rows], batch.Table(DataFile.Table));
            (long row, long asRow) = (source.Layout.RowOf(point, trial), target.RowOf(point, trial));
            CopySpikes(row, asRow, batch[DataFile.Spikes]);
            _samples.Copy(row, asRow, () => batch.Table(DataFile.Samples));
            _rates.Copy(row, asRow, () => batch.Table(DataFile.Rates));
            _weights.Copy(row, asRow, () => batch.Table(DataFile.Weights));
            _histograms.Copy(row, asRow, () => batch.Table(DataFile.WeightHistograms));
        }
    }

    private void CopySpikes(long row, long asRow, Stream output)
    {
        for (; _hasChunks && _chunks.Trial <= row; _hasChunks = _chunks.Next())
        {
            if (_chunks.Trial == row && row == asRow)
            {
                RecordingFormat.WriteFrame(output, RecordingFormat.ChunkKind, _chunks.Message);
            }
            else if (_chunks.Trial == row)
            {
                _renumbering ??= new TrialEncoder([.. Enumerable.Range(0, source.Manifest.Recorded.Count)]);
                if (_chunks.Part == 0)
                {
                    _renumbering.Begin(asRow);
                }

                _renumbering.Add(_chunks.Decode().Span, output);
                if (_chunks.IsLast)
                {
                    _renumbering.End(_chunks.TrialEnd, output);
                }
            }
        }
    }
}
