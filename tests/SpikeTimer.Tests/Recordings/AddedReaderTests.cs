using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using SpikeTimer.Api;
using SpikeTimer.Description;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Recordings;

namespace SpikeTimer.Tests.Recordings;

public class AddedReaderTests
{
    [Fact]
    public void AReaderThatUsesOnlyThePublicContractFeedsANetworkFile()
    {
        using var folder = new ScratchFolder();
        folder.Write("rig.log", "RIG1\nb@60\na@30\n");
        NetworkLoader loader = new ServiceCollection().AddSpikeTimer().AddSingleton<SpikeReader, RigReader>()
            .BuildServiceProvider().GetRequiredService<NetworkLoader>();
        Study study = loader.Load(
            folder.Write("net.yaml", "format: 1\nrun: {duration: 1 s}\npopulations: {x: {model: spike-source, file: rig.log}}"));
        SpikeTrains trains = ((GivenSpikesPopulation)study.Points[0].Circuit.Populations[0]).Trains;
        Assert.Equal([new(1_000_000_000, 0, 0), new Spike(2_000_000_000, 0, 1)], trains.Read(0, default).SelectMany(block => block.ToArray()));
    }

    private sealed class RigReader : SpikeReader
    {
        public override string Format => "rig log";

        public override bool Recognises(RecordingSource source) => source.Start.StartsWith("RIG1"u8);

        public override IEnumerable<RecordedSpike> Read(RecordingSource source)
        {
            RecordingClock clock = source.Clock("samples", 30_000);
            return File.ReadLines(source.Path).Skip(1).Select(line => line.Split('@'))
                .Select(cells => clock.Spike(source.Unit(cells[0]), double.Parse(cells[1], CultureInfo.InvariantCulture)));
        }
    }
}
