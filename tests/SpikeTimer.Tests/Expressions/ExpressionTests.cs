using System.Globalization;
using SpikeTimer.Expressions;
using SpikeTimer.Randomness;

namespace SpikeTimer.Tests.Expressions;

public class ExpressionTests
{
    private static readonly Variable Time = new("t", Dimension.Time);

    [Theory]
    [InlineData("10ms")]
    [InlineData("10 ms")]
    [InlineData("10\u202Fms")]
    [InlineData("0.01 s")]
    [InlineData(".01s")]
    [InlineData("1e4 us")]
    [InlineData("1E+4us")]
    [InlineData("10000 \u00B5s")]
    [InlineData("10_000 \u03BCs")]
    [InlineData("1 / 100 Hz")]
    [InlineData("(4 + 6) ms")]
    [InlineData("10 * ms")]
    [InlineData("40 MOhm * 250 pF")]
    [InlineData("250 pF / 25 nS")]
    public void SpellingsOfOneTimeAreTheSameNumber(string text) =>
        Assert.Equal(Value.Of(10, Dimension.Time), Evaluate(text));

    [Fact]
    public void ChangingTheUnitNeverRoundsTwice()
    {
        for (int microseconds = 1; microseconds < 3000; microseconds++)
        {
            Value expected = Evaluate(FormattableString.Invariant($"{microseconds / 1000m} ms"));
            Assert.Equal(expected, Evaluate(FormattableString.Invariant($"{microseconds} us")));
            Assert.Equal(expected, Evaluate(FormattableString.Invariant($"{microseconds / 1_000_000m} s")));
        }
    }

    [Theory]
    [InlineData("1 + 2 * 3", "7")]
    [InlineData("10 - 4 - 3", "3")]
    [InlineData("-2^2", "-4")]
    [InlineData("2^3^2", "512")]
    [InlineData("2 ** -1", "0.5")]
    [InlineData("\u221270 mV", "-70 mV")]
    [InlineData("1 / 10 ms", "100 Hz")]
    [InlineData("10 h", "36000000 ms")]
    [InlineData("2 min", "120000 ms")]
    [InlineData("0.25 nF", "250 pF")]
    [InlineData("1 nA * 10 MOhm", "10 mV")]
    [InlineData("1 pC / 1 ms", "1000 pA")]
    [InlineData("5 mV / ms * 2 ms", "10 mV")]
    [InlineData("sqrt(9 ms^2)", "3 ms")]
    [InlineData("5%", "0.05")]
    [InlineData("floor(0.3 ms / 0.1 ms)", "3")]
    [InlineData("ceil(0.7 / 0.1 + 0.1)", "8")]
    [InlineData("round(2.5)", "3")]
    [InlineData("round(1.26 ms, 0.1 ms)", "1.3 ms")]
    [InlineData("mod(-1, 3)", "2")]
    [InlineData("min(3 ms, inf, 1 s)", "3 ms")]
    [InlineData("max([1, 5], 2)", "5")]
    [InlineData("log(exp(2)) + cos(pi)", "1")]
    [InlineData("0.1 ms + 0.2 ms == 0.3 ms", "1")]
    [InlineData("1 < 2 and not 2 <= 1 or false", "1")]
    [InlineData("if(1 > 2, 1 / 0, 4 ms)", "4 ms")]
    [InlineData("if('a' == 'a', 'x', 'y')", "x")]
    [InlineData("-.inf", "-inf")]
    [InlineData("range(-0.3, 0.3, 0.1)", "[-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]")]
    [InlineData("range(3 s, 1 s, -1 s)", "[3000 ms, 2000 ms, 1000 ms]")]
    [InlineData("linspace(0, 1, 3) * 2 mV", "[0 mV, 1 mV, 2 mV]")]
    [InlineData("logrange(1 ms, 1 s, 4)", "[1 ms, 10 ms, 100 ms, 1000 ms]")]
    [InlineData("[4, 5, 6][1] + length(range(1, 3)) + sum([1, 2] * [3, 4])", "19")]
    [InlineData("1 ms - 2 * uniform(1 ms, 3 ms)", "uniform(-5 ms, -1 ms)")]
    [InlineData("-3 pA * normal(1, 0.1, 0)", "truncated_normal(-3 pA, 0.3 pA, -inf, 0 pA)")]
    [InlineData("-lognormal(2 mV, 1 mV)", "lognormal(-2 mV, 1 mV)")]
    [InlineData("-uniform(0, 10, 4)", "uniform(-8, 0, 4)")]
    [InlineData("normal(2 ms, 0 ms)", "2 ms")]
    public void GivesItsValue(string text, string expected) => Assert.Equal(expected, Evaluate(text).ToString());

