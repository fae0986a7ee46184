using System.Text;
using SpikeTimer.Recordings.Native;

namespace SpikeTimer.Runs.Storage;

/// <summary>The files that grow as trials finish.</summary>
internal enum DataFile
{
    Rows,
    Table,
    Spikes,
    Samples,
    Rates,
    Weights,
    WeightHistograms,
}

/// <summary>The names in a run folder.</summary>
internal static class RunFiles
{
    public const string Manifest = "run.json";
    public const string Progress = "progress.json";
    public const string Network = "network.yaml";
    public const string Summary = "summary.json";
    public const string Report = "report.html";
    public const string Checkpoints = "checkpoints";
    public const string Lock = ".lock";
    public const string Slurm = "slurm", Submission = "submission.json";

    /// <summary>
    /// A run that takes over this one's trials and will replace it, and the same once it is finished.
    /// </summary>
    public const string Successor = ".spiketimer-next", FinishedSuccessor = ".spiketimer-next-finished";

    public const string DraftSuffix = ".draft";

    /// <summary>In the order of <see cref="DataFile"/>.</summary>
    public static IReadOnlyList<string> Data { get; } =
    [
        "trials.bin", "trials.csv", RecordingFormat.FileName, "samples.csv", "rates.csv", "weights.csv",
        "weight-histograms.csv",
    ];

    public static string PathOf(string folder, DataFile file) => Path.Combine(folder, Data[(int)file]);

    /// <summary>.NET reports a file that has reached the size limit of its process or disk as a bad argument.</summary>
    public static bool IsWriteFault(Exception? fault) => fault is IOException
        || (fault is ArgumentOutOfRangeException && fault.Message.Contains("file length", StringComparison.Ordinal));

    /// <summary>Whatever happens meanwhile, the file is afterwards either as it was or wholly new.</summary>
    public static void Replace(string path, Action<FileStream> write) =>
        WholeFile.Write(path, path + DraftSuffix, file =>
        {
            write(file);
            file.Flush(flushToDisk: true);
        });

    public static void Replace(string path, string text) =>
        Replace(path, file => file.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Opens a file that a run may be writing to or replacing.</summary>
    public static FileStream OpenRead(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
}
