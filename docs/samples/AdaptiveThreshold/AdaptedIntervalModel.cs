using SpikeTimer;
using SpikeTimer.Theory;

namespace AdaptiveThreshold;

/// <summary>The interval between spikes at which a neuron with an adaptive threshold settles under constant drive.</summary>
internal sealed class AdaptedIntervalModel : ReducedModel
{
    public override string Name => "adapted-interval";

    public override string Summary => "The steady interval of a driven neuron with an adaptive threshold.";

    public override IReadOnlyList<Parameter> Parameters { get; } = new AdaptiveThresholdModel().Parameters;

    public override Prediction Predict(ModelInputs inputs)
    {
        if (inputs["drive"] <= inputs["threshold"])
        {
            throw inputs.Refuse("The drive does not reach the threshold.", "Raise the drive.");
        }

        // The jumps of all earlier spikes add up as a geometric series. The interval is where the voltage meets their sum.
        double Gap(double interval) => inputs["threshold"] + inputs["jump"] / (Math.Exp(interval / inputs["tau_threshold"]) - 1)
            - inputs["drive"] * (1 - Math.Exp(-interval / inputs["tau_m"]));

        double steady = MathNet.Numerics.RootFinding.Bisection.FindRoot(Gap, 1e-6, 1e6, accuracy: 1e-9);
        return new Prediction { Values = [new PredictedValue("interval", Dimension.Time, steady)] };
    }
}