    [Theory]
    [InlineData("1 ms + 1 mV", "cannot join a time")]
    [InlineData("1 ms > 0", "cannot join a time")]
    [InlineData("10 mv", "Did you mean 'mV'?")]
    [InlineData("2 lag", "write * before it")]
    [InlineData("1,5 ms", "decimals with a point")]
    [InlineData("1 000 ms", "Unexpected '0'")]
    [InlineData("exp(1 ms)", "needs a plain number")]
    [InlineData("sqrt(1 ms)", "No unit fits")]
    [InlineData("1 / 0", "no finite value")]
    [InlineData("log(-1)", "no finite value")]
    [InlineData("1e999", "too large")]
    [InlineData("(1 + 2", "Add ')'")]
    [InlineData("unifrom(1, 2)", "Did you mean 'uniform'?")]
    [InlineData("uniform(3, 1)", "lower end first")]
    [InlineData("uniform(1 ms, 3)", "cannot join")]
    [InlineData("normal(1, -1)", "sd of zero or more")]
    [InlineData("lognormal(0, 1)", "mean cannot be zero")]
    [InlineData("truncated_normal(0, 1, 50, 60)", "nearer to the mean")]
    [InlineData("uniform(0, 1) * uniform(0, 1)", "cannot be applied to a distribution")]
    [InlineData("range(1, 5, -1)", "never gets from first to last")]
    [InlineData("logrange(0, 1, 3)", "cannot reach or cross zero")]
    [InlineData("range(1, 1e12)", "over 4 million")]
    [InlineData("[1, 2][2]", "has no item 2")]
    public void IsRefusedWithItsCause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Evaluate(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("(")]
    [InlineData("-")]
    [InlineData("not ")]
    [InlineData("1+")]
    [InlineData("2^")]
    [InlineData("abs(")]
    public void DeepNestingIsRefused(string step) => Assert.Contains(
        "nested",
        Assert.Throws<InputException>(() => Evaluate(string.Concat(Enumerable.Repeat(step, 100_000)) + "1")).Message,
        StringComparison.Ordinal);

    [Fact]
    public void TheLocaleChangesNothing()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "\u2212" };
        CultureInfo.CurrentCulture = commas;
        Assert.Equal("[-1.5 ms, -1.25 ms]", Evaluate("range(-1.5 ms, -1250 us, 2.5e-4 s)").ToString());
    }

    [Fact]
    public void ADistributionIsHeldInCoherentUnits() => Assert.Equal(
        new Value.Drawn(new Distribution.UniformSteps(1, 3, 0.1), Dimension.Time), Evaluate("uniform(1 ms, 0.003 s, 100 us)"));

    [Fact]
    public void AFormulaIsEvaluatedWithoutAllocating()
    {
        Formula formula = FormulaOf("if(t < 1 s, 20 Hz * (1 + sin(2 * pi * 5 Hz * t)), 0 Hz)");
        Assert.Equal(Dimension.Rate, formula.Dimension);
        Assert.Equal(0.04, formula.Evaluate(50), 1e-15);
        long before = GC.GetAllocatedBytesForCurrentThread();
        double late = formula.Evaluate(1050) + formula.Evaluate(0);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(0.02, late);
    }

    [Theory]
    [InlineData("sin(t / 1 ms) * cos(t / 3 ms)")]
    [InlineData("(t / 1 ms - 2)^2 - (t / 1 ms)^3")]
    [InlineData("1 / (1 + exp(-t / 1 ms)) + abs(t / 1 ms)")]
    [InlineData("if(mod(t, 2 ms) < 0.01 ms or t == 1 ms, 100, floor(t / 1 ms))")]
    [InlineData("1 ms / t + tan(t / 1 ms)")]
    [InlineData("sqrt(abs(t) / 1 ms) - 2^(t / 1 ms) + min(t, 1 ms) / 1 ms")]
    public void ABoundHoldsEveryValue(string text)
    {
        Formula formula = FormulaOf(text);
        RandomSequence random = RandomKey.FromSeed(1).Sequence();
        for (int attempt = 0; attempt < 2000; attempt++)
        {
            double low = 10 * random.NextUniform() - 5, width = 5 * Math.Pow(random.NextUniform(), 3);
            Interval bound = formula.Bound(new Interval(low, low + width));
            Assert.InRange(formula.Evaluate(low + width * random.NextUniform()), bound.Low - 1e-12, bound.High + 1e-12);
        }
    }

    private static Value Evaluate(string text) => Evaluator.Evaluate(text, new Place("test"));

    private static Formula FormulaOf(string text) => ((Value.Varying)Evaluator.Evaluate(text, new Place("test"), Time)).Formula;
}
