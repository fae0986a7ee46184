using System.Text;
using SpikeTimer.Cli;

namespace SpikeTimer.Tests.Cli;

/// <summary>A network may be piped to any command, and its text is never misread without a word.</summary>
public sealed class NetworkTextTests : IDisposable
{
    private const string Relay = """
        format: 1
        populations:
          cue: {model: spike-source, times: [3 ms]}
          cells: {model: lif, size: 3, synapse: delta, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 1 mV}
        projections: [{from: cue, to: cells, connect: all-to-all, weight: 2 mV, delay: 1 ms}]
        run: {duration: 10 ms, trials: 2}
        measures: {first: {first_spike: cells}}
        compare: {relayed: {measure: first, statistic: each, equals: 4 ms, tolerance: 1 us}}

        """;

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("Verdict: pass", "run", "--no-report", "--out", "OUT")]
    [InlineData("Größe", "validate")]
    [InlineData("Wrote 3 synapses", "wiring", "OUT")]
    [InlineData("pass", "claims")]
    [InlineData("sbatch", "submit", "--shards", "2", "--dry-run", "--out", "OUT")]
    public void ADashReadsTheNetworkFromStandardInput(string printed, string command, params string[] rest)
    {
        string[] arguments = [command, "-", .. rest.Select(word => word == "OUT" ? _folder.PathOf("out.csv") : word)];
        ToolResult result = Tool.Pipe(Encoding.UTF8.GetBytes(Relay + "name: Größe"), arguments).Expect(ExitCode.Done);
        Assert.Contains(printed, result.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void PipedTextMayBeUtf16() => Assert.Contains(
        "Часы",
        Tool.Pipe(Encoding.Unicode.GetBytes(Relay + "name: Часы"), "validate", "-").Expect(ExitCode.Done).Out,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(1251, "Часы")]
    [InlineData(20866, "Часы")]
    [InlineData(1253, "Ρολόι")]
    [InlineData(936, "时钟")]
    [InlineData(949, "시계")]
    [InlineData(932, "タイマ")]
    public void AnotherScriptInAnOldCodePageIsRefused(int codePage, string name) =>
        Assert.All(Validate(codePage, $"name: {name}"), result => Assert.Matches(
            ":9:7: This text is not UTF-8.*Save the file as UTF-8", result.Expect(ExitCode.BadInput).Error));

    [Theory]
    [InlineData(1252, "name: «Größe» at ±5 °C", "«Größe» at ±5 °C")]
    [InlineData(1251, "name: clock # Часы", "clock")]
    public void WesternTextAndCommentsAreReadWithAWarning(int codePage, string line, string name) =>
        Assert.All(Validate(codePage, line), result =>
        {
            Assert.Contains(name, result.Expect(ExitCode.Done).Out, StringComparison.Ordinal);
            Assert.Contains("read as Windows-1252", result.Error, StringComparison.Ordinal);
        });

    public void Dispose() => _folder.Dispose();

    // As a file, and piped.
    private ToolResult[] Validate(int codePage, string line)
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(Relay + line);
        File.WriteAllBytes(_folder.PathOf("relay.yaml"), bytes);
        return [Tool.Run("validate", _folder.PathOf("relay.yaml")), Tool.Pipe(bytes, "validate", "-")];
    }
}
