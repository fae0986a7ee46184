namespace SpikeTimer.Tests.Fitting;

/// <summary>
/// The shipped tasks, analysed as an animal's data would be. On another seed each would fail under 1 in 500.
/// </summary>
public sealed class TaskTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void BisectionHasTheMedianAndQuartilesOfBugmannsTimer()
    {
        using FitOutput fit = Fit("bisection", "Bugmann", "--trials 150", "--yes answered_long --column test");

        // The timer has a mean of 2828 ms and a CV of 0.146, and a normal law's limen is 0.674 SDs.
        fit.AssertRecovers("cumulative-normal,midpoint", 2828, 0.06);
        fit.AssertRecovers("cumulative-normal,weber_fraction", 0.098, 0.3);
        Assert.Contains("too narrow, by a factor of up to 2.6", fit.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void ThePeakProcedureStartsAndStopsWithItsTimers()
    {
        using FitOutput fit = Fit("peak", "Bugmann", "--trials 100", "--peak interval");

        Assert.Equal(0.6 * 8000, fit.Number("peak-times", "8000,start", "mean_ms"), 400.0);
        Assert.Equal(1.4 * 8000, fit.Number("peak-times", "8000,stop", "mean_ms"), 700.0);
        Assert.Equal(4000, fit.Number("peak-curves", "4000,peak_time", "value"), 250.0);
        Assert.Contains("<svg", fit.File("rate-superposition.svg"), StringComparison.Ordinal);
    }

    [Fact]
    public void ProductionFollowsTheTargetByAnyGain()
    {
        using FitOutput fit = Fit("production", "Bugmann", "--trials 300 --set gain=0.80322682175", "--target target");

        fit.AssertRecovers("slope", 0.8032, 0.2, "slopes");
    }

    [Fact]
    public void TheAsynchronousTimerProducesItsTargetWithPerturbedDelays()
    {
        using FitOutput fit = Fit(
            "production", "Asynchronous", "--trials 20 --set target=1s --perturb delay=5%", "--model normal");

        // Four standard errors. Under this perturbation the timer that needs ties answers at once.
        Assert.Equal(1000, fit.Number("samples", "", "mean_ms"), 130.0);
    }

    [Fact]
    public void StoringTrialsAreNotFittedAsCensoredResponses()
    {
        using FitOutput fit = Fit("production", "Miall", "--trials 3 --set target=2s", "--model normal");

        Assert.Contains("3 in which the interval is stored", fit.Text, StringComparison.Ordinal);
    }

    [Theory]
    [Trait("Category", "Long")]
    [InlineData("Asynchronous")]
    [InlineData("Miall")]
    [InlineData("SRT")]
    public void TheOtherTimersDoBothTasks(string timer)
    {
        using FitOutput bisection =
            Fit("bisection", timer, "--trials 30", "--yes answered_long --column test");
        using FitOutput peak = Fit("peak", timer, "--trials 30 --set interval=4s", "--peak interval");

        Assert.Equal(7 * 30, bisection.Number("samples", "", "n"));
        Assert.Contains("Found 30 trials", peak.Text, StringComparison.Ordinal);
        Assert.Equal(2828, bisection.Value("logistic,midpoint"), 250.0);
        Assert.Equal(4000, peak.Number("peak-curves", "4000,peak_time", "value"), 400.0);
    }

    [Fact]
    public void OfSeveralRecordedPopulationsTheRespondingOneMustBeNamed()
    {
        string network = _folder.Write("two.yaml", """
            format: 1
            populations: {left: &presses {model: poisson-source, size: 1, rate: 5 Hz}, right: *presses}
            run: {duration: 3 s, trials: 2}
            record: {spikes: all}
            """);
        Tool.Succeed("run", network, "--no-report", "--out", _folder.PathOf("two"));

        string error = Tool.Refuse("fit", _folder.PathOf("two"), "--peak", "1s");

        Assert.Contains("Add --column with one of: left, right.", error, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private FitOutput Fit(string task, string timer, string runOptions, string fitOptions)
    {
        string run = _folder.PathOf(task);
        Tool.Succeed(
        [
            "run", $"tasks/{task}", "--set", $"timer={timer}", "--threads", "1", "--no-report", "--out", run,
            .. runOptions.Split(' '),
        ]);
        return new(["fit", run, .. fitOptions.Split(' ')]);
    }
}
