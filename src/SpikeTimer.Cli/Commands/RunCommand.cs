using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using SpikeTimer.Expressions;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Runs;
using SpikeTimer.Runs.Storage;

namespace SpikeTimer.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(CommandContext context)
    {
        var study = new StudyArguments();
        Option<long?> threads = StudyArguments.CreateThreads();
        Option<string> folder = new("--out") { Description = "The run folder; by default a new one under runs/.", HelpName = "DIR" };
        Option<string> shard = new("--shard") { Description = "Runs only the I-th of N shares of the study, for 'merge'.", HelpName = "I/N" };
        Option<bool> resume = new("--resume") { Description = "Goes on with the run in the folder, or extends it to more trials." };
        Option<bool> overwrite = new("--overwrite") { Description = "Replaces the run in the folder." };
        Option<string> checkpoint = new("--checkpoint-every") { Description = "How often a long trial is saved (60 s).", HelpName = "TIME" };
        Option<bool> noReport = new("--no-report") { Description = "Leaves out report.html." };
        var command = new Subcommand(
            "run",
            "Simulates a network, and sets the result against the theory that its file names.",
            "spiketimer run bugmann/timer",
            "spiketimer run bugmann/timer --trials 10000 --set tau=300ms --sweep n=5,15,40 --out runs/threshold");
        study.AddTo(command);
        foreach (Option option in (Option[])[threads, folder, shard, resume, overwrite, checkpoint, noReport])
        {
            command.Add(option);
        }

        command.SetAction(parse =>
        {
            using var interruption = new Interruption(context);
            var usual = new RunOptions();
            RunOptions options = usual with
            {
                Folder = parse.GetValue(folder),
                Threads = (int?)parse.GetValue(threads) ?? usual.Threads,
                Shard = parse.GetValue(shard) is { } text ? Shard.Parse(text) : usual.Shard,
                EarlierRun = ChoiceOf(parse.GetValue(resume), parse.GetValue(overwrite)),
                CheckpointEvery = parse.GetValue(checkpoint) is { } time ? PeriodOf(time, checkpoint) : usual.CheckpointEvery,
                WritesReport = !parse.GetValue(noReport),
                Warn = context.Warn,
            };
            return ResultPrinter.Print(context, ProgressDisplay.Show(context, progress => Runner.Run(
                context.Services.GetRequiredService<NetworkLoader>(),
                study.NameOf(parse),
                study.OverridesOf(parse),
                options with { Progress = progress },
                interruption.Token)));
        });
        return command;
    }

    private static EarlierRun ChoiceOf(bool resume, bool overwrite) => (resume, overwrite) switch
    {
        (true, true) => throw new InputException(new Place("--overwrite"), "A run cannot be both resumed and replaced.", "Leave one out."),
        (true, _) => EarlierRun.Resume,
        (_, true) => EarlierRun.Overwrite,
        _ => EarlierRun.Refuse,
    };

    private static TimeSpan PeriodOf(string text, Option option) =>
        Evaluator.Evaluate(text, new Place(option.Name)) is Value.Number { Quantity: { Value: >= 1 } time } && time.Dimension == Dimension.Time
            ? TimeSpan.FromMilliseconds(Math.Min(time.Value, int.MaxValue))
            : throw new InputException(new Place(option.Name), $"'{text}' is not a time of 1 ms or more.", "Write it as in 300s.");
}
