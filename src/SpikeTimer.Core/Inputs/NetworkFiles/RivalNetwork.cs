namespace SpikeTimer.NetworkFiles;

/// <summary>The network that a claim names as its rival: changes to the file, made as by extending it.</summary>
internal static class RivalNetwork
{
    public const string Rival = "rival";

    private const string Compare = "compare";

    private static readonly string[] NotChanged = [Compare, "extends", "quick"];

    public static Key Key { get; } = new(
        "network", new Shape.Changes(), "Changes to this file that make the rival circuit. 'claims --rivals' runs it.");

    /// <summary>The changed document, with no figures or recordings, and only the claims with this rival.</summary>
    public static MapNode Of(string claim, MapNode document, Documents documents, LoadContext load)
    {
        MapNode claims = document.MapAt(Compare);
        MapNode changes = ChangesOf(claims[claim])
            ?? throw new ArgumentException($"The claim '{claim}' has no rival network.", nameof(claim));
        foreach (MapEntry entry in changes.Entries.Where(entry => NotChanged.Contains(entry.Key)))
        {
            load.Report(entry.Place, $"A rival network cannot change '{entry.Key}'.", "Remove this key.");
        }

        string text = TextOf(changes);
        IEnumerable<MapEntry> kept =
            from entry in claims.Entries
            where ChangesOf(entry.Value) is { } other && TextOf(other) == text
            select entry with { Value = ((MapNode)entry.Value).Without(Rival) };
        MapNode bare = document.Without("figures", RecordReader.Key.Name)
            .With(Compare, new MapNode(claims.Place, [.. kept]));
        MapNode? composed = documents.Compose(changes.Without(NotChanged));
        load.ThrowIfWrong();
        return Inheritance.Merge(bare, composed!, load).With("name", document["name"]!);
    }

    private static MapNode? ChangesOf(Node? claim) => (claim as MapNode)?.MapAt(Rival)[Key.Name] as MapNode;

    private static string TextOf(MapNode changes) => YamlWriter.Write(changes, node => node.Text, keepsEmpty: true);
}
