using SpikeTimer.Description;
using SpikeTimer.Randomness;
using SpikeTimer.Reports;
using SpikeTimer.Runs;
using SpikeTimer.Tests.NetworkFiles;

namespace SpikeTimer.Tests.Runs;

/// <summary>What users type into a network file, followed to the message or the file that they get.</summary>
public sealed class UsersInputTests : RunTest
{
    [Theory]
    [InlineData("-1 * gamma(1 mV, 0.5 mV)")]
    [InlineData("-gamma(1 mV, 0.5 mV)")]
    [InlineData("gamma(-1 mV, 0.5 mV)")]
    [InlineData("gamma(-2 mV, 1 mV) / 2")]
    [InlineData("gamma(-1 mV, 0.5 mV, -inf, 0 mV)")]
    public void AGammaDistributionMayBeNegative(string weight)
    {
        Distribution positive = ProjectionWith("gamma(1 mV, 0.5 mV)").Weight;
        Distribution negative = ProjectionWith(weight).Weight;

        Assert.All(Enumerable.Range(0, 20), synapse => Assert.Equal(
            -positive.Draw(RandomKey.FromSeed(1), synapse), negative.Draw(RandomKey.FromSeed(1), synapse)));
        Assert.Equal(positive, ProjectionWith($"-({weight})").Weight);
    }

    [Fact]
    public void NegativeGammaWeightsRun() =>
        Tool.Succeed("run", TestFiles.Data("faults", "kernel", "negative-gamma.yaml"), "--out", PathOf("run"));

    [Theory]
    [InlineData("1 nS", "1 nS is a conductance")]
    [InlineData("1 MOhm", "is a resistance")]
    [InlineData("1 pC", "is a charge")]
    public void AWrongUnitIsNamedInWords(string weight, string words) =>
        Assert.Contains(words, Networks.Problems(WithWeight(weight)).Single(), StringComparison.Ordinal);

    [Theory]
    [InlineData("\tc: {}", ":6:1:")]
    [InlineData("  \tc: {}", ":6:3:")]
    [InlineData("# a\tnote\nmeasures:\n\tn: {count: cells}", ":8:1:")]
    [InlineData("measures:\n  n:\n    count: cells\n\tto: 1 s", ":9:1:")]
    public void ATabIsReportedOnItsLine(string lines, string place) =>
        Assert.Matches($"{place}.*not tabs", Networks.Problems(Networks.With(lines)).Single());

    [Theory]
    [InlineData("ctrl|drug A|药物|2nd")]
    [InlineData("a b|c", "--sweep", "label='a b',c")]
    public void QuotesAroundALabelAreNoPartOfIt(string labels, params string[] options)
    {
        Network = TestFiles.Data("faults", "runs", "labels.yaml");
        Run("run", options);

        Assert.Equal(labels.Split('|'), Lines("run").Skip(1).Select(line => line.Split(',')[1]));
    }

