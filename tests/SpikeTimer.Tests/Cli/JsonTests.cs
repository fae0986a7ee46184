using System.Text.Json.Nodes;
using SpikeTimer.Cli;

namespace SpikeTimer.Tests.Cli;

/// <summary>Under <c>--json</c>, standard output is one object, whatever happens.</summary>
public sealed class JsonTests : IDisposable
{
    private const string Clock = """
        format: 1
        parameters: {lag: 3 ms}
        populations: {cue: {model: spike-source, times: [lag]}}
        run: {duration: 10 ms, trials: 2}
        record: {spikes: all}
        measures: {first: {first_spike: cue}}
        """;

    private readonly ScratchFolder _folder = new();

    [Fact]
    public void ARunGivesItsFolderAndSummaryAndSoDoReportAndStatus()
    {
        string folder = _folder.PathOf("run");
        JsonNode run = Json("run", _folder.Write("clock.yaml", Clock), "--no-report", "--out", folder);
        Assert.All([run, Json("report", folder), Json("status", folder)], result =>
        {
            Assert.Equal(folder, (string?)result["folder"]);
            Assert.Equal(3, (double?)result["summary"]!["statistics"]![0]!["measures"]!["first"]!["mean"]!["value"]);
        });
        Assert.Contains("clock: 2 trials", (string?)run["text"], StringComparison.Ordinal);
    }

    [Fact]
    public void TablesHoldNumbersAtFullPrecision()
    {
        JsonNode result = Json("predict", "exponential", "--set", "tau=1ms / 3");
        IEnumerable<JsonNode?> cells = result["tables"]!.AsObject()
            .SelectMany(table => table.Value!["rows"]!.AsArray()).SelectMany(row => row!.AsArray());
        Assert.Contains(cells, cell => cell is JsonValue value && value.TryGetValue(out double number)
            && Math.Abs(number - (1.0 / 3)) < 1e-12);
    }

    [Fact]
    public void ValidateGivesARowForEachPoint()
    {
        JsonNode result = Json("validate", _folder.Write("clock.yaml", Clock), "--sweep", "lag=1ms,2ms,3ms");
        Assert.Equal([2, 2, 2], result["tables"]!["points"]!["rows"]!.AsArray().Select(row => (int)row![1]!));
    }

    [Theory]
    [InlineData("validate", "no-such-network", "There is no file or shipped network")]
    [InlineData("run", "--trials=x", "'x' is not allowed")]
    public void BadInputIsInTheObjectToo(string command, string argument, string message)
    {
        ToolResult refused = Tool.Run(command, argument, "--json").Expect(ExitCode.BadInput);
        JsonNode result = JsonNode.Parse(refused.Out)!;
        Assert.Equal(ExitCode.BadInput, (int?)result["exit_code"]);
        Assert.Contains(result["errors"]!.AsArray(), error => ((string)error!).Contains(message, StringComparison.Ordinal));
    }

    [Fact]
    public void InspectGivesItsUnitsAndWarnings()
    {
        string path = _folder.Write("spikes.csv", "neuron,time_ms\n3,1\n#3,2\n3,4\n7,2.5\n");
        JsonNode result = Json("inspect", path);
        Assert.Equal([2, 1], result["tables"]!["units"]!["rows"]!.AsArray().Select(row => (int)row![2]!));
        Assert.Contains("Left out 1 row", (string?)result["warnings"]![0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("networks", "bugmann/timer")]
    [InlineData("models", "adex")]
    [InlineData("rules", "stdp-additive")]
    public void ListGivesATableOfEachKind(string table, string name)
    {
        JsonArray rows = Json("list")["tables"]![table]!["rows"]!.AsArray();
        JsonNode? found = Assert.Single(rows, row => (string?)row![0] == name);
        Assert.NotEmpty((string)found![1]!);
    }

    public void Dispose() => _folder.Dispose();

    private static JsonNode Json(params string[] arguments) => JsonNode.Parse(Tool.Succeed([.. arguments, "--json"]))!;
}
