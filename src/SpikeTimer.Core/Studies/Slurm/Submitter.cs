using System.Text;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Runs;
using SpikeTimer.Runs.Storage;

namespace SpikeTimer.Slurm;

/// <summary>What to send to Slurm.</summary>
/// <param name="Network">A file, a shipped network or a text.</param>
/// <param name="Overrides">What the command line changes.</param>
/// <param name="Program">The words that start SpikeTimer on a compute node.</param>
internal sealed record SubmitRequest(NetworkSource Network, Overrides Overrides, IReadOnlyList<string> Program)
{
    /// <summary>Needed the first time only.</summary>
    public int? Shards { get; init; }

    public JobResources Resources { get; init; } = new();

    /// <summary>The folder, what to do with an earlier submission there, and where warnings go.</summary>
    public RunOptions Options { get; init; } = new();
}

/// <summary>
/// Sends a study to Slurm as job arrays of shards and a job that merges them, or sends what is left of one.
/// </summary>
internal sealed class Submitter
{
    public const int MostShards = 10_000;

    private readonly SubmitRequest _request;
    private readonly string _networkAsRun;
    private readonly IReadOnlyList<InputFile> _inputs;
    private Submission _submission;

    /// <summary>
    /// Checks all that can be checked without Slurm, so that a mistake is not found after hours in the queue.
    /// </summary>
    public Submitter(NetworkLoader loader, SubmitRequest request)
    {
        (_request, Overrides overrides, RunOptions options) = (request, request.Overrides, request.Options);
        request.Resources.Check();
        Study study = loader.Load(request.Network, overrides);
        string stem = Runner.UsualFolderOf(study.Name, Shard.Whole);
        Folder = options.Folder
            ?? (options.EarlierRun == EarlierRun.Refuse ? FolderLock.Unused(stem) : FolderLock.Latest(stem));
        if (string.IsNullOrWhiteSpace(Folder)
            || (!OperatingSystem.IsWindows() && Path.GetFullPath(Folder).Contains('\\', StringComparison.Ordinal)))
        {
            throw new InputException(new Place("--out"), $"Slurm cannot write logs under '{Folder}'.",
                "Name a folder whose path has no backslash.");
        }

        Submission? earlier = IsResumed ? Submission.Read(Folder) : null;
        if (overrides.Trials is null && earlier?.Study.TrialsOption is { } trials)
        {
            study = loader.Load(request.Network, overrides = overrides with { Trials = trials });
        }

        study.Warnings.ToList().ForEach(warning => options.Warn?.Invoke(warning));
        int shards = request.Shards ?? earlier?.Shards ?? throw new InputException(
            new Place("--shards"),
            "The number of shards is not given.",
            "Say how many jobs share the study, as in --shards 20.");
        RunManifest manifest = Runner.ManifestOf(study, Shard.Whole, overrides.Trials);
        _submission = new(
            RunManifest.CurrentFormat, shards, request.Resources.Over(earlier?.Resources), [], null, manifest);
        _networkAsRun = study.AsRun();
        _inputs = study.Inputs;

        var layout = new RunLayout(manifest);
        Runner.Admit(study, layout, threads: 1, _submission.Resources.MemoryBytes ?? long.MaxValue);
        if (shards > layout.Subjects)
        {
            throw new InputException(
                new Place("--shards"),
                $"The study can be dealt into {layout.Subjects} shards at most, not {shards}.",
                "Ask for fewer.");
        }
    }

    public string Folder { get; }

    private bool IsResumed => _request.Options.EarlierRun == EarlierRun.Resume;

    private JobScripts Scripts => new(_submission, Folder, _request.Program);

    /// <summary>
    /// The scripts and commands of <see cref="Send"/>. It writes nothing, and asks Slurm only about earlier jobs.
    /// </summary>
    public string Describe()
    {
        var text = new StringBuilder();
        foreach ((string path, string script) in Scripts.Files)
        {
            text.Append("# ").Append(Path.GetFileName(path)).Append('\n').Append(script).Append('\n');
        }

        (int[] shards, List<string> after) = WorkLeft(IsResumed ? RequireSame(SubmissionStatus.Of(Folder)) : null);
        text.Append("# The commands\n");
        foreach (SentArray array in JobScripts.ArraysOf(shards, SlurmPrograms.UsualArraySize))
        {
            after.Add($"ARRAY_{after.Count + 1}");
            text.Append("sbatch ").Append(JobScripts.Quote(Scripts.ArgumentsOf(array))).Append('\n');
        }

        return text.Append("sbatch ").Append(JobScripts.Quote(Scripts.MergeArguments(after))).Append('\n').ToString();
    }

    /// <summary>Returns the shards that were sent, and the merge job; none if the study is finished already.</summary>
    public (IReadOnlyList<int> Shards, string? MergeJob) Send()
    {
        int arraySize = SlurmPrograms.ArraySize();
        using FolderLock claim = FolderLock.Take(Folder);
        SubmissionStatus? earlier = MakeWay(claim, SubmissionStatus.Of(Folder));
        if (earlier is { Merge.IsFinished: true })
        {
            return ([], null);
        }

        (int[] shards, List<string> after) = WorkLeft(earlier);
        if (earlier?.Merge is { IsLive: true, Task.Job: var outdated })
        {
            if (shards.Length == 0)
            {
                return ([], outdated);
            }

            SlurmPrograms.Cancel(JobId.Parse(outdated));
        }

        // Each job is noted as soon as it is sent, so that --resume knows of it if the next is refused.
        Directory.CreateDirectory(Submission.HomeOf(Folder));
        Note(_submission with { Arrays = earlier?.Submission.Arrays ?? [] });
        RunFiles.Replace(Path.Combine(Submission.HomeOf(Folder), RunFiles.Network), _networkAsRun);
        Scripts.Write();
        foreach (SentArray array in JobScripts.ArraysOf(shards, arraySize))
        {
            after.Add(SendOne(Scripts.ArgumentsOf(array)));
            Note(_submission with { Arrays = [.. _submission.Arrays, array with { Job = after[^1] }] });
        }

        // The merge job takes the lock, and may start at once.
        claim.Dispose();
        Note(_submission with { MergeJob = SendOne(Scripts.MergeArguments(after)) });
        return (shards, _submission.MergeJob);
    }

