using SpikeTimer.Theory;

namespace SpikeTimer.Tests.Theory;

/// <summary>Expected values were computed independently with SciPy.</summary>
public sealed class BugmannModelTests
{
    [Theory]
    [InlineData(70, 15, 770.223, 790.637, 116.998, 0.355084, 270.205)]
    [InlineData(30, 15, 346.574, 371.712, 95.071, 0.534719, 215.793)]
    [InlineData(300, 15, 1497.866, 1515.551, 128.073, 0.282017, 297.072)]
    [InlineData(70, 5, 1319.529, 1374.752, 227.563, 0.515397, 511.338)]
    [InlineData(70, 40, 279.808, 289.647, 52.752, 0.374363, 122.080)]
    public void TheTimerHasItsMomentsAndWidth(int m, int n, double mode, double mean, double sd, double skewness, double width)
    {
        ProbabilityLaw law = Models.Predict("bugmann-timer", $"m={m} n={n} tau=0.5s").Law!;

        Assert.Equal(mode, law.Peak().Mode, 1e-3);
        Assert.Equal(width, law.Peak().Width, 1e-3);
        Assert.All([new(law.Mean, law.StandardDeviation, law.Skewness), law.MomentsUpTo(1e9)], (LawMoments moments) =>
        {
            Assert.Equal(mean, moments.Mean, 1e-3);
            Assert.Equal(sd, moments.StandardDeviation, 1e-3);
            Assert.Equal(skewness, moments.Skewness, 1e-6);
        });
    }

    [Fact]
    public void OneUnitOnALoopLivesAGeometricNumberOfLoops()
    {
        ProbabilityLaw law = Models.Predict("bugmann-timer", $"m=1 n=1 tau=100ms loop=50ms latency=3ms").Law!;
        double release = Math.Exp(-0.5);

        Assert.Equal(0, law.Cdf(52.9));
        Assert.Equal(1 - release, law.Cdf(53), 1e-12);
        Assert.Equal(1 - release, law.Cdf(102.9), 1e-12);
        Assert.Equal(3 + (50 / (1 - release)), law.Mean, 1e-6);
        Assert.Equal(50 * Math.Sqrt(release) / (1 - release), law.StandardDeviation, 1e-5);
    }

    [Theory]
    [InlineData(500, new[] { 0.0006, 0.0489, 0.3423, 0.6917, 0.6021, 0.2578, 0.0640 })]
    [InlineData(600, new[] { 0.0021, 0.0782, 0.4333, 0.7924, 0.6737, 0.2653, 0.0498 })]
    [InlineData(700, new[] { 0.0364, 0.1881, 0.4696, 0.7107, 0.7181, 0.4965, 0.2401 })]
    public void TheParametersOfTableTwoGiveEquationEight(int standard, double[] yes) => Assert.All(yes, (expected, step) => Assert.Equal(
        expected, Models.Predict("bugmann-table", $"standard={standard}ms test={standard + (100 * (step - 3))}ms").Value("yes"), 5e-5));

    [Theory]
    [InlineData("proportional", "m=62 n=30 tau=685ms window=116.7ms")]
    [InlineData("n_learned", "m=83 n=29 tau=500ms window=115ms")]
    [InlineData("m_learned", "m=43 n=15 tau=500ms window=115ms")]
    public void TablesOneAndThreeAreThereToo(string fit, string keys) => Assert.Equal(
        Models.Predict("bugmann-discrimination", $"{keys} test=600ms").Value("yes"),
        Models.Predict("bugmann-table", $"fit={fit} standard=500ms test=600ms").Value("yes"),
        1e-12);

    [Fact]
    public void ThePoissonBinomialOfLikeClustersIsEquationTwo()
    {
        ProbabilityLaw predicted = Survivors(15, [.. Enumerable.Repeat(500.0, 70)]);

        Assert.Equal(790.637, predicted.Mean, 1e-3);
        Assert.Equal(116.998, predicted.StandardDeviation, 1e-3);
    }

    [Fact]
    public void UnlikeClustersEachCountWithTheirOwnCurve()
    {
        Assert.Equal(1 / ((1 / 100.0) + (1 / 400.0)), Survivors(2, [100, 400]).Mean, 1e-6);
        Assert.Equal(100 + 400 - 80, Survivors(1, [100, 400]).Mean, 1e-5);
    }

    private static ProbabilityLaw Survivors(int n, double[] taus)
    {
        var model = new PoissonBinomialModel();
        return model.Predict(ModelInputs.Defaults(model, new Place("test")).With("n", n)
            .With("lifetimes", [.. taus.Select(tau => new BugmannLaw(1, 1, tau, loop: null, latency: 0))])).Law!;
    }
}
