using System.Globalization;

namespace SpikeTimer.Tests.Learning;

/// <summary>Three tones at 10, 20 and 30 ms reach a cell through the projection 'heard'. A cue fires at the times 'cues'.</summary>
internal sealed class Conditioning : IDisposable
{
    public const string Rule = "learning: {pairing: {rule: hebbian, projection: heard, teacher: cue, window: 4 ms, weight: 20 mV";

    private int _runs;

    public ScratchFolder Folder { get; } = new();

    public string LastRun => Folder.PathOf($"run{_runs}");

    public static string With(string lines, string cues = "if(paired, [at], [])") => $$"""
        format: 1
        run: {duration: 50 ms}
        parameters: {paired: true, at: 20 ms, lag: 1 ms, tones: 3, rate: 1}
        populations:
          tones: {model: spike-source, times: [[10 ms], [20 ms], [30 ms]]}
          cue: {model: spike-source, times: "{{cues}}"}
          crowd: {model: poisson-source, size: tones, rate: 0 Hz}
          cell: {model: lif, size: 1, synapse: delta, tau_m: 1 ms, v_rest: 0 mV, v_threshold: 15 mV}
        projections:
          - {name: heard, from: tones, to: cell, connect: all-to-all, weight: 0 mV, delay: lag}
        measures:
          response: {first_spike: cell}
        {{lines}}
        """;

    /// <summary>The columns of a table of numbers and words, by header.</summary>
    public static Dictionary<string, double[]> Columns(string path)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return rows[0].Index().ToDictionary(header => header.Item, header => rows[1..]
            .Select(row => double.TryParse(row[header.Index], CultureInfo.InvariantCulture, out double number) ? number : double.NaN).ToArray());
    }

    public Dictionary<string, double[]> Run(string network, params string[] options)
    {
        _runs++;
        Tool.Succeed(["run", Folder.Write("net.yaml", network), "--out", LastRun, "--no-report", .. options]);
        return Columns(Path.Combine(LastRun, "trials.csv"));
    }

    public string Refuse(string network, params string[] options) =>
        Tool.Refuse(["run", Folder.Write("net.yaml", network), "--out", Folder.PathOf("refused"), "--overwrite", .. options]);

    public void Dispose() => Folder.Dispose();
}
