namespace SpikeTimer.Tests.Foundation;

public class DurationTests
{
    [Theory]
    [InlineData(0.1, 0.2, 0.3)]
    [InlineData(36_000_000.1, 0.2, 36_000_000.3)]
    public void DecimalSumsTie(double first, double second, double sum) =>
        Assert.Equal(Duration.FromMilliseconds(sum), Duration.FromMilliseconds(first) + Duration.FromMilliseconds(second));

    [Fact]
    public void PrintsEveryPicosecond() =>
        Assert.Equal("36000000.000000001 ms", Duration.FromPicoseconds(36_000_000_000_000_001).ToString());

    [Fact]
    public void InfinityIsNever() => Assert.Equal(Duration.Never, Duration.FromSeconds(double.PositiveInfinity));
}
