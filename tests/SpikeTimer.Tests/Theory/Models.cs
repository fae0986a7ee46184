using SpikeTimer.Fitting;
using SpikeTimer.Theory;

namespace SpikeTimer.Tests.Theory;

internal static class Models
{
    /// <summary>Predicts from keys written as on a command line, such as <c>m=70 tau=0.5s</c>.</summary>
    public static Prediction Predict(string name, FormattableString keys)
    {
        var place = new Place("test");
        ReducedModel model = ModelOptions.Named(BuiltInModels.All, name, place);
        return model.Predict(ModelOptions.Split(FormattableString.Invariant(keys).Split(' '), place)
            .Aggregate(ModelInputs.Defaults(model, place), (inputs, key) => inputs.Set(model, key.Name, key.Value, place)));
    }

    public static double Value(this Prediction prediction, string name) => prediction.Values.Single(value => value.Name == name).Value;
}
