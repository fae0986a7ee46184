using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>
/// For slices no longer than the shortest delay, whose arrivals are all known at their start. Threads share the tiles.
/// </summary>
internal sealed class WholeSlicer : Slicer
{
    // A window of fewer arrivals is done sooner than another thread could be told of it.
    private const long WorthSharing = 12_000;

    private readonly Inputs _inputs;
    private readonly WorkerTeam _team;
    private readonly UntiledArrivals _untiled;

    // A worker for each thread, and one for all the tiles. A window that is not shared goes as it does on one thread.
    private readonly SliceWorker[] _workers, _alone;
    private readonly Action<int> _runShare;
    private long _from, _until;
    private double _arrivalsPerPicosecond;

    public WholeSlicer(NeuronGroup group, SlicedStates states, WorkerTeam team)
        : base(states, states.Slice)
    {
        int tiles = group.Population.Layout.Tiles, shares = Math.Min(team.Shares, tiles);
        _inputs = group.Inputs;
        _team = team;
        _untiled = new UntiledArrivals(group.Population.Layout, states.Slice);
        _workers = [.. Enumerable.Range(0, shares).Select(share =>
            new SliceWorker(group, states, _untiled, (tiles * share / shares)..(tiles * (share + 1) / shares)))];
        _alone = shares > 1 ? [new SliceWorker(group, states, _untiled, ..tiles)] : _workers;
        _runShare = RunShare;
    }

    public override unsafe void Compile() => States.Mover.Advance(0, 0, States.CreateSums(0), null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Run(long from, long until, FiredSpikes fired)
    {
        _from = from;
        _until = until;
        _untiled.Collect(_inputs.Untiled, from, until);
        bool isShared = _workers.Length > 1 && _arrivalsPerPicosecond * (until - from) >= WorthSharing;
        if (isShared)
        {
            _team.Run(_runShare);
        }
        else
        {
            _alone[0].Run(from, until);
        }

        long arrivals = 0;
        foreach (SliceWorker worker in isShared ? _workers : _alone)
        {
            arrivals += worker.ArrivalCount;
            fired.TakeFrom(worker.Fired);
        }

        _arrivalsPerPicosecond = (double)arrivals / (until - from);
        return arrivals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunShare(int share)
    {
        if (share < _workers.Length)
        {
            _workers[share].Run(_from, _until);
        }
    }
}
