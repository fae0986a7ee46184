using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using SpikeTimer.Runs;
using SpikeTimer.Runs.Calibration;
using SpikeTimer.Tests.Fitting;

namespace SpikeTimer.Tests.Runs;

/// <summary>A recovery allows twice the 95% interval, which another seed would miss about once in 10,000.</summary>
public sealed class JointCalibrationTests : IDisposable
{
    private const string Both = "--vary rate=2Hz,50Hz --vary lag=20ms,900ms";

    private readonly ScratchFolder _folder = new();
    private readonly string _network;

    // The response comes after the lag and an exponential wait, so its SD is 1 / rate and its mean that plus the lag.
    public JointCalibrationTests() => _network = _folder.Write("wait.yaml", """
        format: 1
        parameters: {rate: 10 Hz, sources: 1, lag: 1 ms, extra: 0 ms, unused: 1, limit: 1 s}
        populations:
          noise: {model: poisson-source, size: sources, rate: rate, start: lag + extra}
        run: {duration: 20 s, trials: 300, stop: [{spike: noise}]}
        measures:
          wait: {first_spike: noise}
          early: wait < limit
        """);

    /// <summary>
    /// Of 400 searches, intervals of 95% miss 20 with an SD of 4.4. This would fail once in 2,000 seeds.
    /// </summary>
    [Fact]
    public void IntervalsHoldTheTruthNineteenTimesInTwenty()
    {
        var random = new Random(1);
        VariedParameter[] varied =
            [.. "ab".Select(name => new VariedParameter($"{name}", default, new(0, 1), 0.5, false))];
        Vector<double> Noise(double size) => CreateVector.Dense(3, _ => Normal.Sample(random, 0, size));
        static Vector<double> Law(Vector<double> at) =>
            CreateVector.DenseOfArray(
                [at[0] + at[1], Math.Log(1 + at[0] + (2 * at[1])), at[0] - (0.3 * at[1] * at[1])]);
        int[] held = [0, 0];
        for (int search = 0; search < 400; search++)
        {
            Vector<double> truth = CreateVector.Dense(2, _ => 0.2 + (0.6 * random.NextDouble()));
            Vector<double> data = Law(truth) + Noise(0.01);
            Measurement Observe(Vector<double> at, Sampling sampling) => new(
                Law(at) + Noise(0.02 / Math.Sqrt(sampling.Effort)) - data,
                CreateMatrix.DenseDiagonal(3, 0.02 * 0.02 / sampling.Effort));

            MomentFit fit = new MomentSearch(varied, Observe, CreateMatrix.DenseDiagonal(3, 1e-4), _ => { }).Find()!;

            for (int axis = 0; axis < 2; axis++)
            {
                held[axis] += fit.Interval(axis).Contains(new(truth[axis], truth[axis])) && !fit.IsLoose(axis) ? 1 : 0;
            }
        }

        Assert.All(held, count => Assert.InRange(count, 364, 396));
    }

