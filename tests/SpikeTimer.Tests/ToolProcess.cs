using System.Diagnostics;

namespace SpikeTimer.Tests;

/// <summary>A real process, which is killed if the test ends first.</summary>
internal sealed class ToolProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process _process;
    private readonly Task<string> _output, _error;

    public ToolProcess(IReadOnlyList<string> command, params IEnumerable<(string Name, string Value)> environment)
    {
        var start = new ProcessStartInfo(command[0],
            command.Skip(1))
        { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        (_output, _error) = (_process.StandardOutput.ReadToEndAsync(), _process.StandardError.ReadToEndAsync());
    }

    /// <summary>The words that start the command line.</summary>
    public static string[] SpikeTimer { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "spiketimer.dll")];

    public bool HasExited => _process.HasExited;

    public static ToolResult Run(
        IReadOnlyList<string> command, params IEnumerable<(string Name, string Value)> environment)
    {
        using var process = new ToolProcess(command, environment);
        return process.Wait();
    }

    public static void WaitUntil(Func<bool> condition, int pauseInMilliseconds = 10)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(pauseInMilliseconds))
        {
            Assert.True(clock.Elapsed < Patience, "What the test waited for never happened.");
        }
    }

    public void Signal(string name) => Run(["sh", "-c", $"kill -{name} {_process.Id}"]).Expect(0);

    public ToolResult Wait()
    {
        Assert.True(_process.WaitForExit(Patience), "The process hangs.");
        return new(_process.ExitCode, _output.Result, _error.Result);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
