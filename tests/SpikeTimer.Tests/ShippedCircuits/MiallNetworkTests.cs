using SpikeTimer.Tests.Learning;

namespace SpikeTimer.Tests.ShippedCircuits;

public sealed class MiallNetworkTests : IDisposable
{
    private readonly Conditioning _lab = new();

    public void Dispose() => _lab.Dispose();

    // Each share is over 0.94 or under 0.2, so another seed would fail this less than once in 1,000 runs.
    [Theory]
    [InlineData(true, 23, 30)]
    [InlineData(false, 0, 14)]
    public void AThirdOfASecondIsRecalledOnlyWithInhibition(bool inhibits, int fewest, int most)
    {
        string changes = inhibits ? "" : "parameters: {with_inhibition: false}";
        string network = $"format: 1\nextends: miall/beat\ncompare:\nrecord:\nfigures:\n{changes}";
        var trials = _lab.Run(network, "--set", "interval=0.3s", "--trials", "30");

        Assert.InRange(trials["response_ms"].Count(response => Math.Abs(response - 300) <= 25), fewest, most);
    }

    [Fact]
    public void AScheduleMayTeachBothShortAndLongIntervals()
    {
        var trials = _lab.Run("""
            format: 1
            extends: miall/beat
            compare:
            record:
            figures:
            schedule:
              blocks:
                - set: {storing: true, interval: 0.4 s}
                - set: {storing: false, interval: 1 s}
            """, "--trials", "2");

        Assert.Equal(4, trials["trial"].Length);
    }

    [Fact]
    public void TheStoringTrialIsSilentAndRecallFollowsTheTeacher()
    {
        var trials = _lab.Run(
            "format: 1\nextends: miall/beat\ncompare:\nparameters: {interval: 1 s}\npopulations: {teacher: {times: 'if(storing, [777 ms], [])'}}", "--trials", "9");

        Assert.All(trials["response_ms"].Where((_, trial) => trial % 2 == 0), response => Assert.True(double.IsNaN(response)));
        Assert.Equal(777, trials["response_ms"].Where((_, trial) => trial % 2 == 1).Order().ElementAt(4), 5.0);
    }

    [Fact]
    public void WithFineBurstsEachSubjectHasTheCosinesOwnCountAndRival()
    {
        var trials = _lab.Run("""
            format: 1
            extends: miall/specificity
            compare:
            sweep:
            parameters: {interval: 0.8 s, burst_rate: 20 kHz, pacemakers: 100}
            measures:
              fine: {predict: rival, theory: {model: miall-timer, frequencies: {drawn: frequency, of: pacemaker}, interval: interval, step_rate: 20 kHz}}
            """, "--trials", "4");

        int[] recalls = [1, 3, 5, 7];
        Assert.All(recalls, trial => Assert.Equal(trials["cosine_selected"][trial], trials["hebb_selected"][trial], 1.0));
        Assert.All(recalls, trial => Assert.Equal(trials["hebb_selected"][trial], trials["peak_pA"][trial] / 100));
        Assert.All(recalls, trial => Assert.Equal(trials["fine"][trial], trials["rival_pA"][trial] / 100, 1.0));
        Assert.NotEqual(1, trials["cosine_selected"].Distinct().Count());
    }
}
