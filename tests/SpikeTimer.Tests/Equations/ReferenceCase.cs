using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.Experiments;

namespace SpikeTimer.Tests.Equations;

/// <summary>A small simulation that was solved to 1e-11 ms by other means, turned into a network file.</summary>
internal sealed partial class ReferenceCase(string name)
{
    private readonly JsonElement _case =
        JsonElement.Parse(File.ReadAllText(TestFiles.Data("equations", name, "case.json")));

    /// <summary>Whether to add copies of the neurons, and so many idle synapses that their input seems dense.</summary>
    public bool IsCrowded { get; init; }

    public double Tolerance => _case.GetProperty("tolerance_ms").GetDouble();

    /// <summary>The model as the case types it, and a population of it with the case's values.</summary>
    public string TypedCells => $$"""
        models:
          typed:
            parameters: {{{Values("parameters", firstOnly: true)}}}
            state: {{{Values("initial", firstOnly: true)}}}
            equations: [{{Texts(_case.GetProperty("definitions"), _case.GetProperty("equations"))}}]
            threshold: {{_case.GetProperty("threshold")}}
            reset: [{{Texts(_case.GetProperty("reset"))}}]
            {{(Refractory is null ? "" : $"refractory: {Refractory}")}}
            held: [{{Texts(_case.GetProperty("refractory").GetProperty("held"))}}]
            receptors: {{{string.Join(", ", Receptors.Append("idle: [V += weight]"))}}}
        populations:
          cells: {model: typed, size: {{Size}}, {{Values("parameters")}}, init: {{{Values("initial")}}} }
        """;

    private int Copies => IsCrowded ? 16 : 1;

    private int Size => _case.GetProperty("neurons").GetInt32() * Copies;

    private string? Refractory => _case.GetProperty("refractory").GetProperty("duration").GetString();

    private IEnumerable<string> Receptors =>
        _case.GetProperty("on_arrival").EnumerateObject().Select(port => $"{port.Name}: [{Texts(port.Value)}]");

    /// <summary>
    /// The case's inputs and synapses, onto a population called cells whose entry ends the given text.
    /// </summary>
    public Network Load(string cells, string accuracy, Func<string, string>? receptorOf = null)
    {
        string[][] inputs = Rows("inputs.csv");
        var groups = Rows("connections.csv").GroupBy(row => (Kind: row[0], Port: row[3])).ToList();
        int sources = 1 + groups.Where(group => group.Key.Kind == "input").SelectMany(group => group)
            .Select(row => (int)Number(row[1])).DefaultIfEmpty().Max();
        IEnumerable<string> trains = Enumerable.Range(0, sources).Select(source =>
            $"[{string.Join(", ", inputs.Where(row => Number(row[0]) == source).Select(row => row[1] + " ms"))}]");
        IEnumerable<string> projections = groups.Select((group, index) =>
            $"{{from: {(group.Key.Kind == "input" ? "inputs" : "cells")}, to: cells, connect: {{file: {index}.csv}}, "
            + $"receptor: {receptorOf?.Invoke(group.Key.Port) ?? group.Key.Port}}}");
        projections = IsCrowded
            ? projections.Append(
                "{from: crowd, to: cells, connect: all-to-all, receptor: idle, weight: 0 mV, delay: 1 ms}")
            : projections;
        return Lab.Load(
            $$"""
            {{cells}}
              inputs: {model: spike-source, times: [{{string.Join(", ", trains)}}]}
              crowd: {model: lif-cond-exp, size: {{(IsCrowded ? 1200 : 1)}}}
            projections: [{{string.Join(", ", projections)}}]
            run: {duration: {{_case.GetProperty("duration_ms")}} ms{{(accuracy.Length > 0 ? ", accuracy: " + accuracy : "")}}}
            """,
            [
                .. groups.Select((group, index) => ($"{index}.csv",
                    $"source,target,weight_{_case.GetProperty("weight_unit")},delay_ms\n"
                    + string.Concat(group.Select(row => $"{row[1]},{row[2]},{row[4]},{row[5]}\n")))),
            ]);
    }

    /// <summary>The largest error of a spike time, in ms. Each neuron must have the right number of spikes.</summary>
    public double ErrorOf(Network network)
    {
        List<Spike> spikes = network.Spikes("cells");
        string[][] expected = Rows("expected.csv");
        return Enumerable.Range(0, _case.GetProperty("neurons").GetInt32()).Max(neuron =>
        {
            double[] right = [.. expected.Where(row => Number(row[0]) == neuron).Select(row => Number(row[1]))];
            Assert.Equal(right.Length, spikes.TimesOf(neuron).Length);
            return right.Zip(spikes.TimesOf(neuron), (a, b) => Math.Abs(a - b)).DefaultIfEmpty().Max();
        });
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Texts(params JsonElement[] lists) =>
        string.Join(", ", lists.SelectMany(list => list.EnumerateArray()).Select(text => $"\"{text}\""));

    [GeneratedRegex("^(.+?)(?:_(pF|nS|mV|ms|pA|Hz|mM))?(?:_per_(ms|mV))?$")]
    private static partial Regex NameAndUnit();

    private string[][] Rows(string file) =>
        [.. File.ReadLines(TestFiles.Data("equations", name, file)).Skip(1).Select(line => line.Split(','))];

    private string Values(string section, bool firstOnly = false) =>
        string.Join(", ", _case.GetProperty(section).EnumerateObject().Select(entry =>
        {
            GroupCollection parts = NameAndUnit().Match(entry.Name).Groups;
            string unit = $" {parts[2]}{(parts[3].Success ? $" / {parts[3]}" : "")}";
            string value = entry.Value.ValueKind != JsonValueKind.Array ? entry.Value + unit
                : firstOnly ? entry.Value[0] + unit
                : $"[{string.Join(", ", Enumerable.Repeat(entry.Value, Copies)
                    .SelectMany(list => list.EnumerateArray()).Select(item => item + unit))}]";
            return $"{parts[1]}: {value}";
        }));
}
