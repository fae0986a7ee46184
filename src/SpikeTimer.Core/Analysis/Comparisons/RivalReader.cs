using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Comparisons;

/// <summary>What a claim names under <c>rival:</c>.</summary>
/// <param name="Name">The user's words for it.</param>
/// <param name="IsNetwork">Whether it is another circuit, which needs a run of its own.</param>
internal sealed record Rival(string Name, bool IsNetwork);

/// <summary>Reads the key <c>rival:</c>, whose keys take the place of those of its claim.</summary>
internal static class RivalReader
{
    private static readonly string[] Choosing = ["measure", "where", "enabled"];
    private static readonly string[] Replacing = [.. CompareSection.References, .. Choosing];

    /// <param name="ofClaim">The other keys of a claim.</param>
    public static Key KeyBeside(IEnumerable<Key> ofClaim) => new(
        RivalNetwork.Rival,
        Shape.Map(
        [
            Key.Required("name", "The rival, in a few words."),
            .. ofClaim.Where(key => Replacing.Contains(key.Name)).Select(key => key with { IsRequired = false }),
            RivalNetwork.Key,
        ]),
        "The nearest competing account. The claim must fail with these keys in place of its own.");

    public static Rival? Read(Setting entry)
    {
        Setting rival = entry[RivalNetwork.Rival];
        if (rival["name"].Written is not { } name)
        {
            return null;
        }

        bool isNetwork = rival[RivalNetwork.Key.Name].IsGiven;
        string? replaced = Replacing.FirstOrDefault(key => rival[key].IsGiven);
        if (isNetwork && replaced is not null)
        {
            rival.Refuse($"The rival has both 'network' and '{replaced}'.", "Keep one of them.");
        }
        else if (!isNetwork && replaced is null && !rival.HasStrayKeys)
        {
            rival.Refuse(
                "The rival does not differ from its claim.", $"Add one of {string.Join(", ", Replacing)} or network.");
        }

        return new(name.Trim(), isNetwork);
    }

    /// <summary>The entry with the keys of its rival; null unless the rival is judged on the same run.</summary>
    public static Setting? InPlaceOf(Setting entry)
    {
        Setting rival = entry[RivalNetwork.Rival];
        if (rival.HasProblems || !Replacing.Any(key => rival[key].IsGiven))
        {
            return null;
        }

        string[] dropped = [RivalNetwork.Rival, .. Predicts(rival) ? CompareSection.References : []];
        return entry.Overlaid(dropped, rival, Replacing);
    }

    /// <summary>Whether the rival gives a value to a statistic of which the claim has only bounds or a trend.</summary>
    public static bool Supposes(Setting entry) => Predicts(entry[RivalNetwork.Rival]) && !Predicts(entry);

    private static bool Predicts(Setting entry) => CompareSection.References.Any(key => entry[key].IsGiven);
}
