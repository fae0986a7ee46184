using SpikeTimer.Description;
using static SpikeTimer.Tests.Kernel.Rig;

namespace SpikeTimer.Tests.Kernel;

/// <summary>Spike times, ties and refractoriness. One neuron is stepped alone, and sixteen in vector lanes.</summary>
public sealed class ContinuousTimeTests
{
    private const double TenHours = 3.6e7;

    [Theory]
    [InlineData("delta", 1)]
    [InlineData("alpha", 16)]
    public void ARegularNeuronHasNotDriftedAfterTenHours(string synapse, int size)
    {
        // 10 mV below threshold at reset, and bound for 5 mV above it.
        var circuit = new Circuit(
            [Cells("cell", size, synapse, ("tau_m", Fixed(500)), ("v_reset", Fixed(5)), ("v_init", Fixed(5)), ("current", Fixed(10)))], []);
        double rise = 500 * Math.Log(3);
        Spike[] spikes = [.. Run(circuit, TenHours).Where(spike => spike.Neuron == 0)];
        Assert.Equal((int)((TenHours + 2) / (rise + 2)), spikes.Length);
        Assert.InRange(spikes[^1].Time - Ms(spikes.Length * (rise + 2) - 2).Picoseconds, -Tolerance / 10, Tolerance / 10);
    }

    [Fact]
    public void AnInputTenHoursInHasTheLatencyOfOneAtTheStart()
    {
        var circuit = new Circuit([Given("input", 0, TenHours), Cells("cell", 1, "alpha")], [AllToAll("input", "cell", 2500, 0.123456789)]);
        List<Spike> spikes = Run(circuit, TenHours + 50).Of(circuit, "cell");
        Assert.Equal(2, spikes.Count);
        Assert.Equal(Ms(TenHours).Picoseconds, spikes[1].Time - spikes[0].Time);
    }

    [Theory]
    [InlineData(1, 1e-11, 1)]
    [InlineData(1, -1e-11, 0)]
    [InlineData(16, 1e-11, 16)]
    [InlineData(16, -1e-11, 0)]
    public void ACrossingIsFoundHoweverBrief(int size, double excess, int expected)
    {
        // An exponential current of 1 pA moves the voltage by (exp(-t / 10) - exp(-t)) / (0.9 * 250).
        double peakTime = Math.Log(10) / 0.9, peak = (Math.Exp(-peakTime / 10) - Math.Exp(-peakTime)) / (0.9 * 250);
        var circuit = new Circuit([Given("input", 0), Cells("cell", size, "exponential")], [AllToAll("input", "cell", 15 / peak * (1 + excess), 0)]);
        List<Spike> spikes = Run(circuit, 50).Of(circuit, "cell");
        Assert.Equal(expected, spikes.Count);
        Assert.All(spikes, spike => Assert.Equal(peakTime, spike.Time * 1e-9, 1e-4));
    }

    [Theory]
    [InlineData("exponential")]
    [InlineData("alpha")]
    public void SpikeTimesAreSmoothAsTheTimeConstantsPassEachOther(string synapse)
    {
        double SpikeTime(double difference)
        {
            var circuit = new Circuit(
                [Given("input", 0), Cells("cell", 1, synapse, ("tau_exc", Fixed(10 + difference)))], [AllToAll("input", "cell", 1500, 0)]);
            return Run(circuit, 20).Of(circuit, "cell")[0].Time * 1e-9;
        }

        double equal = SpikeTime(0), slope = (SpikeTime(1e-3) - SpikeTime(-1e-3)) / 2e-3;
        foreach (double difference in Enumerable.Range(4, 12).Select(power => Math.Pow(10, -power)))
        {
            Assert.Equal(equal + slope * difference, SpikeTime(difference), 5e-9);
            Assert.Equal(equal - slope * difference, SpikeTime(-difference), 5e-9);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    public void TimeConstantsOfHoursLoseNoAccuracy(int size)
    {
        // With no leak to speak of, V = w e t^2 / (2 tau c_m) * (1 - 2 t / (3 tau) + ...), and w makes the first factor 15 mV at 1 ms.
        const double Tau = 1e7;
        var circuit = new Circuit(
            [Given("input", 0), Cells("cell", size, "alpha", ("tau_m", Fixed(double.PositiveInfinity)), ("tau_exc", Fixed(Tau)))],
            [AllToAll("input", "cell", 15 * 2 * Tau * 250 / Math.E, 0)]);
        Assert.Equal(1 + 1 / (3 * Tau), Run(circuit, 2).Of(circuit, "cell")[0].Time * 1e-9, 2e-9);
    }

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(0.300000001, 1)]
    public void ArrivalsOfOneInstantAreSummedBeforeTheThresholdIsTested(double vetoDelay, int expected)
    {
        var circuit = new Circuit(
            [Given("input", 0), Cells("relay", 1, "delta"), Cells("cell", 1, "delta")],
            [AllToAll("input", "relay", 20, 0.1), AllToAll("relay", "cell", 20, 0.2), AllToAll("input", "cell", -10, vetoDelay)]);
        Assert.Equal(expected, Run(circuit, 5).Of(circuit, "cell").Count);
        Assert.Equal(expected, RunPlain(circuit, 5).Of(circuit, "cell").Count);
    }

    [Fact]
    public void ArrivalsThroughZeroDelaysTieToo()
    {
        var circuit = new Circuit(
            [Given("input", 1), Cells("z", 1, "delta"), Cells("a", 1, "delta")],
            [AllToAll("input", "a", 20, 0), AllToAll("input", "z", 20, 0), AllToAll("z", "a", -10, 0)]);
        Assert.Empty(Run(circuit, 5).Of(circuit, "a"));
        Assert.Single(Run(circuit, 5).Of(circuit, "z"));
    }

    [Theory]
    [InlineData(1.999999999, 1)]
    [InlineData(2, 2)]
    public void AJumpAtTheVeryEndOfRefractorinessCounts(double second, int expected)
    {
        var circuit = new Circuit([Given("input", 0, second), Cells("cell", 1, "delta")], [AllToAll("input", "cell", 20, 1)]);
        Assert.Equal(expected, Run(circuit, 10).Of(circuit, "cell").Count);
    }

    [Theory]
    [InlineData(1, 150)]
    [InlineData(256, 3000)]
    [InlineData(256, 5000)]
    [InlineData(256, 6000)]
    public void JumpsThatAddUpToThresholdOnPaperReachIt(int size, int jumps)
    {
        var circuit = new Circuit(
            [Given("input", [.. Enumerable.Range(1, jumps).Select(step => step * 0.01)]),
                Cells("cell", size, "delta", ("tau_m", Fixed(double.PositiveInfinity)))],
            [AllToAll("input", "cell", 15.0 / jumps, 0)]);
        Assert.Equal(Enumerable.Repeat(Ms(jumps * 0.01).Picoseconds, size), Run(circuit, 200).Of(circuit, "cell").Select(spike => spike.Time));
    }
}
