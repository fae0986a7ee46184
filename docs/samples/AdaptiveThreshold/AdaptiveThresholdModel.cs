using SpikeTimer;
using SpikeTimer.Neurons;

namespace AdaptiveThreshold;

/// <summary>A leaky neuron with delta synapses. Each spike raises its threshold, which then relaxes.</summary>
internal sealed class AdaptiveThresholdModel : NeuronModel
{
    public override string Name => "adaptive-threshold";

    public override IReadOnlyList<Parameter> Parameters { get; } =
    [
        new("tau_m", Dimension.Time, "Membrane time constant.") { Minimum = double.Epsilon },
        new("drive", Dimension.Voltage, "The voltage that the leak pulls towards. The reset is at 0 mV.") { Default = 0 },
        new("threshold", Dimension.Voltage, "The threshold at rest.") { Minimum = double.Epsilon },
        new("jump", Dimension.Voltage, "How far each spike raises the threshold.") { Minimum = 0 },
        new("tau_threshold", Dimension.Time, "How slowly the threshold relaxes.") { Minimum = double.Epsilon },
    ];

    public override IReadOnlyList<StateVariable> Variables { get; } =
        [new("v", Dimension.Voltage), new("threshold", Dimension.Voltage)];

    public override Dimension WeightDimension(IReadOnlyDictionary<string, string> choices) => Dimension.Voltage;

    public override NeuronDynamics Create(PopulationValues values) =>
        new Dynamics(values["tau_m"], values["drive"], values["threshold"], values["jump"], values["tau_threshold"]);

    private sealed class Dynamics(
        NeuronValues tauM, NeuronValues drive, NeuronValues threshold, NeuronValues jump, NeuronValues tauThreshold) : NeuronDynamics
    {
        // The state: the voltage, and how far the threshold stands above its resting value.
        private const int Voltage = 0, Raised = 1;

        public override int StateSize => 2;

        public override Duration Start(Span<double> state, in NeuronContext context) => SafeWait(state, context.Neuron);

        public override NeuronUpdate Update(Span<double> state, Duration elapsed, SynapticInput input, in NeuronContext context)
        {
            int neuron = context.Neuron;
            state[Voltage] = VoltageAfter(state, elapsed, neuron) + input.Excitation + input.Inhibition;
            state[Raised] = RaisedAfter(state, elapsed, neuron);
            bool fired = state[Voltage] >= threshold[neuron] + state[Raised];
            if (fired)
            {
                state[Voltage] = 0;
                state[Raised] += jump[neuron];
            }

            return new NeuronUpdate(fired, SafeWait(state, neuron));
        }

        public override double Sample(ReadOnlySpan<double> state, Duration elapsed, int variable, in NeuronContext context) =>
            variable == Voltage
                ? VoltageAfter(state, elapsed, context.Neuron)
                : threshold[context.Neuron] + RaisedAfter(state, elapsed, context.Neuron);

        private double VoltageAfter(ReadOnlySpan<double> state, Duration elapsed, int neuron) =>
            drive[neuron] + (state[Voltage] - drive[neuron]) * Math.Exp(-elapsed.Milliseconds / tauM[neuron]);

        private double RaisedAfter(ReadOnlySpan<double> state, Duration elapsed, int neuron) =>
            state[Raised] * Math.Exp(-elapsed.Milliseconds / tauThreshold[neuron]);

        // The voltage rises, and the threshold falls, no faster than they do now. So the gap cannot close sooner than at
        // that speed. Waking then, again and again, homes in on the crossing and never steps over one.
        private Duration SafeWait(ReadOnlySpan<double> state, int neuron)
        {
            if (Math.Max(state[Voltage], drive[neuron]) <= threshold[neuron])
            {
                return Duration.Never;
            }

            double gap = threshold[neuron] + state[Raised] - state[Voltage];
            double speed = Math.Max(0, drive[neuron] - state[Voltage]) / tauM[neuron] + state[Raised] / tauThreshold[neuron];
            return Duration.FromMilliseconds(gap / speed);
        }
    }
}
