using SpikeTimer.Description;
using SpikeTimer.Kernel;
using SpikeTimer.Randomness;
using SpikeTimer.Wiring;
using static SpikeTimer.Tests.Kernel.Rig;

namespace SpikeTimer.Tests.Kernel;

/// <summary>
/// Small forms of Brunel's network and of CUBA with one thing changed. Each is still moved in slices, gives the plain
/// path's spikes, and gives the same bits on two threads, when sampled, and when resumed.
/// </summary>
public sealed class NeighbourTests
{
    private static readonly string[] Synapses = ["alpha", "delta", "exponential"];

    private static readonly Dictionary<string, Func<Shape, Shape>> Changes = new()
    {
        ["nothing"] = shape => shape,
        ["drawn tau_m"] = shape => shape.With("tau_m", Between(15, 25)),
        ["all drawn"] = shape =>
            shape.With("tau_m", Between(8, 25)).With("tau_exc", Between(0.7 * shape.Tau, 2 * shape.Tau))
            .With("tau_inh", Between(shape.Tau, 20)).With("c_m", Between(200, 300)).With("v_threshold", Between(14, 16))
            .With("refractory", Between(0, 2)),
        ["tau_exc as tau_m"] = shape => shape.WithTau(20).With("tau_inh", Fixed(10)),
        ["short tau_exc"] = shape => shape.WithTau(0.01),
        ["no leak"] = shape => shape.With("tau_m", Fixed(double.PositiveInfinity)),
        ["short delay"] = shape => shape with { Delay = Fixed(0.02) },
        ["drawn synapses"] = shape => shape with { Delay = Between(0.03, 3), Spread = 0.7 },
        ["wide delays"] = shape => shape with { Delay = Between(0.2, 9) },
        ["release"] = shape => shape with { Release = Between(0.5, 1) },
        ["drawn drive"] = shape => shape with { DriveDelay = Between(0, 2), DriveRelease = Fixed(0.9), Spread = 0.1 },
        ["a picosecond's delay"] = shape => shape with { Delay = Fixed(1e-9) },
        ["delays from nearly zero"] = shape => shape with { Delay = Between(1e-9, 1), Release = Fixed(0.9) },
        ["a few fast neurons"] = shape => (shape with { IsDense = true, Delay = Fixed(shape.IsDense ? 1.5 : 0.05) })
            .With("tau_m", Between(0.3, 60)).With("tau_exc", Between(0.01, 10)),
    };

    /// <summary>Each change once, in turn with each shape of synapse and of network.</summary>
    public static TheoryData<string, string, bool> Some =>
        [.. Changes.Keys.Select((change, index) => (change, Synapses[index % 3], index % 2 == 0))];

    public static TheoryData<string, string, bool> All =>
    [
        .. from change in Changes.Keys
           from synapse in Synapses
           from isDense in (bool[])[true, false]
           select (change, synapse, isDense),
    ];

    [Theory]
    [Trait("Category", "Long")]
    [MemberData(nameof(All))]
    public void EveryNeighbourIsSlicedAndExact(string change, string synapse, bool isDense) =>
        ANeighbourIsSlicedAndExact(change, synapse, isDense);

    [Theory]
    [MemberData(nameof(Some))]
    public void ANeighbourIsSlicedAndExact(string change, string synapse, bool isDense)
    {
        Circuit circuit = Changes[change](new Shape(synapse, isDense)).Build();
        WiredNetwork wired = Wire(circuit);
        var plan = new TrialPlan(Ms(isDense ? 9 : 16), ["cells"]);
        using var alone = new Simulator(wired, plan);
        List<Spike> tuned = alone.RunTrial();
        List<Spike> plain = PlainSimulator.Run(wired, TrialKey(0), 0, plan.Duration);

        AssertSameTrains(plain.Of(circuit, "cells"), tuned.Of(circuit, "cells"));
        Assert.True(tuned.Count > 20, $"Only {tuned.Count} spikes.");
        Assert.True(alone.SlicesTaken > 40, $"Only {alone.SlicesTaken} slices.");

        plan = plan with { Probes = [new("cells", "v", [3, 600], Ms(0.07)), new("cells", "i_inh", [5], Ms(1))] };
        using Simulator unbroken = new(wired, plan, threads: 2), first = new(wired, plan), second = new(wired, plan);
        Assert.Equal(tuned, unbroken.RunTrial());
        Assert.Equal(tuned, RunWithBreaks(first, second, out Simulator last));
        Assert.Equal(unbroken.Traces[0][1], last.Traces[0][1]);
        Assert.Equal(unbroken.Traces[1][0], last.Traces[1][0]);
    }

