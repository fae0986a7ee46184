using System.Globalization;

namespace SpikeTimer.Recordings.Arrays;

/// <summary>Binary columns with a row for each spike. Only the times are needed.</summary>
internal sealed record SpikeColumns(ArrayColumn Times, ArrayColumn? Neurons = null, ArrayColumn? Populations = null, ArrayColumn? Trials = null)
{
    /// <summary>Reads the columns once and closes them.</summary>
    /// <param name="source">The recording.</param>
    /// <param name="clock">The unit of the times.</param>
    /// <param name="population">Null where a column gives it.</param>
    /// <param name="onlyId">The id of the unit where no column gives it.</param>
    public IEnumerable<RecordedSpike> Read(RecordingSource source, RecordingClock clock, PopulationUnits? population, string onlyId = "0")
    {
        using ArrayColumn? timeColumn = Times, neuronColumn = Neurons, populationColumn = Populations, trialColumn = Trials;
        if (new[] { Neurons, Populations, Trials }.FirstOrDefault(column => column is not null && column.Count != Times.Count) is { } other)
        {
            throw source.Fault(
                $"'{Times.Name}' has {Times.Count} values, but '{other.Name}' has {other.Count}.", "Save them again from one sorting or run.");
        }

        int length = (int)Math.Min(Times.Count, ArrayColumn.BlockLength);
        (double[] times, long[] trials, int[] units) = (new double[length], new long[length], new int[length]);
        (long[] numbers, string[] ids, string[] names) = (new long[length], new string[length], new string[length]);
        Array.Fill(ids, onlyId);
        if (Neurons is null && population is not null)
        {
            Array.Fill(units, population.Unit(onlyId));
        }

        for (long left = Times.Count; left > 0; left -= length)
        {
            length = (int)Math.Min(left, length);
            Times.Read(times.AsSpan(0, length));
            Trials?.ReadWhole(trials.AsSpan(0, length), source);
            if (Neurons is not null || population is null)
            {
                ReadUnits(source, population, units.AsSpan(0, length), numbers, ids, names);
            }

            for (int index = 0; index < length; index++)
            {
                yield return (ulong)trials[index] <= int.MaxValue ? clock.Spike(units[index], times[index], (int)trials[index])
                    : throw source.Fault($"{trials[index]} cannot be the number of a trial.", "Number the trials from 0.");
            }
        }
    }

    private void ReadUnits(RecordingSource source, PopulationUnits? population, Span<int> units, long[] numbers, string[] ids, string[] names)
    {
        Populations?.ReadText(names.AsSpan(0, units.Length));
        bool areNumbers = Neurons is { Type.IsText: false };
        if (areNumbers)
        {
            Neurons!.ReadWhole(numbers.AsSpan(0, units.Length), source);
        }
        else
        {
            Neurons?.ReadText(ids.AsSpan(0, units.Length));
        }

        for (int index = 0; index < units.Length; index++)
        {
            PopulationUnits owner = population ?? source.Units.Population(names[index]);
            units[index] = !areNumbers ? owner.Unit(ids[index])
                : numbers[index] < 0 && Neurons!.Type.Kind == 'u' ? owner.Unit(((ulong)numbers[index]).ToString(CultureInfo.InvariantCulture))
                : owner.Unit(numbers[index]);
        }
    }
}
