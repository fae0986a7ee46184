using MathNet.Numerics;
using SpikeTimer.Theory;

namespace SpikeTimer.Tests.Theory;

/// <summary>Expected values were computed independently with SciPy.</summary>
public sealed class FirstPassageModelTests
{
    [Theory]
    [InlineData(0, 100, 0.1, 2, 0.0066)]
    [InlineData(0.5, 300, 0.1, 2.8889, 0.00074)]
    [InlineData(0.8, 225, 0.2, 2.9877, 0.00016)]
    [InlineData(0.5, 12, 0.5, 2.8889, 0.0052)]
    public void TheCounterIsCloseToTheInverseGaussian(double gamma, int z, double cv, double skewnessOverCv, double gap)
    {
        ProbabilityLaw law = Models.Predict("counter", $"gamma={gamma} z={z} rate={z / (1 - gamma)}Hz").Law!;
        var reduction = new InverseGaussianLaw(1000, cv);

        Assert.All([new(law.Mean, law.StandardDeviation, law.Skewness), law.MomentsUpTo(1e9)], (LawMoments moments) =>
        {
            Assert.Equal(1000, moments.Mean, 1e-4);
            Assert.Equal(cv, moments.Cv, 1e-6);
            Assert.Equal(skewnessOverCv, moments.Skewness / moments.Cv, 1e-4);
        });
        Assert.Equal(gap, Generate.LinearRange(100, 5, 2000).Max(time => Math.Abs(law.Cdf(time) - reduction.Cdf(time))), 0.03 * gap);
    }

    [Theory]
    [InlineData(0.5, 300, 600, 900, 0.00267017848893, 0.157402851016)]
    [InlineData(0.5, 300, 600, 1200, 0.000572492342188, 0.970047761287)]
    [InlineData(0.8, 225, 1000, 700, 0.000206137766760, 0.0105876746283)]
    [InlineData(0.5, 12, 24, 3000, 1.03522883627e-5, 0.995526025828)]
    [InlineData(0.9, 1, 10, 50, 0.00431911890858, 0.332323931450)]
    public void TheCounterHasTheBesselDensity(double gamma, int z, double hertz, double time, double density, double cdf)
    {
        ProbabilityLaw law = Models.Predict("counter", $"gamma={gamma} z={z} rate={hertz}Hz").Law!;

        Assert.Equal(density, law.Density(time), 1e-9 * density);
        Assert.Equal(cdf, law.Cdf(time), 1e-9);
    }

    [Fact]
    public void WithoutInhibitionTheCounterIsAGammaLaw() => Assert.Equal(
        Models.Predict("gamma", $"mean=1s cv=0.1").Law!.Cdf(930), Models.Predict("counter", $"z=100 rate=100Hz").Law!.Cdf(930), 1e-12);

    [Theory]
    [InlineData(0.02, 1010, 0.694112920574)]
    [InlineData(0.3, 700, 0.144242553773)]
    [InlineData(1, 2500, 0.927831959295)]
    public void TheInverseGaussianHoldsAtAnyCv(double cv, double time, double cdf) =>
        Assert.Equal(cdf, Models.Predict("inverse-gaussian", $"mean=1s cv={cv}").Law!.Cdf(time), 1e-10);

    [Theory]
    [InlineData("inverse-gaussian", "mean=1s cv=0.3", 20_000, -106.212006)]
    [InlineData("inverse-gaussian", "mean=1s cv=1", 20_000, -13.872293)]
    [InlineData("normal", "mean=1s sd=100ms", 4000, -454.321244)]
    [InlineData("gamma", "mean=1s cv=0.1", 10_000, -675.162304)]
    public void SurvivalKeepsItsDigitsFarInTheTail(string model, string keys, double time, double log) =>
        Assert.Equal(log, Models.Predict(model, $"{keys}").Law!.LogSurvival(time), 1e-5);

    [Theory]
    [InlineData(0.05, 0.9380, 0.15151)]
    [InlineData(0.1, 0.9102, 0.11221)]
    [InlineData(0.15, 0.8945, 0.08947)]
    [InlineData(0.2, 0.8861, 0.07452)]
    [InlineData(0.3, 0.8842, 0.05602)]
    public void ALessPreciseTimerShouldAimEarlier(double cv, double aim, double reward)
    {
        Prediction prediction = Models.Predict("aim-point", $"cv={cv}");

        Assert.Equal(aim, prediction.Value("best_aim"), 6e-5);
        Assert.Equal(reward, prediction.Value("best_reward"), 6e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void AChainsCvDoesNotDependOnTheInterval(int scale)
    {
        ProbabilityLaw law = Models.Predict("chain", $"means={600 * scale}ms,{400 * scale}ms cvs=0.1,0.2").Law!;

        Assert.Equal(1000 * scale, law.Mean, 1e-9);
        Assert.Equal(Math.Sqrt((60 * 60) + (80 * 80)) / 1000, law.StandardDeviation / law.Mean, 1e-12);
    }

    [Fact]
    public void AChainOfLikeStagesIsExactlyInverseGaussian()
    {
        Prediction chain = Models.Predict("chain", $"means=1s,1s,1s,1s cvs=0.2");

        Assert.Equal(0.3, chain.Law!.Skewness, 1e-12);
        Assert.Equal(0.3, chain.Value("exact_skewness"), 1e-12);
    }

    /// <summary>The four states of figure 8 of Brunel (2000).</summary>
    [Theory]
    [InlineData(3, 2, 327.008479)]
    [InlineData(6, 4, 55.841262)]
    [InlineData(5, 2, 37.949697)]
    [InlineData(4.5, 0.9, 6.516702)]
    public void TheSiegertRateIsSelfConsistent(double g, double eta, double hertz)
    {
        const string Brunel = "tau_m=20ms refractory=2ms v_threshold=20mV v_reset=10mV weight=0.1mV indegree_exc=1000 indegree_inh=250";

        Assert.Equal(hertz, 1000 * Models.Predict("siegert", $"{Brunel} g={g} external_rate={10 * eta}kHz").Value("rate"), 1e-5);
    }
}
