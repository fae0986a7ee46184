using SpikeTimer.Theory;

namespace SpikeTimer.Tests.Fitting;

public sealed class PredictTests
{
    [Fact]
    public void ItGivesMomentsAndCurvesOverASweep()
    {
        using var output = new FitOutput(
            "predict", "bugmann-timer", "--set", "n=15", "--set", "tau=0.5s", "--sweep", "m=30,70", "--at", "0ms,500ms");

        Assert.Equal(371.712, output.Number("values", "30", "mean_ms"), 1e-3);
        Assert.Equal(270.205, output.Number("values", "70", "width_ms"), 1e-3);
        Assert.Equal(Math.Exp(-1), output.Number("curves", "70,500", "unit_active"), 1e-12);
        Assert.Contains("m = 70", output.File("prediction.svg"), StringComparison.Ordinal);
    }

    [Fact]
    public void EveryModelListsItsKeysAndIsInTheManual()
    {
        string manual = File.ReadAllText(Path.Combine(TestFiles.Repository, "docs", "reference", "reduced-models.md"));

        Assert.All(BuiltInModels.All, model =>
        {
            Assert.Contains(model.Name, Tool.Succeed("predict"), StringComparison.Ordinal);
            Assert.Contains(model.Parameters[0].Name, Tool.Succeed("predict", model.Name), StringComparison.Ordinal);
            Assert.Contains($"`{model.Name}`", manual, StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData("gama --set cv=0.1", "'gamma'")]
    [InlineData("gamma --set cv=0.1", "Add --set mean=VALUE")]
    [InlineData("gamma --set cv=0 --set mean=1s", "above zero")]
    [InlineData("gamma --set cv=0,1 --set mean=1s", "'cv'")]
    [InlineData("gamma --set cv=0.1 --set mean=1mV", "a time")]
    [InlineData("counter --set z=2.5 --set rate=1Hz", "whole number")]
    [InlineData("bugmann-table --set standard=550ms", "500 ms, 600 ms or 700 ms")]
    [InlineData("poisson-binomial --set n=2", "under compare:")]
    public void BadInputIsRefusedWithItsCause(string arguments, string expected) =>
        Assert.Contains(expected, Tool.Refuse(["predict", .. arguments.Split(' ')]), StringComparison.Ordinal);

    /// <summary>The exact law is inverse Gaussian. Another seed would leave these limits under once in 1,000.</summary>
    [Fact]
    public void ASimulatedLawHasASkewnessAndADensity()
    {
        using var output = new FitOutput(
            "predict", "diffusion", "--set", "drift=10Hz", "--set", "gamma=0", "--set", "z=10", "--set", "paths=10000",
            "--at", "1s");

        double cv = Math.Sqrt(0.1);
        Assert.Equal(3 * cv, output.Number("values", "skewness", "value"), 0.25);
        Assert.Equal(1 / (cv * Math.Sqrt(2 * Math.PI)), output.Number("curves", "1000", "density_Hz"), 0.15);
    }
}
