using MathNet.Numerics.Distributions;
using SpikeTimer.Tests.Comparisons;
using SpikeTimer.Tests.Theory;
using static SpikeTimer.Tests.Fitting.FitOutput;

namespace SpikeTimer.Tests.Fitting;

/// <summary>Data are drawn with a seed. On another, each recovery would fail about once in 10,000.</summary>
public sealed class FitTests
{
    private readonly Random _random = new(1);

    [Fact]
    public void FitsHaveTheirClosedForms()
    {
        double[] times = [0.8, 0.9, 1.0, 1.1, 1.3, 1.7];
        using FitOutput fit = Of(Table("RT (s)", times.Select(time => (FormattableString)$"{time}")), "");
        (double mean, double variance) = (times.Average(), times.Average(time => Math.Pow(time - times.Average(), 2)));

        Assert.Equal(Math.Sqrt(variance), fit.Value("normal,sd"), 1e-7);
        double reach = Math.Sqrt(variance * (Math.Exp(3.841459 / 6) - 1));
        Assert.Equal(mean + reach, fit.Number("parameters", "normal,mean", "high_95"), 2e-4);
        Assert.Equal(-3 * (Math.Log(2 * Math.PI * variance) + 1), fit.Number("models", "normal", "log_likelihood"), 1e-9);
        Assert.Equal(1 / times.Average(time => (1 / time) - (1 / mean)), fit.Value("inverse-gaussian,lambda"), 1e-5);
        Assert.Equal(0, fit.Number("models", "inverse-gaussian", "difference"));
        Assert.Contains("<svg", fit.File("fit.svg"), StringComparison.Ordinal);
    }

    [Fact]
    public void RowsThatAreLeftOutAreCountedByReason()
    {
        using FitOutput fit = Of(
            "rat,drug,response_s\na,0,1\na,0,2\na,0,\na,0,NA\n,0,3\na,0,-1\na,1,9\nb,0.0,4\n", "--by rat --where drug=0");

        Assert.Contains(
            "Read 8 rows; left out 5: 2 without response, 1 without rat, 1 not above zero, 1 not chosen by --where.",
            fit.Text,
            StringComparison.Ordinal);
        Assert.Contains("too few different values or some that the model rules out: rat b.", fit.Text, StringComparison.Ordinal);
        Assert.Equal(1.5, fit.Value("a,normal,mean"), 1e-7);
    }

    [Theory]
    [InlineData("lifetime_ms,alive\n50,0\n300,0\n500,0\n1000,1\n1000,yes\n", "--censored alive")]
    [InlineData("trial,lifetime_ms\n0,50\n1,300\n2,500\n3,\n4,1200\n", "--censor-at 1s")]
    public void CensoredLifetimesCountAsTimeLived(string table, string options)
    {
        using FitOutput whole = Of(table, $"--model exponential {options}");
        using FitOutput tail = Of(table, $"--model exponential --after 100ms {options}");

        Assert.Equal(2850.0 / 3, whole.Value("exponential,tau"), 1e-3);
        Assert.Equal(2400.0 / 2, tail.Value("exponential,tau"), 1e-3);
    }

    [Fact]
    public void ALapseFarInTheTailDoesNotStopAFit()
    {
        string table = Table("trial,response_s", Enumerable.Range(0, 200).Select(trial =>
            trial == 0 ? (FormattableString)$"0," : $"{trial},{MadeUpRun.Gamma(_random, 1, 0.05)}"));

        using FitOutput fit = Of(table, "--censor-at 20s");

        Assert.DoesNotContain("No fit", fit.Text, StringComparison.Ordinal);
        Assert.InRange(fit.Value("normal,mean"), 1.08, 1.11);
    }

