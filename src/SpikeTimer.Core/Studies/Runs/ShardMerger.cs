using SpikeTimer.NetworkFiles;
using SpikeTimer.Runs.Storage;

namespace SpikeTimer.Runs;

/// <summary>Joins the shards of a study into the folder that one run of it would have written.</summary>
internal static class ShardMerger
{
    private const int MostListed = 50;

    public static RunResult Merge(
        NetworkLoader loader, IReadOnlyList<string> folders, RunOptions options, CancellationToken cancellation)
    {
        string target = options.Folder ?? throw new ArgumentException("A merge needs a folder.", nameof(options));
        RunFolder[] shards = OpenAll(loader, folders, target, cancellation);
        (Study study, string network) = NetworkOf(loader, shards);
        RunManifest first = shards[0].Manifest;
        var layout = new RunLayout(RunManifest.Of(study, Shard.Whole, first.TrialsOption) with
        {
            Inputs = first.Inputs,
            NetworkChecksum = RunManifest.ChecksumOf(network),
            EarlierVersions = EarlierVersion.Behind(shards, study),
        });
        using FolderLock claim = FolderLock.Take(target);
        FolderClearing.Clear(claim, layout.Manifest, study.Inputs, options);
        using (RunWriter writer = RunWriter.Create(target, layout, network))
        {
            var copiers = new SubjectCopier?[shards.Length];
            try
            {
                writer.Timing = shards.Aggregate(default(RunTiming), (sum, shard) => sum + shard.Progress.Timing);
                SubjectCopier.Fill(writer, layout.Subjects, (point, subject) =>
                {
                    int index = Shard.Holding(point, subject, shards.Length).Number - 1;
                    return copiers[index] ??= new SubjectCopier(shards[index]);
                }, cancellation);
            }
            finally
            {
                Array.ForEach(copiers, copier => copier?.Dispose());
                writer.Finish();
            }
        }

        return RunResult.Conclude(RunFolder.Open(target), study, options, cancellation);
    }

    /// <summary>Numbers as ranges, such as <c>1-3,7</c>.</summary>
    public static string AsRanges(IEnumerable<int> rising) =>
        string.Join(',', rising.Index().GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
        .Select(range => range.Count() > 1 ? $"{range.First()}-{range.Last()}" : $"{range.First()}"));

    private static (Study Study, string Text) NetworkOf(NetworkLoader loader, RunFolder[] shards)
    {
        foreach (RunFolder shard in shards)
        {
            if (StoredNetwork.Load(loader, shard) is { } study && StoredNetwork.HasTrialsOf(study, shard.Manifest))
            {
                return (study, File.ReadAllText(shard.NetworkPath));
            }
        }

        // If it does not even load, its own errors say more.
        loader.Load(shards[0].NetworkPath);
        throw new InputException(
            new Place(shards[0].NetworkPath),
            "This is no longer the network that the shards ran.",
            "Undo the change; only 'compare' and 'figures' may be edited.");
    }

    /// <summary>The shards in order. Everything that is wrong with any of them is reported at once.</summary>
    private static RunFolder[] OpenAll(
        NetworkLoader loader, IReadOnlyList<string> folders, string target, CancellationToken cancellation)
    {
        List<Problem> problems = [];
        List<RunFolder> runs = [];
        int refusedRuns = 0;
        foreach (string folder in folders)
        {
            try
            {
                runs.Add(!RealPath.AreSame(folder, target) ? RunFolder.Open(folder)
                    : throw new InputException(
                        new Place(folder), "This folder is both a shard and --out.", "Merge into a new folder."));
            }
            catch (InputException error)
            {
                problems.AddRange(error.Problems);
                refusedRuns += File.Exists(RunFiles.PathOf(folder, DataFile.Rows)) ? 1 : 0;
            }
        }

        bool areAlike = runs.DistinctBy(run => run.Manifest.Fingerprint).Count() == 1;
        Dictionary<RunFolder, RunManifest> manifests = runs.ToDictionary(run => run, run =>
            areAlike || run.Manifest.TrialsFingerprint is not null ? run.Manifest
                : StoredNetwork.Complete(run.Manifest, StoredNetwork.Load(loader, run)));

        // The study that most of them belong to is taken as the right one, so that the stray is the one named.
        RunFolder? model =
            runs.GroupBy(run => (run.Manifest.Fingerprint, run.Manifest.Shard.Of, run.Manifest.Points[0].Subjects))
            .MaxBy(alike => alike.Count())?.First();
        var found = new SortedDictionary<int, RunFolder>();
        foreach (RunFolder run in runs)
        {
            Shard shard = run.Manifest.Shard;
            if (MismatchOf(manifests[run], manifests[model!]) is { } reason)
            {
                problems.Add(
                    new(new Place(run.Path), $"Shard {shard} does not match {model!.Path}: {reason}.",
                        "Leave it out, or run it again."));
            }
            else if (!found.TryAdd(shard.Number, run))
            {
                problems.Add(
                    new(new Place(run.Path), $"Shard {shard} is repeated: it is also {found[shard.Number].Path}.",
                        "Name each shard once."));
            }
            else if (FaultOf(run, cancellation) is { } fault)
            {
                problems.Add(new(new Place(run.Path), $"Shard {shard} {fault}.", "Run it again with --resume."));
            }
        }

        // A run that was named but could not be opened has its own error, and may be the shard that seems missing.
        int count = model?.Manifest.Shard.Of ?? 0;
        if (found.Count + refusedRuns < count)
        {
            IEnumerable<string> missing = Enumerable.Range(1, count).Where(number => !found.ContainsKey(number))
                .Take(MostListed).Select(number => new Shard(number, count).ToString());
            problems.Add(new(
                new Place("merge"),
                count - found.Count == 1 ? $"Shard {missing.Single()} is missing."
                    : $"{count - found.Count} shards are missing: {string.Join(", ", missing)}"
                        + $"{(count - found.Count > MostListed ? " and more" : "")}.",
                "Name the folder of every shard."));
        }

        return problems.Count == 0 ? [.. found.Values] : throw new InputException(problems);
    }

    private static string? MismatchOf(RunManifest shard, RunManifest model) => shard.DifferenceFrom(model)
        ?? (shard.Shard.Of != model.Shard.Of ? $"it is one of {shard.Shard.Of} shards, not {model.Shard.Of}" : null)
        ?? shard.Points.Zip(model.Points).Where(pair => pair.First.Subjects != pair.Second.Subjects)
            .Select(pair => $"its study has {pair.First.Subjects} trials, not {pair.Second.Subjects}").FirstOrDefault();

    private static string? FaultOf(RunFolder shard, CancellationToken cancellation) =>
        !shard.IsFinished ? $"is unfinished: it has {shard.Trials} of its {shard.Layout.Trials} trials"
        : FolderCheck.Of(shard, cancellation).Damaged is { Count: > 0 } damaged
            ? $"has a damaged {string.Join(" and ", damaged)}"
        : null;
}