    [Fact]
    public void TwoParametersMeetTwoTargets()
    {
        using FitOutput fit = Calibrate($"{Both} --target wait=500ms --target sd(wait)=125ms");

        fit.AssertRecovers("rate", 8, 0.25);
        fit.AssertRecovers("lag", 375, 0.1);
        Assert.DoesNotContain("warning", fit.Warnings, StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Long")]
    public void TheParametersOfARunAreRecoveredFromItsTrials()
    {
        string run = _folder.PathOf("run");
        Tool.Succeed(
            "run", _network, "--set", "rate=4Hz", "--set", "lag=200ms", "--sweep", "extra=0ms,300ms", "--trials",
            "1000", "--no-report", "--out", run);

        using FitOutput fit = Calibrate($"{Both} --column wait", "--data", run);

        fit.AssertRecovers("rate", 4, 0.25);
        fit.AssertRecovers("lag", 200, 0.25);
        Assert.Contains("spikes", fit.File("distributions.svg"), StringComparison.Ordinal);
    }

    [Fact]
    [Trait("Category", "Long")]
    public void ACountIsRecoveredFromYesNoAnswersAndStaysWhole()
    {
        // 1 - exp(-3 * 1 Hz * (limit - 100 ms)), of 2,000 trials.
        string table = _folder.Write("answers.csv", "tone,yes,trials\n0.2,518,2000\n0.4,1187,2000\n0.8,1755,2000\n");

        using FitOutput fit = Calibrate(
            "--vary sources=1,10 --vary lag=10ms,190ms --set rate=1Hz --yes yes --by limit=tone --time-unit s --measure early",
            "--data",
            table);

        Assert.Equal(3, fit.Value("sources"));
        fit.AssertRecovers("lag", 100, 0.5);
    }

    [Theory]
    [Trait("Category", "Long")]
    [InlineData("--vary unused=1,2", "do not fix unused:")]
    [InlineData("--vary extra=20ms,900ms", "do not fix lag, extra:")]
    public void ParametersThatTheTargetsDoNotFixAreNamed(string third, string warning)
    {
        using FitOutput fit = Calibrate(
            $"{Both} {third} --target wait=500ms --target sd(wait)=125ms --target median(wait)=461.6ms");

        Assert.Contains(warning, fit.Warnings, StringComparison.Ordinal);
        fit.AssertRecovers("rate", 8, 0.5);
    }

    [Fact]
    public void CoordinatesThatOnlyActThroughTheirSumAreLoose()
    {
        var random = new Random(1);
        VariedParameter[] varied =
            [.. "abc".Select(name => new VariedParameter($"{name}", default, new(0, 1), 0.5, false))];
        Measurement Observe(Vector<double> at, Sampling sampling) => new(
            CreateVector.DenseOfArray([at[0] + at[1] - 0.8, at[2] - 0.3, at[0] + at[1] + at[2] - 1.1])
                .Map(miss => Normal.Sample(random, miss, 0.01 / Math.Sqrt(sampling.Effort)), Zeros.Include),
            CreateMatrix.DenseDiagonal(3, 1e-4 / sampling.Effort));

        MomentFit fit = new MomentSearch(varied, Observe, CreateMatrix.Dense<double>(3, 3), _ => { }).Find()!;

        Assert.Equal([true, true, false], Enumerable.Range(0, 3).Select(fit.IsLoose));
    }

    [Fact]
    public void AJumpBesideTheAnswerIsFlagged()
    {
        VariedParameter[] varied = [new("a", default, new(0, 1), 0.5, false)];
        static Measurement Observe(Vector<double> at, Sampling sampling) => new(
            CreateVector.Dense(1, at[0] > 0.505 ? -3 : at[0] - 0.5), CreateMatrix.Dense(1, 1, 1e-4 / sampling.Effort));

        MomentFit fit = new MomentSearch(varied, Observe, CreateMatrix.Dense<double>(1, 1), _ => { }).Find()!;

        Assert.True(fit.IsRough[0]);
    }

    [Fact]
    [Trait("Category", "Long")]
    public void ANetworkThatCannotMatchSaysSo()
    {
        using FitOutput fit = Calibrate($"{Both} --target wait=200ms --target sd(wait)=400ms");

        Assert.Contains("does not match the targets", fit.Warnings, StringComparison.Ordinal);
        Assert.Contains("end of the range of lag", fit.Warnings, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Both + " --target wait=500ms --target sd(wait)=125ms")]
    [InlineData("--vary rate=2Hz,50Hz --target wait=100ms")]
    public void AResumedSearchEndsAsIfItHadNotStopped(string options)
    {
        string folder = _folder.PathOf("out");
        string journal = Path.Combine(folder, CalibrationJournal.FileName);
        string[] command = [.. Command(options), "--trials", "100", "--out", folder];
        string whole = Tool.Succeed(command);
        JsonNode stored = JsonNode.Parse(File.ReadAllText(journal))!;
        JsonObject runs = stored["runs"]!.AsObject();
        runs.Select(run => run.Key).Skip(runs.Count / 2).ToList().ForEach(key => runs.Remove(key));
        File.WriteAllText(journal, stored.ToJsonString());

        Assert.Contains("--resume", Tool.Refuse(command), StringComparison.Ordinal);
        Assert.Contains(
            "cannot be resumed", Tool.Refuse([.. command, "--resume", "--seed", "2"]), StringComparison.Ordinal);
        Assert.Equal(whole, Tool.Succeed([.. command, "--resume"]));

        // Runs that are in the journal are not made again, so changing one changes the search.
        runs[0]![0] = -1e6;
        File.WriteAllText(journal, stored.ToJsonString());
        Tool.Run([.. command, "--resume"]);
        Assert.Contains("-1000000", File.ReadAllText(journal), StringComparison.Ordinal);
    }

    [Fact]
    public void CountedAnswersGiveTheRate()
    {
        // At 10 Hz, these shares of the waits are shorter than the limits.
        string table = _folder.Write("answers.csv", "limit_ms,yes,total\n51,393,1000\n101,632,1000\n151,,\n");

        using FitOutput found = Calibrate(
            "--vary rate=2Hz,50Hz --yes yes --by limit --measure early --trials 200", "--data", table);

        found.AssertRecovers("rate", 10, 0.3);
    }

    [Fact]
    public void AFrozenJournalOpens()
    {
        var journal = new CalibrationJournal(TestFiles.Data("calibration-format-1"), EarlierRun.Resume, "frozen");

        double[]? run = journal.Find("rate=2 Hz; 100 trials; seed + 0; mean of wait = 100 ms");

        Assert.Equal(500.5, run?[0]);
        Assert.Equal(double.PositiveInfinity, run?[4]);
    }

    [Theory]
    [InlineData(Both, "nothing to aim for")]
    [InlineData(Both + " --target wait=1s --by extra", "goes with --data")]
    [InlineData(Both + " --target wait=1s --target mean(wait)=2s", "two targets")]
    [InlineData(Both + " --vary lag=1ms,2ms --target wait=1s", "given twice")]
    [InlineData(Both + " --target wait=1s --resume", "Add --out")]
    [InlineData(Both + " --data DATA --by rat", "no parameter 'rat'")]
    [InlineData(Both + " --data DATA --measure early", "but the data are times")]
    [InlineData(Both + " --data DATA --measure wait --where rat=b", "too few")]
    public void BadInputIsRefusedWithItsCause(string options, string cause)
    {
        string table = _folder.Write(
            "data.csv", "rat,rt_s\nb,1\n" + string.Concat(Enumerable.Range(1, 12).Select(time => $"a,{time}\n")));

        string error = Tool.Refuse([.. Command(options).Select(word => word == "DATA" ? table : word)]);

        Assert.Contains(cause, error, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private string[] Command(string options) => ["calibrate", _network, "--threads", "1", .. options.Split(' ')];

    private FitOutput Calibrate(string options, params string[] more) => new([.. Command(options), .. more]);
}
