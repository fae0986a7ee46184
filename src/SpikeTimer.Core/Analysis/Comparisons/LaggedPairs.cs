using SpikeTimer.Learning;
using SpikeTimer.Measures;
using SpikeTimer.Statistics;

namespace SpikeTimer.Comparisons;

/// <summary>Walks through a schedule's trials, and keeps each value until the trial one lag later.</summary>
internal sealed class LaggedPairs(TrialTable trials, Observable measure, int lag)
{
    private readonly List<(Outcome Earlier, Outcome Later)> _pairs = [];

    /// <summary>Every row. While one is current, <see cref="AddTo"/> gives its pairs.</summary>
    public IEnumerable<Outcome[]> Rows
    {
        get
        {
            int subjectColumn = trials.IndexOf(ConditionSequence.Subject);
            int placeColumn = trials.IndexOf(ConditionSequence.SubjectTrial);
            double subject = double.NaN;

            // A trial has several values if the measure is taken for each neuron, and they always come in one order.
            var waiting = new Queue<(double Place, Outcome Value)>();
            foreach (Outcome[] row in trials.Rows)
            {
                if (row[subjectColumn].Value != subject)
                {
                    subject = row[subjectColumn].Value;
                    waiting.Clear();
                }

                _pairs.Clear();
                double place = row[placeColumn].Value;
                for (int copy = 0; copy < measure.Width; copy++)
                {
                    Outcome value = measure.In(row, copy);
                    if (waiting.TryPeek(out (double Place, Outcome Value) oldest) && oldest.Place == place - lag)
                    {
                        _pairs.Add((waiting.Dequeue().Value, value));
                    }

                    waiting.Enqueue((place, value));
                }

                yield return row;
            }
        }
    }

    public void AddTo(PairedMoments moments)
    {
        foreach ((Outcome earlier, Outcome later) in _pairs)
        {
            if (earlier.Happened && later.Happened)
            {
                moments.Add(earlier.Value, later.Value);
            }
        }
    }
}
