using System.Diagnostics;
using SpikeTimer.Comparisons;
using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Runs;

/// <summary>What one network claims, and how that came out.</summary>
/// <param name="Network">As it was named.</param>
/// <param name="Runs">The verdicts of each seed.</param>
/// <param name="Took">On the wall clock, from loading to verdict.</param>
internal sealed record NetworkClaims(string Network, IReadOnlyList<IReadOnlyList<ComparisonResult>> Runs, TimeSpan Took)
{
    /// <summary>What stopped it or one of its rivals, if anything did. The runs before that are kept.</summary>
    public Exception? Fault { get; init; }

    /// <summary>Whether no seed could change it, so that it was run once.</summary>
    public bool DrawsNothing { get; init; }

    public IEnumerable<ComparisonResult> Results => Runs.SelectMany(run => run);
}

/// <summary>
/// Runs networks for their claims. The runs are kept, each in a folder of its own, only if the options name a folder
/// to hold those.
/// </summary>
internal sealed class ClaimsRunner(NetworkLoader loader, RunOptions options, CancellationToken cancellation)
    : IDisposable
{
    private readonly ScratchRuns _scratch = new();
    private readonly HashSet<string> _folders = [];

    public bool Quick { get; init; }

    /// <summary>Each is the seed and the wiring seed of one run. Without any, a network runs with its own.</summary>
    public IReadOnlyList<ulong> Seeds { get; init; } = [];

    /// <summary>Whether the rivals that are other circuits are run too, with the first seed.</summary>
    public bool RunsRivals { get; init; }

    /// <summary>
    /// A shipped folder such as <c>bugmann</c> stands for its networks, and no name at all for every shipped one.
    /// </summary>
    public static IReadOnlyList<string> Select(IReadOnlyList<string> names)
    {
        string[] selected =
            [.. names.Count == 0 ? ShippedNetworks.Names : names.SelectMany(name => ShippedNetworks.Names
            .Where(shipped => !File.Exists(name)
                && shipped.StartsWith(name.TrimEnd('/') + "/", StringComparison.Ordinal))
            .DefaultIfEmpty(name)).Distinct()];

        // A misspelt name is refused now, and not after the others have run.
        foreach (string name in selected.Where(name => name != NetworkSource.StandardInput))
        {
            Documents.Find(name, Location.WorkingFolder, new Place(name));
        }

        return selected;
    }

    /// <summary>A network that cannot be run is a result too, so that it does not stop the others.</summary>
    public NetworkClaims Judge(NetworkSource network)
    {
        var clock = Stopwatch.StartNew();
        var usual = new Overrides { Quick = Quick };
        Overrides[] seeded =
            Seeds.Count == 0 ? [usual] : [.. Seeds.Select(seed => usual with { Seed = seed, WiringSeed = seed })];
        List<IReadOnlyList<ComparisonResult>> runs = [];
        bool drawsNothing = false;
        try
        {
            foreach (Overrides overrides in seeded.TakeWhile(_ => !drawsNothing))
            {
                RunResult result = Run(network, overrides);
                runs.Add(result.Summary.Comparisons);
                drawsNothing = SeedReach.NoSeedMatters(result.Study);
            }

            while (RunsRivals && runs[0].FirstOrDefault(claim => claim.Rival is { AwaitsRun: true }) is { } waiting)
            {
                runs[0] = WithRivalOf(waiting.Name, runs[0], network, seeded[0]);
            }

            return new(network.Name, runs, clock.Elapsed) { DrawsNothing = drawsNothing };
        }
        catch (Exception fault) when (fault is InputException or LimitException)
        {
            return new(network.Name, runs, clock.Elapsed) { Fault = fault };
        }
    }

    public void Dispose() => _scratch.Dispose();

    // Several claims may have the same rival, and its one run then answers them all.
    private ComparisonResult[] WithRivalOf(
        string name, IReadOnlyList<ComparisonResult> claims, NetworkSource network, Overrides overrides)
    {
        IReadOnlyList<ComparisonResult> rivals = Run(network, overrides with { RivalOf = name }).Summary.Comparisons;
        ComparisonResult Answered(ComparisonResult claim)
        {
            ComparisonResult? judged = rivals.FirstOrDefault(rival => rival.Name == claim.Name);
            return judged is null && claim.Name != name ? claim
                : claim with { Rival = RivalResult.Of(claim.Rival!.Name, judged) };
        }

        return [.. claims.Select(Answered)];
    }

    private RunResult Run(NetworkSource network, Overrides overrides)
    {
        RunOptions own = options.Folder is null ? _scratch.Next(options)
            : options with { Folder = Path.Combine(options.Folder, FolderFor(network.Name, overrides)) };

        // The wiring seed changes along with the seed here, so the advice to change it would mislead.
        own = own with { Warn = warning => (warning == SeedReach.Warning ? null : options.Warn)?.Invoke(warning) };
        RunResult result = Runner.Run(loader, network, overrides, own, cancellation);
        return result.WasInterrupted ? throw new OperationCanceledException(cancellation) : result;
    }

    private string FolderFor(string network, Overrides overrides)
    {
        string name = ShippedNetworks.Names.Contains(network) ? network : Path.GetFileNameWithoutExtension(network);
        string seed = overrides.Seed is null ? "" : FormattableString.Invariant($"-seed-{overrides.Seed}");
        string rival = overrides.RivalOf is null ? "" : $"-rival-of-{overrides.RivalOf}";
        string stem = Runner.FolderNameOf(name + seed + rival, options.Shard);
        return Enumerable.Range(1, _folders.Count + 1).Select(number => number == 1 ? stem : $"{stem}-{number}")
            .First(_folders.Add);
    }
}
