using Microsoft.Extensions.DependencyInjection;
using SpikeTimer.Api;
using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Tests.NetworkFiles;

/// <summary>Loads network files that a test writes in place.</summary>
internal static class Networks
{
    /// <summary>The keys of a neuron with delta synapses, all but its size.</summary>
    public const string Cell = "model: lif, synapse: delta, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 20 mV";

    public static NetworkLoader Loader { get; } =
        new ServiceCollection().AddSpikeTimer().BuildServiceProvider().GetRequiredService<NetworkLoader>();

    /// <summary>Loads the text, with other files beside it. They are all gone by the time it returns.</summary>
    public static Study Load(string text, Overrides? overrides = null, params (string Name, string Text)[] files)
    {
        using var folder = new ScratchFolder();
        foreach ((string name, string contents) in files)
        {
            folder.Write(name, contents);
        }

        return Loader.Load(folder.Write("net.yaml", text), overrides);
    }

    /// <summary>The problems of a text that must be refused, with file names in place of paths.</summary>
    public static string[] Problems(string text, Overrides? overrides = null, params (string Name, string Text)[] files) =>
    [
        .. Assert.Throws<InputException>(() => Load(text, overrides, files)).Problems
            .Select(problem => (problem with { Place = problem.Place with { File = Path.GetFileName(problem.Place.File) } }).ToString()),
    ];

    /// <summary>A whole file with a source 'input' of 3 and a population 'cells' of 4, then these lines from line 6 on.</summary>
    public static string With(string lines) => $$"""
        format: 1
        run: {duration: 1 s}
        populations:
          input: {model: poisson-source, size: 3, rate: 10 Hz}
          cells: {size: 4, {{Cell}}}
        {{lines}}
        """;
}
