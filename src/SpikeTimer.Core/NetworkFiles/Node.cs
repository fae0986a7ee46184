namespace SpikeTimer.NetworkFiles;

/// <summary>A piece of a YAML document that remembers where it was written.</summary>
internal abstract class Node(Place place)
{
    public Place Place { get; } = place;
}

/// <summary>A key with nothing after it, or <c>null</c>.</summary>
internal sealed class EmptyNode(Place place) : Node(place);

/// <summary>A number, expression or text.</summary>
/// <param name="place">Where it starts.</param>
/// <param name="text">What is written.</param>
/// <param name="folder">What a path in it is relative to.</param>
internal sealed class ScalarNode(Place place, string text, Location folder) : Node(place)
{
    public string Text { get; } = text;

    public Location Folder { get; } = folder;

    /// <summary>Columns from the place to the text, as for a quote; null where the text is not on that one line.</summary>
    public int? Indent { get; init; }

    public Place PlaceOf(int offset) => Indent is { } indent ? Place with { Column = Place.Column + indent + offset } : Place;
}

internal sealed class ListNode(Place place, IReadOnlyList<Node> items) : Node(place)
{
    public IReadOnlyList<Node> Items { get; } = items;
}

internal sealed class MapNode(Place place, IEnumerable<MapEntry> entries) : Node(place)
{
    private readonly OrderedDictionary<string, MapEntry> _entries = new(entries.Select(e => KeyValuePair.Create(e.Key, e)));

    public IReadOnlyList<MapEntry> Entries => _entries.Values;

    /// <summary>What stands after a key; null where the key is absent or empty.</summary>
    public Node? this[string key] => Find(key)?.Value is { } value and not EmptyNode ? value : null;

    public MapEntry? Find(string key) => _entries.GetValueOrDefault(key);

    /// <summary>A copy in which the key has this value, in its old position if it had one.</summary>
    public MapNode With(string key, Node value) => new(Place, Find(key) is null
        ? [.. Entries, new MapEntry(key, value.Place, value)]
        : Entries.Select(entry => entry.Key == key ? entry with { Value = value } : entry));

    public MapNode Without(string key) => new(Place, Entries.Where(entry => entry.Key != key));
}

internal sealed record MapEntry(string Key, Place Place, Node Value);
