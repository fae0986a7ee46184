namespace SpikeTimer.Tests.ShippedCircuits;

/// <summary>
/// Each case breaks a circuit and leaves its claims as they are. The runs are seeded, and the faults are so large that
/// another seed would hide one less than once in 1,000 runs.
/// </summary>
public sealed class WrongNetworkTests
{
    private const string LeakyFeedback = "projections: [{name: feedback, release: release^2}]";
    private const string LateStart = "populations: {start: {times: [5 s]}}\nrun: {duration: 20 s}";

    private const string EagerThreshold =
        "parameters: {m: 10, n: 7, weight: 535 pA}\n"
        + "projections: [{from: memory, to: threshold, connect: all-to-all, weight: rheobase, delay: hop}]";

    [Theory]
    [InlineData("timer", "law", 600, "parameters: {release: exp(-loop / (1.05 * tau))}")]
    [InlineData("spectrum", "law", 100, LeakyFeedback + "\nsweep: {m: [20]}")]
    [InlineData("layers", "curve_a curve_b curve_c", 200, LeakyFeedback + "\nsweep: {time: [700 ms]}")]
    [InlineData("weber", "law linear saturating s_falls", 150, LateStart + "\nsweep: {learned: [time_constant, threshold, units], step: [0, 3]}")]
    [InlineData("weber", "s_rises", 150, "parameters: {n: 3 * step - 8}\nsweep: {learned: [threshold], step: [3, 6]}")]
    [InlineData("working-memory", "law", 100, LeakyFeedback)]
    [InlineData("memory-unit", "law", 200, LeakyFeedback)]
    [InlineData("discrimination", "equation_8", 200, "parameters: {motor_weight: 4.5 mV}\nsweep: {excess: [200 ms]}")]
    [InlineData("unreliable-motor", "random_window", 200, LeakyFeedback + "\nsweep: {excess: [0 ms]}")]
    [InlineData("unreliable-motor", "equation_8", 600, "sweep: {motor_release: [1], excess: [-300 ms]}")]
    [InlineData("stray-tone", "restart", 100, "populations: {stray_tone: {enabled: false}}\nsweep: {excess: [300 ms]}")]
    [InlineData("cluster", "plateau", 20, "parameters: {weight: 400 pA}")]
    [InlineData("cluster", "tail", 60, """
        parameters: {weight: 570 pA}
        populations: {brake: {model: spike-source, times: [350 ms]}}
        projections: [{from: brake, to: cluster.neurons, connect: all-to-all, weight: -100 nA, delay: 1 ms}]
        """)]
    [InlineData("lifetime-weight", "longer", 30, "parts: {cluster: {parameters: {weight: 1000 pA - weight}}}\nsweep: {weight: [470 pA, 550 pA]}")]
    [InlineData("lifetime-release", "longer", 30, "parts: {cluster: {parameters: {release: 0.9 - release}}}\nsweep: {release: [0.42, 0.5]}")]
    [InlineData("lifetime-size", "longer no_longer", 30, """
        parts: {cluster: {parameters: {cells: cells, targets: 10, weight: 30000 pA / (cells + 31)}}}
        sweep: {weight: [545 pA, 558 pA], cells: [25, 50]}
        """)]
    [InlineData("lifetime-wiring", "wiring", 60, "parameters: {weight: 500 pA}\nrun: {wiring_seed: 1}\nsweep: {wiring_seed: [1, 2]}")]
    [InlineData("cluster-timer", "survival_curves survival_curves_mean equation_2", 30, EagerThreshold)]
    [InlineData("cluster-timer-varied", "survival_curves survival_curves_mean equation_2", 30, EagerThreshold)]
    public void BugmannsClaimsFail(string network, string claims, int trials, string fault) =>
        WrongNetwork.AssertFails($"bugmann/{network}", claims, trials, fault);
}
