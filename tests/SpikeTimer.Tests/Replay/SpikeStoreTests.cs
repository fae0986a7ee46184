using SpikeTimer.Replay;

namespace SpikeTimer.Tests.Replay;

public class SpikeStoreTests
{
    [Theory]
    [InlineData(64, 10_000, false)]
    [InlineData(64, 10_000, true)]
    [InlineData(64, 256, false)]
    [InlineData(1 << 20, 10_000, false)]
    public void OnDiskOrInMemoryItGivesTheSpikesInOrder(int mostInMemory, int count, bool isOrdered)
    {
        StoredSpike[] ordered = [.. Enumerable.Range(0, count).Select(index => new StoredSpike(index % 100 * 7 - 50, index / 100, index))];
        StoredSpike[] given = [.. ordered];
        new Random(1).Shuffle(given);
        using var store = new SpikeStore(mostInMemory);
        Array.ForEach(isOrdered ? ordered : given, store.Add);
        store.Finish();
        Assert.Equal(ordered, store.Spikes(0, store.Count));
        Assert.Equal((108, 109, 200), (store.Find(1, 6), store.Find(1, 7), store.Find(1, long.MaxValue)));
    }
}
