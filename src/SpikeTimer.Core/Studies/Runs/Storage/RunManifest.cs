using System.IO.Hashing;
using System.Text;
using SpikeTimer.Description;
using SpikeTimer.Expressions;
using SpikeTimer.Learning;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Recordings.Native;

namespace SpikeTimer.Runs.Storage;

/// <summary>
/// run.json: what a folder is a run of, and how its rows are laid out. It makes them readable without the network.
/// </summary>
/// <param name="Format">The version of the whole folder's format.</param>
/// <param name="Version">Of the SpikeTimer that last wrote to it.</param>
/// <param name="Network">Its name.</param>
/// <param name="Fingerprint">Of the network, seed and inputs.</param>
/// <param name="Seed">Of the trials.</param>
/// <param name="Shard">The share of the study that the folder holds.</param>
/// <param name="TrialsOption">The number of trials asked for in place of the file's, if any.</param>
/// <param name="Inputs">The SHA-256 of each data file, by its path.</param>
/// <param name="Swept">The names of the swept parameters.</param>
/// <param name="Columns">Those of any point.</param>
/// <param name="Recorded">The populations whose spikes are recorded, each with its largest size.</param>
/// <param name="HasSamples">Whether there is a samples.csv.</param>
/// <param name="HasRates">Whether there is a rates.csv.</param>
/// <param name="HasWeights">Whether there is a weights.csv.</param>
/// <param name="Points">Of the sweep.</param>
internal sealed record RunManifest(
    int Format,
    string Version,
    string Network,
    string Fingerprint,
    ulong Seed,
    Shard Shard,
    long? TrialsOption,
    IReadOnlyDictionary<string, string> Inputs,
    IReadOnlyList<string> Swept,
    IReadOnlyList<TrialColumn> Columns,
    IReadOnlyList<RecordedPopulation> Recorded,
    bool HasSamples,
    bool HasRates,
    bool HasWeights,
    IReadOnlyList<ManifestPoint> Points)
{
    public const int CurrentFormat = 1;
    public const string NetworkChanged = "the network has changed";

    // Folders of version 0.1.0 have none of the properties from here to IsSound.

    /// <summary>As <see cref="Fingerprint"/>, but without the sections that only judge and draw the trials.</summary>
    public string? TrialsFingerprint { get; init; }

    /// <summary>Of network.yaml as the run wrote it.</summary>
    public uint? NetworkChecksum { get; init; }

    /// <summary>The name of the column with which each table of a sweep ends.</summary>
    public string? RowColumn { get; init; }

    /// <summary>
    /// Whether a column of conductances ends in <c>_nS</c>. Scripts know it as <c>_mV^-1*pA</c> in the networks that
    /// version 0.1.0 could run, which are those with no model that has a conductance.
    /// </summary>
    public bool WritesNanosiemens { get; init; }

    /// <summary>Whether there is a weight-histograms.csv.</summary>
    public bool HasWeightHistograms { get; init; }

    /// <summary>The other versions of SpikeTimer that made some of its trials.</summary>
    public IReadOnlyList<EarlierVersion>? EarlierVersions { get; init; }

    /// <summary>Whether one that was read from a file can be relied on.</summary>
    public bool IsSound => Points.Count > 0 && Columns.Count > 0 && Shard.Number >= 1 && Shard.Number <= Shard.Of
        && Points.All(point => point is { Subjects: >= 0, TrialsEach: > 0 }
            && point.Columns.All(place => place >= 0 && place < Columns.Count)
            && Swept.All(name => point.Parameters.ContainsKey(name) || point.Texts.ContainsKey(name)));

    public static RunManifest Of(Study study, Shard shard, long? trialsOption)
    {
        // Copies of one measure stay side by side even where a later point has more of them.
        TrialColumn[] columns = [.. study.Points.SelectMany(point => MeasurePlan.Of(point).Columns).Distinct()
            .GroupBy(column => column.Measure ?? column.Name).SelectMany(copies => copies)];
        Dictionary<TrialColumn, int> places = columns.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        IReadOnlyList<string> swept = study.Swept;
        var manifest = new RunManifest(
            CurrentFormat,
            Product.Version,
            study.Name,
            study.Fingerprint(),
            study.Points[0].Run.Seed,
            shard,
            trialsOption,
            study.Inputs.DistinctBy(input => input.Location.ToString())
                .ToDictionary(input => input.Location.ToString(), input => input.Sha256),
            swept,
            columns,
            [.. study.Points
                .SelectMany(point => point.Circuit.Populations.IntersectBy(point.Record.Spikes, one => one.Name))
                .GroupBy(population => population.Name)
                .Select(sizes => new RecordedPopulation(sizes.Key, sizes.Max(population => population.Size)))
                .OrderBy(population => population.Name, StringComparer.Ordinal)],
            study.Points.Any(point => point.Record.Probes.Count > 0),
            study.Points.Any(point => point.Record.Rates.Count > 0),
            study.Points.Any(point => TrialSchedule.Of(point).SavesWeights),
            [.. study.Points.Select(point => ManifestPoint.Of(point, swept, places))]);
        return manifest with
        {
            TrialsFingerprint = TrialsFingerprintOf(study),
            HasWeightHistograms = study.Points.Any(point => point.Circuit.Projections.Any(WeightHistogram.Suits)),
            RowColumn = manifest.FreeRowColumn(),
            WritesNanosiemens = study.Points.Any(point => point.Circuit.Populations.Any(HasConductance)
                || point.Circuit.Projections.Any(projection => projection.WeightDimension == Dimension.Conductance)),
        };
    }

    /// <summary>Null where the folder has none that can be read.</summary>
    public static RunManifest? TryRead(string folder)
    {
        try
        {
            return JsonFile.Read(Path.Combine(folder, RunFiles.Manifest), RunJson.Default.RunManifest);
        }
        catch (InputException)
        {
            return null;
        }
    }

    public static string TrialsFingerprintOf(Study study) => study.Fingerprint("compare", "figures");

    public static uint ChecksumOf(string network) =>
        Crc32.HashToUInt32(Encoding.UTF8.GetBytes(network.ReplaceLineEndings("\n")));

    /// <summary><c>row</c>, or <c>row_</c> where the network has a column of that name. Null without a sweep.</summary>
    public string? FreeRowColumn()
    {
        string name = "row";
        while (RowFormat.Headers(this).Contains(name))
        {
            name += "_";
        }

        return Swept.Count > 0 ? name : null;
    }

    /// <summary>Whether a network is the one that was run, though its comparisons and figures may differ.</summary>
    public bool IsRunOf(Study study) => TrialsFingerprint is not null
        ? TrialsFingerprint == TrialsFingerprintOf(study)
        : ((string[][])[[], ["figures"], ["compare"], ["compare", "figures"]])
            .Any(added => study.Fingerprint(added) == Fingerprint);

    /// <summary>What the user must know of the trials that earlier versions made.</summary>
    public IEnumerable<string> VersionWarnings() =>
        (EarlierVersions ?? []).Select(version => version.Warning).OfType<string>();

    public bool Has(DataFile file) => file switch
    {
        DataFile.Samples => HasSamples,
        DataFile.Rates => HasRates,
        DataFile.Weights => HasWeights,
        DataFile.WeightHistograms => HasWeightHistograms,
        _ => true,
    };

    /// <summary>Why a run of this cannot go on as a run of another; null if it can.</summary>
    public string? WhyNotContinuedAs(RunManifest next) => DifferenceFrom(next)
        ?? (Shard != next.Shard ? $"it is shard {Shard}, not {next.Shard}" : null)
        ?? Points.Zip(next.Points).Where(pair => pair.First.Subjects > pair.Second.Subjects)
            .Select(pair =>
                $"it is a run of {pair.First.Subjects} trials, which cannot be cut to {pair.Second.Subjects}")
            .FirstOrDefault();

    /// <summary>
    /// Why this is not the same study as another, apart from its shard and number of trials; null if it is.
    /// </summary>
    public string? DifferenceFrom(RunManifest other) =>
        EarlierVersion.IsLater(Version, Product.Version) ? $"it was made by a later SpikeTimer, {Version}"
        : Fingerprint == other.Fingerprint ? null
        : TrialsFingerprint is not null && TrialsFingerprint == other.TrialsFingerprint ? null
        : Seed != other.Seed ? $"its seed is {Seed}, not {other.Seed}"
        : Network != other.Network ? $"its network is '{Network}', not '{other.Network}'"
        : other.Inputs.Keys.FirstOrDefault(path => !Inputs.Values.Contains(other.Inputs[path])) is { } input
            ? $"the input file {input} is not the one that it read"
        : !Swept.SequenceEqual(other.Swept) || Points.Count != other.Points.Count ? "its sweep is different"
        : Points.Zip(other.Points, (mine, theirs) => mine.DifferenceFrom(theirs))
            .FirstOrDefault(reason => reason is not null)
            ?? NetworkChanged;

    private static bool HasConductance(Population population) =>
        population is NeuronPopulation { Model: var model }
        && (model.Parameters.Any(parameter => parameter.Dimension == Dimension.Conductance)
            || model.Variables.Any(variable => variable.Dimension == Dimension.Conductance));
}

