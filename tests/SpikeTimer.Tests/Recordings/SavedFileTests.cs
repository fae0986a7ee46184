using System.Buffers.Binary;

namespace SpikeTimer.Tests.Recordings;

/// <summary>One small file of each format, whole, cut short and with a header that lies.</summary>
public sealed class SavedFileTests : IDisposable
{
    private static readonly double[] Milliseconds = [.. ((int[])[0, 9, 17, 17, 33, 65, 96, 99, 130, 177, 201, 255]).Select(step => step * 15.625)];

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> BinaryFiles =>
    [
        "filters-earliest.h5", "growing-latest.h5", "lzf-latest.h5", "types-bigf8-bigu8.h5", "unicode.h5", "gzip-earliest.nwb",
        "columns-4.mat --time-unit s", "explorer-6.mat --time-unit s", "explorer-7.mat --time-unit s", "explorer-7.3.mat --time-unit s",
        "brian.npz --time-unit s", "records-True.npy", "pairs.npy --time-unit s",
    ];

    public static TheoryData<string> OtherFiles =>
        ["german.csv", "bmtk.csv", "rows-spaces.txt --time-unit s", "steps.dat --sample-rate 10000", "curated", "klusters/rat.res.1"];

    [Theory]
    [MemberData(nameof(BinaryFiles))]
    [MemberData(nameof(OtherFiles))]
    public void GivesTheTwelveSpikes(string arguments)
    {
        string[] words = arguments.Split(' ');
        ConvertedSpike[] spikes = ConvertedSpike.Read(TestFiles.Data("saved", words[0]), words[1..]);
        Assert.Equal(Milliseconds, spikes.Select(spike => Math.Round(spike.Milliseconds, 9)).Order());
        Assert.Equal([3, 4, 5], spikes.CountBy(spike => spike.Neuron).Select(unit => unit.Value).Order());
    }

