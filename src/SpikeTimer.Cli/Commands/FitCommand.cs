using System.CommandLine;
using SpikeTimer.Fitting;
using SpikeTimer.Runs.Storage;
using SpikeTimer.Theory;

namespace SpikeTimer.Cli.Commands;

/// <summary><c>spiketimer fit</c>.</summary>
internal static class FitCommand
{
    public static Command Create(CommandContext context)
    {
        var source = new Argument<string>("SOURCE") { Description = "A run folder, or a table of your own." };
        var command = new Subcommand(
            "fit",
            "Fit reduced models to response times, peak trials or yes/no counts, by maximum likelihood.",
            "spiketimer fit responses.csv --by subject,target --out fits",
            "spiketimer fit results --model bugmann-timer --hold m=70 --hold n=15",
            "spiketimer fit presses.csv --peak 60s --trial-length 180s",
            "spiketimer fit answers.csv --yes yes --hold tau=500ms")
        {
            source,
        };
        Option<T> Add<T>(string name, string value, string description)
        {
            var option = new Option<T>(name) { HelpName = value, Description = description };
            command.Add(option);
            return option;
        }

        var models = Add<string[]>("--model", "a,b", "The models; by default normal, gamma and inverse-gaussian.");
        var hold = Add<string[]>("--hold", "name=value", "Keep a key fixed.");
        var start = Add<string[]>("--start", "name=value", "Fit a key, starting from this value.");
        var column = Add<string>("--column", "NAME", "The column of response times, or of test durations with --yes.");
        var unit = Add<string>("--time-unit", "s|ms|us", "The unit of that column, where its name gives none.");
        var by = Add<string[]>("--by", "a,b", "Columns to group by; each group is fitted on its own.");
        var where = Add<string[]>("--where", "name=a,b", "Keep the rows with one of these values in a column.");
        var censored = Add<string>("--censored", "NAME", "A column that is 1 where the time is only how long was waited.");
        var censorAt = Add<string>("--censor-at", "TIME", "Take empty and later times as censored at this time.");
        var after = Add<string>("--after", "TIME", "Fit only the tail beyond this time.");
        var yes = Add<string>("--yes", "NAME", "Fit yes/no answers: the column that counts \"yes\".");
        var total = Add<string>("--total", "NAME", "The column that counts trials, where a row is not one trial.");
        var peak = Add<string>("--peak", "TIME|NAME", "Analyse peak trials: the fixed interval, or its column.");
        var peakTime = Add<string>("--peak-time", "middle|start|stop", "Which time of each peak trial is fitted.");
        var length = Add<string>("--trial-length", "TIME", "How long a peak trial lasts.");
        var trialBy = Add<string[]>("--trial-by", "a,b", "The columns that tell peak trials apart; by default all others.");
        peakTime.AcceptOnlyFromAmong("middle", "start", "stop");
        var output = new FindingsOutput();
        command.Add(output.Folder);
        command.Add(output.Overwrite);
        command.SetAction(parsed =>
        {
            var study = new FitStudy(context.All<ReducedModel>(), new FitRequest
            {
                Models = parsed.GetValue(models) ?? [],
                Hold = parsed.GetValue(hold) ?? [],
                Start = parsed.GetValue(start) ?? [],
                Column = parsed.GetValue(column),
                TimeUnit = parsed.GetValue(unit),
                By = parsed.GetValue(by) ?? [],
                Where = parsed.GetValue(where) ?? [],
                Censored = parsed.GetValue(censored),
                CensorAt = parsed.GetValue(censorAt),
                After = parsed.GetValue(after),
                Yes = parsed.GetValue(yes),
                Total = parsed.GetValue(total),
                Peak = parsed.GetValue(peak),
                PeakTime = parsed.GetValue(peakTime),
                TrialLength = parsed.GetValue(length),
                TrialBy = parsed.GetValue(trialBy) ?? [],
            });
            string path = parsed.GetRequiredValue(source);
            if (!Directory.Exists(path))
            {
                return output.Show(study.OfTable(path), parsed, context);
            }

            RunFolder run = RunFolder.Open(path);
            if (!run.IsFinished)
            {
                context.Warn($"The run is not finished, so the fit is of its first {run.Trials} trials.");
            }

            return output.Show(study.OfRun(path, run.Points()), parsed, context);
        });
        return command;
    }
}
