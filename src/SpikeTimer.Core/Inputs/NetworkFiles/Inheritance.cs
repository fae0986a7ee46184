namespace SpikeTimer.NetworkFiles;

/// <summary>Lays a file over the one that it extends. A key with nothing after it removes what was inherited.</summary>
internal static class Inheritance
{
    public static MapNode Merge(MapNode inherited, MapNode own, LoadContext load)
    {
        // Giving a value to a parameter that the other file sweeps fixes it, as --set does.
        MapNode kept = Sweep.Without(inherited, own.MapAt("parameters").Entries.Select(entry => entry.Key));
        kept = InheritedFigures.WithoutWhatIsRemoved(kept, own);
        MapNode merged = Overlay(kept.Without("name", "description", QuickSize.Key.Name), own, (key, below, above) => key switch
        {
            "parameters" => Overlay(below, above, (_, old, given) => ParameterReader.Redefine(old, given)),
            "populations" or "parts" => Overlay(below, above, (_, old, given) => Amend(old, given)),
            "projections" => Append(kept.ListAt(key), own.ListAt(key), above.Place),
            "sweep" => above,
            "compare" => WithoutIdleRemovals(Overlay(below, above, (_, _, given) => given), load),
            _ => Overlay(below, above, (_, _, given) => given),
        });
        RefuseMisspelt(inherited.MapAt("parameters"), own.MapAt("parameters"), merged, load);
        return merged;
    }

    // A shipped network's claims change between versions, and a file that removed one of them must still load.
    private static Node WithoutIdleRemovals(Node merged, LoadContext load)
    {
        if (merged is not MapNode claims)
        {
            return merged;
        }

        foreach (MapEntry entry in claims.Entries.Where(entry => entry.Value is EmptyNode))
        {
            load.Warnings.TryAdd($"{entry.Place}: There is no inherited claim '{entry.Key}' to remove.", true);
        }

        return new MapNode(claims.Place, [.. claims.Entries.Where(entry => entry.Value is not EmptyNode)]);
    }

    // Such a slip would otherwise define a new parameter and silently run with the old value.
    private static void RefuseMisspelt(MapNode inherited, MapNode own, MapNode merged, LoadContext load)
    {
        foreach (MapEntry entry in own.Entries.Where(entry => inherited.Find(entry.Key) is null))
        {
            if (Spelling.Nearest(entry.Key, inherited.Entries.Select(other => other.Key)) is { } nearest
                && !merged.Scalars.Any(scalar => scalar.Text.Contains(entry.Key, StringComparison.Ordinal)))
            {
                load.Report(entry.Place, $"The parameter '{entry.Key}' is new, and nothing uses it.", $"Did you mean '{nearest}'?");
            }
        }
    }

    private static Node Amend(Node old, Node given) =>
        (given as MapNode)?["model"] is ScalarNode model && ((old as MapNode)?["model"] as ScalarNode)?.Text != model.Text
            ? given
            : Overlay(old, given, (key, below, above) => key == "parameters" ? Overlay(below, above, (_, _, value) => value) : above);

    private static ListNode Append(IReadOnlyList<Node> inherited, IReadOnlyList<Node> own, Place place)
    {
        Dictionary<string, Node> amendments = own.Where(item => NameOf(item) is not null).DistinctBy(NameOf).ToDictionary(item => NameOf(item)!);
        var used = new HashSet<Node>();
        Node[] amended =
        [
            .. inherited.Select(item => NameOf(item) is { } name && amendments.TryGetValue(name, out Node? given) && used.Add(given)
                ? Amend(item, given)
                : item),
        ];
        return new ListNode(place, [.. amended, .. own.Where(item => !used.Contains(item))]);

        static string? NameOf(Node projection) => ((projection as MapNode)?["name"] as ScalarNode)?.Text;
    }

    private static Node Overlay(Node below, Node above, Func<string, Node, Node, Node> join) =>
        below is MapNode old && above is MapNode given ? Overlay(old, given, join) : above;

    private static MapNode Overlay(MapNode below, MapNode above, Func<string, Node, Node, Node> join) => new(above.Place,
    [
        .. below.Entries.Where(entry => above.Find(entry.Key)?.Value is not EmptyNode).Select(entry =>
            above.Find(entry.Key) is { } given ? given with { Value = join(entry.Key, entry.Value, given.Value) } : entry),
        .. above.Entries.Where(entry => below.Find(entry.Key) is null),
    ]);
}
