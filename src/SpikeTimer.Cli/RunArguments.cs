using System.CommandLine;
using SpikeTimer.Runs;

namespace SpikeTimer.Cli;

/// <summary>The options that say where runs are written and on how many threads.</summary>
internal sealed class RunArguments(string folderSummary)
{
    private readonly Option<string> _folder = new("--out") { Description = folderSummary, HelpName = "DIR" };
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace the run in the folder." };

    public Option<long?> Threads { get; } = StudyArguments.CreateThreads();

    public Option<bool> Resume { get; } =
        new("--resume") { Description = "Go on with the run in the folder, or extend it to more trials." };

    public void AddTo(Command command) => Array.ForEach<Option>([Threads, _folder, Resume, _overwrite], command.Add);

    public RunOptions OptionsOf(ParseResult parse, CommandContext context)
    {
        var usual = new RunOptions();
        return usual with
        {
            Folder = parse.GetValue(_folder),
            Threads = (int?)parse.GetValue(Threads) ?? usual.Threads,
            EarlierRun = (parse.GetValue(Resume), parse.GetValue(_overwrite)) switch
            {
                (true, true) => throw new InputException(
                    new Place(_overwrite.Name), "A run cannot be both resumed and replaced.", "Leave one out."),
                (true, _) => EarlierRun.Resume,
                (_, true) => EarlierRun.Overwrite,
                _ => EarlierRun.Refuse,
            },
            Warn = context.Warn,
        };
    }
}