    [Theory]
    [InlineData("simen/srt", "compare:")]
    [InlineData("simen/srt", "compare: {diffusion: }")] // Only 0.1.0 has this claim.
    [InlineData("bugmann/asynchronous", "compare: {mean: }")]
    [InlineData("simen/srt", "record:")]
    public void InheritedFiguresDoWithoutWhatIsRemoved(string network, string removal)
    {
        string asRun = Networks.Load($"format: 1\nextends: {network}\n{removal}").AsRun();

        Assert.Contains("figures:", Networks.Load(asRun).AsRun(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("record: {samples: }", "spikes")]
    [InlineData("record: {spikes: }", "voltage")]
    [InlineData("record: {rates: }\nfigures: {voltage: }", "spikes")]
    [InlineData("record: {spikes: }\nfigures: {spikes: }", "voltage")]
    public void OnlyTheFiguresOfARemovedRecordingGo(string removal, string left)
    {
        Scratch.Write(
            "shown.yaml",
            Busy + "figures: {spikes: {time_course: [raster: noise]}, voltage: {time_course: [trace: cortex]}}");

        string file = Scratch.Write("less.yaml", $"format: 1\nextends: shown.yaml\n{removal}");

        FigurePlan plan = Networks.Loader.Load(file).Points[0].Section<FigurePlan>()!;
        Assert.Equal(left, plan.Figures.Single().Layout.Name);
    }

    [Fact]
    public void ARasterIsThinnedOnlyWhereItHasTooManySpikes()
    {
        Tool.Succeed("run", TestFiles.Data("faults", "runs", "raster-thinned.yaml"), "--out", PathOf("run"));

        Assert.Equal(1 + 500, Lines("run", "figures/r.csv").Length);
    }

    [Fact]
    public void TheWiringSeedReplacesThatOfTheFile()
    {
        Run("usual", "--trials", "3");
        Run("option", "--trials", "3", "--wiring-seed", "4");
        Network = Scratch.Write("four.yaml", "format: 1\nextends: busy.yaml\nrun: {wiring_seed: 4}");
        Run("file", "--trials", "3");

        AssertSame("file", "option");
        Assert.NotEqual(Lines("usual"), Lines("option"));
    }

    [Fact]
    public void AProjectThatHasMovedFindsItsInputsAgain()
    {
        Directory.CreateDirectory(PathOf("old/data"));
        File.Move(PathOf("cue.csv"), PathOf("old/data/cue.csv"));
        Network = Scratch.Write("old/busy.yaml", Busy.Replace("cue.csv", "data/cue.csv", StringComparison.Ordinal));
        Run("old/runs/first", "--trials", "2");
        Directory.Move(PathOf("old"), PathOf("new"));
        Tool.Succeed("report", PathOf("new/runs/first"));

        // Another file now has the old path.
        Scratch.Write("old/data/cue.csv", "neuron,time_ms\n0,9\n");
        Tool.Succeed("report", PathOf("new/runs/first"));

        Scratch.Write("new/data/cue.csv", "neuron,time_ms\n0,8\n");
        Assert.Contains("has changed", Tool.Refuse("report", PathOf("new/runs/first")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true, "miall/beat", "--quick")]
    [InlineData(false, "miall/beat", "--quick", "--set", "jitter=0.01")]
    [InlineData(false, "bugmann/timer")]
    public void ASeedThatReachesNothingIsPointedOut(bool isIdle, string network, params string[] options)
    {
        Network = network;

        string warnings = Tool.Run(Arguments("run", [.. options, "--trials", "1", "--seed", "2"])).Error;

        Assert.Equal(isIdle, warnings.Contains("--wiring-seed", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(true, "model: izhikevich, size: 1")]
    [InlineData(false, "model: izhikevich, size: 1, init: {v: \"uniform(-70 mV, -60 mV)\"}")]
    [InlineData(false, "model: lif-escape, size: 1")]
    [InlineData(true, "model: spike-source, file: cue.csv")]
    [InlineData(false, "model: spike-source, file: cue.csv, surrogate: shuffle")]
    public void TheSeedReachesTypedAndReplayedNeuronsOnlyIfTheyDraw(bool isIdle, string population)
    {
        string file =
            Scratch.Write("one.yaml", $"format: 1\npopulations: {{a: {{{population}}}}}\nrun: {{duration: 1 s}}");

        Assert.Equal(isIdle, SeedReach.ReachesNothing(Networks.Loader.Load(file)));
    }

    [Theory]
    [InlineData("", "", "A run would stop at trial")]
    [InlineData("size: 1000", "size: 4", "'v_threshold' may draw a value that stops a run")]
    [InlineData("size: 1000", "size: 5000000", "'v_threshold' may draw a value that stops a run")]
    [InlineData("normal(-54 mV, 4 mV)", "normal(-54 mV, 4 mV, -65 mV)", null)]
    [InlineData("4 mV)", "1 mV)", null)]
    public void ValidateWarnsOfADrawThatARunWouldRefuse(string written, string instead, string? warning)
    {
        string text = File.ReadAllText(TestFiles.Data("faults", "kernel", "drawn-threshold.yaml"));
        text = written.Length > 0 ? text.Replace(written, instead, StringComparison.Ordinal) : text;

        string error = Tool.Run("validate", Scratch.Write("drawn.yaml", text)).Expect(0).Error;

        Assert.True(warning is null ? error.Length == 0 : error.Contains(warning, StringComparison.Ordinal), error);
    }

    private static string WithWeight(string weight) => Networks.With(
        $"projections: [{{from: input, to: cells, connect: all-to-all, weight: \"{weight}\", delay: 1 ms}}]");

    private static Projection ProjectionWith(string weight) =>
        Networks.Load(WithWeight(weight)).Points[0].Circuit.Projections[0];
}
