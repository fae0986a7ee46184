using SpikeTimer.Runs.Storage;

namespace SpikeTimer.Tests.Runs;

public sealed class ShardTests : RunTest
{
    [Theory]
    [InlineData(3, "--trials", "40")]
    [InlineData(5, "--trials", "2")]
    [InlineData(4, "--trials", "3", "--sweep", "cells=5,12,8", "--sweep", "drive=300Hz,0Hz")]
    public void MergedShardsAreTheUnshardedRun(int count, params string[] options)
    {
        string unsharded = Run("whole", options);
        string[] shards = [.. Enumerable.Range(1, count).Select(shard => $"{shard}")];
        Array.ForEach(shards, shard => Run(shard, [.. options, "--shard", $"{shard}/{count}"]));

        string merged =
            Tool.Succeed(["merge", .. shards.Reverse().Select(shard => PathOf(shard)), "--out", PathOf("merged")]);

        AssertSame("whole", "merged");
        Assert.Equal(unsharded.Split("\n\n")[1], merged.Split("\n\n")[1]);
        Assert.Equal(Lines("whole", "network.yaml"), Lines("merged", "network.yaml"));
    }

    [Fact]
    public void MergeNamesEveryShardThatIsMissingRepeatedMismatchedOrDamaged()
    {
        Run("one", "--shard", "1/6");
        Run("copy", "--shard", "1/6");
        Run("seed", "--shard", "2/6", "--seed", "5");
        Run("more", "--shard", "3/6", "--trials", "41");
        Run("half", "--shard", "1/2");
        Run("hurt", "--shard", "4/6");
        File.Delete(PathOf("hurt", "spikes.pb"));
        string[] folders = ["seed", "one", "copy", "more", "half", "hurt", "absent"];

        string error = Tool.Refuse(["merge", .. folders.Select(name => PathOf(name)), "--out", PathOf("merged")]);

        Assert.All(
            [
                "copy: Shard 1/6 is repeated",
                "its seed is 5, not 1",
                "has 41 trials, not 40",
                "one of 2 shards, not 6",
                "Shard 4/6 has a damaged spikes.pb", "absent: There is no such folder", "missing: 2/6, 3/6, 5/6, 6/6",
            ],
            cause => Assert.Contains(cause, error, StringComparison.Ordinal));
        Assert.False(Directory.Exists(PathOf("merged")));
    }

    [Fact]
    public void ShardsWhoseNetworksWereAllEditedAreRefused()
    {
        foreach (string shard in (string[])["1", "2"])
        {
            Run(shard, "--trials", "2", "--shard", $"{shard}/2");
            string network = PathOf(shard, "network.yaml");
            File.WriteAllText(network, File.ReadAllText(network).Replace("600 pA", "601 pA", StringComparison.Ordinal));
        }

        string error = Tool.Refuse("merge", PathOf("1"), PathOf("2"), "--out", PathOf("merged"));

        Assert.Contains("no longer the network that the shards ran", error, StringComparison.Ordinal);
    }

    [Fact]
    public void AShardThatCannotBeOpenedIsNotAlsoCalledMissing()
    {
        Run("one", "--shard", "1/2");
        Run("two", "--shard", "2/2");
        File.WriteAllText(PathOf("two", "run.json"), "{");

        string error = Tool.Refuse("merge", PathOf("one"), PathOf("two"), "--out", PathOf("merged"));

        Assert.Contains("is damaged", Assert.Single(error.TrimEnd().Split('\n')), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 1000, 7)]
    [InlineData(100, 1, 100)]
    [InlineData(50, 20, 100)]
    [InlineData(10, 100, 200)]
    public void ShardsShareASweepEvenly(int points, int trials, int count)
    {
        (Shard Shard, int Point, int Trial)[] dealt =
        [
            .. from point in Enumerable.Range(0, points)
               from trial in Enumerable.Range(0, trials)
               select (Shard.Holding(point, trial, count), point, trial),
        ];

        Assert.All(dealt, one => Assert.Equal(one.Trial % count, one.Shard.FirstSubjectAt(one.Point)));
        Assert.InRange(dealt.CountBy(one => one.Shard).Max(load => load.Value), 1, 1.4 * dealt.Length / count);
    }
}
