using SpikeTimer.Description;
using SpikeTimer.Randomness;
using static SpikeTimer.Tests.Kernel.Rig;

namespace SpikeTimer.Tests.Kernel;

/// <summary>Seeded random circuits that mix everything the kernel has. Recurrence is weak, so that they are not chaotic.</summary>
internal sealed class RandomCircuits(int seed)
{
    private readonly Random _random = new(seed);

    /// <summary>Two populations of up to so many neurons, with Poisson input and given spikes that tie.</summary>
    public Circuit Sparse(int largest)
    {
        NeuronPopulation first = Neurons("a", _random.Next(2, largest)), second = Neurons("b", _random.Next(2, largest));
        var noise = new PoissonPopulation("noise", first.Size, OneOf(Fixed(0.3), Fixed(2), new Distribution.Uniform(0, 3)))
        {
            Start = Ms(OneOf(0, 3.33)),
            Stop = OneOf(Duration.Never, Ms(31.7)),
        };
        return new Circuit(
            [first, second, noise, Ticks()],
            [
                Link("noise", first, new ConnectionRule.OneToOne(), 1.5, OneOf(Fixed(0), Fixed(0.37), Delay())),
                Link("ticks", first, new ConnectionRule.Pairwise(0.5), 3, Delay()),
                Link("ticks", second, new ConnectionRule.AllToAll(), 2.5, OneOf(Fixed(0), Delay())),
                Link("a", first, Rule(), 0.5, Delay()),
                Link("a", second, Rule(), 2, OneOf(Fixed(0), Delay())),
                Link("b", first, Rule(), -1, Delay()),
                Link("b", second, Rule(), -0.5, Delay()),
            ]);
    }

    /// <summary>A population with so much input, for part of the time, that it is moved in slices.</summary>
    public Circuit Busy()
    {
        NeuronPopulation cells = Neurons("a", OneOf(260, 390, 1030), sharesTimeConstants: true);
        var noise = new PoissonPopulation("noise", cells.Size, OneOf(Fixed(5), Fixed(5), new Distribution.Uniform(3, 6)))
        {
            Start = Ms(OneOf(0, 1.234)),
            Stop = OneOf(Duration.Never, Ms(14)),
        };
        Distribution delay = OneOf(Fixed(1.5), Fixed(0.1), Fixed(0.073), new Distribution.Uniform(0.5, 2));
        return new Circuit(
            [cells, noise, Ticks()],
            [
                Link("noise", cells, new ConnectionRule.OneToOne(), 0.6, Fixed(OneOf(0, 0.37, 1.5)), isPlain: _random.Next(4) > 0),
                Link("ticks", cells, new ConnectionRule.Pairwise(0.1), 3, Delay()),
                Link("a", cells, new ConnectionRule.InDegree(160, AllowRepeats: true), 0.02, delay, isPlain: _random.Next(2) > 0),
                Link("a", cells, new ConnectionRule.InDegree(50, AllowRepeats: false), -0.08, delay, isPlain: true),
            ]);
    }

    private T OneOf<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private GivenSpikesPopulation Ticks() => new("ticks", 5, new FixedSpikeTrains(Enumerable.Range(0, 60)
        .Select(_ => new Spike(Ms(_random.Next(100) * 0.5).Picoseconds, 0, _random.Next(5)))));

    private NeuronPopulation Neurons(string name, int size, bool sharesTimeConstants = false)
    {
        Distribution Maybe(double low, double high, bool mayDiffer = true) => mayDiffer && _random.Next(4) == 0
            ? new Distribution.Uniform(low, high)
            : Fixed(low + (high - low) * _random.NextDouble());
        Distribution membrane = OneOf(Maybe(8, 20, !sharesTimeConstants), Fixed(10), Fixed(10), Fixed(double.PositiveInfinity));
        Distribution excitatory = Maybe(0.5, 3, !sharesTimeConstants);
        return Cells(
            name,
            size,
            OneOf("delta", "exponential", "alpha"),
            ("tau_m", membrane),
            ("tau_exc", excitatory),
            ("tau_inh", OneOf(excitatory, Maybe(1, 6, !sharesTimeConstants), Fixed(sharesTimeConstants ? 5 : 10))),
            ("c_m", Maybe(200, 300)),
            ("v_threshold", Maybe(12, 18)),
            ("v_reset", Maybe(-3, 5)),
            ("v_init", OneOf(Fixed(0), new Distribution.Uniform(0, 16))),
            ("refractory", OneOf(Fixed(0), Fixed(2), Maybe(0.02, 3))),
            ("current", OneOf(Fixed(0), Maybe(-100, 500))));
    }

    private ConnectionRule Rule() => OneOf<ConnectionRule>(
        new ConnectionRule.InDegree(4, AllowRepeats: true),
        new ConnectionRule.OutDegree(1, AllowRepeats: false) { AllowSelf = false },
        new ConnectionRule.Pairwise(0.1));

    private Distribution Delay() => OneOf(
        Fixed(0.1), Fixed(1), new Distribution.Uniform(0.05, 4), new Distribution.UniformSteps(0.5, 2, 0.5));

    /// <summary>A projection whose spikes move the voltage by roughly so many mV.</summary>
    private Projection Link(
        string from, NeuronPopulation to, ConnectionRule rule, double millivolts, Distribution delay, bool isPlain = false)
    {
        double weight = millivolts * to.Choices["synapse"] switch { "delta" => 1, "alpha" => 60, _ => 160 };
        Distribution spread = new Distribution.Gaussian(weight, Math.Abs(weight) * 0.7);
        return new Projection(from, to.Name, rule, isPlain ? Fixed(weight) : OneOf(Fixed(weight), spread), delay)
        {
            Release = isPlain ? Fixed(1) : OneOf(Fixed(1), Fixed(1), Fixed(0.7), new Distribution.Uniform(0.3, 1)),
        };
    }
}
