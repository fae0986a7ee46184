namespace SpikeTimer.Tests.Fitting;

/// <summary>Fits to the data of Acerbi, Wolpert and Vijayakumar (2012) and of the package YEAB, against SciPy 1.10.1.</summary>
public sealed class PublicDataTests
{
    [Fact]
    public void ProductionByTarget()
    {
        using var fit = new FitOutput("fit", TestFiles.Shared("behaviour", "acerbi2012_production.csv"), "--by", "target");

        AssertMatches(fit, "0.5", (498, 0.0960, 0.046),
            (0.52186215, 0.050094048, 784.3074), (107.43107, 0.0048576462, 783.3281), (0.52186215, 55.227372, 781.5167));
        AssertMatches(fit, "0.75", (500, 0.0779, 0.269),
            (0.75448705, 0.058780342, 707.5046), (165.92533, 0.004547148, 710.2798), (0.75448705, 124.956, 711.0713));
        AssertMatches(fit, "1", (496, 0.0773, 0.326),
            (1.0087408, 0.078017276, 561.4157), (168.52327, 0.0059857656, 564.3867), (1.0087408, 169.61776, 565.0609));
        Assert.Equal(781.5167 - 784.3074, fit.Number("models", "0.5,inverse-gaussian", "difference"), 2e-4);
        Assert.Contains("response over its mean", fit.File("superposition.svg"), StringComparison.Ordinal);
    }

    [Fact]
    public void ProductionOfOneSubject()
    {
        using var fit = new FitOutput(
            "fit", TestFiles.Shared("behaviour", "acerbi2012_production.csv"), "--by", "target_s", "--where", "subject=1");

        AssertMatches(fit, "0.5", (49, 0.0659, 0.117),
            (0.53655522, 0.035364339, 94.2325), (230.07012, 0.0023321378, 94.2902), (0.53655522, 122.88596, 94.2677));
        AssertMatches(fit, "0.75", (50, 0.0660, -0.189),
            (0.76546238, 0.050555812, 78.2869), (226.39865, 0.0033810377, 78.0480), (0.76546238, 171.60025, 77.8937));
        AssertMatches(fit, "1", (50, 0.0915, 0.475),
            (1.0108588, 0.092513914, 48.0729), (121.62529, 0.008311255, 48.6740), (1.0108588, 123.13303, 48.8834));
    }

    [Fact]
    public void ReproductionBySubjectAndTarget()
    {
        using var fit = new FitOutput("fit", TestFiles.Shared("behaviour", "acerbi2012_reproduction.csv"), "--by", "subject,target");

        AssertMatches(fit, "11,0.6", (420, 0.1019, 0.103),
            (0.67718145, 0.068971936, 527.1492), (95.614041, 0.0070824477, 526.9037), (0.67718145, 63.767815, 525.5324));
        AssertMatches(fit, "11,0.675", (420, 0.0979, 0.184),
            (0.7251825, 0.070988077, 515.0480), (104.07307, 0.0069680128, 515.8233), (0.7251825, 74.572751, 514.9893));
        AssertMatches(fit, "11,0.75", (420, 0.0926, 0.169),
            (0.76574266, 0.070940908, 515.3272), (116.61538, 0.0065663949, 516.7158), (0.76574266, 88.648728, 516.6868));
        AssertMatches(fit, "11,0.825", (420, 0.0878, 0.215),
            (0.80759363, 0.070908854, 515.5170), (130.04157, 0.0062102728, 517.1263), (0.80759363, 104.36075, 517.1491));
        AssertMatches(fit, "11,0.9", (420, 0.0959, 0.270),
            (0.85368812, 0.081901067, 454.9880), (109.18927, 0.0078184248, 457.3179), (0.85368812, 92.59533, 457.5245));
        AssertMatches(fit, "11,0.975", (420, 0.1018, 0.209),
            (0.89499485, 0.091151211, 410.0447), (96.480541, 0.0092764286, 411.6560), (0.89499485, 85.505614, 411.4091));
        Assert.Contains("Read 10116 rows; left out 12: 12 without target.", fit.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void OnePeakTrial()
    {
        string path = TestFiles.Shared("behaviour", "yeab_peak_trial.csv");
        using var fit = new FitOutput("fit", path);
        using var peak = new FitOutput("fit", path, "--peak", "60s", "--trial-length", "180s");

        AssertMatches(fit, "", (133, 0.4697, 1.324),
            (85.489474, 40.151923, -679.8440), (5.6453942, 15.143225, -657.0465), (85.489474, 468.02759, -649.1069));
        Assert.Equal(44.2, peak.Number("peak-trials", "", "start_s"), 1e-9);
        Assert.Equal(89.4, peak.Number("peak-trials", "", "stop_s"), 1e-9);
    }

    private static void AssertMatches(
        FitOutput fit, string group, (int N, double Cv, double Skewness) sample, params (double First, double Second, double LogLikelihood)[] laws)
    {
        Assert.Equal(sample.N, fit.Number("samples", group, "n"));
        Assert.Equal(sample.Cv, fit.Number("samples", group, "cv"), 5e-5);
        Assert.Equal(sample.Skewness, fit.Number("samples", group, "skewness"), 5e-4);
        (string Model, string First, string Second)[] names =
            [("normal", "mean", "sd"), ("gamma", "shape", "scale"), ("inverse-gaussian", "mean", "lambda")];
        foreach ((var name, var law) in names.Zip(laws))
        {
            string row = $"{group},{name.Model}".TrimStart(',');
            Assert.Equal(law.First, fit.Value($"{row},{name.First}"), 1e-6 * law.First);
            Assert.Equal(law.Second, fit.Value($"{row},{name.Second}"), 1e-6 * law.Second);
            Assert.Equal(law.LogLikelihood, fit.Number("models", row, "log_likelihood"), 6e-5);
        }
    }
}
