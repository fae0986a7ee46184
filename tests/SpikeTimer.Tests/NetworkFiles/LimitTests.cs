using static SpikeTimer.Tests.NetworkFiles.Networks;

namespace SpikeTimer.Tests.NetworkFiles;

/// <summary>Each runs the real tool with 512 MB of heap and a time limit, since failing means exhausting one of them.</summary>
public sealed class LimitTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void AnAliasExplosionIsRefused() => Refuses(
        "over 1000000 values", "a0: &a0 [x, x]\n" + Lines(60, n => $"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]"));

    [Fact]
    public void DeepBracketsAreRefused() => Refuses("nested more than 100 deep", "a: " + new string('[', 1_000_000));

    [Fact]
    public void ALongChainOfParametersIsRefused() => Refuses(
        "too deeply", With("parameters:\n" + Lines(20_000, n => $"  p{n}: p{n + 1} + 1") + "  p20000: 0"));

    [Fact]
    public void ListsThatDoubleAreRefused() => Refuses(
        "over 4 million", With("parameters:\n  p0: [1, 2]\n" + Lines(60, n => $"  p{n + 1}: [p{n}, p{n}]")));

    [Fact]
    public void AHugeSweepIsRefused() => Refuses(
        "1000000000000 points", With("parameters: {a: 1, b: 1, c: 1}\nsweep: {a: range(1, 1e4), b: range(1, 1e4), c: range(1, 1e4)}"));

    [Theory]
    [InlineData("samples: [{population: cells, every: 1 ns}]", "record 4,000,000,000 values")]
    [InlineData("rates: [{population: cells, bin: 1 ps}]", "record 1,000,000,000,000 values")]
    public void ARecordingTooFineToHoldIsRefused(string entry, string cause) => Refuses(cause, With($"record: {{{entry}}}"));

    [Fact]
    public void PartsThatMultiplyAreRefused()
    {
        _folder.Write("p15.yaml", With(""));
        for (int level = 0; level < 15; level++)
        {
            _folder.Write($"p{level}.yaml", With("parts:\n" + Lines(10, n => $"  x{n}: {{use: p{level + 1}}}")));
        }

        Refuses("over 1000000 values", "format: 1\nextends: p0");
    }

    [Fact]
    public void ALongChainOfFilesIsRefused()
    {
        for (int level = 0; level < 30; level++)
        {
            _folder.Write($"p{level}.yaml", $"format: 1\nextends: p{level + 1}");
        }

        Refuses("more than 20 deep", "format: 1\nextends: p0");
    }

    [Fact]
    public void TooManyCopiesAreRefused()
    {
        _folder.Write("p.yaml", With(""));
        Refuses("over 2147483647 neurons", With("parts: {x: {use: p, copies: 2e9}}"));
    }

    private static string Lines(int count, Func<int, string> line) => string.Concat(Enumerable.Range(0, count).Select(n => line(n) + "\n"));

    private void Refuses(string cause, string text)
    {
        ToolResult result = ToolProcess.Run(
            [.. ToolProcess.SpikeTimer, "validate", _folder.Write("net.yaml", text)], ("DOTNET_GCHeapHardLimit", "0x20000000"));
        Assert.Contains(cause, result.Error, StringComparison.Ordinal);
        Assert.InRange(result.ExitCode, 2, 3);
    }
}