    [Fact]
    public void ARunIsFittedPointByPointWithItsCensoredTrials()
    {
        using var folder = new ScratchFolder();
        string run = folder.PathOf("run");
        string network = folder.Write("short.yaml", "format: 1\nextends: bugmann/timer\nrun: {duration: 1.7 * tau}\n");
        Tool.Succeed("run", network, "--trials", "300", "--sweep", "tau=100ms,200ms", "--threads", "1", "--no-report", "--out", run);

        using var fit = new FitOutput(
            "fit", run, "--model", "bugmann-timer", "--hold", "m=70", "--hold", "n=15", "--hold", "loop=5ms", "--hold", "latency=2ms");

        Assert.InRange(fit.Number("samples", "200", "censored"), 50, 150);
        fit.AssertRecovers("100,bugmann-timer,tau", 100, 0.05);
        fit.AssertRecovers("200,bugmann-timer,tau", 200, 0.05);
    }

    [Theory]
    [InlineData("--hold m=83 --hold tau=500ms --hold window=115ms", "n", 24)]
    [InlineData("--hold n=24 --hold tau=500ms --hold window=115ms", "m", 83)]
    [InlineData("--hold m=83 --hold n=24", "tau", 500)]
    [InlineData("--hold tau=500ms", "window", 115)]
    [InlineData("", "window", 115)]
    public void YesCountsGiveBackTheirCurveWithAnyKeysHeld(string held, string free, double truth)
    {
        static double Yes(FormattableString keys, int test) => Models.Predict("bugmann-discrimination", keys).Curves[0].At(test);
        FormattableString original = $"m=83 n=24 tau=500ms window=115ms";
        int[] tests = [300, 400, 500, 600, 700, 800, 900];
        string table = Table("test_ms,yes,trials", tests.Select(test =>
            (FormattableString)$"{test},{Binomial.Sample(_random, Yes(original, test), 5000)},5000"));

        using FitOutput fit = Of(table, $"--yes yes {held}");

        double Key(string name) => fit.Value($"bugmann-discrimination,{name}");
        Assert.Equal(truth, Key(free), 0.04 * truth);
        Assert.All(tests, test => Assert.Equal(
            Yes(original, test), Yes($"m={Key("m")} n={Key("n")} tau={Key("tau")}ms window={Key("window")}ms", test), 0.03));
        Assert.InRange(fit.Number("models", "", "p"), 1e-4, 1);
    }

    [Fact]
    public void TheSpikingCircuitsAnswersGiveBackItsWindow()
    {
        using var folder = new ScratchFolder();
        string run = folder.PathOf("run");
        Tool.Succeed(
            "run", "bugmann/discrimination", "--sweep", "standard=500ms,600ms", "--trials", "80", "--threads", "1", "--no-report", "--out", run);

        using var fit = new FitOutput("fit", run, "--yes", "yes", "--hold", "m=83", "--hold", "n=24");

        Assert.Equal(7, fit.Number("samples", "500", "durations"));
        fit.AssertRecovers("600,bugmann-discrimination,tau", 500, 0.1);
        fit.AssertRecovers("600,bugmann-discrimination,window", 115, 0.3);
    }

    [Fact]
    public void AnswersMayComeOneToARow()
    {
        const string Held = "--hold m=83 --hold n=24 --hold tau=500ms";
        using FitOutput rows = Of("Tone (s),said\n0.6,yes\n0.6,Y\n0.6,no\n0.8,1\n0.8,0\n0.8,FALSE\n", $"--yes said {Held}");
        using FitOutput counts = Of("test_s,yes,no\n0.6,2,1\n0.8,1,2\n", $"--yes yes {Held}");

        Assert.Equal(counts.File("parameters.csv"), rows.File("parameters.csv"));
    }

