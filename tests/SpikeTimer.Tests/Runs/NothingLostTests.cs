using SpikeTimer.Cli;
using SpikeTimer.Runs.Storage;

namespace SpikeTimer.Tests.Runs;

/// <summary>A run deletes and replaces only what it wrote, and trusts only what it can check.</summary>
public sealed class NothingLostTests : RunTest
{
    private const string Figure = "figures:\n  mine: {histogram: response}\n";

    public NothingLostTests() => Network = TestFiles.Data("faults", "runs", "small.yaml");

    [Theory]
    [InlineData("next")]
    [InlineData("next-finished")]
    [InlineData("checkpoints")]
    [InlineData("figures")]
    public void ARunInsideAnotherIsLeftAlone(string inner)
    {
        Run("a", "--sweep", "r=50Hz,100Hz");
        Run($"a/{inner}", "--seed", "7");
        Run("seven", "--seed", "7");
        Run("more", "--sweep", "r=50Hz,100Hz", "--trials", "25");

        Run("a", "--sweep", "r=50Hz,100Hz", "--resume", "--trials", "25");
        AssertSame("more", "a");
        Run("a", "--overwrite");

        AssertSame("seven", $"a/{inner}");
    }

    [Fact]
    public void TheUsersFilesOutlastResumingOverwritingAndReporting()
    {
        string[] report = ["run", Network, "--out", PathOf("a")];
        string[] names = ["figures/circuit.svg", "figures/paper.csv", "next/plan.txt", "checkpoints/1.pt", "rates.csv"];
        string[] mine = [.. names.Select(name => Scratch.Write($"a/{name}", "mine"))];
        Tool.Succeed(report);
        string[] figures = Directory.GetFiles(PathOf("a", "figures"));

        Tool.Succeed([.. report, "--resume", "--trials", "30"]);
        File.Delete(PathOf("a", "report.html"));
        Tool.Succeed("report", PathOf("a"));
        Assert.Equal(figures.Order(), Directory.GetFiles(PathOf("a", "figures")).Order());
        Run("a", "--overwrite");

        Assert.All(mine, path => Assert.Equal("mine", File.ReadAllText(path)));
        Assert.Equal(2, Directory.GetFiles(PathOf("a", "figures")).Length);
    }

    [Fact]
    public void AUsersFileThatIsInTheWayStopsTheRunBeforeAnythingIsDeleted()
    {
        Run("a");
        Scratch.Write("a/rates.csv", "mine");
        Scratch.Write("a/report.html", "mine");
        Network = PathOf("busy.yaml");

        Assert.Contains("did not write rates.csv", Refuse("a", "--overwrite"), StringComparison.Ordinal);
        Assert.Contains("did not write report.html", Tool.Refuse("report", PathOf("a")), StringComparison.Ordinal);
        Assert.Equal(21, Lines("a").Length);
    }

    [Theory]
    [InlineData("--resume")]
    [InlineData("--overwrite")]
    public void AFileOfTheRunThatWasEditedIsKeptUnderAnotherName(string option)
    {
        Run("a");
        Scratch.Write("a/trials.csv", "mine");
        Scratch.Write("a/network.yaml", "mine");

        Assert.Contains("kept as trials.changed.csv", Warnings("a", option), StringComparison.Ordinal);

        Assert.Equal(["mine", "mine"], [.. Lines("a", "trials.changed.csv"), .. Lines("a", "network.changed.yaml")]);
        Assert.Equal(21, Lines("a").Length);
    }

    [Fact]
    public void ALinkHidesNeitherAShardNorAnInput()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link needs a privilege.");
        Directory.CreateSymbolicLink(Scratch.PathOf("link"), ".");
        Run("p1", "--shard", "1/2");
        Run("p2", "--shard", "2/2");

        string error = Tool.Refuse("merge", PathOf("p1"), PathOf("p2"), "--out", PathOf("link/p1"), "--overwrite");
        Assert.Contains("both a shard and --out", Assert.Single(error.TrimEnd().Split('\n')), StringComparison.Ordinal);
        foreach (string input in (string[])["p1/spikes.pb", "p1"])
        {
            Network = Scratch.Write(
                "replay.yaml",
                $"format: 1\npopulations: {{old: {{model: spike-source, file: {input}}}}}\n"
                    + $"run: {{duration: 1 s, trials: 1}}");
            Assert.Contains("would replace", Refuse("link/p1", "--overwrite"), StringComparison.Ordinal);
        }

