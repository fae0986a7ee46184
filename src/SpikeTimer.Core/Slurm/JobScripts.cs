using System.Text;
using SpikeTimer.Runs;
using SpikeTimer.Runs.Storage;

namespace SpikeTimer.Slurm;

/// <summary>
/// The scripts of a submission and the arguments of sbatch. Parameter values are in the network file and never in a
/// script, and jobs start in the submission's folder, so the only user's text in a script is the program's own path.
/// </summary>
/// <param name="submission">What is sent.</param>
/// <param name="folder">The run folder.</param>
/// <param name="program">The words that start SpikeTimer on a compute node.</param>
internal sealed class JobScripts(Submission submission, string folder, IReadOnlyList<string> program)
{
    private const string ShardScript = "shard.sh", MergeScript = "merge.sh";

    private readonly string _home = Path.GetFullPath(Submission.HomeOf(folder));

    // With exec, Slurm's SIGTERM reaches SpikeTimer itself. With --resume, a requeued task goes on where it stopped.
    public IReadOnlyList<(string Path, string Text)> Files =>
    [
        (Path.Combine(_home, ShardScript), Script("shard-%A_%a", $"""
            shard=$(($1 + SLURM_ARRAY_TASK_ID))
            exec {Quote(program)} run {RunFiles.Network} --shard "$shard/{submission.Shards}" --out "{Submission.ShardsFolder}/$shard" --resume
            """)),
        (Path.Combine(_home, MergeScript), Script("merge-%j", $"exec {Quote(program)} merge {Submission.ShardsFolder}/* --out .. --overwrite")),
    ];

    /// <summary>Words as a POSIX shell must be given them.</summary>
    public static string Quote(IEnumerable<string> words) => string.Join(' ', words.Select(word =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-+=.,:/".Contains(letter, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'"));

    /// <summary>Deals shards into arrays whose indices stay below Slurm's limit. The jobs have no ids yet.</summary>
    public static IEnumerable<SentArray> ArraysOf(IEnumerable<int> shards, int arraySize) => shards
        .GroupBy(shard => shard / arraySize * arraySize, shard => shard % arraySize)
        .Select(indices => new SentArray("", indices.Key, [.. indices]));

    public static string LogOf(string folder, string job, int? index) => Path.Combine(
        Submission.HomeOf(folder), Submission.LogsFolder, index is null ? $"merge-{job}.log" : $"shard-{job}_{index}.log");

    public void Write()
    {
        Directory.CreateDirectory(Path.Combine(_home, Submission.LogsFolder));
        foreach ((string path, string text) in Files)
        {
            RunFiles.Replace(path, file => file.Write(Encoding.UTF8.GetBytes(text)));
        }
    }

    public string[] ArgumentsOf(SentArray array) =>
    [
        .. Common(submission.Resources.Threads ?? 1),
        $"--array={ShardMerger.AsRanges(array.Indices)}",
        Path.Combine(_home, ShardScript),
        $"{array.Offset}",
    ];

    /// <summary>
    /// The merge waits for the arrays to end, however they do. With afterok, one cancelled task would leave it pending
    /// for ever, even after that shard had been sent again. As it is, it runs and names the shards that are unfinished.
    /// </summary>
    public string[] MergeArguments(IReadOnlyList<string> after) =>
    [
        .. Common(1),
        .. after.Count > 0 ? [$"--dependency=afterany:{string.Join(':', after)}"] : Array.Empty<string>(),
        Path.Combine(_home, MergeScript),
    ];

    private static string Script(string log, string body) => $"""
        #!/bin/sh
        #SBATCH --nodes=1
        #SBATCH --ntasks=1
        #SBATCH --requeue
        #SBATCH --open-mode=append
        #SBATCH --output={Submission.LogsFolder}/{log}.log
        {body}

        """.ReplaceLineEndings("\n");

    private IEnumerable<string> Common(int threads) =>
        ["--parsable", $"--job-name={submission.JobName}", $"--chdir={_home}", $"--cpus-per-task={threads}", .. submission.Resources.Options()];
}