    [Theory]
    [InlineData("response\n1\n2\n", "", "--time-unit")]
    [InlineData("a_s,b_s\n1,2\n", "", "Add --column with one of: a_s, b_s")]
    [InlineData("response_s\n1\nslow\n", "", "data.csv:3:1")]
    [InlineData("target_s,response_s\n1,1\n1,2\nabout 1,2\n", "--by target", "data.csv:4:1")]
    [InlineData("response_s\n", "", "nothing to fit")]
    [InlineData("rat,response_s\na,1\n", "--by rats", "'rat'")]
    [InlineData("response_s\n1\n2\n", "--time-unit ms", "says s")]
    [InlineData("response_s\n1\n2\n", "--model gama", "'gamma'")]
    [InlineData("response_s\n1\n2\n", "--model gamma --hold mean=1", "unit")]
    [InlineData("response_s\n1\n2\n", "--model gamma --hold cv=0.1 --start cv=0.2", "twice")]
    [InlineData("response_s\n1\n2\n", "--model aim-point --hold cv=0.1", "no distribution of times")]
    [InlineData("response_s\n1\n2\n", "--total n", "goes with --yes")]
    [InlineData("test_s,yes\n1,0.4\n", "--yes yes", "not proportions")]
    public void BadInputIsRefusedWithItsCause(string table, string options, string expected)
    {
        using var folder = new ScratchFolder();

        string error = Tool.Refuse(["fit", folder.Write("data.csv", table), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Contains(expected, error, StringComparison.Ordinal);
    }

    [Fact]
    public void NothingIsOverwrittenUnasked()
    {
        using var folder = new ScratchFolder();
        string[] arguments = ["fit", folder.Write("data.csv", "response_s\n1\n2\n4\n"), "--out", folder.Root];
        string mine = folder.Write("models.csv", "mine");

        Assert.Contains("--overwrite", Tool.Refuse(arguments), StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(mine));
        Tool.Succeed([.. arguments, "--overwrite"]);
    }

    [Fact]
    public void TheTableThatIsFittedIsNeverOverwritten()
    {
        using var folder = new ScratchFolder();
        string data = folder.Write("samples.csv", "response_s\n1\n2\n4\n");

        Tool.Refuse("fit", data, "--out", folder.Root, "--overwrite");

        Assert.StartsWith("response_s", File.ReadAllText(data), StringComparison.Ordinal);
    }

    [Fact]
    public void TheSamplesOfARunAreNeverOverwritten()
    {
        using var run = new Reports.ReportedRun(Reports.ReportedRun.Clockwork, "--no-report");
        string samples = Path.Combine(run.Folder, "samples.csv"), voltages = File.ReadAllText(samples);

        Tool.Refuse("fit", run.Folder, "--out", run.Folder, "--overwrite");

        Assert.Equal(voltages, File.ReadAllText(samples));
    }

    [Fact]
    public void ATargetIsOneGroupHoweverItIsWritten()
    {
        using FitOutput fit = Of("target_s,response_s\n0.5,1\n.50,2\n0.5 s,6\n", "--by target");

        Assert.Equal(3, fit.Number("samples", "0.5", "n"));
    }

    [Theory]
    [InlineData("drug", "DRUG", true)]
    [InlineData("low dose", "lowdose.", true)]
    [InlineData("caf\u00E9", "cafe\u0301", true)]
    [InlineData("CS+", "CS-", false)]
    public void NamesThatLookAlikeArePointedOut(string one, string other, bool isNoted)
    {
        using FitOutput fit = Of($"group,response_s\n{one},1\n{other},2\n", "--by group");

        Assert.Equal(isNoted, fit.Text.Contains("look alike but are separate groups", StringComparison.Ordinal));
    }

    [Fact]
    public void GroupNamesStayText()
    {
        using FitOutput fit = Of("rat,response_s\n=1+1,1\n=1+1,2\n<b>,3\n<b>,5\n", "--by rat");

        Assert.Contains("'=1+1", fit.File("samples.csv"), StringComparison.Ordinal);
        Assert.DoesNotContain("<b>", fit.File("superposition.svg"), StringComparison.Ordinal);
    }

    [Fact]
    public void ACounterWithoutInhibitionFitsAsAGammaLawDoes()
    {
        using FitOutput fit = Of("rt_s\n0.8\n0.9\n1.0\n1.1\n1.3\n1.7\n", "--model counter,gamma --hold gamma=0");

        Assert.Equal(1 / Math.Pow(fit.Value("gamma,cv"), 2), fit.Value("counter,z"), 0.6);
        Assert.Equal(
            fit.Number("models", "gamma", "log_likelihood"), fit.Number("models", "counter", "log_likelihood"), 0.01);
    }
}
