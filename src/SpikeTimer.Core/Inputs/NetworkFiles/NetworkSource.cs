namespace SpikeTimer.NetworkFiles;

/// <summary>A network to load: a path or a shipped network's name, or text that stands in for a file of that name.</summary>
internal sealed record NetworkSource(string Name, string? Text = null)
{
    /// <summary>What a command is given in place of a name, when the text is piped to it.</summary>
    public const string StandardInput = "-";

    public static implicit operator NetworkSource(string name) => new(name);
}
