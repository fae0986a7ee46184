using SpikeTimer.Kernel;

namespace SpikeTimer.Tests.Kernel;

public sealed class KeySorterTests
{
    /// <summary>The power crowds the numbers towards zero, and a low limit makes ties.</summary>
    [Theory]
    [InlineData(long.MaxValue, 1)]
    [InlineData(1_000_000_007, 1)]
    [InlineData(1_000_000_007, 6)]
    [InlineData(40, 1)]
    [InlineData(0, 1)]
    public void SortsAsTheRuntimeDoes(long highest, int power)
    {
        var random = new Random(1);
        var sorter = new KeySorter();
        foreach (int count in Enumerable.Range(1, 70).Append(3000).Append(17))
        {
            long[] keys =
                [.. Enumerable.Range(0, count).Select(_ => (long)(Math.Pow(random.NextDouble(), power) * highest))];
            keys[random.Next(count)] = highest;
            Span<long> sorted = sorter.RoomFor(count);
            keys.CopyTo(sorted);
            sorter.Sort(count, highest);
            Assert.Equal(keys.Order(), sorted.ToArray());
        }
    }
}
