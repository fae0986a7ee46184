namespace SpikeTimer.NetworkFiles;

/// <summary>What the command line changes in a network file.</summary>
internal sealed record Overrides
{
    /// <summary>Each <c>--set</c> as typed: <c>name=value</c>.</summary>
    public IReadOnlyList<string> Set { get; init; } = [];

    /// <summary>Each <c>--sweep</c> as typed: <c>name=a,b,c</c>.</summary>
    public IReadOnlyList<string> Sweep { get; init; } = [];

    public long? Trials { get; init; }

    public ulong? Seed { get; init; }
}
