using SpikeTimer.Description;

namespace SpikeTimer.NetworkFiles;

/// <summary>Reads a <c>spike-source</c> population whose spikes come from a file.</summary>
internal static class ReplayKeys
{
    /// <summary>The keys besides <c>model</c>, <c>size</c>, <c>times</c> and <c>enabled</c>.</summary>
    public static IReadOnlyList<Key> Keys { get; } = [Key.Optional("file", "A recording or table of spike times.")];

    /// <summary>Null where something is wrong. <paramref name="size"/> is null where the file must give it.</summary>
    public static GivenSpikesPopulation? Read(Setting population, string name, int? size)
    {
        population["file"].Refuse($"'{name}' cannot yet read its {size} spike trains from a file.", "Use times.");
        return null;
    }
}
