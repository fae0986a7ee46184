namespace SpikeTimer.Cli;

/// <summary>What the process tells the script that started it.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int ComparisonFailed = 1;
    public const int BadInput = 2;
    public const int LimitOrFault = 3;
    public const int Interrupted = 130;
}
