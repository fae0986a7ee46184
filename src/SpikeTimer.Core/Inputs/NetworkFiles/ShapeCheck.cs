namespace SpikeTimer.NetworkFiles;

/// <summary>Finds unknown keys, missing keys and wrong layouts, before any value is read.</summary>
internal sealed class ShapeCheck(LoadContext load)
{
    // The network file, or the part, that is being checked.
    private MapNode? _document;

    /// <summary>The form of a shape that this node takes; null where it takes none.</summary>
    public static Shape? FormOf(Shape? shape, Node node) => (shape, node) switch
    {
        (Shape.Forms forms, _) => FormOf(node is MapNode ? forms.Long : forms.Brief, node),
        (Shape.Sequence, ListNode) => shape,
        (Shape.Sequence list, _) => FormOf(list.Item, node) is null ? null : shape,
        (Shape.Scalar or Shape.Document, ScalarNode) => shape,
        (Shape.Document document, MapNode) => document.Contents(),
        (Shape.Mapping or Shape.Names or Shape.Kinds or Shape.Changes, MapNode) => shape,
        _ => null,
    };

    public static Kind? KindOf(Shape.Kinds kinds, MapNode map) => kinds.Tag is { } tag
        ? kinds.Options.FirstOrDefault(kind => kind.Name == (map[tag.Name] as ScalarNode)?.Text)
            ?? (kinds.DefinedIn is not null && map[tag.Name] is ScalarNode word ? new Kind(word.Text, []) : null)
        : kinds.Options.Where(kind => map.Find(kind.Name) is not null)
            .MaxBy(kind => kind.Keys.Count(key => map.Find(key.Name) is not null));

    public static Shape.Mapping KeysOf(Shape.Kinds kinds, Kind kind) => new(kinds.Tag is { } tag
        ? [tag, .. kind.Keys]
        : [.. kind.Keys.Select(key => key.Name == kind.Name ? key with { IsRequired = true } : key)]);

    /// <summary>Checks what stands after the key <paramref name="name"/>, which is at <paramref name="place"/>.</summary>
    public void Check(string name, Place place, Node node, Shape shape)
    {
        switch (FormOf(shape, node), node)
        {
            case (null, _):
                string found = node switch { MapNode => "keys", ListNode => "a list", ScalarNode s => $"'{s.Text}'", _ => "nothing" };
                load.Report(node is EmptyNode ? place : node.Place, $"'{name}' holds {found}.", $"It takes {Describe(shape)}.");
                break;
            case (Shape.Sequence list, _):
                foreach (Node item in (node as ListNode)?.Items ?? [node])
                {
                    Check(name, item.Place, item, list.Item);
                }

                break;
            case (Shape.Names names, MapNode map):
                foreach (MapEntry entry in map.Entries)
                {
                    Check(entry.Key, entry.Place, entry.Value, names.Item);
                }

                break;
            case (Shape.Mapping mapping, MapNode map):
                MapNode? outer = _document;
                _document = outer is null || shape is Shape.Document ? map : outer;
                CheckKeys(name, place, map, mapping.Keys);
                _document = outer;
                break;
            case (Shape.Kinds kinds, MapNode map):
                CheckKind(name, place, map, kinds);
                break;
        }
    }

    private static string Describe(Shape shape) => shape switch
    {
        Shape.Scalar { Choices.Count: > 0 } words => "one of " + string.Join(", ", words.Choices),
        Shape.Sequence { Item: Shape.Scalar } => "one value or a list such as [a, b]",
        Shape.Sequence list => "a list, each item with " + Describe(list.Item),
        Shape.Mapping mapping => "the keys " + string.Join(", ", mapping.Keys.Select(key => key.Name)),
        Shape.Names => "entries of the form 'name: ...', with a space after the colon",
        Shape.Kinds { Tag: { } tag } => $"the key '{tag.Name}' and those that go with it",
        Shape.Kinds kinds => "one of the keys " + string.Join(", ", kinds.Options.Select(kind => kind.Name)),
        Shape.Forms forms => $"{Describe(forms.Brief)}, or {Describe(forms.Long)}",
        Shape.Document => "the path or name of a network file",
        Shape.Changes => "sections of a network file, such as {parameters: {m: 30}}",
        _ => "one value",
    };

