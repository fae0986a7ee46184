using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Cli;

/// <summary>The argument and options by which any command names a network and changes its parameters.</summary>
internal sealed class NetworkOptions
{
    public Argument<string> Network { get; } = new("NETWORK")
    {
        Description = "A network file, or the name of a shipped network; see 'spiketimer list'.",
    };

    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Give a parameter another value, with its unit. May be repeated.",
        HelpName = "name=value",
    };

    public Option<string[]> Sweep { get; } = new("--sweep")
    {
        Description = "Run at each of these values, or over range(first, last, step) or logrange(first, last, count). "
            + "Repeat it for a grid; join several with ; to move them together.",
        HelpName = "name=a,b,c",
    };

    public void AddTo(Command command)
    {
        command.Add(Network);
        command.Add(Set);
        command.Add(Sweep);
    }

    /// <summary>Loads the network and prints its warnings.</summary>
    public Study Load(ParseResult parsed, CommandContext context, long? trials = null, ulong? seed = null)
    {
        Study study = context.Services.GetRequiredService<NetworkLoader>().Load(
            parsed.GetRequiredValue(Network),
            new Overrides { Set = parsed.GetValue(Set) ?? [], Sweep = parsed.GetValue(Sweep) ?? [], Trials = trials, Seed = seed });
        foreach (string warning in study.Warnings)
        {
            context.Warn(warning);
        }

        return study;
    }
}
