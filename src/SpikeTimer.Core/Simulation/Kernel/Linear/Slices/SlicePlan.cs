using System.Runtime.CompilerServices;
using SpikeTimer.Description;
using SpikeTimer.Neurons;
using SpikeTimer.Wiring;

namespace SpikeTimer.Kernel;

/// <summary>
/// The ways in which a population of integrate-and-fire neurons can be moved, from the lightest input up.
/// </summary>
internal enum Pace
{
    Events,
    LongSlices,
    ShortSlices,
}

/// <summary>
/// The slices that a population's time constants and delays allow, and when each is the quickest way.
/// </summary>
/// <param name="Slots">How many neurons it has.</param>
/// <param name="Short">The length of a short slice, in picoseconds.</param>
/// <param name="Long">That of a long one, or null where there are none.</param>
/// <param name="ShortestDelay">Of the input from neurons.</param>
/// <param name="GoesByInstants">Whether its slices are taken from spike to spike, and not in equal steps.</param>
internal sealed record SlicePlan(int Slots, long Short, long? Long, long ShortestDelay, bool GoesByInstants)
{
    /// <summary>The pace is chosen at multiples of this, so it depends on neither windows nor threads.</summary>
    public const long Epoch = 16 * LongestStep;

    public const long LongestStep = PoissonTrains.BaseCell;
    public const long ShortestStep = LongestStep / 256;
    public const long ShortestSlice = LongestStep / 16;
    public const int FewestSlots = 64;

    /// <summary>With a delay under this, going from spike to spike is quicker than going in steps.</summary>
    public const long TinyDelay = LongestStep / 32;

    // Where time constants are drawn, the neurons that are too fast for a slice go through it event by event. Beside
    // moving a neuron through the slice that costs so many times as much, and so much more for each ms of heavy input.
    private const double ReplayCost = 12;
    private const double HeavyInputCost = 150;

    // The share of such neurons above which all may as well go event by event, under heavy and light input.
    private const double MostReplayed = 0.4;
    private const double MostWatched = 0.05;

    // Taking a spike by itself pays if it has this many targets, and a drive of this many spikes a ms needs no taking.
    private const int ManyTargets = 8;
    private const double FastDrive = 2;

    // A neuron that fires goes through its events anyway, so slices pay only with so many arrivals for each spike, or
    // else for each slot in an epoch.
    private const int ArrivalsForSpike = 16;
    private const int ArrivalsForSlot = 4;

    /// <summary>What its short slices cost, where those of 0.1 ms cost 1 if the neurons are alike.</summary>
    public double ShortCost { get; private init; }

    /// <summary>Null for a population that cannot be moved in slices.</summary>
    public static SlicePlan? For(WiredNetwork network, WiredPopulation wired, IEnumerable<WiredProjection> inputs)
    {
        if (wired.Dynamics is not LifDynamics lif)
        {
            return null;
        }

        long delay = Duration.NeverPicoseconds;
        bool canStep = true;
        foreach (WiredProjection input in inputs)
        {
            // Sources always run further ahead than a step.
            delay = network.Populations[input.From].Description is NeuronPopulation
                ? Math.Min(delay, input.ShortestDelay)
                : delay;
            if (input.Rule?.Applied.ModulatorDelay.Picoseconds is > 0 and long modulatorDelay)
            {
                delay = Math.Min(delay, modulatorDelay);
            }

            // A rule revises the arrivals of a whole slice, so they must all be known at its start.
            canStep &= input.Rule is null;
        }

        bool hasTinyLoop = inputs.Any(input => input.From == input.To && input.ShortestDelay < TinyDelay);
        bool goesByInstants = canStep && delay < TinyDelay
            && (hasTinyLoop || HasFewInstants(network.Circuit, wired.Description));
        return For(lif, wired.Layout.Slots, delay, canStep, goesByInstants);
    }

    /// <summary>Whether each spike that a population has to take in brings it many arrivals.</summary>
    public static bool HasFewInstants(Circuit circuit, Population population) =>
        circuit.InputsOf(population).All(input => circuit.Populations[circuit.IndexOf(input.From)] switch
        {
            PoissonPopulation { Rate.Highest: >= FastDrive } when input.Rule is ConnectionRule.OneToOne => true,
            var source => CircuitSize.SynapsesOf(circuit, input, population.Size) >= (double)ManyTargets * source.Size,
        });

