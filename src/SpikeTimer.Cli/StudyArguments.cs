using System.CommandLine;
using System.Globalization;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Runs.Execution;

namespace SpikeTimer.Cli;

/// <summary>The arguments of every command that simulates a network.</summary>
internal sealed class StudyArguments
{
    private readonly NetworkArguments _network = new();

    public Option<long?> Trials { get; } =
        Whole("--trials", "How many trials to run at each point of the sweep.", 1, 1L << 50);

    public Option<ulong?> Seed { get; } = CreateSeed("--seed", "The seed of the trials' random numbers.");

    public Option<ulong?> WiringSeed { get; } = CreateWiringSeed();

    public Option<bool> Quick { get; } = CreateQuick();

    public static Option<ulong?> CreateWiringSeed() =>
        CreateSeed("--wiring-seed", "The seed of the wiring, and of the values drawn for each neuron and synapse.");

    public static Option<bool> CreateQuick() =>
        new("--quick") { Description = "Use the reduced size that the file gives under 'quick'." };

    public static Option<long?> CreateThreads() =>
        Whole("--threads", "How many threads to use; by default all. It changes no result.", 1, ResourcePlan.MostThreads);

    /// <summary>An option that takes a whole number, which may be written as <c>1e5</c> or <c>100_000</c>.</summary>
    public static Option<long?> Whole(string name, string description, long lowest, long highest) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (decimal.TryParse(text.Replace("_", "", StringComparison.Ordinal), NumberStyles.Float,
                CultureInfo.InvariantCulture, out decimal number)
                && decimal.IsInteger(number) && number >= lowest && number <= highest)
            {
                return (long)number;
            }

            result.AddError($"{name}: '{text}' is not allowed. Give a whole number from {lowest} to {highest}.");
            return null;
        },
    };

    public void AddTo(Command command, bool sweeps = true)
    {
        _network.AddTo(command);
        _network.Sweep.Hidden = !sweeps;
        command.Add(Trials);
        command.Add(Seed);
        command.Add(WiringSeed);
        command.Add(Quick);
    }

    public NetworkSource SourceOf(ParseResult parse, CommandContext context) => _network.SourceOf(parse, context);

    public Overrides OverridesOf(ParseResult parse) => _network.OverridesOf(parse) with
    {
        Trials = parse.GetValue(Trials),
        Seed = parse.GetValue(Seed),
        WiringSeed = parse.GetValue(WiringSeed),
        Quick = parse.GetValue(Quick),
    };

    private static Option<ulong?> CreateSeed(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "S",
        CustomParser = result =>
        {
            if (!ulong.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out ulong seed))
            {
                result.AddError($"{name}: '{result.Tokens[0].Value}' is not a seed. Give a whole number, 0 or more.");
            }

            return seed;
        },
    };
}
