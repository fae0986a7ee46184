using SpikeTimer.Description;
using SpikeTimer.Kernel;
using SpikeTimer.Neurons;
using SpikeTimer.Randomness;
using static SpikeTimer.Tests.Kernel.Rig;

namespace SpikeTimer.Tests.Neurons;

/// <summary>Each statistical check fails by chance at most once in 10,000 seeds.</summary>
public sealed class StochasticNeuronTests
{
    private const double FalseFailures = 1e-4;
    private const double Tau = 20, TopRate = 0.4, Length = 20_000;

    [Theory]
    [InlineData("logistic", 1, 0.5)]
    [InlineData("logistic", 8, 0.9)]
    [InlineData("linear", 1, 0.2)]
    [InlineData("linear", 8, 0.6)]
    public void RescaledByTheRateTheIntervalsAreExponential(string activation, int size, double midpoint)
    {
        var circuit = new Circuit(
            [Source("up", 1, 0.06), Source("down", 1, 0.03), Stochastic("cells", size, activation, ("midpoint", Fixed(midpoint)))],
            [AllToAll("up", "cells", 0.7, 1), AllToAll("down", "cells", -0.9, 1)]);
        List<Spike> spikes = Run(circuit, Length);
        (double, double)[] inputs = [.. Arrivals(spikes.Of(circuit, "up"), 0.7), .. Arrivals(spikes.Of(circuit, "down"), -0.9)];
        double[] Intervals(double tau) => Rescale(spikes.Of(circuit, "cells"), inputs, tau, x => size * Rate(activation, x - midpoint));

        Assert.True(AreExponential(Intervals(Tau)));
        Assert.False(AreExponential(Intervals(Tau / 3)));
    }

    [Fact]
    public void EachNeuronOfASparseRecurrentNetworkFollowsItsOwnRate()
    {
        const int Size = 12;
        Edge[] edges = [.. Enumerable.Range(0, 3 * Size).Select(n => new Edge(n % Size, (5 * n + n / Size) % Size, n % 4 == 0 ? -0.5 : 0.2))];
        double[] taus = [.. Enumerable.Range(0, Size).Select(neuron => 5.0 + neuron)];
        var circuit = new Circuit(
            [Stochastic("cells", Size, "logistic", ("tau_m", new Distribution.Listed(taus)))],
            [new Projection("cells", "cells", new ConnectionRule.Listed(edges), Fixed(0), Fixed(1))]);
        List<Spike> spikes = Run(circuit, Length / 2);
        IEnumerable<Spike> Train(int neuron) => spikes.Where(spike => spike.Neuron == neuron);

        Assert.True(AreExponential([.. Enumerable.Range(0, Size).SelectMany(neuron => Rescale(
            Train(neuron),
            edges.Where(edge => edge.Target == neuron).SelectMany(edge => Arrivals(Train(edge.Source), edge.Weight)),
            taus[neuron],
            x => Rate("logistic", x - 0.5)))]));
    }

    [Fact]
    public void APoolHasTheLawOfExplicitSynapses()
    {
        const int Size = 10, Trials = 3000;
        Circuit Recurrent(ConnectionRule rule, double weight) => new(
            [Source("drive", 1, 0.3), Stochastic("cells", Size, "linear")],
            [AllToAll("drive", "cells", 0.05, 1), new Projection("cells", "cells", rule, Fixed(weight), Fixed(2))]);
        Circuit pooled = Recurrent(new ConnectionRule.AllToAll(), 0.01);
        Circuit plain = Recurrent(new ConnectionRule.InDegree(Size, AllowRepeats: false), 0.01);
        Assert.Equal(Size, Wire(pooled).Populations[pooled.IndexOf("cells")].Layout.Members);
        Assert.Equal(1, Wire(plain).Populations[plain.IndexOf("cells")].Layout.Members);

        List<Spike>[] Sample(Circuit circuit, int first)
        {
            using var simulator = new Simulator(Wire(circuit), new TrialPlan(Ms(60), ["cells"]));
            return [.. Enumerable.Range(first, Trials).Select(trial => simulator.RunTrial(trial))];
        }

        List<Spike>[] one = Sample(pooled, 0), other = Sample(plain, Trials);
        Func<List<Spike>, double>[] features =
        [
            trial => trial.Count,
            trial => trial.Count(spike => spike.Neuron == 0),
            trial => trial.Count(spike => spike.Neuron == 3) - trial.Count(spike => spike.Neuron == Size - 1),
            trial => trial.DistinctBy(spike => spike.Neuron).Count(),
            trial => trial.Count > 20 ? trial[20].Time : double.PositiveInfinity,
        ];
        Assert.All(features, feature => Assert.True(AreAlike(one.Select(feature), other.Select(feature))));
        List<Spike>[] stronger = Sample(Recurrent(new ConnectionRule.AllToAll(), 0.013), 2 * Trials);
        Assert.False(AreAlike(stronger.Select(features[0]), other.Select(features[0])));
    }

    [Fact]
    public void APoolHoldsOneSynapseForEachSource()
    {
        var circuit = new Circuit([Stochastic("cells", 100_000, "linear")], [AllToAll("cells", "cells", 1e-6, 1)]);
        Assert.Equal(100_000, Wire(circuit).Projections[0].Count);
    }

