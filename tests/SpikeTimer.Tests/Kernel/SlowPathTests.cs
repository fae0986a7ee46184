namespace SpikeTimer.Tests.Kernel;

public sealed class SlowPathTests
{
    [Theory]
    [InlineData("delay", "projections: [{name: e_to_i, connect: {indegree: 10}, delay: 0.0001 ms}]")]
    [InlineData("delay", "projections: [{name: e_to_i, connect: {indegree: 10}, delay: 'gamma(1.5 ms, 1.5 ms)'}]")]
    [InlineData("delay", "projections: [{name: e_to_i, delay: 'lognormal(1.5 ms, 3 ms)'}]")]
    [InlineData("tau_exc", "populations: {inhibitory: {tau_exc: 'uniform(0.01 ms, 1 ms)'}}")]
    public void ValidateNamesTheKeyBehindASlowPath(string key, string change) =>
        Assert.Matches($"speed: .*'inhibitory' takes a slower path because of (the )?'{key}'", Validate(change));

    [Theory]
    [InlineData("parameters: {delay: 'lognormal(1.5 ms, 0.5 ms)'}")]
    [InlineData("parameters: {delay: 'gamma(1.5 ms, 1.5 ms)'}")]
    [InlineData("parameters: {delay: 0.0001 ms}")]
    [InlineData("populations: {inhibitory: {tau_exc: 'lognormal(0.5 ms, 0.3 ms)'}}")]
    [InlineData("populations: {inhibitory: {tau_exc: 0.001 ms}}")]
    [InlineData("populations: {inhibitory: {tau_m: 'uniform(10 ms, 30 ms)', tau_exc: 'uniform(0.3 ms, 20 ms)'}}")]
    public void ItSaysNothingOfAFastOne(string change) =>
        Assert.DoesNotContain("speed:", Validate(change), StringComparison.Ordinal);

    [Theory]
    [InlineData("its 'current'", "lif, current: {noise: {sd: 9 pA, step: 0.03 ms}}")]
    [InlineData("its 'model'", "izhikevich, size: 2500")]
    public void ValidateNamesASlowCurrentOrModel(string cause, string model) => Assert.Contains(
        $"'inhibitory' takes a slower path because of {cause}",
        Validate($"populations: {{inhibitory: {{model: {model}}}}}\nparameters: "
            + "{synapse: delta, excitation: 0.1 mV, inhibition: -0.5 mV}"),
        StringComparison.Ordinal);

    private static string Validate(string change)
    {
        using var folder = new ScratchFolder();
        return Tool.Succeed(
            "validate", folder.Write("changed.yaml", $"format: 1\nextends: benchmarks/brunel-alpha\n{change}"));
    }
}
