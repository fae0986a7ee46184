using System.Runtime.CompilerServices;
using SpikeTimer.Plasticity;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>One simulator's synapses of a projection that has a plasticity rule.</summary>
internal sealed class RuleSynapses
{
    // Compiled while a network that needs them is built, and never for any other.
    private static readonly Lazy<int> Loops = new(() => HotMethods.Compile(
        typeof(RuleDelivery), typeof(RuleSegment), typeof(RuleBatch), typeof(RuleLanes), typeof(RuleStep),
        typeof(SynapseStore), typeof(ArrivalJournal), typeof(SpikeHistory), typeof(RevisingStepper),
        typeof(RuleAssembly), typeof(TargetSweep), typeof(Modulations), typeof(RuleSynapses),
        typeof(ModulationLanes)));

    private readonly PlasticSynapses _weights;
    private readonly WiredRule _rule;
    private readonly double?[] _starts;

    // The variables that start alike in all synapses, and those that each has to work out.
    private readonly int[] _alike;
    private readonly int[] _drawn;
    private readonly double[][] _values;
    private readonly long[] _arrived;

    /// <param name="weights">Holds the weights between trials.</param>
    /// <param name="targets">How many neurons the target has.</param>
    public RuleSynapses(PlasticSynapses weights, int targets)
    {
        _weights = weights;
        _rule = Projection.Rule!;
        RuleCode code = _rule.Code;
        int count = Projection.Count;
        _starts = [.. Enumerable.Range(0, code.Variables).Select(code.StartOf)];
        _drawn = Array.FindAll(code.Start.Writes, variable => _starts[variable] is null);
        _alike = [.. code.Start.Writes.Except(_drawn)];
        _values =
        [
            .. code.Holdings[..^1].Select(held => held is Holding.BySource or Holding.ByTarget
                ? []
                : LargeArrays.Allocate<double>(count)),
            weights.Weights,
        ];
        _arrived = _rule.SharesSources ? [] : LargeArrays.Allocate<long>(count);
        int span = Projection.Segments == 1 ? targets : Projection.TileSize;
        Segments = [.. Enumerable.Range(0, Projection.Segments).Select(segment =>
            new RuleSegment(Projection, segment, Math.Min(span, targets - segment * span), _values, _arrived))];
        _ = Loops.Value;
        code.Prepare();
    }

    public WiredProjection Projection => _weights.Projection;

    public RuleSegment[] Segments { get; }

    /// <summary>No synapse will be read at a time before this, so what came before need not be kept.</summary>
    public long KeepAfter { get; set; }

    /// <summary>Which of <see cref="Segments"/> holds the synapses onto a neuron.</summary>
    public int SegmentOf(int target) => Segments.Length == 1 ? 0 : target / Projection.TileSize;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(RandomKey trialKey)
    {
        if (!_weights.AreGiven && _rule.Applied.Rule.ChangesWeight)
        {
            _weights.Reset();
        }

        _weights.AreGiven = false;
        Array.Clear(_arrived);
        foreach (RuleSegment segment in Segments)
        {
            segment.Start(trialKey, _starts);
        }

        foreach (int variable in _alike)
        {
            Array.Fill(_values[variable], _starts[variable]!.Value);
        }

        if (_drawn.Length > 0)
        {
            DrawStarts(_rule.KeyOf(trialKey, SynapseEvent.Start));
        }
    }

    /// <summary>Leaves the weights as they were at the last instant of the trial.</summary>
    public void Finish(long end)
    {
        foreach (RuleSegment segment in _rule.Applied.Rule.ChangesWeight ? Segments : [])
        {
            segment.Finish(end);
        }
    }

    /// <summary>Saves or loads all but the weights.</summary>
    public void Exchange(Checkpoint checkpoint)
    {
        Array.ForEach(_values[..^1], values => checkpoint.Exchange(values.AsSpan()));
        checkpoint.Exchange(_arrived.AsSpan());
        Array.ForEach(Segments, segment => segment.Exchange(checkpoint));
    }

    private void DrawStarts(RandomKey key)
    {
        double[] slots = new double[_rule.Code.Slots];
        for (int synapse = 0; synapse < Projection.Count; synapse++)
        {
            _rule.Fill(slots, key, occasion: 0, synapse);
            _rule.Code.Start.Run(slots);
            foreach (int variable in _drawn)
            {
                _values[variable][synapse] = slots[variable];
            }
        }
    }
}
