using System.CommandLine;
using SpikeTimer.Expressions;

namespace SpikeTimer.Cli;

/// <summary>An option whose value is a time with its unit.</summary>
internal sealed class TimeOption(string name, string description, Duration shortest)
{
    public Option<string> Option { get; } = new(name) { Description = description, HelpName = "TIME" };

    /// <summary>Null where the option is not given.</summary>
    public Duration? In(ParseResult parse) =>
        parse.GetValue(Option) is not { } text ? null
        : Evaluator.Evaluate(text, new Place(name)) is Value.Number { Quantity: var time }
            && time.Dimension == Dimension.Time && time.Value >= shortest.Milliseconds
            ? Duration.FromMilliseconds(time.Value)
            : throw new InputException(new Place(name), $"'{text}' is not a time of {shortest} or more.", "Give its unit, as in 2s.");
}
