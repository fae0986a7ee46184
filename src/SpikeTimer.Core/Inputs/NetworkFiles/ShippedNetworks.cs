using System.Text.RegularExpressions;

namespace SpikeTimer.NetworkFiles;

/// <summary>The contents of the networks folder, which travel inside the library.</summary>
internal static partial class ShippedNetworks
{
    public const string Extension = ".yaml";
    private const string Prefix = "networks/";

    // A build on Windows puts backslashes in resource names.
    private static readonly Dictionary<string, string> Resources = typeof(ShippedNetworks).Assembly
        .GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
        .ToDictionary(resource => resource[Prefix.Length..].Replace('\\', '/'));

    /// <summary>Network files and the data they use, such as <c>bugmann/timer.yaml</c>.</summary>
    public static IReadOnlyCollection<string> Files => Resources.Keys;

    /// <summary>The networks that can be run, such as <c>bugmann/timer</c>. Those in a parts folder are left out.</summary>
    public static IReadOnlyList<string> Names =>
    [
        .. Files
            .Where(file => file.EndsWith(Extension, StringComparison.Ordinal) && !file.Split('/').Contains("parts"))
            .Where(file => !DefinitionFiles.Holds(file))
            .Select(file => file[..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The first sentence of a network's description, found without loading the network.</summary>
    public static string SummaryOf(string name)
    {
        var file = new Location(name + Extension, IsShipped: true);
        var document = YamlReader.Read(NetworkText.Of(file), file, new LoadContext()) as MapNode;
        string description = (document?["description"] as ScalarNode)?.Text.ReplaceLineEndings(" ") ?? "";
        return SentenceEnd().Split(description, 2)[0];
    }

    public static Stream Open(string file) => typeof(ShippedNetworks).Assembly.GetManifestResourceStream(Resources[file])!;

    [GeneratedRegex(@"(?<=[.?]) +(?=\p{Lu})")]
    private static partial Regex SentenceEnd();
}
