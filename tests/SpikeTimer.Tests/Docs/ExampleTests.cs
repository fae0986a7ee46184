using System.Text.RegularExpressions;
using SpikeTimer.Cli;

namespace SpikeTimer.Tests.Docs;

/// <summary>Follows each page as a reader would, in an empty folder. That changes the working folder, so it runs alone.</summary>
[Collection(nameof(ExampleTests))]
[CollectionDefinition(nameof(ExampleTests), DisableParallelization = true)]
public partial class ExampleTests
{
    public static TheoryData<string> Pages => [.. Page.Names];

    [Theory]
    [MemberData(nameof(Pages))]
    public void TheCommandsRunAndTheNetworksAreValid(string page)
    {
        using var folder = new ScratchFolder();
        string usual = Environment.CurrentDirectory;
        Environment.CurrentDirectory = folder.Root;
        try
        {
            foreach (CodeBlock block in new Page(page).Blocks)
            {
                Follow(block, folder);
            }
        }
        finally
        {
            Environment.CurrentDirectory = usual;
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void TheCSharpIsPartOfCodeThatTestsRun(string page)
    {
        string[] folders = [Path.Combine("docs", "samples", "AdaptiveThreshold"), Path.Combine("tests", "SpikeTimer.Tests", "Docs")];
        string compiled = Squeezed(string.Concat(
            folders.SelectMany(folder => Directory.EnumerateFiles(Path.Combine(TestFiles.Repository, folder), "*.cs")).Select(File.ReadAllText)));
        Assert.All(
            new Page(page).Blocks.Where(block => block.Language == "csharp"),
            block => Assert.True(compiled.Contains(Squeezed(block.Code), StringComparison.Ordinal), $"Copy it to {nameof(LibraryExamples)}."));

        static string Squeezed(string code) => string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));
    }

    private static void Follow(CodeBlock block, ScratchFolder folder)
    {
        if ((block.FileName ?? (block.IsNetwork ? "example.yaml" : null)) is { } name && block.Language != "sh")
        {
            folder.Write(name, block.Code);
            if (block.IsNetwork)
            {
                Tool.Succeed("validate", name);
            }
        }

        string[] lines = block.Language == "sh" ? block.Code.Replace("\\\n", " ", StringComparison.Ordinal).Split('\n') : [];
        foreach (string line in lines.Where(line => line.StartsWith("spiketimer ", StringComparison.Ordinal)))
        {
            Execute(line);
        }
    }

    private static void Execute(string line)
    {
        string[] words = [.. Word().Matches(line).Select(word => word.Value).TakeWhile(word => word[0] != '#')];
        string? target = words is [.., ">", var file] ? file : null;
        ToolResult result = Tool.Run([.. words[1..(target is null ? ^0 : ^2)].Select(word => Quoted().Replace(word, "$2"))]);
        int expected = line.EndsWith("# fails", StringComparison.Ordinal) ? ExitCode.ComparisonFailed : ExitCode.Done;
        Assert.True(result.ExitCode == expected, $"{line}\nExit code {result.ExitCode}, not {expected}.\n{result.Error}\n{result.Out}");
        if (target is not null)
        {
            File.WriteAllText(target, result.Out);
        }
    }

    [GeneratedRegex("""(?:[^\s"']|"[^"]*"|'[^']*')+""")]
    private static partial Regex Word();

    [GeneratedRegex("""(["'])(.*?)\1""")]
    private static partial Regex Quoted();
}
