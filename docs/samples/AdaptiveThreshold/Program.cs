using AdaptiveThreshold;
using Microsoft.Extensions.DependencyInjection;
using SpikeTimer.Api;
using SpikeTimer.Neurons;
using SpikeTimer.Recordings;
using SpikeTimer.Theory;

using ServiceProvider services = new ServiceCollection()
    .AddSpikeTimer()
    .AddSingleton<NeuronModel, AdaptiveThresholdModel>()
    .AddSingleton<ReducedModel, AdaptedIntervalModel>()
    .AddSingleton<SpikeReader, ClickReader>()
    .BuildServiceProvider();

using ExperimentResult result = Experiment.FromFile(Path.Combine(AppContext.BaseDirectory, "adaptation.yaml"))
    .WithServices(services)
    .Run();
foreach (TrialResult trial in result.Trials)
{
    Console.WriteLine($"drive {trial.Swept["drive"]}: first spike at {trial.Time("first")}, then one every {trial.Time("interval")}");
}

foreach (ComparisonOutcome comparison in result.Comparisons)
{
    Console.WriteLine(comparison);
}

return result.Comparisons.All(comparison => comparison.Passed) ? 0 : 1;
