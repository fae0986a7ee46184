using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Randomness;

namespace SpikeTimer.Wiring;

/// <summary>
/// Where one value of a projection's synapses comes from: its list of edges, or else its distribution.
/// </summary>
internal sealed class SynapseValues
{
    private readonly Distribution _otherwise;
    private readonly Func<Edge, double> _listed;
    private readonly BulkDraws? _bulk;

    private SynapseValues(Projection projection, Distribution otherwise, Func<Edge, double> listed)
    {
        (_otherwise, _listed) = (otherwise, listed);
        (Lowest, Highest) = (otherwise.Lowest, otherwise.Highest);
        if (projection.Rule is ConnectionRule.Listed { Edges: { Count: > 0 } edges })
        {
            (double lowest, double highest) = (Lowest, Highest);
            Lowest = edges.Min(edge => double.IsNaN(listed(edge)) ? lowest : listed(edge));
            Highest = edges.Max(edge => double.IsNaN(listed(edge)) ? highest : listed(edge));
        }
        else
        {
            _bulk = BulkDraws.Of(otherwise);
        }
    }

    public double Lowest { get; private set; }

    public double Highest { get; private set; }

    public bool IsUniform => Lowest.Equals(Highest);

    public static SynapseValues Weights(Projection projection)
    {
        var weights = new SynapseValues(projection, projection.Weight, e => e.Weight);
        if (projection.ActiveShare < 1)
        {
            (weights.Lowest, weights.Highest) = (Math.Min(weights.Lowest, 0), Math.Max(weights.Highest, 0));
        }

        return weights;
    }

    public static SynapseValues Delays(Projection projection) => new(projection, projection.Delay, e => e.Delay);

    public static SynapseValues Releases(Projection projection) => new(projection, projection.Release, e => e.Release);

    /// <summary>
    /// Whether they are drawn from a smooth law, so that rounding them slightly changes nothing that was meant.
    /// </summary>
    public bool IsSmooth => _bulk is not null;

    /// <summary>No value is higher. A normal law ends where the uniform numbers that it is drawn from do.</summary>
    public double HighestDrawn => IsSmooth && _otherwise is Distribution.Gaussian normal
        ? Math.Min(Highest, Math.Max(normal.Mean, normal.Low) + 9 * normal.Sd)
        : Highest;

    /// <summary>
    /// Writes the values of some synapses of one source, given their numbers in the order that the rule made them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(
        RandomKey key, long[] ordinals, int source, ReadOnlySpan<int> targets, Edge[]? edges, double[] values)
    {
        if (_bulk is not null)
        {
            _bulk.Draw(key, ordinals, values, targets.Length);
            return;
        }

        for (int index = 0; index < targets.Length; index++)
        {
            values[index] = edges is not null && _listed(edges[ordinals[index]]) is double listed and not double.NaN
                ? listed
                : _otherwise.Draw(key, ordinals[index], source, targets[index]);
        }
    }
}
