using AdaptiveThreshold;
using Microsoft.Extensions.DependencyInjection;
using SpikeTimer.Api;
using SpikeTimer.Neurons;
using SpikeTimer.Recordings;
using SpikeTimer.Theory;

namespace SpikeTimer.Tests.Api;

/// <summary>The sample's neuron model, reduced model and reader. CI also builds it against the package.</summary>
public class ExtensionTests
{
    private static readonly string File = Path.Combine(TestFiles.Repository, "docs", "samples", "AdaptiveThreshold", "adaptation.yaml");

    private static readonly ServiceProvider Services = new ServiceCollection()
        .AddSpikeTimer()
        .AddSingleton<NeuronModel, AdaptiveThresholdModel>()
        .AddSingleton<ReducedModel, AdaptedIntervalModel>()
        .AddSingleton<SpikeReader, ClickReader>()
        .AddSpikeTimer()
        .BuildServiceProvider();

    [Fact]
    public void AnAddedNeuronReaderAndTheoryWorkFromAFile()
    {
        using ExperimentResult result = Experiment.FromFile(File).WithServices(Services).Run(cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(["steady", "habituation"], result.Comparisons.Where(comparison => comparison.Passed).Select(comparison => comparison.Name));
        Assert.All(result.Trials, trial => Assert.Equal(
            -10 * Math.Log(1 - 20 / trial.Number("drive")!.Value), trial.Time("first")!.Value.Milliseconds, 1e-6));
        Assert.Equal([11, 16, 901], result.Spikes.Where(spike => spike.Point == 2).Select(spike => spike.Time.Milliseconds));
    }

    [Fact]
    public void AWrongNeuronFailsTheAddedTheory()
    {
        Experiment wrong = Experiment.FromText($"format: 1\nextends: '{File}'\npopulations: {{driven: {{jump: 8.001 mV}}}}");
        using ExperimentResult result = wrong.WithServices(Services).Run(cancellation: TestContext.Current.CancellationToken);
        Assert.True(result.Comparisons[0].Failed);
    }

    [Fact]
    public void TheKeysOfAnAddedModelAreCheckedLikeOurs() => Assert.Contains(
        "'jump' is -1 mV",
        Assert.Throws<InputException>(Experiment.FromFile(File).WithServices(Services).WithParameter("jump", "-1 mV").Validate).Message);

    [Fact]
    public void WithoutItsServicesTheFileIsRefused() =>
        Assert.Contains("'adaptive-threshold'", Assert.Throws<InputException>(Experiment.FromFile(File).Validate).Message);

    [Fact]
    public void AProviderWithoutOurServicesIsRefused() => Assert.Contains("AddSpikeTimer", Assert.Throws<ArgumentException>(
        () => Experiment.FromFile(File).WithServices(new ServiceCollection().BuildServiceProvider())).Message);

    [Fact]
    public void AnAddedTheoryReplacesOursOfTheSameName()
    {
        using ServiceProvider services = new ServiceCollection().AddSpikeTimer().AddSingleton<ReducedModel, OtherGamma>().BuildServiceProvider();
        using ExperimentResult result = Experiment.FromText("""
            format: 1
            populations: {cue: {model: spike-source, times: [7 ms]}}
            run: {duration: 1 s}
            measures: {first: {first_spike: cue}}
            compare: {seven: {measure: first, statistic: each, theory: {model: gamma, fixed: 7 ms}, tolerance: 1 us}}
            """).WithServices(services).Run(cancellation: TestContext.Current.CancellationToken);
        Assert.True(result.Comparisons[0].Passed);
    }

    private sealed class OtherGamma : ReducedModel
    {
        public override string Name => "gamma";

        public override string Summary => "A fixed time.";

        public override IReadOnlyList<Parameter> Parameters => [new("fixed", Dimension.Time, "The time.")];

        public override Prediction Predict(ModelInputs inputs) => new() { Values = [new("time", Dimension.Time, inputs["fixed"])] };
    }
}
