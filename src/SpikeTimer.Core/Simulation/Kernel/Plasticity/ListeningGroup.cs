using SpikeTimer.Randomness;

namespace SpikeTimer.Kernel;

/// <summary>
/// Runs the plastic synapses onto a source, whose spikes are given, as in a pairing experiment. What they send is
/// dropped, and this group has no spikes of its own.
/// </summary>
internal sealed class ListeningGroup : Group
{
    private const long LongestStride = 64 * Duration.PicosecondsPerMillisecond;

    private readonly SpikeLog _imposed;
    private readonly RuleSynapses _synapses;
    private readonly Arrivals _sent = new();
    private RandomKey _trialKey;
    private long _unread;

    public ListeningGroup(Group target, RuleSynapses synapses)
        : base(target.Population)
    {
        _imposed = target.Log;
        _synapses = synapses;
        Inputs.WaitFor(target, delay: 0, this);
    }

    public Inputs Inputs { get; } = new(tiles: 1);

    public override void Start(RandomKey trialKey, long trial)
    {
        base.Start(trialKey, trial);
        _trialKey = trialKey;
        _unread = 0;
        Stride = ShortestStride;
        Resume();
    }

    /// <summary>Finds the spikes in flight again, once every group and synapse has been loaded.</summary>
    public void Resume() => Inputs.Start(_trialKey, Done);

    public override long Next() => Math.Max(Done, Math.Min(Inputs.Next(), _imposed.TimeOf(_unread)));

    public override long Horizon(long earliest) => Inputs.KnownUntil(earliest);

    public override long Advance(long until)
    {
        _sent.Clear();
        ReadOnlySpan<LoggedSpike> spikes = _imposed.Take(ref _unread, until);
        for (int index = 0; index < spikes.Length && _synapses.Projection.Rule!.Applied.Rule.HearsTarget; index++)
        {
            // Spikes of one instant must all be known before the next window, in which a modulator's may be heard.
            LoggedSpike spike = spikes[index];
            if (index == 0 || spike.Time != spikes[index - 1].Time)
            {
                Inputs.Collect(spike.Time + 1, _sent);
            }

            _synapses.Segments[_synapses.SegmentOf(spike.Neuron)].History.Add(spike.Neuron, spike.Time);
        }

        Inputs.Collect(until, _sent);
        Done = until;
        Stride = Math.Clamp(_sent.Count < EventsInStride ? 2 * Stride : Stride / 2, ShortestStride, LongestStride);
        return _sent.Count;
    }

    public override void Exchange(Checkpoint checkpoint)
    {
        base.Exchange(checkpoint);
        _unread = checkpoint.Exchange(_unread);
    }
}
