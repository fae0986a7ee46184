namespace SpikeTimer.NetworkFiles;

/// <summary>Opens a network file and makes one document of it, the file it extends and the files of its parts.</summary>
/// <param name="load">Takes the problems.</param>
/// <param name="notForParts">The sections that describe an experiment, which a part does not bring along.</param>
internal sealed class Documents(LoadContext load, IReadOnlyList<string> notForParts)
{
    public const int Format = 1;
    private const int LongestChain = 20;

    private readonly Dictionary<string, MapNode?> _opened = [];
    private readonly List<Location> _chain = [];

    /// <summary>Where each <c>extends</c> and <c>use</c> was written, with the file it leads to.</summary>
    public Dictionary<Place, Location> References { get; } = [];

    /// <summary>The models that are written in C#. No shipped file of the same name hides one.</summary>
    public IReadOnlyCollection<string> BuiltInModels { get; init; } = [];

    /// <summary>A file in this folder, with or without its extension, or else a shipped network.</summary>
    public static Location Find(string written, Location folder, Place place)
    {
        Location shipped = new("", IsShipped: true);
        string[] spellings = [written, written + ShippedNetworks.Extension];
        return new[] { folder, shipped }.SelectMany(root => spellings.Select(root.Resolve)).FirstOrDefault(file => file.IsFile)
            ?? throw new InputException(place, Directory.Exists(folder.Resolve(written).Path)
                    ? $"'{written}' is a folder, not a network file."
                    : $"There is no file or shipped network '{written}'.",
                Spelling.Nearest(written, ShippedNetworks.Names) is { } nearest ? $"Did you mean '{nearest}'?"
                : "Check the path; 'spiketimer list' names the shipped networks.");
    }

    /// <summary>Null where it or a file it needs cannot be read, which has then been reported.</summary>
    public MapNode? Open(Location file, string? text = null)
    {
        if (!_opened.TryGetValue(file.FullName, out MapNode? document))
        {
            _chain.Add(file);
            Node? root = YamlReader.Read(text ?? TextOf(file), file, load);
            _opened[file.FullName] = document = root is not null && HasFormat(root) ? Compose((MapNode)root) : null;
            _chain.RemoveAt(_chain.Count - 1);
        }

        return document;
    }

    private string TextOf(Location file) => NetworkText.Of(file, warning => load.Warnings.TryAdd(warning, true));

    private bool HasFormat(Node root, bool isDefinition = false)
    {
        if (root is not MapNode map)
        {
            load.Report(root.Place, root is EmptyNode ? "The file is empty." : "This is not a network file.",
                $"A network file starts with 'format: {Format}'; 'spiketimer new' makes one.");
            return false;
        }

        if (!isDefinition && map["equations"] is not null && map["populations"] is null)
        {
            load.Report(root.Place, "This file defines a model or a rule, not a network.",
                "Name it in a network file, after 'model:' or 'rule:'.");
            return false;
        }

        if (map["format"] is ScalarNode { Text: not ("1" or "1.0") } format)
        {
            load.Report(format.Place, $"This version of SpikeTimer reads format {Format}, not '{format.Text}'.",
                "Use a newer version, or correct the number.");
            return false;
        }

        return true;
    }

    /// <summary>The document with the files that it names written into it. Null where one cannot be read.</summary>
    public MapNode? Compose(MapNode document)
    {
        var parts = new List<MapEntry>();
        bool isWhole = true;
        foreach (MapEntry part in document.MapAt("parts").Entries)
        {
            if (part.Value is not MapNode settings || settings["use"] is not (var use and (ScalarNode or MapNode)))
            {
                parts.Add(part);
            }
            else if ((use is ScalarNode name ? Follow(name) : Compose((MapNode)use!)) is { } used)
            {
                parts.Add(part with { Value = settings.With("use", used.Without(notForParts)) });
            }
            else
            {
                isWhole = false;
            }
        }

        MapNode? composed = parts.Count > 0 ? document.With("parts", new MapNode(document["parts"]!.Place, parts)) : document;
        if (document["extends"] is ScalarNode extends)
        {
            composed = Follow(extends) is { } inherited ? Inheritance.Merge(inherited, composed.Without("extends"), load) : null;
        }

        foreach (DefinitionFiles kind in DefinitionFiles.All)
        {
            composed = composed is null ? null : kind.WriteOut(composed, name => ReadDefinition(kind, name, ref isWhole));
        }

        Node.CheckSize(composed?.Size ?? 0, composed?.Depth ?? 0, document.Place);
        return isWhole ? composed : null;
    }

    private MapNode? ReadDefinition(DefinitionFiles kind, ScalarNode name, ref bool isWhole)
    {
        try
        {
            if ((kind == DefinitionFiles.Models && BuiltInModels.Contains(name.Text)) || kind.Find(name) is not { } file)
            {
                return null;
            }

            References[name.Place] = file;
            if (YamlReader.Read(TextOf(file), file, load) is { } root && HasFormat(root, isDefinition: true))
            {
                return (MapNode)root;
            }
        }
        catch (InputException error)
        {
            load.Report(error);
        }

        isWhole = false;
        return null;
    }

    private MapNode? Follow(ScalarNode name)
    {
        try
        {
            Location file = References[name.Place] = Find(name.Text, name.Folder, name.Place);
            if (_chain.Any(open => open.FullName == file.FullName))
            {
                throw new InputException(name.Place, $"A network file includes itself: {string.Join(" -> ", _chain)} -> {file}.",
                    "Move what they share into a file of its own.");
            }

            return _chain.Count < LongestChain ? Open(file) : throw new LimitException(new Problem(
                name.Place, $"Network files include each other more than {LongestChain} deep.", "Flatten them."));
        }
        catch (InputException error)
        {
            load.Report(error);
            return null;
        }
    }
}
