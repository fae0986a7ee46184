using System.Globalization;
using MathNet.Numerics;
using SpikeTimer.Equations;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Tests.Experiments;
using SpikeTimer.Tests.Kernel;

namespace SpikeTimer.Tests.Equations;

/// <summary>
/// Awkward equations whose spike times are known in closed form, and equations that cannot be solved.
/// </summary>
public sealed class SolverTests
{
    public static TheoryData<string, double, double> FirstCrossings => new()
    {
        // A pulse 1 ms wide, which is exactly zero in floating point for the first 470 ms.
        { "exp(-(s - 500)^2)", Math.Sqrt(Math.PI) / 2, 500 },
        { "1 / (1 + exp(800 - s))", 10, 800 + Math.Log(Math.Exp(10) - 1) },
        { "exp(40 * (cos(s / 100 - 3) - 1))", 50 * Math.PI * 2 * SpecialFunctions.BesselIScaled(0, 40), 300 },
        { "if(mod(s, 100) > 99.999, 1, 0)", 0.0035, 399.9995 },
        { "floor(s / 10)", 45, 35 },
        { "sqrt(s)", 18, 9 },
        { "s^1.5", 12.8, 4 },
        { "2^s", 7 / Math.Log(2), 3 },
        { "if(s > 1, s^s * (1 + log(s)), 0)", 3, 2 },
        { "abs(s - 3)", 6.5, 5 },
        { "clip(s - 2, 0, 1)", 2.5, 5 },
        { "if(x < 1, 1, 0.1)", 2, 11 },
        { "max(x, 1)", Math.E, 2 },
        { "1 + x^2", 1e9, Math.PI / 2 },
        { "exp(x)", 600, 1 },
        { "exprel(s - 2) * (s - 2) + 1", Math.Exp(1) - Math.Exp(-2), 3 },
        { "1 / exprel(x)", 1, 1.3179021514544039 },
        { "tanh(s) + atan(s) + erf(s)", Math.Log(Math.Cosh(1)) + Math.PI / 4 - Math.Log(2) / 2 + 0.4860649581122559,
            1 },
        { "log(1 + s) + tan(s / 2) + asin(s / 2) + acos(s / 2)", 2 * Math.Log(2 / Math.Cos(0.5)) - 1 + Math.PI / 2, 1 },
        { "1000 * (s - x)", 5, 5.001 },
    };

    [Theory]
    [MemberData(nameof(FirstCrossings))]
    public void TheFirstCrossingIsWhereTheIntegralSays(string slope, double level, double expected)
    {
        double[] times = Times(
            FormattableString.Invariant($"state: {{x: 0, on: 1}}, threshold: x >= {level:R}, reset: [x = 0, on = 0], ")
            + $"equations: [s = t / ms, \"dx/dt = on * ({slope}) / ms\"]",
            $"duration: {Math.Ceiling(1.2 * expected)} ms, accuracy: 1e-6 ms");
        Assert.Equal(expected, Assert.Single(times), 1e-6);
    }

    [Theory]
    [InlineData("x >= 0.999999999", 16)]
    [InlineData("x >= 1.000000001", 0)]
    [InlineData("x > 0.5 and t > 50 ms", 8)]
    [InlineData("x > 0.5 or x < -0.5", 32)]
    [InlineData("not abs(x) < 0.5", 32)]
    public void WithNoResetEachCrossingFiresOnce(string threshold, int spikes) => Assert.Equal(spikes, Times(
        $"state: {{x: 0, y: 1}}, equations: [dx/dt = y / ms, dy/dt = -x / ms], threshold: {threshold}",
        "duration: 100 ms").Length);

    [Fact]
    public void RoundingToPicosecondsDoesNotAddUp()
    {
        double[] times = Times(
            "state: {x: 0, n: 0}, equations: [dx/dt = (2 - x) / 3 ms], threshold: x >= 1, reset: [x = 0, n += 1], "
            + "refractory: 1 ms / 3, held: [x]",
            "duration: 50 s");
        double period = 3 * Math.Log(2) + 1.0 / 3;
        Assert.Equal((int)((50_000 + 1.0 / 3) / period), times.Length);
        Assert.Equal(times.Length * period - 1.0 / 3, times[^1], 1e-8);
    }

    /// <summary>The fast variable lags the slow one by its own time constant, or by less where it feeds back.</summary>
    [Theory]
    [InlineData("y", 1e-6)]
    [InlineData("x", 1e-6 * (1 - 0.6931471805599453))]
    public void AStiffLinearModelIsSolvedByItsModes(string feedback, double lag)
    {
        double[] times = Times(
            $"state: {{x: 0, y: 0}}, equations: [dx/dt = (y - x) / 1e-6 ms, dy/dt = (2 - {feedback}) / 10 ms], "
            + "threshold: x > 1, reset: [x = 0, y = 0]",
            "duration: 1 s");
        Assert.Equal(144, times.Length);
        Assert.Equal(10 * Math.Log(2) + lag, times[0], 5e-8);
        Assert.Equal(144 * times[0], times[^1], 1e-6);
    }

