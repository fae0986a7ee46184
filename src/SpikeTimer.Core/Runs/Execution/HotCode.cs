using System.Reflection;
using System.Runtime.CompilerServices;
using SpikeTimer.Kernel;
using SpikeTimer.Kernel.Slices;
using SpikeTimer.Measures;
using SpikeTimer.Neurons;
using SpikeTimer.Recordings.Native;
using SpikeTimer.Wiring;

namespace SpikeTimer.Runs.Execution;

/// <summary>The loops that are compiled at full strength on first use, which for a short trial takes as long as running them.</summary>
internal static class HotCode
{
    private static readonly Lazy<Task> Compiling = new(() => Task.Factory.StartNew(
        Compile, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));

    /// <summary>Starts to compile them in the background, as while a network file is read.</summary>
    public static void StartCompiling() => _ = Compiling.Value;

    /// <summary>Waits for that, so that the time of the first trial is its own.</summary>
    public static void FinishCompiling() => Compiling.Value.Wait();

    private static void Compile()
    {
        const BindingFlags Own = BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static
            | BindingFlags.Public | BindingFlags.NonPublic;
        foreach (Type type in Owners())
        {
            foreach (MethodInfo method in type.GetMethods(Own))
            {
                if (method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization) && !method.ContainsGenericParameters)
                {
                    // Asking for its address gives a virtual method an entry point, without which it is not compiled.
                    method.MethodHandle.GetFunctionPointer();
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
                }
            }
        }
    }

    // In about the order of use. Searching the assembly for them would take longer than compiling them.
    private static Type[] Owners() =>
    [
        typeof(EdgeWalk), typeof(ProjectionBuilder), typeof(Simulator), typeof(NeuronGroup), typeof(RowDelivery),
        typeof(FlightDelivery), typeof(ArrivalLists), typeof(WakeTree), typeof(ScalarStepper), typeof(LifDynamics),
        typeof(FiredSpikes), typeof(SpikeTally), typeof(SpikeMerger), typeof(MeasureSheet), typeof(TrialEncoder),
        typeof(PoissonTrains), typeof(PoissonDelivery), typeof(LifLaneStepper), typeof(SlicedGroup), typeof(SliceWorker),
        typeof(SlicedStates), typeof(SliceEffects), typeof(Volleys), typeof(UntiledArrivals), typeof(LoggedDelivery),
        typeof(Arrivals), typeof(SpikeLog), typeof(CountTally), typeof(IntervalCvTally),
    ];
}
