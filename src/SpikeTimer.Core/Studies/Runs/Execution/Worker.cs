using System.Diagnostics;
using SpikeTimer.Learning;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Runs.Storage;
using SpikeTimer.Wiring;

namespace SpikeTimer.Runs.Execution;

/// <summary>Runs one batch after another on a thread of its own, until there are none or it is told to stop.</summary>
internal sealed class Worker(Study study, RunLayout layout, Dispatcher dispatcher, int threads, TimeSpan worthSaving)
    : IDisposable
{
    // Long enough that dealing and writing cost nothing, and short enough that little is lost or waited for.
    private const double SecondsInBatch = 0.02;
    private const int MostInBatch = 20_000;

    private volatile Order _order;
    private volatile bool _isSaving;
    private int _size;
    private long _batchStarted;

    // Until it has its first simulator, all that it does is building.
    private long? _setUpSince;
    private SweepPoint? _point;
    private Subject _subject = null!;
    private RowFormat _format = null!;
    private Outcome[] _row = [];
    private double[] _labels = [];
    private MeasuredSimulator? _measured;
    private (Network Network, TrialRecorder Recorder)? _recording;
    private long _trials;
    private double _share;

    private enum Order
    {
        None,
        Save,
        SaveAndStop,
        Stop,
    }

    /// <summary>How many trials it has run, counting the share of the one under way.</summary>
    public double Trials => _trials + _share;

    public TimeSpan Building { get; private set; }

    public bool IsSaving => _isSaving;

    /// <summary>Asks for a checkpoint, if its batch has run long enough to be worth one.</summary>
    public void Save() => Interlocked.CompareExchange(ref _order, Order.Save, Order.None);

    public void Stop(bool save) => _order = save ? Order.SaveAndStop : Order.Stop;

    public void Run()
    {
        _setUpSince = Stopwatch.GetTimestamp();
        while (dispatcher.Take(point => point == _point ? _size : 1) is var (batch, point))
        {
            MoveTo(point);
            if (!Run(batch))
            {
                return;
            }
        }
    }

    /// <summary>Call it on the worker's own thread, which may outlive the run.</summary>
    public void Dispose() => _measured?.Dispose();

    private void MoveTo(SweepPoint point)
    {
        if (point != _point)
        {
            TrialSchedule schedule = TrialSchedule.Of(point.Network);
            (_point, _subject) = (point, schedule.CreateSubject(study, point.Network));
            _format = new RowFormat(layout.Manifest, point.Index);
            (_row, _labels) = (new Outcome[_format.Columns], new double[schedule.Labels.Count]);
        }
    }

    private bool Run(Batch batch)
    {
        _batchStarted = Stopwatch.GetTimestamp();
        int length = layout.Manifest.Points[_point!.Index].TrialsEach;
        _trials += (long)batch.Done * length;
        for (; batch.Done < batch.Count; batch.Done++)
        {
            long subject = layout.SubjectOf(_point.Index, batch.First + batch.Done);
            for (int step = 0; step < length; step++)
            {
                if (!RunTrial(batch, subject, length, ref step))
                {
                    return false;
                }
            }
        }

        TimeSpan elapsed = Stopwatch.GetElapsedTime(_batchStarted);
        _size = (int)Math.Clamp(
            batch.Count * SecondsInBatch / elapsed.TotalSeconds, 1, Math.Min(8L * batch.Count, MostInBatch));
        if (elapsed > 4 * worthSaving && dispatcher.IsEarly(batch) && _order != Order.Stop)
        {
            SaveCheckpoint(batch, null);
        }

        dispatcher.Finish(batch);
        return true;
    }

    private bool RunTrial(Batch batch, long subject, int length, ref int step)
    {
        MeasuredSimulator measured =
            batch.HasState ? Restore(batch, subject, length, out step) : Begin(subject, length, step);
        long trial = subject * length + step;
        batch.Row = layout.RowCellOf(_point!.Index, trial);
        try
        {
            do
            {
                if (_order != Order.None && !Obey(batch, step))
                {
                    return false;
                }

                _share = measured.Share;
            }
            while (measured.Advance(_subject, batch));
        }
        catch (LimitException limit)
        {
            ManifestPoint point = layout.Manifest.Points[_point!.Index];
            string where = string.Concat(layout.Manifest.Swept.Select(name => $", {name} = {point.TextOf(name)}"));
            throw new LimitException(limit.Problem with { Cause = $"Trial {trial}{where}: {limit.Problem.Cause}" });
        }

        _subject.Finish(measured.Simulator, _labels);
        _row[0] = new(trial);
        for (int label = 0; label < _labels.Length; label++)
        {
            _row[1 + label] = new(_labels[label]);
        }

        measured.Finish(_row, batch);
        if (layout.Manifest.HasWeights)
        {
            _subject.WriteWeights(layout.RowOf(_point!.Index, trial), batch.Table(DataFile.Weights));
        }

        if (layout.Manifest.HasWeightHistograms && trial == length - 1)
        {
            measured.WriteWeightHistograms(layout.RowOf(_point!.Index, trial), batch);
        }

        _format.Write(_row, batch[DataFile.Rows], batch.Table(DataFile.Table));
        (_share, _trials) = (0, _trials + 1);
        return true;
    }

    private MeasuredSimulator Begin(long subject, int length, int step)
    {
        long trial = subject * length + step;
        MeasuredSimulator measured = SimulatorFor(_subject.Prepare(subject, step), trial);
        _subject.Begin(measured.Simulator);
        measured.Start(trial, layout.RowOf(_point!.Index, trial));
        return measured;
    }

    private MeasuredSimulator Restore(Batch batch, long subject, int length, out int step)
    {
        using BinaryReader reader = batch.TakeState();
        step = reader.ReadInt32();
        _trials += step;
        MeasuredSimulator measured = SimulatorFor(_subject.Prepare(subject, step), subject * length + step);
        _subject.Load(reader);
        measured.Load(reader);
        return measured;
    }

    /// <summary>False if the worker is to stop.</summary>
    private bool Obey(Batch batch, int step)
    {
        Order order = Interlocked.CompareExchange(ref _order, Order.None, Order.Save);
        if (order != Order.Stop && Stopwatch.GetElapsedTime(_batchStarted) >= worthSaving)
        {
            SaveCheckpoint(batch, writer =>
            {
                writer.Write(step);
                _subject.Save(writer);
                _measured!.Save(writer);
            });
        }

        return order == Order.Save;
    }

    private void SaveCheckpoint(Batch batch, Action<BinaryWriter>? saveTrial)
    {
        _isSaving = true;
        try
        {
            batch.SaveCheckpoint(saveTrial);
        }
        finally
        {
            _isSaving = false;
        }
    }

    private MeasuredSimulator SimulatorFor(TrialSetup setup, long trial)
    {
        bool isRecorded = trial < _point!.Network.Record.Trials;
        bool isWiredAlike = _measured?.Setup.IsSameAs(setup) ?? false;
        if (isWiredAlike && _measured!.IsRecorded == isRecorded)
        {
            return _measured;
        }

        long started = _setUpSince ?? Stopwatch.GetTimestamp();
        _setUpSince = null;
        WiredNetwork? wired = isWiredAlike ? _measured!.Wired : null;

        // The old simulator goes first, so that its memory can serve the new one.
        _measured?.Dispose();
        _measured = null;
        if (isRecorded && !ReferenceEquals(_recording?.Network, setup.Network))
        {
            _recording = (setup.Network, new TrialRecorder(setup.Network, layout.Manifest));
        }

        _measured = new MeasuredSimulator(
            setup,
            wired ?? _point.Wire(setup, threads),
            isRecorded ? _recording?.Recorder : null,
            TrialSchedule.Of(_point.Network).Observed,
            threads);
        HotCode.FinishCompiling(_measured.Simulator);
        Building += Stopwatch.GetElapsedTime(started);
        return _measured;
    }
}