    [Theory]
    [MemberData(nameof(BinaryFiles))]
    public void IsKnownByItsContentsAndRefusedWhenCutShort(string arguments)
    {
        string[] words = arguments.Split(' ');
        byte[] bytes = File.ReadAllBytes(TestFiles.Data("saved", words[0]));
        Assert.Equal(12, ConvertedSpike.Read(Save("misnamed.txt", bytes), words[1..]).Length);
        foreach (int length in (int[])[bytes.Length / 2, bytes.Length - 9])
        {
            Assert.Contains("truncated", Tool.Refuse(["convert", Save("cut", bytes[..length]), _folder.PathOf("out.csv"), .. words[1..]]));
            Assert.False(File.Exists(_folder.PathOf("out.csv")));
        }
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("\u0089PNG\r\n\u001a\n\0\0\0\rIHDR\0\0\0\0", "not in a known spike format")]
    [InlineData("Dear colleague,\nthe spikes will follow.\n", "None of the columns")]
    [InlineData("neuron,voltage_mV\n1,-70\n", "known as the time")]
    [InlineData("1 20\n2 30\n", "--columns neuron,time")]
    [InlineData("neuron,time\n1,0.5\n", "--time-unit")]
    [InlineData("neuron,time_ms\n1,0.5\n2,", "is empty")]
    public void AWrongFileIsRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Tool.Refuse("inspect", _folder.Write("x", text)));

    [Fact]
    public void AnOptionMayNotContradictTheFile() =>
        Assert.Contains("in s, not ms", Tool.Refuse("inspect", TestFiles.Data("saved", "german.csv"), "--time-unit", "ms"));

    [Fact]
    public void NamesInAnOlderCodePageComeWithAWarning()
    {
        (ConvertedSpike[] spikes, ToolResult result) = ConvertedSpike.Try(
            Save("old.csv", System.Text.Encoding.Latin1.GetBytes("neuron,time_ms\nZelle ä,1\n")));
        Assert.Equal("Zelle ä", Assert.Single(spikes).Neuron);
        Assert.Contains("Windows-1252", result.Error);
    }

    [Fact]
    public void NamesInShiftJisComeWithAWarningToo()
    {
        string path = Save("kana.csv", [.. "neuron,time_ms\n"u8, 0x83, 0x89, 0x83, 0x62, 0x83, 0x67, .. ",1\n"u8]);

        Assert.Contains("Windows-1252", ConvertedSpike.Try(path).Result.Error);
    }

    [Fact]
    public void AFirstRowThatIsNoNumberIsPointedOut() =>
        Assert.Contains("'inf', is taken for the name", ConvertedSpike.Try(_folder.Write("x", "inf\n1.5\n"), "--time-unit", "s").Result.Error);

    [Fact]
    public void WhatIsLeftOutIsCounted()
    {
        (ConvertedSpike[] spikes, ToolResult result) = ConvertedSpike.Try(
            TestFiles.Data("saved", "curated"), "--labels", "good,noise", "--units", "7");
        Assert.Equal(4, spikes.Length);
        Assert.Contains("Left out 3 spikes of clusters labelled unsorted", result.Error);
        Assert.Contains("Left out 5 spikes of units that were not chosen", result.Error);
    }

    [Fact]
    public void HeadersThatClaimAbsurdSizesCostNoMemory()
    {
        byte[] npy = File.ReadAllBytes(TestFiles.Data("saved", "pairs.npy"));
        "(99999999999999, 2), }"u8.CopyTo(npy.AsSpan(npy.AsSpan().IndexOf("(12, 2)"u8)));
        string[] files =
        [
            TestFiles.Data("saved", "absurd.h5"), Save("npy", npy), WithHugeNumberAt("columns-4.mat", 8), WithHugeNumberAt("explorer-6.mat", 132),
            WithHugeNumberAt("explorer-6.mat", 164), WithHugeNumberAt("explorer-7.mat", 132),
        ];
        foreach (string file in files)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Assert.Contains("claims", Tool.Refuse("inspect", file, "--time-unit", "ms"));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
        }
    }

    [Fact]
    public void AnHdf5HeapThatClaimsGigabytesIsRefusedUnderACap()
    {
        int heap = File.ReadAllBytes(TestFiles.Data("saved", "filters-earliest.h5")).AsSpan().IndexOf("HEAP"u8);
        string file = WithHugeNumberAt("filters-earliest.h5", heap + 8);
        ToolResult result = ToolProcess.Run([.. ToolProcess.SpikeTimer, "inspect", file], ("DOTNET_GCHeapHardLimit", "0x8000000"));
        Assert.Contains("claims an absurd size", result.Expect(2).Error);
    }

    [Theory]
    [InlineData("curated", "Phy: 3 units, 12 spikes")]
    [InlineData("klusters/rat.res.1", "Neuroscope: 3 units, 12 spikes")]
    public void InspectNamesTheFormat(string name, string heading) =>
        Assert.StartsWith(heading, Tool.Succeed("inspect", TestFiles.Data("saved", name)), StringComparison.Ordinal);

    [Theory]
    [InlineData("store/.zgroup", "{}", "store", "This is a Zarr store.")]
    [InlineData("notes/readme.txt", "none yet", "notes", "This folder holds no recorded spikes.")]
    [InlineData("one-1-0.gdf", "1.5\n2.5\n", "one-1-0.gdf", "no sender beside each time")]
    [InlineData("wide-1-0.gdf", "1 1.5 -70.0 3\n2 2.5 -65.0 4\n", "wide-1-0.gdf", "4 columns and no header")]
    public void WhatCannotBeReadIsNamed(string file, string text, string source, string cause)
    {
        _folder.Write(file, text);
        Assert.Contains(cause, Tool.Refuse("inspect", _folder.PathOf(source)), StringComparison.Ordinal);
    }

    [Fact]
    public void AnAlfFolderNeedsOneFileOfClusters()
    {
        byte[] vector = File.ReadAllBytes(TestFiles.Data("saved", "curated", "spike_clusters.npy"));
        Save("spikes.times.npy", vector);
        Assert.Contains("but no spikes.clusters.npy", Tool.Refuse("inspect", _folder.Root), StringComparison.Ordinal);

        Save("spikes.clusters.first.npy", vector);
        Save("spikes.clusters.second.npy", vector);
        Assert.Contains("several sortings", Tool.Refuse("inspect", _folder.Root), StringComparison.Ordinal);
    }

    [Fact]
    public void AQuoteThatIsNeverClosedIsRefusedBeforeItFillsTheMemory()
    {
        string rows = string.Concat(Enumerable.Repeat("1,2.5\n", 2000));
        string path = _folder.Write("open.csv", $"neuron,time_ms\n{rows}\"{new string('1', 17 << 20)}");
        Assert.Contains("longer than 16 million letters", Tool.Refuse("inspect", path), StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private string WithHugeNumberAt(string name, int offset)
    {
        byte[] bytes = File.ReadAllBytes(TestFiles.Data("saved", name));
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(offset), 2_000_000_000);
        return Save($"{offset}-{name}", bytes);
    }

    private string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(_folder.PathOf(name), bytes);
        return _folder.PathOf(name);
    }
}
