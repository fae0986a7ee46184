using SpikeTimer.Description;
using SpikeTimer.Kernel;

namespace SpikeTimer.Measures;

/// <summary>How the weights of a projection are spread after its plasticity rule has acted, and before.</summary>
/// <param name="Projection">Its name.</param>
/// <param name="Unit">Of the edges.</param>
/// <param name="Edges">Of the bins. The last bin holds its upper edge too.</param>
/// <param name="Wired">For each bin, the share of the synapses that were wired with such a weight.</param>
/// <param name="Final">The share that ended with one.</param>
internal sealed record WeightHistogram(string Projection, string Unit, double[] Edges, double[] Wired, double[] Final)
{
    /// <summary>Of more synapses than this, an even sample is counted.</summary>
    public const int MostCounted = 100_000;

    /// <summary>
    /// Whether a projection gets one. It does even where its rule is switched off, to serve as a control.
    /// </summary>
    public static bool Suits(Projection projection) => projection is { NamesRule: true, IsPlastic: true };

    /// <summary>The synapses must be at least one.</summary>
    public static WeightHistogram Of(PlasticSynapses synapses)
    {
        int all = synapses.Projection.Count;
        int count = Math.Min(all, MostCounted);
        Dimension dimension = synapses.Projection.Description.WeightDimension;
        double[] wired = new double[count];
        double[] final = new double[count];
        for (int index = 0; index < count; index++)
        {
            int synapse = (int)((long)index * all / count);
            wired[index] = synapses.Projection.WeightOf(synapse) * dimension.DisplayScale;
            final[index] = synapses.Weights[synapse] * dimension.DisplayScale;
        }

        return Of(synapses.Projection.Description.Name!, dimension.DisplayUnit, wired, final);
    }

    /// <summary>Counts equally many values from before and after, in the same bins.</summary>
    public static WeightHistogram Of(string projection, string unit, double[] before, double[] after)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        for (int index = 0; index < before.Length; index++)
        {
            low = Math.Min(low, Math.Min(before[index], after[index]));
            high = Math.Max(high, Math.Max(before[index], after[index]));
        }

        int bins = Math.Clamp((int)Math.Sqrt(before.Length), 5, 25);
        double width = (high > low ? high - low : Math.Max(Math.Abs(low), 1)) / bins;
        double[] edges = new double[bins + 1];
        for (int edge = 0; edge <= bins; edge++)
        {
            edges[edge] = low + edge * width;
        }

        return new(projection, unit, edges, Shares(before, low, width, bins), Shares(after, low, width, bins));
    }

    private static double[] Shares(double[] values, double low, double width, int bins)
    {
        double[] shares = new double[bins];
        foreach (double value in values)
        {
            shares[Math.Clamp((int)((value - low) / width), 0, bins - 1)]++;
        }

        for (int bin = 0; bin < bins; bin++)
        {
            shares[bin] /= values.Length;
        }

        return shares;
    }
}
