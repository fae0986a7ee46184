namespace SpikeTimer.Tests.Recordings;

/// <summary>Tables in which ids could be taken for times, or several neurons for one.</summary>
public sealed class TextFormTests : IDisposable
{
    private const string Nest = "# NEST version: 3.9\n# RecordingBackendASCII version: 2\nsender\ttime_ms\t";
    private const string Channels = "Channel,Unit,Time (ms)\n1,1,5\n2,1,6\n";

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("7,1.5,2.5\n9,4\n", "--time-unit ms --layout neuron-rows --columns neuron")]
    [InlineData("neuron,t1,t2\n7,1.5,2.5\n9,4,\n", "--time-unit ms --layout neuron-rows")]
    [InlineData(",t1,t2\n7,1.5,2.5\n9,4,\n", "--time-unit ms --layout neuron-rows")]
    [InlineData("Unit,Spike times (s)\n7,0.0015,0.0025\n9,0.004\n", "--layout neuron-rows")]
    [InlineData("id,spike_times_ms\n7,\"[1.5, 2.5]\"\n8,[]\n9,[4.0]\n", "")]
    [InlineData("id,spike_times_ms\n7,[1.5 2.5]\n9,[4.]\n", "")]
    [InlineData("unit;time_ms\n7;[1,5 2,5]\n9;[4]\n", "")]
    [InlineData("unit,time_ms\n7,1.5 ms\n7,2.5 ms\n9,4 ms\n", "")]
    [InlineData("channel,unit,time_ms\n1,7,1.5\n1,7,2.5\n2,9,4\n", "")]
    [InlineData(Nest + "note\n7\t1.5\tok\n7\t2.5\n9\t4.0\tlate\n", "")]
    [InlineData(Nest + "depth\n7\t1.5\t3\n7\t2.5\t3\n9\t4.0\t2\n", "--columns neuron,time")]
    public void EachFormGivesTheSameSpikes(string table, string options)
    {
        (ConvertedSpike[] spikes, ToolResult result) = Convert(table, options);

        Assert.Equal("", result.Expect(0).Error);
        Assert.Equal([new(0, "all", "7", 1.5), new(0, "all", "7", 2.5), new ConvertedSpike(0, "all", "9", 4)], spikes);
    }

    [Theory]
    [InlineData("7,1.5,2.5\n9,4\n", "--time-unit ms", 2, "--columns neuron if they are ids")]
    [InlineData("7,1.5,2.5\n9,4\n", "--time-unit ms --layout neuron-rows", 0, "add --columns neuron")]
    [InlineData("unit,time_ms\n7,1.5,2.5\n9,4\n", "", 2, "--layout neuron-rows")]
    [InlineData("unit,time_ms\n7,[1.5 ... 2.5]\n", "", 2, "shortened")]
    [InlineData("unit,time_ms\n7,1.5\n7,2 .5\n9,4\n", "", 2, "not a finite number")]
    [InlineData(Nest + "V_m\n7\t1.5\t-70\n", "", 2, "--columns neuron,time")]
    [InlineData("Notes\nThe rat slept.\nIt woke.\nIt ran.\n", "", 2, "no table of spike times")]
    [InlineData(Channels, "", 0, "--columns population=Channel")]
    public void ADoubtNamesTheOptionThatSettlesIt(string table, string options, int exitCode, string advice) =>
        Assert.Contains(advice, Convert(table, options).Result.Expect(exitCode).Error, StringComparison.Ordinal);

    [Fact]
    public void ChannelsKeepTheirUnitsApart() => Assert.Equal(
        [new(0, "1", "1", 5), new ConvertedSpike(0, "2", "1", 6)], Convert(Channels, "--columns population=Channel").Spikes);

    public void Dispose() => _folder.Dispose();

    private (ConvertedSpike[] Spikes, ToolResult Result) Convert(string table, string options) =>
        ConvertedSpike.Try(_folder.Write("spikes.txt", table), options.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