    private void Note(Submission submission) => (_submission = submission).Write(Folder);

    private string SendOne(string[] arguments)
    {
        try
        {
            return SlurmPrograms.Send(arguments);
        }
        catch (IOException fault) when (_submission.Arrays.Count > 0)
        {
            throw new IOException(
                $"{fault.Message}\nThe jobs before this one were sent. "
                    + "Mend the cause, then add --resume to send the rest.",
                fault);
        }
    }

    /// <summary>Returns the submission to go on with, or clears the folder for a new one.</summary>
    private SubmissionStatus? MakeWay(FolderLock claim, SubmissionStatus? earlier)
    {
        bool isOverwritten = _request.Options.EarlierRun == EarlierRun.Overwrite;
        if (earlier is null && Path.Exists(Submission.HomeOf(Folder))
            && Directory.EnumerateFileSystemEntries(Submission.HomeOf(Folder)).Any())
        {
            throw new InputException(new Place(Folder), $"Its folder '{RunFiles.Slurm}' was not made by SpikeTimer.",
                "Choose another --out.");
        }

        if (earlier is { Submission.Arrays.Count: > 0 } && !isOverwritten)
        {
            return IsResumed ? RequireSame(earlier) : throw new InputException(
                new Place(Folder),
                "A study has already been sent for this folder.",
                "Choose another --out, or add --resume or --overwrite.");
        }

        RequireIdle(earlier, "replaced");
        if (IsResumed && RunFolder.IsRun(Folder))
        {
            throw new InputException(new Place(Folder), "The run in this folder was not sent to Slurm.",
                "Go on with 'spiketimer run --resume'.");
        }

        string home = RealPath.Of(Submission.HomeOf(Folder)) + Path.DirectorySeparatorChar;
        if (_inputs.FirstOrDefault(input => RealPath.Of(input.Path).StartsWith(home, StringComparison.Ordinal))
            is { } read)
        {
            throw new InputException(
                new Place(Folder),
                $"The network reads {read.Location}, which is among the files of the earlier study.",
                "Choose another --out.");
        }

        FolderClearing.Clear(claim, _submission.Study, _inputs, _request.Options);
        if (earlier is not null)
        {
            JobScripts.DeleteFilesOf(earlier.Submission, Folder);
        }
        else if (IsResumed)
        {
            _request.Options.Warn?.Invoke($"There is no study to resume in {Folder}, so a new one is sent.");
        }

        return null;
    }

    private SubmissionStatus? RequireSame(SubmissionStatus? earlier)
    {
        if (earlier is null)
        {
            return null;
        }

        string? reason = earlier.Submission.Study.WhyNotContinuedAs(_submission.Study)
            ?? (earlier.Shards.Count != _submission.Shards
                ? $"it has {earlier.Shards.Count} shards, not {_submission.Shards}" : null)
            ?? (RunFolder.Find(Folder)?.Manifest.WhyNotContinuedAs(_submission.Study));
        if (reason is not null)
        {
            throw new InputException(
                new Place(Folder),
                $"This study cannot be resumed: {reason}.",
                "Give the same network and options as before, or name "
                    + $"{Path.Combine(Submission.HomeOf(Folder), RunFiles.Network)} as the network.");
        }

        if (new RunLayout(_submission.Study).Trials == earlier.TrialsPlanned)
        {
            return earlier;
        }

        RequireIdle(earlier, "extended");
        return SubmissionStatus.Of(Folder, _submission with { Arrays = earlier.Submission.Arrays }, []);
    }

    private void RequireIdle(SubmissionStatus? earlier, string change)
    {
        if (earlier is { IsLive: true })
        {
            JobId[] jobs = [.. earlier.Shards.Append(earlier.Merge).Where(job => job.IsLive)
                .Select(job => JobId.Parse(job.Task!.Job)).Distinct()];
            IEnumerable<string> arguments = jobs[0].ClusterOptions.Concat(jobs.Select(job => job.Number));
            throw new InputException(
                new Place(Folder),
                $"The study cannot be {change} while it has jobs in the queue.",
                $"Wait, or run 'scancel {string.Join(' ', arguments)}'.");
        }
    }

    /// <summary>The shards that are neither whole nor in the queue, and the arrays that still are.</summary>
    private (int[] Shards, List<string> LiveArrays) WorkLeft(SubmissionStatus? earlier) => (
        [
            .. Enumerable.Range(1, _submission.Shards).Where(shard => earlier?.Shards[shard - 1] switch
            {
                { IsLive: true } => false,
                { IsFinished: true } =>
                    FolderCheck.Of(RunFolder.Open(Submission.FolderOf(Folder, shard)), default).Damaged.Count > 0,
                _ => true,
            }),
        ],
        [.. earlier?.Shards.Where(shard => shard.IsLive).Select(shard => shard.Task!.Job).Distinct() ?? []]);
}
