using SpikeTimer.Theory;

namespace SpikeTimer.Tests.Theory;

public sealed class CosineModelTests
{
    /// <summary>
    /// The expected values were computed independently from 800 populations. The bounds are about four
    /// standard errors of the difference, so another seed would fail under once in 1,000 runs.
    /// </summary>
    [Theory]
    [InlineData(0, 125, 1.34, 0.02, 0.52)]
    [InlineData(0.5, 84, 1.61, 0.03, 0.93)]
    [InlineData(0.9, 36, 2.0, 0.08, 0.91)]
    public void DrawnPopulationsMatchAnIndependentComputation(double alpha, double selected, double specificity, double tolerance, double recalled)
    {
        Prediction[] predictions = [.. ((double[])[0.6, 1.5, 3, 9]).Select(interval =>
            Models.Predict("miall-timer", $"interval={interval}s alpha={alpha} pacemakers=250 populations=200"))];

        Assert.Equal(selected, predictions.Average(one => one.Value("selected")), 2.0);
        Assert.Equal(specificity, predictions.Average(one => one.Value("specificity")), tolerance);
        Assert.Equal(recalled, predictions.Average(one => one.Value("recalled")), 0.1);
    }

    [Theory]
    [InlineData("", 3, 3, 2)]
    [InlineData(" phases=[0,0.5,0,0.75]", 2, 2, 1)]
    public void GivenFrequenciesAreCountedExactly(string keys, double selected, double stored, double rival)
    {
        // 6 and 8 Hz also peak at half a second; 7 Hz does not, and 7.5 Hz is silent at one second.
        Prediction prediction = Models.Predict("miall-timer", $"interval=1s alpha=0.99 frequencies=[6Hz,8Hz,7Hz,7.5Hz]{keys}");

        Assert.Equal((selected, stored), (prediction.Value("selected"), prediction.Value("stored")));
        Assert.Equal(rival, prediction.Value("rival"));
    }
}
