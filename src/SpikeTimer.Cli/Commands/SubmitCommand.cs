using System.CommandLine;
using SpikeTimer.Runs;
using SpikeTimer.Slurm;

namespace SpikeTimer.Cli.Commands;

/// <summary><c>spiketimer submit</c>.</summary>
internal static class SubmitCommand
{
    public static Command Create(CommandContext context)
    {
        var study = new StudyArguments();
        var output = new RunArguments("The run folder, which every node must see; by default a new one under runs/.");
        output.Threads.Description = "How many processors each shard asks for; by default 1.";
        output.Resume.Description =
            "Send again only the shards that did not finish, or extend the study to more trials.";
        Option<long?> shards =
            StudyArguments.Whole("--shards", "How many tasks share the study.", 1, Submitter.MostShards);
        Option<string> partition = new("--partition") { Description = "The Slurm partition.", HelpName = "NAME" };
        Option<string> time =
            new("--time") { Description = "The time limit of each job, as Slurm writes it.", HelpName = "2:00:00" };
        Option<string> memory =
            new("--mem") { Description = "The memory of each job, as Slurm writes it.", HelpName = "4G" };
        Option<string> account = new("--account") { Description = "The Slurm account to charge.", HelpName = "NAME" };
        Option<bool> dryRun = new("--dry-run") { Description = "Print the scripts and commands, and send nothing." };
        Option<bool> wait = StatusCommand.CreateWait();
        var command = new Subcommand(
            "submit",
            "Send a study to Slurm, as a job array of shards and a job that merges them.",
            "spiketimer submit bugmann/timer --trials 1e7 --shards 50 --time 1:00:00 --out runs/large",
            "spiketimer submit bugmann/timer --out runs/large --resume --time 2:00:00");
        study.AddTo(command);
        output.AddTo(command);
        Array.ForEach<Option>([shards, partition, time, memory, account, dryRun, wait], command.Add);
        command.SetAction(parse =>
        {
            var submitter = new Submitter(
                context.Loader,
                new SubmitRequest(study.SourceOf(parse, context), study.OverridesOf(parse), ThisProgram())
                {
                    Shards = (int?)parse.GetValue(shards),
                    Resources = new(
                        parse.GetValue(partition),
                        parse.GetValue(time),
                        parse.GetValue(memory),
                        parse.GetValue(account),
                        (int?)parse.GetValue(output.Threads)),
                    Options = output.OptionsOf(parse, context),
                });
            if (parse.GetValue(dryRun))
            {
                context.Out.Write(submitter.Describe());
                return ExitCode.Done;
            }

            (IReadOnlyList<int> sent, string? merge) = submitter.Send();
            merge = merge is not null && JobId.Parse(merge) is { Cluster: { } cluster } job
                ? $"{job.Number} on {cluster}"
                : merge;
            context.Out.WriteLine(
                merge is null ? "The study is finished, so nothing was sent."
                : sent.Count == 0 ? $"No shard needs sending. The merge is job {merge}."
                : $"Sent {(sent.Count == 1 ? "shard" : "shards")} {ShardMerger.AsRanges(sent)}. The merge is job {merge}.");
            if (parse.GetValue(wait))
            {
                return StatusCommand.Show(context, submitter.Folder, wait: true);
            }

            context.Out.WriteLine($"Follow it with: {JobScripts.Quote(["spiketimer", "status", submitter.Folder])}");
            return ExitCode.Done;
        });
        return command;
    }

    // Under "dotnet spiketimer.dll" the process is dotnet, and the first argument is the full path of the assembly.
    private static string[] ThisProgram() => Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
        ? [Environment.ProcessPath!, Environment.GetCommandLineArgs()[0]]
        : [Environment.ProcessPath ?? "spiketimer"];
}
