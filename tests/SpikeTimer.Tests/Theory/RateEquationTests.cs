using SpikeTimer.Theory;
using static SpikeTimer.Tests.Theory.Models;

namespace SpikeTimer.Tests.Theory;

/// <summary>Simulated values are held to at least four standard errors: a false failure once in 10,000 seeds.</summary>
public sealed class RateEquationTests
{
    private const string Ramp = "tau=1s gamma=0.5 feedback=2";

    [Theory]
    [InlineData(300)]
    [InlineData(12)]
    public void TheDiffusionHasTheInverseGaussianLaw(int z)
    {
        ProbabilityLaw law = Predict("diffusion", $"drift={z}Hz gamma=0.5 z={z} paths=8000").Law!;
        var exact = new InverseGaussianLaw(1000, Math.Sqrt(3.0 / z));

        Assert.Equal(1000, law.Mean, 4 * exact.StandardDeviation / Math.Sqrt(8000));
        Assert.All(Enumerable.Range(1, 40), step => Assert.Equal(exact.Cdf(50 * step), law.Cdf(50 * step), 0.025));
    }

    // The logistic times were computed independently, with SciPy.
    [Theory]
    [InlineData(0.2, 3.0, 3)]
    [InlineData(0.1, 5.5, 6)]
    [InlineData(0.05, 9.7, 12)]
    [InlineData(0.025, 16.8, 24)]
    public void ALogisticRampIsNotStraight(double drive, double logistic, double linear)
    {
        double Seconds(string activation) =>
            Predict("rate-equations", $"{Ramp} activation={activation} drive={drive} threshold=0.6 duration=30s paths=5").Law!.Mean / 1000;

        Assert.Equal(logistic, Seconds("logistic"), 0.06);
        Assert.Equal(linear, Seconds("linear"), 1e-9);
    }

    [Theory]
    [InlineData("paper")]
    [InlineData("neuron")]
    public void TheRampsOwnSpikesAddTheVarianceOfEquation10(string form)
    {
        ProbabilityLaw law = Predict(
            "rate-equations",
            $"{Ramp} form={form} activation=unclipped drive=0.2 pulse=0.8/300 spike_rate=3kHz threshold=0.8 duration=10s paths=2000").Law!;

        double own = 1.5 / 0.25 * 4 / (2 * 0.8 * 3000), expected = Math.Sqrt(0.01 + own);
        Assert.Equal(expected, law.StandardDeviation / law.Mean, 0.08 * expected);
    }

    [Theory]
    [InlineData(1, 0.4 * 0.63212 * 0.13534)]
    [InlineData(2, 0.4)]
    [InlineData(3, 1)]
    public void SelfExcitationMakesAPopulationLeakIntegrateOrLatch(double feedback, double level) => Assert.Equal(
        level,
        Predict("rate-equations",
            $"tau=1s gamma=0.5 feedback={feedback} form=neuron activation=linear drive=[0.2,0.2,0] times=[0s,2s,2s] duration=6s paths=1")
            .Value("final_level"),
        0.002);

    [Fact]
    public void EachPopulationDrivesTheNext() => Assert.Equal(
        0.4 * 0.5 * 3,
        Predict("rate-equations", $"tau=[10ms,20ms] gamma=0.5 feedback=0 weight=3 activation=linear drive=0.4 duration=1s paths=1")
            .Value("final_level"),
        1e-9);

    [Theory]
    [InlineData("tau=[1s,1s] feedback=[1,2,3] drive=1", "'feedback' has 3 values")]
    [InlineData("tau=1s feedback=1 drive=[1,0] times=[1s,0s]", "'times' does not fit")]
    [InlineData("tau=1ns feedback=1 drive=1", "too many steps")]
    public void ValuesThatDoNotFitAreRefused(string keys, string cause) => Assert.Contains(
        cause, Assert.Throws<InputException>(() => Predict("rate-equations", $"{keys} duration=1s")).Message, StringComparison.Ordinal);
}
