namespace SpikeTimer.NetworkFiles;

/// <summary>The contents of the networks folder, which travel inside the library.</summary>
internal static class ShippedNetworks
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
            .Select(file => file[..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    public static Stream Open(string file) => typeof(ShippedNetworks).Assembly.GetManifestResourceStream(Resources[file])!;
}
