using System.Text.Json;
using System.Text.Json.Serialization;
using SpikeTimer.Runs;
using SpikeTimer.Runs.Storage;

namespace SpikeTimer.Slurm;

/// <summary>slurm/submission.json: what was sent to Slurm for a run folder.</summary>
/// <param name="Format">The version of the whole folder's format.</param>
/// <param name="Shards">How many the study is dealt into.</param>
/// <param name="Resources">As last asked for.</param>
/// <param name="Arrays">Every job array sent, oldest first.</param>
/// <param name="MergeJob">The newest.</param>
/// <param name="Study">As the merged run will describe itself.</param>
internal sealed record Submission(
    int Format,
    int Shards,
    JobResources Resources,
    IReadOnlyList<SentArray> Arrays,
    string? MergeJob,
    RunManifest Study)
{
    public const string ShardsFolder = "shards", LogsFolder = "logs";

    [JsonIgnore]
    public string JobName => "spiketimer-" + Runner.FolderNameOf(Study.Network, Shard.Whole);

    /// <summary>Every job that is known to have been sent.</summary>
    [JsonIgnore]
    public IEnumerable<JobId> Jobs =>
        Arrays.Select(array => array.Job).Append(MergeJob).OfType<string>().Select(JobId.Parse);

    /// <summary>Where the scripts, logs and shards of a run folder are.</summary>
    public static string HomeOf(string folder) => Path.Combine(folder, RunFiles.Slurm);

    public static string FolderOf(string folder, int shard) => Path.Combine(HomeOf(folder), ShardsFolder, $"{shard}");

    public static Submission? Read(string folder) => JsonFile.Read(PathIn(folder), SlurmJson.LikeRuns.Submission) switch
    {
        { Shards: < 1 or > Submitter.MostShards } or { Study.IsSound: false } => throw JsonFile.Damaged(PathIn(folder)),
        var sound => sound,
    };

    public void Write(string folder) => JsonFile.Write(PathIn(folder), this, SlurmJson.LikeRuns.Submission);

    public RunLayout LayoutOf(int shard) => new(Study with { Shard = new(shard, Shards) });

    private static string PathIn(string folder) => Path.Combine(HomeOf(folder), RunFiles.Submission);
}

/// <summary>A job array, whose task of index i runs shard <paramref name="Offset"/> + i.</summary>
internal sealed record SentArray(string Job, int Offset, IReadOnlyList<int> Indices);

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Submission))]
internal sealed partial class SlurmJson : JsonSerializerContext
{
    /// <summary>Spelled as the other files of a run folder are.</summary>
    public static SlurmJson LikeRuns { get; } = new(new JsonSerializerOptions(RunJson.Default.Options));
}
