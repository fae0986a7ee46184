using System.CommandLine;
using SpikeTimer.Runs;
using SpikeTimer.Runs.Calibration;
using SpikeTimer.Statistics;

namespace SpikeTimer.Cli.Commands;

/// <summary><c>spiketimer calibrate</c>.</summary>
internal static class CalibrateCommand
{
    public static Command Create(CommandContext context)
    {
        var study = new StudyArguments();
        Option<string> vary = new("--vary")
        {
            Description = "The parameter, and the ends of the range to search.",
            HelpName = "name=low,high",
            Required = true,
        };
        Option<string> target = new("--target")
        {
            Description = "The measure, and the value that its statistic should have.",
            HelpName = "measure=value",
            Required = true,
        };
        Option<string> statistic = new("--statistic")
        {
            Description = "Such as median, cv, proportion, survival(1s) or tail_tau(100ms).",
            HelpName = "NAME",
            DefaultValueFactory = _ => "mean",
        };
        Option<long?> threads = StudyArguments.CreateThreads();
        var command = new Subcommand(
            "calibrate",
            "Find the value of a parameter at which a noisy measure meets a target, with its uncertainty.",
            "spiketimer calibrate bugmann/timer --vary tau=100ms,2s --target response=1s --trials 200") { vary, target, statistic, threads };
        study.AddTo(command, sweeps: false);
        command.SetAction(parse =>
        {
            using var interruption = new Interruption(context);
            var request = new CalibrationRequest(
                study.NameOf(parse),
                parse.GetRequiredValue(vary),
                parse.GetRequiredValue(target),
                parse.GetRequiredValue(statistic))
            {
                Overrides = study.OverridesOf(parse),
                Progress = context.Error.WriteLine,
            };
            var options = new RunOptions { Warn = context.Warn };
            CalibrationResult result = new Calibrator(context.Loader, request)
                .Run(options with { Threads = (int?)parse.GetValue(threads) ?? options.Threads }, interruption.Token);

            context.Out.WriteLine($"{result.Parameter} = {Digits.Of(result.Value.Value, result.Unit, 7)}");
            context.Out.WriteLine($"95% interval: {Digits.Of(result.Value.Low ?? double.NegativeInfinity, digits: 7)} "
                + $"to {Digits.Of(result.Value.High ?? double.PositiveInfinity, result.Unit, 7)}");
            context.Out.WriteLine($"It gives {result.Target}, by {result.Trials:N0} trials in {result.Runs} runs.");
            return ExitCode.Done;
        });
        return command;
    }
}
