using System.Globalization;
using SpikeTimer;
using SpikeTimer.Recordings;

namespace AdaptiveThreshold;

/// <summary>A made-up format: the line <c>CLICKS</c>, then a line <c>unit@microseconds</c> for each spike.</summary>
internal sealed class ClickReader : SpikeReader
{
    public override string Format => "clicks";

    public override bool Recognises(RecordingSource source) => source.Start.StartsWith("CLICKS"u8);

    public override IEnumerable<RecordedSpike> Read(RecordingSource source)
    {
        RecordingClock clock = source.Clock("us");
        foreach ((int index, string line) in File.ReadLines(source.Path).Index().Skip(1))
        {
            yield return line.Split('@') is [var unit, var text] && double.TryParse(text, CultureInfo.InvariantCulture, out double time)
                ? clock.Spike(source.Unit(unit), time)
                : throw new InputException(new Place(source.Path, index + 1), $"'{line}' is not a spike.", "Write it as in left@1500.");
        }
    }
}
