using SpikeTimer.Description;
using SpikeTimer.NetworkFiles;
using static SpikeTimer.Tests.NetworkFiles.Networks;

namespace SpikeTimer.Tests.NetworkFiles;

public sealed class NetworkAsRunTests : IDisposable
{
    private const string Link = "projections: [{from: input, to: cells, connect: {file: edges}, weight: 1 mV, delay: lag}]";
    private readonly ScratchFolder _folder = new();
    private readonly string _network;

    public NetworkAsRunTests()
    {
        _folder.Write("e.csv", "source,target\n0,1\n");
        _folder.Write("lib/e.csv", "source,target\n2,3\n");
        _folder.Write("lib/part.yaml", With($"parameters: {{edges: e.csv, lag: 1 ms}}\n{Link}"));
        _network = _folder.Write("net.yaml", """
            format: 1
            description: "It's: [odd], \"null\" #1"
            extends: lib/part.yaml
            parameters: {edges: e.csv, word: {text: 'null'}}
            parts: {inner: {use: lib/part.yaml}}
            """);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ItLoadsAloneElsewhereAsTheSameStudy()
    {
        Study study = Loader.Load(_network, new() { Set = ["word=a: b, 'c'"], Sweep = ["lag=range(1ms,2ms,1ms)"], Seed = 5, Trials = 6 });
        string copy = _folder.Write("run/network.yaml", study.AsRun());
        File.Delete(_folder.PathOf("lib/part.yaml"));
        Study again = Loader.Load(copy);
        Assert.Equal((study.AsRun(), study.Fingerprint(), study.Description), (again.AsRun(), again.Fingerprint(), again.Description));
        Network point = again.Points[1];
        Assert.Equal(("net", "a: b, 'c'", 5UL, 6), (point.Name, point.Parameters["word"].ToString(), point.Run.Seed, point.Run.Trials));
        Assert.Equal([(2, 1.0), (0, 2.0)], point.Circuit.Projections.Select(p => (((ConnectionRule.Listed)p.Rule).Edges[0].Source, p.Delay.Lowest)));
    }

    [Fact]
    public void ItIsRefusedOnceAnInputHasChanged()
    {
        string copy = _folder.Write("run/network.yaml", Loader.Load(_network).AsRun());
        _folder.Write("e.csv", "source,target\n0,2\n");
        Problem problem = Assert.Single(Assert.Throws<InputException>(() => Loader.Load(copy)).Problems);
        Assert.Contains("e.csv' has changed", problem.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void AnInputHasTheHashThatSha256sumGives() => Assert.Equal(
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad", new InputFile(new(_folder.Write("abc", "abc"))).Sha256);

    [Fact]
    public void TheFingerprintFollowsWhatChangesResultsAndNothingElse()
    {
        string usual = Loader.Load(_network).Fingerprint();
        File.AppendAllText(_network, "\n# A comment.");
        Assert.Equal(usual, Loader.Load(_network, new() { Trials = 99, Seed = 1 }).Fingerprint());
        Assert.NotEqual(usual, Loader.Load(_network, new() { Seed = 2 }).Fingerprint());
        Assert.NotEqual(usual, Loader.Load(_network, new() { Set = ["lag=2ms"] }).Fingerprint());
        _folder.Write("lib/e.csv", "source,target\n2,2\n");
        Assert.NotEqual(usual, Loader.Load(_network).Fingerprint());
    }
}