    /// <summary>
    /// A term that is too small to matter makes the same equations nonlinear, so that they are integrated.
    /// </summary>
    [Theory]
    [InlineData("uniform(20 nS, 60 nS)")]
    [InlineData("0.1 nS")]
    public void ModesAgreeWithIntegrationForAResonatorThatIsHeld(string coupling)
    {
        Network Of(string extra) => Lab.Load($$"""
            models:
              resonator:
                parameters: {a: "{{coupling}}"}
                state: {v: 0 mV, w: 0 pA, i: 0 pA}
                equations:
                  - dv/dt = -v / 20 ms + (i - w) / 200 pF {{extra}}
                  - dw/dt = (a * v - w) / 30 ms
                  - di/dt = -i / 3 ms
                threshold: v >= 10 mV
                reset: [v = 2 mV, w += 10 pA]
                refractory: 3 ms
                held: [v]
                receptors: {current: [i += weight]}
            populations:
              cells: {model: resonator, size: 9}
              noise: {model: poisson-source, size: 9, rate: 300 Hz}
            projections: [{from: noise, to: cells, connect: one-to-one, weight: 400 pA, delay: 1 ms}]
            run: {duration: 300 ms, accuracy: 1e-8 ms}
            """);
        Network linear = Of("");
        Assert.NotNull(((TypedDynamics)linear.Wire().Population("cells").Dynamics!).Program.System.Modes);
        Assert.InRange(linear.Spikes("cells").Count, 30, 1000);
        Rig.AssertSameTrains(Of("+ 1e-100 * v^2 / mV / ms").Spikes("cells"), linear.Spikes("cells"), tolerance: 50);
        Lab.AssertKernelPromises(linear);
    }

    /// <summary>The last of a chain of equal stages, fed with a step, rises as the gamma distribution does.</summary>
    [Theory]
    [InlineData("1 ms")]
    [InlineData("1.000000001 ms")]
    public void ModesThatCoincideAreNotSplit(string tau)
    {
        double[] times = Times(
            "state: {x: 0, y: 0, z: 0}, threshold: z >= 1 - 5 * exp(-2), "
            + $"equations: [dx/dt = (1 - x) / {tau}, dy/dt = (x - y) / ms, dz/dt = (y - z) / ms]",
            "duration: 10 ms");
        Assert.Equal(2, Assert.Single(times), 1e-8);
    }

    [Fact]
    public void AStateThatSlidesAlongASwitchGetsOn()
    {
        double[] times = Times(
            "state: {x: 0, y: 0}, equations: ['dx/dt = if(x < 1, 1, -1) / ms', dy/dt = x / ms], threshold: y > 2.5",
            "duration: 4 ms");
        Assert.Equal(3, Assert.Single(times), 1e-3);
    }

