using SpikeTimer.Recordings.Hdf5;
using SpikeTimer.Tables;

namespace SpikeTimer.Recordings.Arrays;

/// <summary>Vectors, matrices, cell arrays and structures in MAT-files of Level 5 and of version 7.3.</summary>
internal sealed class MatlabReader : SpikeReader
{
    public override string Format => "MATLAB";

    public override bool Recognises(RecordingSource source) =>
        source.Start.StartsWith("MATLAB 5.0 MAT"u8) || (source.Start.Length >= Mat5File.HeaderBytes
            && source.Start[124..128] is [0, 1 or 2, (byte)'I', (byte)'M'] or [1 or 2, 0, (byte)'M', (byte)'I']);

    public override IEnumerable<RecordedSpike> Read(RecordingSource source)
    {
        using FileStream file = TextFile.OpenBytes(source.Path);
        using Hdf5File? hdf5 = Hdf5File.Recognises(source) ? new Hdf5File(source.Path) : null;
        foreach (RecordedSpike spike in new ArraySpikes(source).Read(hdf5 is null ? Mat5File.Read(file) : Mat73File.Read(hdf5)))
        {
            yield return spike;
        }
    }
}
