using System.Text.Json.Serialization;

namespace SpikeTimer.Comparisons;

/// <summary>How a claim came out with its rival in place. A claim is sharp only if it then fails.</summary>
/// <param name="Name">The user's words for the rival.</param>
/// <param name="Verdict">Of the claim on the rival; null where it was not judged.</param>
/// <param name="Reason">Why.</param>
internal sealed record RivalResult(string Name, Verdict? Verdict, string Reason)
{
    /// <summary>Whether it is another circuit, which has not been run.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AwaitsRun { get; init; }

    [JsonIgnore]
    public bool Fails => Verdict == Comparisons.Verdict.Fail;

    /// <summary>As people read it.</summary>
    [JsonIgnore]
    public string Text => $"Rival: {Name.TrimEnd('.')}. " + Verdict switch
    {
        null => Reason,
        Comparisons.Verdict.Fail => "It fails this claim, as it should.",
        Comparisons.Verdict.Pass => $"It passes this claim, so the limits do not exclude it. For the rival: {Reason}",
        _ => $"These trials do not make it fail. For the rival: {Reason}",
    };

    public static RivalResult Awaiting(string name) =>
        new(name, null, "It is another circuit, which 'spiketimer claims --rivals' runs.") { AwaitsRun = true };

    /// <summary>A claim that has no rows failed for want of a prediction, which says nothing of the rival.</summary>
    public static RivalResult Of(string name, ComparisonResult? judged) => judged is { Rows.Count: > 0 }
        ? new(name, judged.Verdict, judged.Reason)
        : new(name, null, $"It could not be judged. {judged?.Reason ?? "It is enabled nowhere, or cannot be read."}");
}