/// <summary>One point of a sweep.</summary>
/// <param name="Subjects">In the whole study. Without a schedule each is one trial.</param>
/// <param name="TrialsEach">The length of the schedule.</param>
/// <param name="Parameters">Those that are numbers.</param>
/// <param name="Texts">The swept parameters that are not.</param>
/// <param name="Columns">Where each of its own columns stands among those of the run.</param>
internal sealed record ManifestPoint(
    long Subjects,
    int TrialsEach,
    IReadOnlyDictionary<string, Quantity> Parameters,
    IReadOnlyDictionary<string, string> Texts,
    IReadOnlyList<int> Columns)
{
    public static ManifestPoint Of(Network point, IReadOnlyList<string> swept, Dictionary<TrialColumn, int> places) =>
        new(
        point.Run.Trials,
        TrialSchedule.Of(point).Length,
        point.Parameters.Where(entry => entry.Value is Value.Number)
            .ToDictionary(entry => entry.Key, entry => ((Value.Number)entry.Value).Quantity),
        swept.Where(name => point.Parameters[name] is not Value.Number)
            .ToDictionary(name => name, name => point.Parameters[name].ToString()),
        [.. MeasurePlan.Of(point).Columns.Select(column => places[column])]);

    public string TextOf(string swept) => Texts.GetValueOrDefault(swept) ?? Parameters[swept].ToString();

    public string? DifferenceFrom(ManifestPoint other) => Parameters
        .Where(mine => other.Parameters.TryGetValue(mine.Key, out Quantity theirs) && theirs != mine.Value)
        .Select(mine => $"its parameter {mine.Key} is {mine.Value}, not {other.Parameters[mine.Key]}")
        .FirstOrDefault();
}
