using static SpikeTimer.Tests.Learning.Conditioning;

namespace SpikeTimer.Tests.Learning;

public sealed class HebbianRuleTests : IDisposable
{
    private readonly Conditioning _lab = new();

    public void Dispose() => _lab.Dispose();

    [Theory]
    [InlineData("[21.9 ms]", "active", 0, 20, 0)]
    [InlineData("[18.1 ms]", "active", 0, 20, 0)]
    [InlineData("[22.1 ms]", "active", 0, 0, 0)]
    [InlineData("[17.9 ms]", "active", 0, 0, 0)]
    [InlineData("[10 ms, 30 ms]", "active", 20, 0, 20)]
    [InlineData("[10 ms, 30 ms]", "silent", 0, 20, 0)]
    [InlineData("[10 ms, 30 ms]", "always-active", 0, 0, 0)]
    [InlineData("[10 ms, 12.5 ms]", "always-active", 20, 0, 0)]
    [InlineData("[]", "silent", 0, 0, 0)]
    public void SelectsByTheSpikesAroundEachTeachingSpike(string cues, string select, double first, double second, double third)
    {
        _lab.Run(With($"{Rule}, select: {select}}}}}\nweights: {{save: last-trial}}", cues));

        Assert.Equal([first, second, third], SavedWeights());
    }

    [Fact]
    public void TheOtherWeightsDecayTowardsTheBaseline()
    {
        var trials = _lab.Run(With($"{Rule}, decay: 0.5, baseline: -8 mV}}}}\nschedule: {{trials: 2}}"));

        Assert.Equal((20 - 4 - 4) / 3.0, trials["pairing_weight_mV"][0], 1e-6);
        Assert.Equal((20 - 6 - 6) / 3.0, trials["pairing_weight_mV"][1], 1e-6);
        Assert.Equal([1, 1], trials["pairing_selected"]);
    }

    [Fact]
    public void GradualWeightsMoveAShareOfTheWayInEachTrial()
    {
        var trials = _lab.Run(With($$$"""
            {{{Rule}}}, rate: rate, decay: 0.25}}
            schedule: {blocks: [{trials: 2, set: {rate: 0.5}}, {set: {paired: false}}, {set: {at: 30 ms, rate: 0.25}}]}
            weights: {save: each-trial}
            """));

        Assert.Equal([0, 10, 0, 0, 15, 0, 0, 15, 0, 0, 11.25, 5], SavedWeights());
        Assert.Equal([0, 1, 1, 1], trials["pairing_selected"]);
        Assert.Equal(5, trials["pairing_weight_mV"][1]);
    }

    [Fact]
    public void ASliceCanTeach()
    {
        string rule = Rule.Replace("teacher: cue", "teacher: 'tones[2:]'", StringComparison.Ordinal);

        _lab.Run(With($"{rule}}}}}\nweights: {{save: last-trial}}"));

        Assert.Equal([0, 0, 20], SavedWeights());
    }

    // The chance that 400 uniform factors miss the outer twentieth on one side is below one in a hundred million.
    [Fact]
    public void PerturbedSynapsesKeepAFactorOfTheirOwnOnWhatTheyLearn()
    {
        const string Twice = "schedule: {trials: 2}\nweights: {save: each-trial}";
        string network = With($"{Rule}, decay: 1, baseline: -8 mV}}}}\n{Twice}")
            .Replace("model: lif, size: 1,", "model: lif, size: 400,", StringComparison.Ordinal);

        _lab.Run(network, "--perturb", "weight=10%");

        double[][] trials = [.. SavedWeights().Chunk(1200)];
        Assert.Equal(trials[0], trials[1]);
        foreach ((double[] weights, double aim) in trials[0].Chunk(400).Zip([-8.0, 20, -8]))
        {
            Assert.InRange(weights.Min(weight => weight / aim), 0.9, 0.91);
            Assert.InRange(weights.Max(weight => weight / aim), 1.09, 1.1);
        }
    }

    [Fact]
    public void ThatFactorIsTheOneThatTheSynapseWasWiredWith()
    {
        string network = With($"{Rule}, decay: 1, baseline: -8 mV}}}}\nweights: {{save: last-trial}}")
            .Replace("weight: 0 mV", "weight: 4 mV", StringComparison.Ordinal);
        _lab.Run(network, "--perturb", "weight=50%", "--set", "paired=false");
        double[] wired = SavedWeights();

        _lab.Run(network, "--perturb", "weight=50%");

        Assert.Distinct(wired);
        Assert.Equal([-2 * wired[0], 5 * wired[1], -2 * wired[2]], SavedWeights(), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    private double[] SavedWeights() => Columns(Path.Combine(_lab.LastRun, "weights.csv"))["weight"];
}
