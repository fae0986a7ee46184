using System.Text.RegularExpressions;

namespace SpikeTimer.Tests.Docs;

/// <summary>A page of the manual, named by its path from the top of the repository.</summary>
internal sealed partial class Page(string name)
{
    public static IEnumerable<string> Names => Directory.EnumerateFiles(TestFiles.Repository, "*.md")
        .Concat(Directory.EnumerateFiles(Path.Combine(TestFiles.Repository, "docs"), "*.md", SearchOption.AllDirectories))
        .Select(path => Path.GetRelativePath(TestFiles.Repository, path).Replace('\\', '/'))
        .Order(StringComparer.Ordinal);

    public string FullPath { get; } = Path.GetFullPath(name, TestFiles.Repository);

    public string Text => field ??= File.ReadAllText(FullPath).ReplaceLineEndings("\n");

    public IEnumerable<CodeBlock> Blocks => Fence().Matches(Text).Select(block => new CodeBlock(
        block.Groups["language"].Value,
        block.Groups["code"].Value,
        SaveAs().Match(Text[..block.Index].TrimEnd().Split("\n\n")[^1]) is { Success: true } save ? save.Groups[1].Value : null));

    /// <summary>The targets of links and pictures, but for those on the web.</summary>
    public IEnumerable<string> Links => Link().Matches(InlineCode().Replace(Prose, "")).Select(link => link.Groups[1].Value)
        .Where(target => !target.Contains("://", StringComparison.Ordinal));

    /// <summary>The names by which links reach its headings.</summary>
    public IEnumerable<string> Anchors => Prose.Split('\n').Where(line => line.StartsWith('#')).Select(heading => string.Concat(
        heading.TrimStart('#').Trim().ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')));

    private string Prose => Fence().Replace(Text, "");

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<code>.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\b[Ss]ave\b[^`]*\bas\s`([\w./-]+)`")]
    private static partial Regex SaveAs();

    [GeneratedRegex(@"\]\(([^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("`[^`]*`")]
    private static partial Regex InlineCode();
}

/// <summary>A fenced example. <c>FileName</c> is what the paragraph before it tells the reader to save it as.</summary>
internal sealed record CodeBlock(string Language, string Code, string? FileName)
{
    public bool IsNetwork => Language == "yaml" && Code.StartsWith("format: 1", StringComparison.Ordinal);
}
