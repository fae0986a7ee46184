using System.CommandLine;
using SpikeTimer.Fitting;
using SpikeTimer.Theory;

namespace SpikeTimer.Cli.Commands;

/// <summary><c>spiketimer predict</c>.</summary>
internal static class PredictCommand
{
    public static Command Create(CommandContext context)
    {
        var model = new Argument<string?>("MODEL")
        {
            Description = "A reduced model. Leave it out to list them; give it alone to list its keys.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var set = new Option<string[]>("--set") { Description = "The value of a key.", HelpName = "name=value" };
        var sweep = new Option<string[]>("--sweep") { Description = "Several values of a key.", HelpName = "name=a,b,c" };
        var at = new Option<string>("--at") { Description = "Where to read the curves: a list or a range.", HelpName = "a,b,c" };
        var seed = new Option<int?>("--seed") { Description = "For a model that simulates; 1 by default.", HelpName = "S" };
        var output = new FindingsOutput();
        var command = new Subcommand(
            "predict",
            "Give a reduced model's moments and curves, with no spikes simulated.",
            "spiketimer predict bugmann-timer --set m=70 --set n=15 --set tau=500ms",
            "spiketimer predict bugmann-table --set standard=500ms --at \"range(200ms, 800ms, 100ms)\"")
        {
            model, set, sweep, at, seed, output.Folder, output.Overwrite,
        };
        command.SetAction(parsed =>
        {
            IReadOnlyList<ReducedModel> models = context.All<ReducedModel>();
            (string? name, string? places) = (parsed.GetValue(model), parsed.GetValue(at));
            (string[] values, string[] swept) = (parsed.GetValue(set) ?? [], parsed.GetValue(sweep) ?? []);
            bool isQuestion = values.Length + swept.Length == 0 && places is null && parsed.GetValue(seed) is null
                && parsed.GetValue(output.Folder) is null;
            var place = new Place("MODEL");
            Findings findings = !isQuestion
                ? PredictionStudy.Run(ModelOptions.Find(models, name ?? "", place), values, swept, places, parsed.GetValue(seed) ?? 1)
                : name is null ? PredictionStudy.Catalogue(models)
                : PredictionStudy.KeysOf(ModelOptions.Named(models, name, place));
            return output.Show(findings, parsed, context);
        });
        return command;
    }
}
