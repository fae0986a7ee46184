using System.Runtime.CompilerServices;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>One population in one trial. It moves on in windows, whose ends change none of its spikes.</summary>
internal abstract class Group
{
    /// <summary>Longer than any slice of a dense population, so that its sources are always far enough ahead.</summary>
    protected const long ShortestStride = Duration.PicosecondsPerMillisecond / 4;

    /// <summary>About how many events a window should bring: enough to fill vectors, and few enough for the cache.</summary>
    protected const int EventsInStride = 4096;

    private readonly List<(Group Reader, long LongestDelay)> _readers = [];
    private readonly SpikeTally _tally;

    protected Group(WiredPopulation population)
    {
        Population = population;
        Log = new SpikeLog(OldestNeeded);
        _tally = new SpikeTally(population.Description);
    }

    public WiredPopulation Population { get; }

    public SpikeLog Log { get; }

    /// <summary>Every spike before this time is in the log.</summary>
    public long Done { get; protected set; }

    /// <summary>A trial that is resumed takes up this group's input from this time.</summary>
    public virtual long Settled => Done;

    /// <summary>How far beyond the earliest event of the network this group may run.</summary>
    public long Stride { get; protected set; } = ShortestStride;

    /// <summary>Spikes from this time on are still to be reported or watched.</summary>
    public long KeepFrom { get; set; } = Duration.NeverPicoseconds;

    /// <summary>Whether anything reads the log.</summary>
    public bool IsRead => _readers.Count > 0;

    /// <summary>The mean number of synapses that read each spike from the log.</summary>
    protected double FanOut { get; private set; }

    public void AddReader(Group reader, WiredProjection projection)
    {
        _readers.Add((reader, projection.LongestDelay));
        FanOut += (double)projection.Count / Math.Max(1, Population.Description.Size);
    }

    /// <summary>Keeps each spike in the log until it has reached a group after a delay.</summary>
    public void AddReader(Group reader, long delay) => _readers.Add((reader, delay));

    public virtual void Start(RandomKey trialKey, long trial)
    {
        Done = 0;
        _tally.StartTrial();
    }

    /// <summary>Nothing happens in this group before this time, unless another group fires.</summary>
    public abstract long Next();

    /// <summary>How far it is safe to go, given that no group fires before <paramref name="earliest"/>.</summary>
    public virtual long Horizon(long earliest) => Duration.NeverPicoseconds;

    /// <summary>Moves towards a time and logs the spikes. Returns roughly how many events that took.</summary>
    public abstract long Advance(long until);

    /// <summary>Saves the trial's state, or loads it just after <see cref="Start"/>.</summary>
    public virtual void Exchange(Checkpoint checkpoint)
    {
        Done = checkpoint.Exchange(Done);
        Log.Exchange(checkpoint);
        _tally.Exchange(checkpoint);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Emit(ReadOnlySpan<Spike> spikes)
    {
        if (Population.Description.Silences.Count == 0)
        {
            _tally.Number(spikes, Log.Append(spikes.Length));
            return;
        }

        foreach (ref readonly Spike spike in spikes)
        {
            if (!Population.Description.IsSilenced(spike.Neuron, spike.Time))
            {
                _tally.Number(new ReadOnlySpan<Spike>(in spike), Log.Append(1));
            }
        }
    }

    private long OldestNeeded()
    {
        long oldest = KeepFrom;
        foreach ((Group reader, long longestDelay) in _readers)
        {
            oldest = Math.Min(oldest, reader.Settled - longestDelay);
        }

        return oldest;
    }
}
