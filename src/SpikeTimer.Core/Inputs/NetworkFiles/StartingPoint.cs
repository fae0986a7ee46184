using System.Text;

namespace SpikeTimer.NetworkFiles;

/// <summary>Copies a shipped network and every file that it uses, so that the copies use each other.</summary>
internal static class StartingPoint
{
    /// <summary>Writes the files, with the JSON Schema, and returns their paths: the network's first.</summary>
    /// <exception cref="InputException">There is no such network, or a file would be overwritten.</exception>
    public static IReadOnlyList<string> Copy(string name, string folder, Shape.Mapping layout)
    {
        Location network = new Location("", IsShipped: true)
            .Resolve(name.EndsWith(ShippedNetworks.Extension, StringComparison.Ordinal) ? name : name + ShippedNetworks.Extension);
        if (!network.IsFile && DefinitionFiles.All.FirstOrDefault(kind => kind.ShippedNames.Contains(name)) is { } owner)
        {
            return Copy($"{owner.Folder}/{name}", folder, layout);
        }

        if (!network.IsShipped || !network.IsFile)
        {
            throw new InputException(new Place(name), "There is no shipped network of this name.", Spelling.Suggest(name, ShippedNetworks.Names));
        }

        OrderedDictionary<string, byte[]> files = FilesOf(network);
        if (!DefinitionFiles.Holds(network.Path))
        {
            files[NetworkSchema.FileName] = Encoding.UTF8.GetBytes(NetworkSchema.Write(layout));
        }

        string[] paths = [.. files.Keys.Select(file => Path.Combine([folder, .. file.Split('/')]))];
        Problem[] clashes =
        [
            .. paths.Zip(files.Values)
                .Where(file => Directory.Exists(file.First) || (File.Exists(file.First) && !File.ReadAllBytes(file.First).SequenceEqual(file.Second)))
                .Select(file => file.First).Concat(File.Exists(folder) ? [folder] : [])
                .Select(path => new Problem(new Place(path), "This exists already, and nothing was written.", "Name another folder.")),
        ];
        if (clashes.Length > 0)
        {
            throw new InputException(clashes);
        }

        foreach ((string path, byte[] contents) in paths.Zip(files.Values))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllBytes(path, contents);
        }

        return paths;
    }

    private static OrderedDictionary<string, byte[]> FilesOf(Location network)
    {
        var documents = new Documents(new LoadContext(), []);
        documents.Open(network);
        var files = new OrderedDictionary<string, byte[]>();
        for (var waiting = new Queue<Location>([network]); waiting.TryDequeue(out Location? file);)
        {
            if (!files.ContainsKey(NewPath(file)))
            {
                files[NewPath(file)] = file.Path.EndsWith(ShippedNetworks.Extension, StringComparison.Ordinal)
                    ? Rewritten(file, waiting)
                    : BytesOf(file);
            }
        }

        return files;

        // The network's own folder becomes the top; files from other folders keep their shipped paths.
        string NewPath(Location file) => file.Path.StartsWith(network.Folder.Path + "/", StringComparison.Ordinal)
            ? file.Path[(network.Folder.Path.Length + 1)..]
            : file.Path;

        // The text is edited in place, which keeps its comments.
        byte[] Rewritten(Location file, Queue<Location> waiting)
        {
            string text = NetworkText.Of(file);
            string[] lines = text.Split('\n');
            foreach (ScalarNode value in YamlReader.Read(text, file, new LoadContext())!.Scalars.Distinct()
                .OrderByDescending(value => value.Place.Column))
            {
                Location used = documents.References.GetValueOrDefault(value.Place) ?? file.Folder.Resolve(value.Text);
                if (used.IsShipped && used.IsFile && value.Indent is not null)
                {
                    (int line, int column) = ((int)value.Place.Line - 1, value.PlaceOf(0).Column - 1);
                    lines[line] = lines[line].Remove(column, value.Text.Length).Insert(column, From(file, NewPath(used)));
                    waiting.Enqueue(used);
                }
            }

            return DefinitionFiles.Holds(file.Path) ? BytesOf(file) : Encoding.UTF8.GetBytes(
                $"# yaml-language-server: $schema={From(file, NetworkSchema.FileName)}\n{string.Join('\n', lines)}");
        }

        string From(Location file, string target) =>
            Path.GetRelativePath(Path.GetDirectoryName("./" + NewPath(file))!, target).Replace('\\', '/');
    }

    private static byte[] BytesOf(Location file)
    {
        using Stream source = file.Open();
        byte[] bytes = new byte[source.Length];
        source.ReadExactly(bytes);
        return bytes;
    }
}