    /// <summary>The variable would leave its switch at once, were it not held there.</summary>
    [Theory]
    [InlineData("if(x > 0, x, 0)")]
    [InlineData("max(x, 0)")]
    [InlineData("abs(x)")]
    public void AVariableMayBeHeldOnASwitch(string leak)
    {
        double[] times = Times(
            $"state: {{x: 0}}, equations: ['dx/dt = (2 - {leak}) / ms'], threshold: x >= 1, "
            + "reset: [x = 0], refractory: 20 ms, held: [x]",
            "duration: 50 ms, accuracy: 1e-6 ms");
        double rise = Math.Log(2);
        Assert.Equal([rise, 2 * rise + 20, 3 * rise + 40], times, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    /// <summary>Beyond a few slopes above v_t, the rest of the upswing takes no time.</summary>
    [Theory]
    [InlineData("0.05 mV")]
    [InlineData("1 mV")]
    public void TheHeightOfASharpUpswingDoesNotMatter(string slope)
    {
        double[] With(string peak) => Lab.Load($$"""
            populations: {cells: {model: adex, size: 1, current: 500 pA, slope: {{slope}}, v_peak: {{peak}}, init: {v: -10 mV} } }
            run: {duration: 200 ms, accuracy: 1e-6 ms}
            """).Spikes("cells").TimesOf(0);
        double[] low = With($"-50 mV + 25 * {slope}");
        Assert.InRange(low.Length, 5, 50);
        Assert.Equal(low, With("50 mV"), (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Theory]
    [InlineData("dx/dt = x^2 / ms", 1, 1, "turns infinite")]
    [InlineData("dx/dt = x^2 / ms", 9, 1, "turns infinite")]
    [InlineData("dx/dt = 100 * x / ms", 1, 7, "turns infinite")]
    [InlineData("dy/dt = -1 / ms, dx/dt = sqrt(y) / ms", 9, 1, "is not a number")]
    [InlineData("dx/dt = (sin(t / ms) - x^3) / 1e-7 ms", 1, 0.2, "changes too fast")]
    public void EquationsThatFailStopTheRunAndSayWhere(string equations, int size, double when, string what)
    {
        Network network =
            Load($"state: {{y: 1, x: 1}}, equations: [{equations}], threshold: x < -5", "duration: 1 s", size);
        string message = Assert.Throws<LimitException>(() => network.Spikes("cells")).Message;
        Assert.Contains("Population 'cells': 'x' of neuron 0 at ", message, StringComparison.Ordinal);
        Assert.Equal(when, double.Parse(message.Split(" at ")[1].Split(' ')[0], CultureInfo.InvariantCulture),
            0.02 * when + 0.1);
        Assert.Contains(what, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("threshold: sqrt(x - 1) > 3", 1, "'threshold'")]
    [InlineData("threshold: log(x - 1) > 2", 20, "'threshold'")]
    [InlineData("rate: 20 Hz * sqrt(x - 1)", 20, "rate'")]
    [InlineData("rate: 20 Hz * log(x - 1)", 1, "rate'")]
    public void AThresholdOrRateWithNoValueStopsTheRun(string firing, int size, string name)
    {
        Network network = Load(
            $"state: {{x: 0}}, equations: [dx/dt = (12 - x) / 10 ms], reset: [x = 0], {firing}", "duration: 1 s", size);
        string message = Assert.Throws<LimitException>(() => network.Spikes("cells")).Message;
        Assert.Contains($"{name} of neuron 0 at 0 ms is not a number", message, StringComparison.Ordinal);
    }

    [Fact]
    public void ARefractoryPeriodWithNoValueStopsTheRun()
    {
        Network network = Load(
            "state: {x: 0}, equations: [dx/dt = 1 / ms], threshold: x >= 1, reset: [x = 0], held: [x], "
            + "refractory: 1 ms * sqrt(x - 2)",
            "duration: 10 ms",
            1);
        string message = Assert.Throws<LimitException>(() => network.Spikes("cells")).Message;
        Assert.Contains("not a number", message, StringComparison.Ordinal);
    }

    [Fact]
    public void SemicolonsSeparateStatements()
    {
        double[] times = Times(
            "state: {x: 0, top: 1}, equations: [dx/dt = 1 / ms], threshold: x >= top, reset: x = 0; top += 1;",
            "duration: 7 ms");
        Assert.Equal([1, 3, 6], times, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void DefinitionsAreSampledBetweenSteps()
    {
        Network network =
            Load("state: {x: 1}, equations: [dx/dt = -x^2 / ms, product = x * (1 + t / ms)]", "duration: 70 ms");
        double[] samples = TypedKernelTests.Run(network, "product").Samples;
        Assert.Equal(101, samples.Length);
        Assert.All(samples, sample => Assert.Equal(1, sample, 1e-6));
    }

    /// <summary>
    /// Rescaled by the integral of the rate, intervals are exponential. The Kolmogorov-Smirnov test at 1.95 fails by
    /// chance once in 1,000 seeds, and must reject a rate that is 5% higher.
    /// </summary>
    [Fact]
    public void EscapeNoisePassesTimeRescaling()
    {
        const double Refractory = 2;
        const double Tau = 10;
        List<Spike> spikes = Load(
            "state: {x: 0}, equations: [dx/dt = (1 - x) / 10 ms], rate: 200 Hz * x^2, "
            + "reset: [x = 0], refractory: 2 ms, held: [x]",
            "duration: 20 s", size: 16).Spikes("cells");
        double[] rescaled =
        [
            .. Enumerable.Range(0, 16).Select(neuron => spikes.TimesOf(neuron))
                .SelectMany(times => times.Zip(times.Skip(1), (a, b) => b - a - Refractory))
                .Select(s => 0.2 * (s - 2 * Tau * (1 - Math.Exp(-s / Tau)) + Tau / 2 * (1 - Math.Exp(-2 * s / Tau))))
                .Order(),
        ];
        Assert.InRange(rescaled.Length, 15_000, 25_000);
        Assert.InRange(Distance(1), 0, 1.95);
        Assert.True(Distance(1.05) > 1.95);

        double Distance(double factor) => Math.Sqrt(rescaled.Length)
            * rescaled.Select((x, rank) => Math.Abs(1 - Math.Exp(-factor * x) - (rank + 0.5) / rescaled.Length)).Max();
    }

    private static Network Load(string model, string run, int size = 1) => Lab.Load($$"""
        models: {typed: { {{model}} } }
        populations: {cells: {model: typed, size: {{size}}} }
        run: { {{run}} }
        """);

    private static double[] Times(string model, string run) => Load(model, run).Spikes("cells").TimesOf(0);
}
