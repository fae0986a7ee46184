using System.Runtime.CompilerServices;
using SpikeTimer.Kernel;
using SpikeTimer.Wiring;

namespace SpikeTimer.Measures;

/// <summary>
/// Takes one <see cref="SpikeMeasure"/> on one thread: applies its window and feeds a tally for each member.
/// </summary>
internal sealed class SpikeWatch
{
    private readonly SpikeMeasure _measure;
    private readonly Tally[] _tallies;
    private readonly (long From, long To)?[] _windows;
    private readonly KeptSpikes? _untilWindowIsKnown;

    public SpikeWatch(SpikeMeasure measure)
    {
        _measure = measure;
        _tallies = [.. Enumerable.Range(0, measure.Width).Select(_ => measure.Kind.CreateTally(measure))];
        _windows = new (long, long)?[_tallies.Length];
        if (measure.HasFixedWindow)
        {
            Array.Fill(_windows, (Fixed(measure.From, Duration.Zero), Fixed(measure.To, Duration.Never)));
        }
        else
        {
            _untilWindowIsKnown = new();
        }

        static long Fixed(MeasureFormula? edge, Duration absent) => Math.Max(0, edge?.Constant.Picoseconds ?? absent.Picoseconds);
    }

    /// <summary>Whether its one value follows from the number of spikes in a fixed window.</summary>
    public bool OnlyCounts => _untilWindowIsKnown is null && _tallies is [CountTally];

    public void Attach(WiredNetwork wired, Simulator simulator) => Array.ForEach(_tallies, tally => tally.Attach(wired, simulator));

    public void Start()
    {
        _untilWindowIsKnown?.Clear();
        foreach (Tally tally in _tallies)
        {
            tally.Reset();
        }
    }

    /// <summary>The neuron is numbered within its member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long time, int member, int neuron)
    {
        if (_untilWindowIsKnown is null)
        {
            Count(time, member, neuron);
        }
        else
        {
            _untilWindowIsKnown.Add(new Spike(time, member, neuron));
        }
    }

    /// <summary>Where it <see cref="OnlyCounts"/>: takes a population's spikes, which are so many of these.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddAll(ReadOnlySpan<Spike> spikes, int population, int count)
    {
        (long from, long to) = _windows[0].GetValueOrDefault();
        if (spikes[^1].Time < from || spikes[0].Time >= to)
        {
            return;
        }

        if (spikes[0].Time < from || spikes[^1].Time >= to)
        {
            count = 0;
            foreach (ref readonly Spike spike in spikes)
            {
                count += spike.Population == population && spike.Time >= from && spike.Time < to ? 1 : 0;
            }
        }

        ((CountTally)_tallies[0]).AddMany(count);
    }

    /// <summary>Writes its values into a row that already holds the measures it depends on.</summary>
    public void Finish(Duration end, Duration silentUntil, Span<Outcome> row)
    {
        if (_untilWindowIsKnown is not null)
        {
            for (int member = 0; member < _windows.Length; member++)
            {
                _windows[member] = (TimeOf(_measure.From, Duration.Zero, row, member, end),
                    TimeOf(_measure.To, Duration.Never, row, member, end))
                    is ({ } from, { } to) ? (Math.Max(0, from.Picoseconds), to.Picoseconds) : null;
            }

            foreach (Spike spike in _untilWindowIsKnown.All)
            {
                Count(spike.Time, spike.Population, spike.Neuron);
            }
        }

        for (int member = 0; member < _tallies.Length; member++)
        {
            Duration watched = _tallies[member] is FirstSpikeTally ? silentUntil : end;
            row[_measure.FirstColumn + member] =
                _windows[member] is var (from, to)
                    && TimeOf(_measure.Origin, Duration.Zero, row, member, end) is { } origin
                    ? _tallies[member].Result(
                        Duration.FromPicoseconds(Math.Max(0, Math.Min(to, watched.Picoseconds) - from)),
                        Duration.FromPicoseconds(from) - origin)
                    : Outcome.Undefined;
        }
    }

    public void Save(BinaryWriter writer)
    {
        _untilWindowIsKnown?.Save(writer);
        Array.ForEach(_tallies, tally => tally.Save(writer));
    }

    public void Load(BinaryReader reader)
    {
        _untilWindowIsKnown?.Load(reader);
        Array.ForEach(_tallies, tally => tally.Load(reader));
    }

    private static Duration? TimeOf(
        MeasureFormula? time, Duration absent, ReadOnlySpan<Outcome> row, int member, Duration end) =>
        time is null ? absent
        : time.IsConstant ? time.Constant
        : time.Evaluate(row, member, end) is { Happened: true } outcome ? Duration.FromMilliseconds(outcome.Value)
        : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(long time, int member, int neuron)
    {
        if (_windows[member] is var (from, to) && time >= from && time < to)
        {
            _tallies[member].Add(time - from, neuron);
        }
    }
}
