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

    /// <summary>Where time constants are drawn, about this share of the neurons may be too fast for a slice.</summary>
    public const double FastShare = 0.015;

    // Taking a spike by itself pays if it has this many targets, and a drive of this many spikes a ms needs no taking.
    private const int ManyTargets = 8;
    private const double FastDrive = 2;

    // A neuron that fires goes through its events anyway, so slices pay only with so many arrivals for each spike.
    private const int ArrivalsForSpike = 16;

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
        slice = constants.RatesDiffer ? FitDrawn(slice, lif) : slice;
        long wide = constants.RatesDiffer
            ? FitDrawn(Epoch, lif)
            : Fit(Epoch, SliceEffects.LongestSeries * Duration.PicosecondsPerMillisecond / constants.FastestRate);
        bool hasLong = canStep && wide >= 4 * LongestStep && lif.Current is null;
        return slots >= FewestSlots && slice >= ShortestSlice && (goesByInstants || delay >= ShortestStep)
            ? new SlicePlan(slots, slice, hasLong ? wide : null, delay, goesByInstants)
            : null;
    }

    public long SliceOf(Pace pace) => pace == Pace.LongSlices ? Long!.Value : Short;

    public long StepOf(Pace pace) => Fit(Math.Min(SliceOf(pace), LongestStep), ShortestDelay);

    /// <summary>
    /// The pace for the next epoch, given this one's. It takes twice as much to enter a pace as to stay in it.
    /// </summary>
    public Pace Choose(Pace present, long arrivals, long spikes)
    {
        bool Pays(Pace pace, double arrivalsEach)
        {
            double counted = (present >= pace ? 2.0 : 1) * arrivals, steps = (double)Epoch / StepOf(pace);
            if (GoesByInstants)
            {
                // The windows of events would be tiny, and cost more than any slice.
                return counted >= arrivalsEach * Slots;
            }

            // A step has a cost of its own, as a window has. Where delays are long, windows are far fewer.
            return counted >= arrivalsEach * Slots && counted >= steps * (ShortestDelay >= 4 * LongestStep ? 24 : 3)
                && (counted >= ArrivalsForSpike * spikes || counted >= 4.0 * Slots);
        }

        return arrivals < Slots / 8 ? Pace.Events
            : Pays(Pace.ShortSlices, Long is null ? 1.5 * LongestStep / Short : 8) ? Pace.ShortSlices
            : Long is long slice && Pays(Pace.LongSlices, 0.1 + 0.1 * Epoch / slice) ? Pace.LongSlices
            : Pace.Events;
    }

    /// <summary>
    /// Halves a slice until few neurons are too fast for it. Those go event by event, which costs less than halving it
    /// again. The shorter it is, the more a halving costs.
    /// </summary>
    private static long FitDrawn(long slice, LifDynamics lif)
    {
        var constants = LaneConstants.Of(lif);
        while (slice >= ShortestSlice && MomentEffects.FastestIn(lif, slice)
            < constants.RateOfAllBut(FastShare * Math.Max(1, LongestStep / slice)))
        {
            slice /= 2;
        }

        return slice;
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
}
