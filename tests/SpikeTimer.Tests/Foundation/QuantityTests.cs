namespace SpikeTimer.Tests.Foundation;

public class QuantityTests
{
    [Theory]
    [InlineData(0.5, "0.5 ms")]
    [InlineData(double.PositiveInfinity, "inf")]
    [InlineData(double.NegativeInfinity, "-inf")]
    public void IsWrittenAsInAFile(double milliseconds, string expected) =>
        Assert.Equal(expected, new Quantity(milliseconds, Dimension.Time).ToString());
}