    /// <summary>
    /// Typed equations can do this. The two trains tie, with equal weights, in volleys large enough to be merged.
    /// </summary>
    [Theory]
    [InlineData("alpha", 1)]
    [InlineData("exponential", 1.1)]
    public void TheSecondCurrentMayExcite(string synapse, double longest)
    {
        var ticks = new GivenSpikesPopulation("ticks", 200, new FixedSpikeTrains(
            Enumerable.Range(0, 200 * 12)
                .Select(spike => new Spike(Ms(1.013 * (spike / 200)).Picoseconds, 0, spike % 200))));
        Projection Link(int receptor) =>
            new("ticks", "cells", new ConnectionRule.InDegree(30 + 60 * receptor, AllowRepeats: true), Fixed(30),
                Fixed(1))
            { Receptor = receptor };
        var circuit = new Circuit(
            [ticks, Cells("cells", 100, synapse, ("tau_exc", Between(1, longest)), ("tau_inh", Fixed(0.5)),
                ("v_init", Between(0, 14)))],
            [Link(0), Link(1)]);
        List<Spike> spikes = Run(circuit, 12).Of(circuit, "cells");
        AssertSameTrains(RunPlain(circuit, 12).Of(circuit, "cells"), spikes);
        Assert.True(spikes.Count > 200);
    }

    /// <summary>So few sources have many spikes each in a cell, which are numbered in another way.</summary>
    [Fact]
    public void AFastUnreliableDriveGivesThePlainSpikes()
    {
        var circuit = new Circuit(
            [Cells("cells", 3, "exponential"), new PoissonPopulation("drive", 3, Fixed(150))],
            [new("drive", "cells", new ConnectionRule.OneToOne(), Between(10, 20),
                Between(0, 1)) { Release = Between(0.4, 0.9) }]);
        List<Spike> spikes = Run(circuit, 40);
        AssertSameTrains(RunPlain(circuit, 40), spikes);
        Assert.True(spikes.Of(circuit, "cells").Count > 10);
    }

    private static Distribution.Uniform Between(double low, double high) => new(low, high);

    /// <summary>Recurrence is weak, so that the network is not chaotic.</summary>
    private sealed record Shape(string Synapse, bool IsDense)
    {
        private const int Size = 700;

        public double Tau { get; init; } = IsDense ? 0.5 : 5;

        public double Spread { get; init; }

        public Distribution Delay { get; init; } = Fixed(IsDense ? 1.5 : 0.1);

        public Distribution Release { get; init; } = Fixed(1);

        public Distribution DriveDelay { get; init; } = Fixed(0.3);

        public Distribution DriveRelease { get; init; } = Fixed(1);

        private (string, Distribution)[] Values { get; init; } = [];

        public Shape With(string key, Distribution value) => this with { Values = [.. Values, (key, value)] };

        public Shape WithTau(double tau) => this with { Tau = tau };

        public Circuit Build()
        {
            (string, Distribution)[] usual =
            [
                ("tau_m", Fixed(20)), ("tau_exc", Fixed(Tau)), ("tau_inh", Fixed(IsDense ? Tau : 2 * Tau)),
                ("v_init", Between(0, 14)), ("current", Fixed(250)), ("refractory", Fixed(1.23)),
            ];
            Projection Link(
                string from, ConnectionRule rule, double millivolts, Distribution delay, Distribution release)
            {
                double weight = millivolts * Synapse switch { "delta" => 1, "alpha" => 92 / Tau, _ => 250 / Tau };
                Distribution drawn =
                    Spread > 0 ? new Distribution.Gaussian(weight, Spread * Math.Abs(weight)) : Fixed(weight);
                return new(from, "cells", rule, drawn, delay) { Release = release };
            }

            return new Circuit(
                [Cells("cells", Size, Synapse, [.. usual, .. Values]),
                new PoissonPopulation("drive", Size, Fixed(IsDense ? 6 : 1))],
                [
                    Link("drive", new ConnectionRule.OneToOne(), 0.08, DriveDelay, DriveRelease),
                    Link("cells", new ConnectionRule.InDegree(IsDense ? 160 : 30, AllowRepeats: true), 0.02, Delay,
                        Release),
                    Link("cells", new ConnectionRule.InDegree(IsDense ? 50 : 10, AllowRepeats: true), -0.08, Delay,
                        Release),
                ]);
        }
    }
}
