using System.CommandLine;
using SpikeTimer.NetworkFiles;

namespace SpikeTimer.Cli;

/// <summary>The argument and options by which any command names a network and changes its parameters.</summary>
internal sealed class NetworkArguments
{
    private const string PipedName = "network";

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

    public Option<string[]> Perturb { get; } = new("--perturb")
    {
        Description = "Give each synapse's delay and weight, and each neuron's constants, a factor of their own within "
            + "these shares. Several shares, as in delay=0%,5%,10%, are swept.",
        HelpName = "delay=D,weight=W,neuron=N",
    };

    public void AddTo(Command command)
    {
        command.Add(Network);
        command.Add(Set);
        command.Add(Sweep);
        command.Add(Perturb);
    }

    /// <summary>The network of this name, or for <c>-</c> the text on standard input.</summary>
    public static NetworkSource SourceOf(string name, CommandContext context)
    {
        if (name != NetworkSource.StandardInput)
        {
            return name;
        }

        using Stream input = context.OpenInput();
        return new NetworkSource(PipedName, NetworkText.Of(PipedName, input, context.Warn));
    }

    public NetworkSource SourceOf(ParseResult parse, CommandContext context) =>
        SourceOf(parse.GetRequiredValue(Network), context);

    public Overrides OverridesOf(ParseResult parse) => new()
    {
        Set = parse.GetValue(Set) ?? [],
        Sweep = parse.GetValue(Sweep) ?? [],
        Perturb = parse.GetValue(Perturb) ?? [],
    };
}