        Assert.Equal(11, Lines("p1").Length);
    }

    [Theory]
    [InlineData("trials.bin", 60)]
    [InlineData("run.json", -1)]
    public void AChangedByteIsRefusedAsDamage(string file, int at)
    {
        Run("a");
        byte[] bytes = File.ReadAllBytes(PathOf("a", file));
        bytes[at < 0 ? bytes.AsSpan().IndexOf("0.1,"u8) + 2 : at] ^= 2;
        File.WriteAllBytes(PathOf("a", file), bytes);

        Assert.Contains($"{file}: The file is damaged", Tool.Refuse("report", PathOf("a")), StringComparison.Ordinal);
        Assert.Contains(
            $"{file}: The file is damaged",
            Tool.Refuse("fit", PathOf("a"), "--model", "exponential"),
            StringComparison.Ordinal);
    }

    [Fact]
    public void AReportDrawsNothingFromADamagedTable()
    {
        Network = PathOf("busy.yaml");
        Run("a", "--trials", "2");
        Scratch.Write("a/samples.csv", "0,cortex,x,v,mV,0,1\n");

        ToolResult result = Tool.Run("report", PathOf("a")).Expect(ExitCode.Done);

        Assert.Contains("samples.csv is missing or has changed", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, false)]
    [InlineData(2, false)]
    public void ACheckpointIsTakenUpOnlyIfItAndItsOutputAreWhole(int damage, bool isTakenUp)
    {
        using (var batch = new Batch(PathOf("a"), 0, 1) { Done = 1 })
        {
            batch[DataFile.Spikes].Write("spikes"u8);
            batch.SaveCheckpoint(null);
        }

        if (damage > 0)
        {
            using FileStream file = File.OpenWrite(PathOf("a/checkpoints", damage == 1 ? "0.spikes.pb" : "0.state"));
            file.WriteByte(0);
        }

        Assert.Equal(isTakenUp, Batch.Restore(PathOf("a"), 0).Count == 1);
    }

    [Theory]
    [InlineData]
    [InlineData("--trials", "30")]
    public void FiguresAddedToTheFoldersNetworkOutlastResuming(params string[] options)
    {
        Run("a");
        File.AppendAllText(PathOf("a", "network.yaml"), Figure);

        Tool.Succeed(["run", Network, "--out", PathOf("a"), "--resume", .. options]);
        Tool.Succeed("run", Network, "--out", PathOf("a"), "--resume");

        Assert.True(File.Exists(PathOf("a", "figures/mine.svg")));
        Network = PathOf("a", "network.yaml");
        Run("again");
        Run("a", "--resume");
        AssertSame("again", "a");
        Assert.Contains("mine:", File.ReadAllText(Network), StringComparison.Ordinal);
    }

    [Fact]
    public void FiguresAddedToTheNamedNetworkAreTakenUp()
    {
        Run("a");
        Network = Scratch.Write("small.yaml", File.ReadAllText(Network) + Figure);

        Assert.Empty(Warnings("a", "--resume"));

        Assert.Contains("mine:", File.ReadAllText(PathOf("a", "network.yaml")), StringComparison.Ordinal);
    }

    [Fact]
    public void ResumingWhereThereIsNoRunSaysSo() =>
        Assert.Contains("no run to resume", Warnings("typo", "--resume"), StringComparison.Ordinal);

    [Fact]
    public void AFolderThatCannotBeWrittenIsNotTakenForALockedOne()
    {
        // Unlike a lack of permission, this stops the superuser too.
        Directory.CreateDirectory(PathOf("a", RunFiles.Lock));

        ToolResult result = Tool.Run(Arguments("a", "--resume")).Expect(ExitCode.LimitOrFault);

        Assert.Contains("This folder cannot be written", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void EveryTableOfASweepEndsWithTheRowToJoinOn()
    {
        Network = Scratch.Write("rates.yaml", $$"""
            format: 1
            extends: {{TestFiles.Data("faults", "runs", "sweep-trial-join.yaml")}}
            record: {rates: [{population: p, bin: 1 s}]}
            """);
        Run("a");

        string said = Tool.Succeed("convert", PathOf("a"), PathOf("a", "spikes.csv"));

        Assert.Contains("on 'row'", said, StringComparison.Ordinal);
        string[][] trials = Cells("trials.csv");
        Assert.All(
            (string[])["trials.csv", "rates.csv", "spikes.csv"], file => Assert.Equal("row", Cells(file)[0][^1]));
        Assert.All(trials.Skip(1), trial =>
        {
            Assert.Equal(trial[2], $"{Cells("spikes.csv").Count(spike => spike[^1] == trial[^1])}");
            Assert.Single(Cells("rates.csv"), rate => rate[^1] == trial[^1]);
        });

        string[][] Cells(string file) => [.. Lines("a", file).Select(line => line.Split(','))];
    }

    [Fact]
    public void ColumnsThatAReleasedFileHadKeepTheirNames()
    {
        Network = Scratch.Write(
            "row.yaml", $"format: 1\nextends: {Network}\nparameters: {{row: 1, g: 1 nS}}\nmeasures: {{x: row * g}}");
        Run("a", "--sweep", "row=1,2");

        Assert.Equal("trial,row,response_ms,x_mV^-1*pA,row_", Lines("a")[0]);
    }

    private string Warnings(string run, params string[] options) =>
        Tool.Run(Arguments(run, options)).Expect(ExitCode.Done).Error;
}
