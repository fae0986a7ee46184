using SpikeTimer.Tests.NetworkFiles;

namespace SpikeTimer.Tests.Comparisons;

public sealed class ScheduledParameterTests
{
    [Theory]
    [InlineData("measure: wait, equals: target", true)]
    [InlineData("measure: wait, statistic: mean, theory: {model: exponential, tau: target}", true)]
    [InlineData("measure: wait, table: mine.csv", true)]
    [InlineData("measure: wait, by: target, equals: twice", true)]
    [InlineData("measure: wait / twice, equals: 1", true)]
    [InlineData("measure: wait, by: target, equals: 2 * target", false)]
    [InlineData("measure: wait, by: target, table: mine.csv", false)]
    [InlineData("measure: wait / target, where: target > 1 ms, equals: 1", false)]
    [InlineData("measure: wait, equals: steady", false)]
    public void AClaimThatTakesItsValueInTheFileDrawsAWarning(string claim, bool warns)
    {
        string file = Networks.With($$$"""
            parameters: {target: 10 ms, twice: 2 * target, steady: 5 ms}
            schedule: {blocks: [{set: {target: 20 ms}}, {set: {target: 30 ms}}]}
            measures: {wait: {first_spike: input}}
            compare: {mine: { {{{claim}}}, tolerance: 5%}}
            """);

        IReadOnlyList<string> warnings = Networks.Load(file, null, ("mine.csv", "target_ms,predicted_ms\n20,20\n")).Warnings;

        Assert.Equal(warns, warnings.Any(warning => warning.Contains("'by: target'", StringComparison.Ordinal)));
    }
}
