using System.Globalization;
using SpikeTimer.Api;

namespace SpikeTimer.Tests.Api;

public class ExperimentTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static NetworkBuilder Relay => new NetworkBuilder("relay")
        .Parameter("lag", Duration.FromMilliseconds(1.5))
        .Parameter("release", 1.0)
        .Population("cue", new { model = "spike-source", times = new[] { Duration.FromMilliseconds(0.1), Duration.FromSeconds(0.05) } })
        .Population(
            "cell", new { model = "lif", size = 2, synapse = "delta", tau_m = double.PositiveInfinity, v_rest = "-70 mV", v_threshold = "-60 mV" })
        .Projection(
            new { from = "cue", to = "cell", connect = new { sources = 0, targets = 1 }, weight = "11 mV", delay = "lag", release = "release" })
        .Measure("response", new { first_spike = "cell" })
        .Measure("rate", new Dictionary<string, string> { ["rate"] = "cell" })
        .Section("run", new { duration = TimeSpan.FromMilliseconds(100), trials = 2, stop = (string?)null })
        .Section("record", new { spikes = "cell" });

    [Fact]
    public void ANetworkBuiltInCodeGivesItsMeasuresAndSpikesAtEachPoint()
    {
        using ExperimentResult result = Relay.Build().WithSweep("lag", Ms(0.2), Ms(3)).Run(cancellation: Token);
        Assert.Equal(
            [(0, 0, Ms(0.2), Ms(0.3), 10), (0, 1, Ms(0.2), Ms(0.3), 10), (1, 0, Ms(3), Ms(3.1), 10), (1, 1, Ms(3), Ms(3.1), 10)],
            result.Trials.Select(trial => (trial.Point, trial.Trial, trial.Time("lag"), trial.Time("response"), trial.Number("rate"))));
        Assert.Equal([new(1, 1, "cell", 1, Ms(3.1)), new TrialSpike(1, 1, "cell", 1, Ms(53))], result.Spikes.Skip(6));
    }

    [Fact]
    public void AWiringSeedRedrawsTheSynapsesAndResultsKeepTheirWords()
    {
        Experiment drawn = Relay
            .Parameter("drawn", "uniform(0 ms, lag)")
            .Projection(new { from = "cue", to = "cell", connect = "all-to-all", weight = "11 mV", delay = "drawn" })
            .Compare("soon", new { claim = "It is soon.", measure = "response", statistic = "each", at_most = "2 ms" })
            .Build()
            .WithSweep("lag", Ms(1));
        using ExperimentResult usual = drawn.Run(cancellation: Token);
        using ExperimentResult other = drawn.WithWiringSeed(2).Run(cancellation: Token);

        Assert.NotEqual(usual.Trials.First().Time("response"), other.Trials.First().Time("response"));
        Assert.True(Ms(1.1) >= other.Trials.First().Time("response"));
        Assert.Equal("1 ms", other.Trials.First().Swept["lag"]);
        Assert.Equal("It is soon.", other.Comparisons[0].Claim);
    }

    [Fact]
    public void ATimeThatNeverCameIsCensored()
    {
        using ExperimentResult result = Relay.Build().WithSweep("release", 1, 0.5).WithParameter("release", 0).Run(cancellation: Token);
        Assert.All(result.Trials, trial => Assert.Equal((null, Ms(100)), (trial.Time("response"), trial.CensoredAt("response"))));
        Assert.Empty(result.Spikes);
    }

    [Fact]
    public void AMistakenNameOrKindSaysWhatToUse()
    {
        using ExperimentResult result = Relay.Build().Run(cancellation: Token);
        TrialResult trial = result.Trials.First();
        Assert.Contains("Did you mean 'response'?", Assert.Throws<ArgumentException>(() => trial.Time("respons")).Message);
        Assert.Contains("Read it with Time", Assert.Throws<ArgumentException>(() => trial.Number("response")).Message);
        Assert.Contains("'cell' already", Assert.Throws<ArgumentException>(() => Relay.Population("cell", new { })).Message);
    }

    [Fact]
    public void TheLibraryAndTheCommandLineAgreeInAnyLocale()
    {
        using var folder = new ScratchFolder();
        Tool.Succeed("run", "bugmann/timer", "--trials", "200", "--seed", "7", "--set", "tau=100.5ms", "--out", folder.PathOf("cli"), "--no-report");
        CultureInfo usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture =
            new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "\u2212" } };
        try
        {
            using ExperimentResult result = Experiment.FromFile("bugmann/timer")
                .WithTrials(200).WithSeed(7).WithThreads(1).WithParameter("tau", Ms(100.5)).Run(folder.PathOf("api"), null, Token);
            using ExperimentResult opened = ExperimentResult.Open(folder.PathOf("cli"));
            Assert.Equal(File.ReadAllText(folder.PathOf("cli/trials.csv")), File.ReadAllText(folder.PathOf("api/trials.csv")));
            Assert.Equal(opened.Spikes, result.Spikes);
            Assert.Equal(opened.Comparisons.Single().ToString(), result.Comparisons.Single().ToString());
            Relay.Build().WithParameter("release", 0.5).Validate();
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }

        Assert.True(File.Exists(folder.PathOf("api/report.html")));
    }

    [Fact]
    public void ATemporaryFolderGoesWithItsResult()
    {
        ExperimentResult result = Relay.Build().Run(cancellation: Token);
        Assert.True(Directory.Exists(result.Folder));
        result.Dispose();
        result.Dispose();
        Assert.False(Directory.Exists(result.Folder));
        Assert.Throws<ObjectDisposedException>(() => result.Trials.First());
    }

    [Fact]
    public void ARunCanBeCancelledFromItsProgress()
    {
        using var folder = new ScratchFolder();
        using var cancellation = new CancellationTokenSource();
        Experiment endless = Relay.Build().WithTrials(1_000_000_000).WithThreads(1);
        Assert.Throws<OperationCanceledException>(() => endless.Run(folder.Root, new Watcher(_ => cancellation.Cancel()), cancellation.Token));
        using ExperimentResult partial = ExperimentResult.Open(folder.Root);
        Assert.False(partial.IsComplete);
        Assert.Equal(2 * partial.Trials.Count(), partial.Spikes.Count());
    }

    [Fact]
    public void ARunIsNeverOverwrittenButCanBeExtended()
    {
        using var folder = new ScratchFolder();
        List<double> shares = [];
        Relay.Build().Run(folder.Root, null, Token).Dispose();
        Assert.Throws<InputException>(() => Relay.Build().Run(folder.Root, null, Token));
        using ExperimentResult longer = Relay.Build().WithTrials(5).Resume(folder.Root, new Watcher(shares.Add), Token);
        Assert.Equal([0, 1, 2, 3, 4], longer.Trials.Select(trial => trial.Trial));
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);
    }

    [Fact]
    public void TheBuiltTextIsAFileForTheCommandLine()
    {
        using var folder = new ScratchFolder();
        Assert.Contains("relay is valid", Tool.Succeed("validate", folder.Write("built.yaml", Relay.ToYaml())));
    }

    private static Duration Ms(double milliseconds) => Duration.FromMilliseconds(milliseconds);

    private sealed class Watcher(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
