using BenchmarkDotNet.Attributes;
using SpikeTimer.Api;

namespace SpikeTimer.Benchmarks;

/// <summary>The main job from end to end: loading, trials, files and the comparison. The result is the time of one trial.</summary>
public class TimerBenchmarks
{
    private const int Trials = 10_000;

    [Params(1, 2)]
    public int Threads { get; set; }

    [Benchmark(OperationsPerInvoke = Trials)]
    public bool RunTimer()
    {
        using ExperimentResult result = Experiment.FromFile("bugmann/timer").WithTrials(Trials).WithThreads(Threads).Run();
        return result.IsComplete;
    }
}
