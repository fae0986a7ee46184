using System.IO.Hashing;
using System.Reflection;
using SpikeTimer.Description;
using SpikeTimer.Kernel;
using SpikeTimer.Measures;
using SpikeTimer.Neurons;
using SpikeTimer.Randomness;
using SpikeTimer.Recordings.Native;
using SpikeTimer.Runs.Storage;
using SpikeTimer.Wiring;

namespace SpikeTimer.Runs.Execution;

/// <summary>
/// Compiles the kernel ahead of its first use, which for a short trial would take as long as running it.
/// </summary>
internal static class HotCode
{
    private static readonly Lazy<(Task Events, Task Slices)> Compiling = new(() =>
    {
        Task events = Task.Factory.StartNew(
            CompileEvents,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return (events, events.ContinueWith(
            _ => Compile(SliceOwners(), size: 128),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default));
    });

    /// <summary>Starts to compile it in the background, as while a network file is read.</summary>
    public static void StartCompiling() => _ = Compiling.Value;

    /// <summary>Waits for what a simulator is likely to need, so that the time of its first trial is its own.</summary>
    public static void FinishCompiling(Simulator simulator) =>
        (simulator.ExpectsSlices ? Compiling.Value.Slices : Compiling.Value.Events).Wait();

    private static void CompileEvents()
    {
        Compile(Owners(), size: SlicePlan.FewestSlots / 2);

        // These run a few times in every trial, and would take some milliseconds of the first.
        HotMethods.Compile(
            [
                typeof(MeasuredSimulator), typeof(TrialMeasurer), typeof(SpikeWatch), typeof(TrialRecorder),
                typeof(SliceFilter), typeof(RowFormat), typeof(Dispatcher),
            ],
            method => method.Name is "Start" or "Advance" or "Add" or "Of" or "Finish" or "Write" or "TimeOf"
                && !method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveInlining));

        // The runtime optimises the library's loop once it has run for this long.
        byte[] zeros = new byte[80_000];
        for (int turn = 0; turn < 12; turn++)
        {
            Crc32.HashToUInt32(zeros);
        }
    }

    private static void Compile(Type[] owners, int size)
    {
        HotMethods.Compile(owners);
        Rehearse(size);
    }

    /// <summary>A few milliseconds of a small busy network reach the code between the loops.</summary>
    private static void Rehearse(int size)
    {
        static Distribution Fixed(double value) => new Distribution.Constant(value);
        var cells = new NeuronPopulation(
            "cells",
            size,
            new LifModel(),
            new Dictionary<string, Distribution>
            {
                ["c_m"] = Fixed(1),
                ["tau_m"] = Fixed(10),
                ["tau_exc"] = Fixed(1),
                ["v_rest"] = Fixed(0),
                ["v_threshold"] = Fixed(10),
                ["refractory"] = Fixed(2),
            },
            new Dictionary<string, string> { ["synapse"] = "alpha" });
        var circuit = new Circuit(
            [cells, new PoissonPopulation("noise", size, Fixed(5))],
            [
                new Projection("noise", "cells", new ConnectionRule.OneToOne(), Fixed(1), Fixed(1)),
                new Projection("noise", "cells", new ConnectionRule.OutDegree(2, AllowRepeats: true), Fixed(0.1),
                    new Distribution.Uniform(1, 2)),
                new Projection(
                    "cells", "cells", new ConnectionRule.InDegree(200, AllowRepeats: true), Fixed(0.01), Fixed(1)),
            ]);
        using var simulator =
            new Simulator(WiredNetwork.Build(circuit, default), new TrialPlan(Duration.FromMilliseconds(8), ["cells"]));
        var encoder = new TrialEncoder([0, -1]);
        simulator.Start(default, trial: 0);
        while (simulator.Advance(out ReadOnlySpan<Spike> spikes))
        {
            encoder.Add(spikes, Stream.Null);
        }

        encoder.End(simulator.End, Stream.Null);
    }

    // In about the order of use. Searching the assembly for them would take longer than compiling them.
    private static Type[] Owners() =>
    [
        typeof(EdgeWalk), typeof(ProjectionBuilder), typeof(SynapseColumns), typeof(BulkDraws), typeof(DelaySorter),
        typeof(ValueColumn), typeof(DelayColumn), typeof(Propagator), typeof(Simulator), typeof(NeuronGroup),
        typeof(RowDelivery),
        typeof(FlightDelivery), typeof(ArrivalLists), typeof(WakeTree), typeof(ScalarStepper), typeof(LifDynamics),
        typeof(FiredSpikes), typeof(SpikeTally), typeof(SpikeMerger), typeof(TrialMeasurer), typeof(TrialEncoder),
        typeof(PoissonTrains), typeof(PoissonDelivery), typeof(LifLaneStepper), typeof(SlicedGroup),
        typeof(LaneSeries), typeof(JumpStepper), typeof(LoggedDelivery), typeof(SourceGroup), typeof(ChunkChecksum),
        typeof(Arrivals), typeof(SpikeLog), typeof(CountTally), typeof(IntervalCvTally), typeof(SlotStates),
        typeof(PaceKeeper), typeof(SlicePlan), typeof(Group), typeof(LastSpikeTally),
        typeof(KeySorter), typeof(PoissonGroup),
    ];

    private static Type[] SliceOwners() =>
    [
        typeof(WholeSlicer), typeof(SliceWorker), typeof(SlicedStates), typeof(SeriesEffects), typeof(Volleys),
        typeof(UntiledArrivals), typeof(TargetFilter), typeof(SteppedSlicer), typeof(SteppedVolleys), typeof(Watchlist),
        typeof(JumpEffects), typeof(MomentEffects), typeof(SliceEffects), typeof(Slicer), typeof(WatchingSlicer),
    ];
}
