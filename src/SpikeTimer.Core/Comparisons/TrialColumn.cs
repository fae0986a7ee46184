namespace SpikeTimer.Comparisons;

/// <summary>One number that every trial gives: its own number, a condition or a measure.</summary>
/// <param name="Name">As a network file names it, without a unit.</param>
/// <param name="Dimension">Values are in its coherent unit.</param>
/// <param name="IsEventTime">Whether an empty cell means "not by the end of the trial", and so is censored.</param>
internal sealed record TrialColumn(string Name, Dimension Dimension, bool IsEventTime = false)
{
    /// <summary>The name that the columns of one measure share, where it has one for each copy or neuron.</summary>
    public string Measure { get; init; } = Name;
}
