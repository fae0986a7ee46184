using System.Globalization;
using SpikeTimer.Tests.Fitting;
using SpikeTimer.Tests.Learning;
using SpikeTimer.Tests.Theory;

namespace SpikeTimer.Tests.ShippedCircuits;

/// <summary>The runs are seeded. With another seed each true claim would fail at most once in 1,000 runs.</summary>
public sealed class BugmannCircuitTests
{
    [Theory]
    [InlineData(70, 15, "500ms")]
    [InlineData(1, 1, "50ms")]
    [InlineData(70, 70, "100ms")]
    [InlineData(70, 15, "1ms")]
    [InlineData(200, 1, "10ms")]
    [InlineData(2000, 1990, "2s")]
    [InlineData(2, 1, "5s")]
    public void TheTimerBurstsOnceAtAFixedLatencyAfterTooFewUnitsFire(int m, int n, string tau)
    {
        List<Dictionary<string, double>> trials = Trials("timer", 100, FormattableString.Invariant($$"""
            parameters: {m: {{m}}, n: {{n}}, tau: {{tau}}}
            run: {stop: [{spike: offset, wait: 10 * loop}]}
            measures:
              burst: {count: offset}
              then: {neurons_fired: memory, from: response - 2.1 ms, to: response - 1.9 ms}
              before: {neurons_fired: memory, from: response - 7.1 ms, to: response - 6.9 ms}
            """));

        Assert.All(trials, trial =>
        {
            Assert.Equal(3, trial["burst"]);
            Assert.InRange(trial["then"], 0, n - 1);
            Assert.InRange(trial["before"], n, m);
        });
    }

    [Theory]
    [InlineData(70, 15)]
    [InlineData(5, 1)]
    [InlineData(20, 20)]
    public void TheAsynchronousTimerBurstsOnceWhenAboutNUnitsAreLeft(int m, int n)
    {
        List<Dictionary<string, double>> trials = Trials("asynchronous", 30, FormattableString.Invariant($$"""
            parameters: {m: {{m}}, n: {{n}}}
            run: {stop: [{spike: offset, wait: 40 * loop}]}
            compare:
            measures:
              burst: {count: offset}
              before: {neurons_fired: memory, from: "max(0 ms, response - 2 * latency)", to: response}
              after: {neurons_fired: memory, from: response, to: response + 2 * loop}
            """));

        Assert.All(trials, trial => Assert.Equal(3, trial["burst"]));
        Assert.All(trials, trial => Assert.InRange(trial["before"], n - 1, m));
        Assert.All(trials, trial => Assert.InRange(trial["after"], 0, n));
    }

    [Theory]
    [InlineData(400)]
    [InlineData(800)]
    public void TheProportionalCircuitSaysYesWithinAShareOfTheTone(int test)
    {
        List<Dictionary<string, double>> trials = Trials("proportional-window", 60, FormattableString.Invariant($$"""
            parameters: {test: {{test}} ms}
            sweep:
            compare:
            run: {duration: 2 s, stop: }
            measures:
              fired: {first_spike: offset, origin: latency}
            """));

        // Trials within two ticks of the window's edge may go either way.
        double Beyond(Dictionary<string, double> trial) => Math.Abs(trial["fired_ms"] - test) - (0.187 * test);
        Assert.All(trials.Where(trial => Beyond(trial) < -8), trial => Assert.Equal(1, trial["yes"]));
        Assert.All(trials.Where(trial => Beyond(trial) > 8), trial => Assert.Equal(0, trial["yes"]));
    }

    [Fact]
    public void AWiringSeedKeepsTheWiringsOfASweepApart()
    {
        using var scratch = new ScratchFolder();
        string file = scratch.Write(
            "wirings.yaml", "format: 1\nextends: bugmann/cluster\ncompare:\nsweep: {wiring_seed: [1, 2]}");
        double[] Lifetimes(string seed)
        {
            string folder = scratch.PathOf(seed);
            Tool.Succeed("run", file, "--trials", "1", "--wiring-seed", seed, "--no-report", "--out", folder);
            return Conditioning.Columns(scratch.PathOf($"{seed}/trials.csv"))["lifetime_ms"];
        }

        Assert.Equal(4, Lifetimes("7").Union(Lifetimes("8")).Count());
    }

    [Fact]
    public void TheClusterTimerFiresAsItsDecidingClusterDies()
    {
        List<Dictionary<string, double>> trials = Trials("cluster-timer", 10, "parameters: {m: 8, n: 3, weight: 540 pA}\ncompare:");

        Assert.All(trials, trial =>
        {
            double deciding = trial.Where(cell => cell.Key.StartsWith("lifetime", StringComparison.Ordinal))
                .Select(cell => cell.Value).OrderDescending().ElementAt(2);

            // The latency is 19.5 ms, give or take two loops where other clusters die at about the same time.
            Assert.InRange(trial["response_ms"] - deciding, 9.5, 29.5);
        });
    }

    [Fact]
    [Trait("Category", "Long")]
    public void FitRecoversTheCurveFromSimulatedAnswers()
    {
        using var scratch = new ScratchFolder();
        string file = scratch.Write("answers.yaml", """
            format: 1
            extends: bugmann/discrimination
            sweep: {test: "range(300 ms, 900 ms, 100 ms)"}
            """);
        Tool.Succeed("run", file, "--trials", "400", "--threads", "1", "--no-report", "--out", scratch.PathOf("run"));

        using var fit = new FitOutput("fit", scratch.PathOf("run"), "--yes", "yes", "--hold", "m=83", "--hold", "n=24");

        fit.AssertRecovers("bugmann-discrimination,tau", 500, widestShare: 0.05);
        fit.AssertRecovers("bugmann-discrimination,window", 115, widestShare: 0.15);
    }

    [Theory]
    [InlineData(400, 0.0782)]
    [InlineData(600, 0.7924)]
    public void AReliableMotorNeuronFollowsEquation8(int test, double yes) => Assert.Equal(
        yes,
        Models.Predict("bugmann-motor", $"m=83 n=24 tau=0.5s window=115ms tau_m=30ms sites=7 release=1 test={test}ms").Value("yes"),
        0.0001);

    [Fact]
    [Trait("Category", "Long")]
    public void TheTimerKeepsItsExactLawOver100000Trials()
    {
        using var scratch = new ScratchFolder();

        Assert.Contains("Verdict: pass", Tool.Succeed("run", "bugmann/timer", "--trials", "100000", "--out", scratch.Root), StringComparison.Ordinal);
    }

    /// <summary>Runs a changed network, none of whose claims may fail. An empty cell is read as infinity.</summary>
    private static List<Dictionary<string, double>> Trials(string network, int trials, string changes)
    {
        using var scratch = new ScratchFolder();
        string file = scratch.Write("changed.yaml", $"format: 1\nextends: bugmann/{network}\nrecord:\nfigures:\n{changes}\n");
        Tool.Succeed(
            "run", file, "--trials", FormattableString.Invariant($"{trials}"), "--threads", "1", "--no-report", "--out", scratch.PathOf("run"));
        string[][] rows = [.. File.ReadLines(scratch.PathOf("run/trials.csv")).Select(line => line.Split(','))];
        Assert.Equal(trials + 1, rows.Length);
        return
        [
            .. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary(
                cell => cell.First,
                cell => cell.Second.Length == 0 ? double.PositiveInfinity : double.Parse(cell.Second, CultureInfo.InvariantCulture))),
        ];
    }
}
