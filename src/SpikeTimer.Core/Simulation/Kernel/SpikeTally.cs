using System.Runtime.CompilerServices;
using SpikeTimer.Description;

namespace SpikeTimer.Kernel;

/// <summary>Numbers each neuron's spikes within a trial, and stops a neuron that runs away.</summary>
internal sealed class SpikeTally(Population population)
{
    /// <summary>A neuron runs away when it fires more than this in one <see cref="Period"/>: over 100 kHz.</summary>
    public const int MostInPeriod = 1000;
    public const long Period = 10 * Duration.PicosecondsPerMillisecond;

    private readonly Entry[] _entries = new Entry[population.Size];
    private readonly int _limit = population is NeuronPopulation ? MostInPeriod : int.MaxValue;

    // Entries of an earlier trial are cleared when they are next used, so starting a trial costs nothing.
    private int _trial;

    public static LimitException Runaway(Population population, long time, string sign = "a neuron fires above 100 kHz") => new(new Problem(
        population.Place,
        $"Population '{population.Name}' runs away at {Duration.FromPicoseconds(time)}: {sign}.",
        "Give it a refractory period, or weaken its excitation."));

    public void StartTrial() => _trial++;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Number(ReadOnlySpan<Spike> spikes, Span<LoggedSpike> logged)
    {
        Entry[] entries = _entries;
        int trial = _trial, limit = _limit, period = 0;
        long periodEnd = 0;
        logged = logged[..spikes.Length];
        for (int index = 0; index < spikes.Length; index++)
        {
            (long time, _, int neuron) = spikes[index];
            if (time >= periodEnd)
            {
                period = (int)(time / Period);
                periodEnd = (period + 1) * Period;
            }

            ref Entry entry = ref entries[neuron];
            if (entry.Trial != trial)
            {
                entry = new Entry { Trial = trial };
            }

            int inPeriod = (entry.InPeriod & -(entry.Period == period ? 1 : 0)) + 1;
            entry.InPeriod = inPeriod;
            entry.Period = period;
            if (inPeriod > limit)
            {
                throw Runaway(population, time);
            }

            logged[index] = new LoggedSpike(time, neuron, entry.Spikes++);
        }
    }

    public void Exchange(Checkpoint checkpoint)
    {
        _trial = checkpoint.Exchange(_trial);
        checkpoint.Exchange(_entries.AsSpan());
    }

    private struct Entry
    {
        public int Trial, Spikes, Period, InPeriod;
    }
}
