using System.Buffers;
using System.Runtime.CompilerServices;
using ProtoBuf;

namespace SpikeTimer.Recordings.Native;

/// <summary>
/// Turns the spikes of one trial after another into chunks. The bytes of a trial depend on its number, spikes and end
/// alone, not on how the spikes were handed over, so each thread may encode its own trials into its own stream.
/// </summary>
/// <param name="recordedIndex">For each population of the circuit, its place in the header, or -1 to leave it out.</param>
internal sealed class TrialEncoder(int[] recordedIndex)
{
    public const int SpikesPerChunk = 8192;

    private readonly byte[] _steps = new byte[SpikesPerChunk * 10];
    private readonly byte[] _populations = new byte[SpikesPerChunk * 5];
    private readonly byte[] _neurons = new byte[SpikesPerChunk * 5];
    private readonly ArrayBufferWriter<byte> _message = new();
    private int _count, _stepBytes, _populationBytes, _neuronBytes;
    private long _trial, _part, _time;

    public void Begin(long trial)
    {
        (_trial, _part) = (trial, 0);
        Clear();
    }

    /// <summary>Takes spikes in order of time, and writes each chunk that fills.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Spike> spikes, Stream output)
    {
        while (!spikes.IsEmpty)
        {
            int fitting = Math.Min(spikes.Length, SpikesPerChunk - _count);
            Encode(spikes[..fitting]);
            spikes = spikes[fitting..];
            if (_count == SpikesPerChunk)
            {
                WriteChunk(output, end: null);
            }
        }
    }

    /// <summary>Writes the last chunk of a trial that lasted until <paramref name="end"/>.</summary>
    public void End(Duration end, Stream output) => WriteChunk(output, end);

    /// <summary>Saves the spikes not yet written, for a checkpoint within a trial.</summary>
    public void Save(BinaryWriter writer)
    {
        foreach (long value in (ReadOnlySpan<long>)[_trial, _part, _time, _count, _stepBytes, _populationBytes, _neuronBytes])
        {
            writer.Write(value);
        }

        writer.Write(_steps, 0, _stepBytes);
        writer.Write(_populations, 0, _populationBytes);
        writer.Write(_neurons, 0, _neuronBytes);
    }

    /// <summary>Takes the place of <see cref="Begin"/>. The output must be cut to its length at the checkpoint.</summary>
    public void Load(BinaryReader reader)
    {
        (_trial, _part, _time, _count) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadInt64(), (int)reader.ReadInt64());
        (_stepBytes, _populationBytes, _neuronBytes) = ((int)reader.ReadInt64(), (int)reader.ReadInt64(), (int)reader.ReadInt64());
        reader.ReadExactly(_steps.AsSpan(0, _stepBytes));
        reader.ReadExactly(_populations.AsSpan(0, _populationBytes));
        reader.ReadExactly(_neurons.AsSpan(0, _neuronBytes));
    }

    private static void WriteNumber(ref ProtoWriter.State writer, int field, long value)
    {
        if (value != 0)
        {
            writer.WriteFieldHeader(field, WireType.Varint);
            writer.WriteInt64(value);
        }
    }

    private static void WritePacked(ref ProtoWriter.State writer, int field, ReadOnlyMemory<byte> varints)
    {
        if (!varints.IsEmpty)
        {
            writer.WriteFieldHeader(field, WireType.String);
            writer.WriteBytes(varints);
        }
    }

    /// <summary>Takes spikes for which the chunk has room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private unsafe void Encode(ReadOnlySpan<Spike> spikes)
    {
        fixed (byte* steps = _steps, populations = _populations, neurons = _neurons)
        {
            byte* step = steps + _stepBytes, population = populations + _populationBytes;
            byte* neuron = neurons + _neuronBytes;
            int[] places = recordedIndex;
            long time = _time;
            int count = _count;
            foreach (ref readonly Spike spike in spikes)
            {
                if (places[spike.Population] is >= 0 and int place)
                {
                    step = Varints.WriteUneven(step, (ulong)(spike.Time - time));
                    population = Varints.Write(population, (uint)place);
                    neuron = Varints.Write(neuron, (uint)spike.Neuron);
                    time = spike.Time;
                    count++;
                }
            }

            _stepBytes = (int)(step - steps);
            _populationBytes = (int)(population - populations);
            _neuronBytes = (int)(neuron - neurons);
            _time = time;
            _count = count;
        }
    }

    private void WriteChunk(Stream output, Duration? end)
    {
        _message.ResetWrittenCount();
        ProtoWriter.State writer = ProtoWriter.State.Create(_message, model: null);
        WriteNumber(ref writer, 1, _trial);
        WriteNumber(ref writer, 2, _part++);
        WriteNumber(ref writer, 3, end is null ? 0 : 1);
        WriteNumber(ref writer, 4, end?.Picoseconds ?? 0);
        WritePacked(ref writer, 5, _steps.AsMemory(0, _stepBytes));
        WritePacked(ref writer, 6, _populations.AsMemory(0, _populationBytes));
        WritePacked(ref writer, 7, _neurons.AsMemory(0, _neuronBytes));
        writer.Close();
        writer.Dispose();
        RecordingFormat.WriteFrame(output, RecordingFormat.ChunkKind, _message.WrittenSpan);
        Clear();
    }

    private void Clear() => (_count, _stepBytes, _populationBytes, _neuronBytes, _time) = (0, 0, 0, 0, 0);
}