    /// <summary>The same, given the shortest delay from neurons and whether a slice may be longer than that.</summary>
    public static SlicePlan? For(LifDynamics lif, int slots, long delay, bool canStep, bool goesByInstants = false)
    {
        var constants = LaneConstants.Of(lif);
        long slice = Fit(LongestStep, canStep ? LongestStep : delay);
        double cost = (double)LongestStep / slice;

        // Currents that are too fast for the series of any slice take the closed form, and then set no limit.
        const double Series = SliceEffects.LongestSeries * Duration.PicosecondsPerMillisecond;
        double longest = Series / constants.FastestRate;
        long wide = Fit(Epoch, longest < LongestStep ? Series / lif.Of(0).Leak : longest);
        if (constants.RatesDiffer)
        {
            slice = Cheapest(slice, lif, MostReplayed, out cost);
            wide = Cheapest(Epoch, lif, MostWatched, out _);
        }

        bool hasLong = canStep && wide >= 4 * LongestStep && lif.Current is null;
        return slots >= FewestSlots && slice >= ShortestSlice && (goesByInstants || delay >= ShortestStep)
            ? new SlicePlan(slots, slice, hasLong ? wide : null, delay, goesByInstants) { ShortCost = cost }
            : null;
    }

    public long SliceOf(Pace pace) => pace == Pace.LongSlices ? Long!.Value : Short;

    public long StepOf(Pace pace) => Fit(Math.Min(SliceOf(pace), LongestStep), ShortestDelay);

    /// <summary>
    /// The pace for the next epoch, given this one's. It takes twice as much to enter a pace as to stay in it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Pace Choose(Pace present, long arrivals, long spikes) =>
        arrivals < Slots / 8 ? Pace.Events
        : Pays(Pace.ShortSlices, Long is null ? 1.5 * ShortCost : 8, present, arrivals, spikes) ? Pace.ShortSlices
        : Long is long slice && Pays(Pace.LongSlices, 0.1 + 0.1 * Epoch / slice, present, arrivals, spikes)
            ? Pace.LongSlices
            : Pace.Events;

    /// <summary>Whether an epoch has so many spikes that twice its arrivals would still not pay for slices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsFarFromPaying(long arrivals, long spikes) =>
        !GoesByInstants && 2 * arrivals < ArrivalsForSpike * spikes && 2 * arrivals < (long)ArrivalsForSlot * Slots;

    /// <summary>For drawn time constants: the cheapest of a slice and its halves, or zero where none will do.</summary>
    private static long Cheapest(long longest, LifDynamics lif, double mostReplayed, out double leastCost)
    {
        // Weighing moments costs this many times as much as adding effects.
        const double MomentsCost = 2;
        var constants = LaneConstants.Of(lif);
        long cheapest = 0;
        leastCost = double.PositiveInfinity;
        for (long slice = longest; slice >= ShortestSlice; slice /= 2)
        {
            double input = longest == Epoch ? 0 : HeavyInputCost * slice * LifDynamics.MillisecondsPerPicosecond;
            double replayed = constants.ShareFasterThan(MomentEffects.FastestIn(lif, slice));
            double cost = MomentsCost * (1 + replayed * (ReplayCost + input)) * LongestStep / slice;
            if (replayed <= mostReplayed && cost < leastCost)
            {
                cheapest = slice;
                leastCost = cost;
            }
        }

        return cheapest;
    }

    /// <summary>Halves a length until it fits, or is too short for anything.</summary>
    private static long Fit(long length, double most)
    {
        while (length > most && length >= ShortestStep)
        {
            length /= 2;
        }

        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Pays(Pace pace, double arrivalsEach, Pace present, long arrivals, long spikes)
    {
        double counted = (present >= pace ? 2.0 : 1) * arrivals;
        if (counted < arrivalsEach * Slots)
        {
            return false;
        }

        if (GoesByInstants)
        {
            // Tiny windows of events would cost more than any slice.
            return true;
        }

        // A step has a cost of its own, as a window has. Where delays are long, windows are far fewer.
        return (counted >= ArrivalsForSpike * spikes || counted >= (double)ArrivalsForSlot * Slots)
            && counted >= (double)Epoch / StepOf(pace) * (ShortestDelay >= 4 * LongestStep ? 24 : 3);
    }
}
