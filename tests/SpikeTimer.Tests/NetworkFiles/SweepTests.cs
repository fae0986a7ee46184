using SpikeTimer.Expressions;
using SpikeTimer.NetworkFiles;
using static SpikeTimer.Tests.NetworkFiles.Networks;

namespace SpikeTimer.Tests.NetworkFiles;

public class SweepTests
{
    private static readonly string File = With("""
          x: {model: poisson-source, size: m, rate: 1 / tau}
        parameters: {m: 2, n: 2 * m, tau: 1 s, kind: {value: a, choices: [a, b]}, label: plain}
        sweep: {tau: [tau / 2, tau]}
        """);

    [Theory]
    [InlineData("", "tau: 500 ms | 1000 ms")]
    [InlineData("--sweep tau=1ms, 2 ms", "tau: 1 ms | 2 ms")]
    [InlineData("--sweep tau=[1ms,range(2ms, 3ms, 1ms)]", "tau: 1 ms | 2 ms | 3 ms")]
    [InlineData("--sweep tau=(1ms, 2ms)", "tau: 1 ms | 2 ms")]
    [InlineData("--sweep tau={1ms,2ms}", "tau: 1 ms | 2 ms")]
    [InlineData("--sweep tau=(1 + 1) * (1 ms)", "tau: 2 ms")]
    [InlineData("--sweep 'tau=n*1ms,2ms' --set n='7'", "tau: 7 ms | 2 ms")]
    [InlineData("--sweep tau=[1, 2] * 1 ms", "tau: 1 ms | 2 ms")]
    [InlineData("--sweep tau=logrange(1 ms, 100 ms, 3)", "tau: 1 ms | 10 ms | 100 ms")]
    [InlineData("--sweep m=1,3", "tau m: 500 ms 1 | 500 ms 3 | 1000 ms 1 | 1000 ms 3")]
    [InlineData("--set tau=2s --sweep m=1,3; kind=b,a", "m kind: 1 b | 3 a")]
    [InlineData("--set tau=2s --sweep label=1st try,pi", "label: 1st try | pi")]
    [InlineData("--set tau=2s", ": ")]
    public void OptionsChangeTheSweep(string options, string expected)
    {
        Study study = Load(File, Parse(options));
        IEnumerable<string> points = study.Points.Select(point => string.Join(' ', study.Swept.Select(name => point.Parameters[name])));
        Assert.Equal(expected, $"{string.Join(' ', study.Swept)}: {string.Join(" | ", points)}");
    }

    [Theory]
    [InlineData("--set tua=1s", "--set tua=1s: The network has no parameter 'tua'. Did you mean 'tau'?")]
    [InlineData("--set tau=500", "--set tau=500: 'tau' needs a time, but 500 has no unit. Add a unit, as in 500 ms.")]
    [InlineData("--set tau", "Write --set name=value")]
    [InlineData("--set m=many", "There is no parameter 'many'")]
    [InlineData("--set m=n", "circular")]
    [InlineData("--set kind=c", "cannot be 'c'")]
    [InlineData("--sweep m=1,000", "none inside a number")]
    [InlineData("--sweep m=5..10", "range(first, last, step)")]
    [InlineData("--sweep m=5:1:10", "range(first, last, step)")]
    [InlineData("--sweep m=5 10", "with commas")]
    [InlineData("--sweep tau=0,5s;1,5s", "with commas")]
    [InlineData("--sweep tau=1,2 ms", "1 has no unit")]
    [InlineData("--sweep m=1,2; n=1,2,3", "have 2 and 3 values")]
    [InlineData("--sweep m=uniform(1, 2)", "only over numbers or words")]
    [InlineData("--sweep m=1,2 --set m=3", "Another option already gives 'm'")]
    [InlineData("--sweep m=1,0,-1", "'size' is 0. It must be from 1 to 2147483647. (In the sweep, at tau = 500 ms, m = 0.)")]
    public void AWrongOptionGivesOneMessage(string options, string expected) =>
        Assert.Contains(expected, Assert.Single(Problems(File, Parse(options))), StringComparison.Ordinal);

    [Fact]
    public void OtherParametersAndTheCircuitFollowASweptOne()
    {
        Network point = Load(File, Parse("--sweep m=1,3") with { Trials = 5, Seed = 9 }).Points[1];
        Assert.Equal((Value.Of(6), 3, 5, 9UL), (point.Parameters["n"], point.Circuit.Populations[^1].Size, point.Run.Trials, point.Run.Seed));
    }

    [Fact]
    public void AStudyCanBeReadAgainAtOtherValuesEvenAfterARefusal()
    {
        Study study = Load(File);
        Assert.Throws<InputException>(() => study.At(new Dictionary<string, Value> { ["m"] = Value.Of(0) }));
        Assert.Throws<InputException>(() => study.At(new Dictionary<string, Value> { ["n"] = Value.Of(1, Dimension.Time) }));
        Assert.Equal(8, study.At(new Dictionary<string, Value> { ["m"] = Value.Of(8) }).Circuit.Populations[^1].Size);
    }

    private static Overrides Parse(string options)
    {
        string[] each = options.Split("--", StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return new Overrides { Set = After("set "), Sweep = After("sweep ") };

        string[] After(string flag) => [.. each.Where(one => one.StartsWith(flag, StringComparison.Ordinal)).Select(one => one[flag.Length..])];
    }
}