    [Theory]
    [InlineData(1, 0.35, 11)]
    [InlineData(6, 0.45, 15)]
    [InlineData(6, 0, 0)]
    public void OnlyTheActiveShareOfTargetsIsDriven(int copies, double share, int driven)
    {
        var circuit = new Circuit(
            [Given("cue", 0), Stochastic("cells", 30, "linear", ("tau_m", Fixed(double.PositiveInfinity))) with { Copies = new(copies, true) }],
            [AllToAll("cue", "cells", 1, 1) with { ActiveShare = share }]);
        Assert.Equal(Enumerable.Range(0, driven), Run(circuit, 200).Of(circuit, "cells").Select(s => s.Neuron).Distinct().Order());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void PoolsFireAsOnThePlainPath(int copies)
    {
        var each = new Copies(copies, Alike: true);
        var circuit = new Circuit(
            [
                Source("drive", 4, 0.1),
                Stochastic("e", 40, "logistic", ("x_init", Fixed(0.3))) with { Copies = each },
                Stochastic("i", 10, "linear") with { Copies = each },
            ],
            [
                AllToAll("drive", "e", 0.05, 0), AllToAll("e", "e", 0.002, 2) with { Copies = each },
                AllToAll("e", "i", 0.01, 0) with { Copies = each }, AllToAll("i", "e", -0.01, 1.5),
            ]);
        List<Spike> spikes = Run(circuit, 500);
        Assert.True(spikes.Of(circuit, "i").Count > 100);
        Assert.Equal(RunPlain(circuit, 500), spikes);
    }

    [Fact]
    public void SamplesGiveTheSumAndTheRateOfOneMember()
    {
        var circuit = new Circuit([Given("cue", 9), Stochastic("cells", 5, "linear")], [AllToAll("cue", "cells", 0.8, 1)]);
        TrialPlan plan = ObserveAll(circuit, 30) with { Probes = [new("cells", "x", [4], Ms(10)), new("cells", "rate", [4], Ms(10))] };
        using var simulator = new Simulator(Wire(circuit), plan);
        simulator.RunTrial();
        Assert.Equal(0.8 / Math.E, simulator.Traces[0][0][3], 1e-12);
        Assert.Equal(TopRate * 0.8 / Math.E, simulator.Traces[1][0][3], 1e-12);
    }

    [Fact]
    public void APoissonSourceFollowsARateThatVariesInTime()
    {
        using var folder = new ScratchFolder();
        Circuit circuit = Load(folder.Write("wave.yaml", """
            format: 1
            populations:
              wave: {model: poisson-source, size: 20, rate: 20 Hz * (1 + sin(2 * pi * 0.5 Hz * t))}
            run: {duration: 20 s}
            """)).Circuit;
        double[] times = [0, .. Run(circuit, Length).Select(spike => spike.Time / 1e12)];
        double[] Intervals(Func<double, double> integral) => [.. times.Skip(1).Zip(times, (to, from) => integral(to) - integral(from))];

        Assert.True(AreExponential(Intervals(t => 400 * (t - Math.Cos(Math.PI * t) / Math.PI))));
        Assert.False(AreExponential(Intervals(t => 400 * t)));
    }

    private static PoissonPopulation Source(string name, int size, double rate) => new(name, size, Fixed(rate));

    private static NeuronPopulation Stochastic(string name, int size, string activation, params (string Key, Distribution Value)[] changes)
    {
        var values = new Dictionary<string, Distribution> { ["tau_m"] = Fixed(Tau), ["max_rate"] = Fixed(TopRate) };
        Array.ForEach(changes, change => values[change.Key] = change.Value);
        return new(name, size, new StochasticModel(), values, new Dictionary<string, string> { ["activation"] = activation });
    }

    private static double Rate(string activation, double excess) =>
        TopRate * (activation == "linear" ? Math.Clamp(0.5 + excess, 0, 1) : (1 + Math.Tanh(2 * excess)) / 2);

    private static IEnumerable<(double Time, double Weight)> Arrivals(IEnumerable<Spike> spikes, double weight) =>
        spikes.Select(spike => (spike.Time / 1e9 + 1, weight));

    /// <summary>The integral of the rate between one spike and the next, by the midpoint rule.</summary>
    private static double[] Rescale(
        IEnumerable<Spike> spikes, IEnumerable<(double Time, double Weight)> inputs, double tau, Func<double, double> rate)
    {
        var intervals = new List<double>();
        (double now, double x, double integral) = (0, 0, 0);
        foreach ((double time, double weight) in inputs.Concat(spikes.Select(spike => (spike.Time / 1e9, 0.0))).Order())
        {
            int steps = (int)((time - now) / 0.2) + 1;
            double step = (time - now) / steps;
            integral += step * Enumerable.Range(0, steps).Sum(index => rate(x * Math.Exp(-(index + 0.5) * step / tau)));
            (now, x) = (time, x * Math.Exp((now - time) / tau) + weight);
            if (weight == 0)
            {
                intervals.Add(integral);
                integral = 0;
            }
        }

        return [.. intervals];
    }

    // The Dvoretzky-Kiefer-Wolfowitz bound on the largest gap between distribution functions.
    private static double AllowedGap(double count) => Math.Sqrt(Math.Log(2 / FalseFailures) / (2 * count));

    private static bool AreExponential(double[] intervals)
    {
        Assert.True(intervals.Length > 3000, $"Only {intervals.Length} spikes.");
        return intervals.Order().Select((interval, rank) => Math.Abs(1 - Math.Exp(-interval) - (rank + 0.5) / intervals.Length))
            .Max() < AllowedGap(intervals.Length);
    }

    private static bool AreAlike(IEnumerable<double> one, IEnumerable<double> other)
    {
        (double Value, int Side)[] all = [.. one.Select(value => (value, 1)), .. other.Select(value => (value, -1))];
        (int lead, int widest) = (0, 0);
        foreach (IGrouping<double, (double Value, int Side)> ties in all.GroupBy(entry => entry.Value).OrderBy(ties => ties.Key))
        {
            widest = Math.Max(widest, Math.Abs(lead += ties.Sum(entry => entry.Side)));
        }

        return widest / (all.Length / 2.0) < AllowedGap(all.Length / 4.0);
    }
}