    private void CheckKind(string name, Place place, MapNode map, Shape.Kinds kinds)
    {
        string[] names = [.. kinds.Options.Select(kind => kind.Name)];
        if (kinds.DefinedIn is { } files)
        {
            string[] defined = [.. _document!.MapAt(files.Section).Entries.Select(entry => entry.Key)];
            if (map[kinds.Tag!.Name] is ScalarNode tag && defined.Contains(tag.Text))
            {
                return;
            }

            names = [.. names, .. defined, .. files.ShippedNames];
        }

        if (KindOf(kinds with { DefinedIn = null }, map) is { } found)
        {
            CheckKeys(name, place, map, KeysOf(kinds, found).Keys, rivals: kinds.Tag is null ? (found.Name, names) : null);
            return;
        }

        if (kinds.Tag is not null && map[kinds.Tag.Name] is ScalarNode word)
        {
            load.Report(word.Place, $"There is no {kinds.Tag.Name} '{word.Text}'.", Spelling.Suggest(word.Text, names));
            return;
        }

        string[] wanted = kinds.Tag is null ? names : [kinds.Tag.Name];
        MapEntry? stray = map.Entries.FirstOrDefault(e => !wanted.Contains(e.Key) && Spelling.Nearest(e.Key, wanted) is not null)
            ?? map.Entries.FirstOrDefault(e => kinds.Tag is null && !kinds.Options.Any(k => k.Keys.Any(key => key.Name == e.Key)));
        if (stray is not null)
        {
            ReportUnknown(name, stray, wanted);
        }
        else
        {
            load.Report(place, $"'{name}' does not say what {kinds.Tag?.Name ?? "kind"} it is.",
                $"Add {(kinds.Tag is null ? "one of the keys" : $"'{kinds.Tag.Name}:' with one of")} {string.Join(", ", names)}.");
        }
    }

    private void CheckKeys(
        string name, Place place, MapNode map, IReadOnlyList<Key> keys, (string Chosen, string[] All)? rivals = null)
    {
        string[] names = [.. keys.Select(key => key.Name)];
        var misspelt = new HashSet<string?>();
        foreach (MapEntry entry in map.Entries)
        {
            if (keys.FirstOrDefault(key => key.Name == entry.Key) is { } known)
            {
                // An empty section is harmless, but an empty value is more likely forgotten than meant as the default.
                if (entry.Value is not EmptyNode || known.IsRequired || known.Shape is Shape.Scalar)
                {
                    Check(entry.Key, entry.Place, entry.Value, known.Shape);
                }
            }
            else if (rivals is var (chosen, all) && all.Contains(entry.Key))
            {
                load.Report(entry.Place, $"'{name}' has both '{chosen}' and '{entry.Key}'.", "Keep one of them.");
            }
            else
            {
                ReportUnknown(name, entry, names);
                misspelt.Add(Spelling.Nearest(entry.Key, names));
            }
        }

        foreach (Key key in keys.Where(key => key.IsRequired && map.Find(key.Name) is null && !misspelt.Contains(key.Name)))
        {
            load.Report(place, $"'{name}' lacks the key '{key.Name}'.", $"Add it. {key.Summary}");
        }
    }

    private void ReportUnknown(string name, MapEntry entry, string[] names) => load.Report(
        entry.Place, $"Unknown key '{entry.Key}' in {(name == "the file" ? name : $"'{name}'")}.",
        entry.Value is not EmptyNode ? Spelling.Suggest(entry.Key, names)
        : entry.Key.Contains(':', StringComparison.Ordinal) ? "Put a space after the colon."
        : entry.Key is [>= '0' and <= '9', ..] ? "A comma ends a value: write decimals with a point, and lists in [ ]."
        : Spelling.Suggest(entry.Key, names));
}
