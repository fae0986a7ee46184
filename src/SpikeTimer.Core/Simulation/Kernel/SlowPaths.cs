using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SpikeTimer.Description;
using SpikeTimer.Neurons;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// Names the keys that keep a population with much input off the fastest path, without drawing any synapse.
/// </summary>
internal static class SlowPaths
{
    // With less input than either, going event by event costs little more than any other way.
    private const int ManySynapses = 200;
    private const double FastDrivePerMillisecond = 2;

    private const int LargestDrawn = 200_000;

    // Dearer slices take an event to about four times its usual cost.
    private const double MostQuickCost = 10;

    // Shorter ones are so many that they cost more than the arrivals.
    private const long ShortestQuickSlice = SlicePlan.LongestStep / 4;
    private const long ShortestQuickStep = SlicePlan.LongestStep / 64;

    public static IEnumerable<Problem> Find(Circuit circuit) => circuit.Populations.OfType<NeuronPopulation>()
        .Where(population =>
            population.Size is >= SlicePlan.FewestSlots and <= LargestDrawn && IsBusy(circuit, population))
        .SelectMany(population => Find(circuit, population));

    private static IEnumerable<Problem> Find(Circuit circuit, NeuronPopulation population)
    {
        if (Draw(circuit, population) is not { Layout.Members: 1 } wired)
        {
            yield break;
        }

        string slow = $"Population '{population.Name}' takes a slower path because of";
        if (wired.Dynamics is not LifDynamics lif)
        {
            yield return new Problem(
                population.Place,
                $"{slow} its 'model': {population.Model.Name} is updated at every arrival.",
                "Only 'lif', and equations of its form, sum their arrivals.");
            yield break;
        }

        if (SlicePlan.For(lif, population.Size, Duration.NeverPicoseconds, canStep: true)
            is not { ShortCost: <= MostQuickCost } plan)
        {
            (string key, double shortest) = ShortestTimeConstant(wired, population);
            yield return new Problem(
                population.Place,
                $"{slow} '{key}': it is as short as {new Quantity(shortest, Dimension.Time)}, "
                    + "and time constants differ between neurons.",
                "Give it a higher lower bound, or give all neurons the same time constants.");
            yield break;
        }

        if (lif.Current is { } course && ChangesWithinSlices(course, plan.Short))
        {
            yield return new Problem(
                population.Place,
                $"{slow} its 'current', which changes often "
                    + $"and between multiples of {Duration.FromPicoseconds(plan.Short)}.",
                "Give it a step of 0.1 ms, or a multiple of that.");
        }

        foreach (Projection input in circuit.InputsOf(population).Where(input => HasLongTail(input.Delay)))
        {
            yield return new Problem(
                input.Place,
                $"{slow} the 'delay' from '{input.From}', whose long tail keeps each spike in flight for long.",
                "Give it an SD that is no larger than its mean.");
        }

        bool isPlastic = circuit.InputsOf(population).Any(input => input.Plasticity is not null);
        if (!isPlastic && SlicePlan.HasFewInstants(circuit, population))
        {
            yield break;
        }

        long least = isPlastic ? ShortestQuickSlice : ShortestQuickStep;
        foreach (Projection input in circuit.InputsOf(population))
        {
            var delay = Duration.FromMilliseconds(
                ShortestDelay(input, CircuitSize.SynapsesOf(circuit, input, population.Size)));
            if (circuit.Populations[circuit.IndexOf(input.From)] is NeuronPopulation && delay.Picoseconds < least)
            {
                yield return new Problem(
                    input.Place,
                    $"{slow} the 'delay' from '{input.From}', which is as short as {delay}.",
                    $"Keep it above {Duration.FromPicoseconds(least)}, as with a lower bound on its distribution.");
            }
        }
    }

    private static bool HasLongTail(Distribution? delays) => delays is Distribution.Lognormal law && law.Sd > law.Mean;

    private static bool IsBusy(Circuit circuit, Population population) => circuit.InputsOf(population).Sum(input =>
        CircuitSize.SynapsesOf(circuit, input, population.Size) / population.Size
        * (circuit.Populations[circuit.IndexOf(
            input.From)] is PoissonPopulation { Rate.Highest: < double.MaxValue and var rate }
            ? rate / FastDrivePerMillisecond
            : 1.0 / ManySynapses)) >= 1;

    /// <summary>Null where a drawn value is refused, which other checks report.</summary>
    private static WiredPopulation? Draw(Circuit circuit, Population population)
    {
        try
        {
            return WiredPopulation.Draw(circuit, population, default);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static (string Key, double Milliseconds) ShortestTimeConstant(
        WiredPopulation wired, NeuronPopulation population) =>
        population.Model.Parameters
            .Where(key =>
                key.Dimension == Dimension.Time && key.Name != "refractory" && wired.Values!.Find(key.Name) is not null)
            .Select(key =>
                (key.Name, Least: Enumerable.Range(0, population.Size).Min(neuron => wired.Values![key.Name][neuron])))
            .DefaultIfEmpty(("model", 1 / LaneConstants.Of((LifDynamics)wired.Dynamics!).FastestRate))
            .MinBy(key => key.Item2);

    private static bool ChangesWithinSlices(CurrentCourse course, long slice)
    {
        const int Looked = 32;
        long time = 0;
        int within = 0;
        for (int piece = 0; piece < Looked && time < Duration.NeverPicoseconds; piece++)
        {
            time = course.NextChange(time);
            within += time % slice == 0 ? 0 : 1;
        }

        return time < 2 * within * SlicePlan.LongestStep;
    }

    /// <summary>In ms. Where a law has no lower bound but zero, about the least of so many draws.</summary>
    private static double ShortestDelay(Projection projection, double synapses)
    {
        double lowest = Math.Max(0, SynapseValues.Delays(projection).Lowest), share = 1 / Math.Max(2, synapses);
        return Math.Max(lowest, projection.Delay switch
        {
            Distribution.Gamma gamma => gamma.Sd * gamma.Sd / gamma.Mean
                * SpecialFunctions.GammaLowerRegularizedInv(gamma.Mean * gamma.Mean / (gamma.Sd * gamma.Sd), share),
            Distribution.Lognormal { Mean: > 0, Sd: > 0 } skewed =>
                LogNormal.WithMeanVariance(skewed.Mean, skewed.Sd * skewed.Sd).InverseCumulativeDistribution(share),
            Distribution.Gaussian { Sd: > 0 } normal => Normal.InvCDF(normal.Mean, normal.Sd, share),

            // A formula is known only by its bounds, and one that has none says nothing.
            Distribution.Constant or Distribution.Uniform or Distribution.UniformSteps => 0,
            _ => lowest > 0 || projection.Rule is ConnectionRule.Listed ? 0 : double.PositiveInfinity,
        });
    }
}
