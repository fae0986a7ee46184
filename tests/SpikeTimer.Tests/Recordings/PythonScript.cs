using System.Diagnostics;

namespace SpikeTimer.Tests.Recordings;

/// <summary>Runs Debian's Python, which has the outside readers and writers, or the one that SPIKETIMER_PYTHON names.</summary>
internal static class PythonScript
{
    public static string Run(string script, params string[] arguments) =>
        RunIn(TestFiles.Repository, [Path.Combine("tests", "SpikeTimer.Tests", "Recordings", "Python", script), .. arguments]);

    public static string RunIn(string folder, params string[] arguments)
    {
        string python = Environment.GetEnvironmentVariable("SPIKETIMER_PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3");
        using Process process = Process.Start(new ProcessStartInfo(python, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, error.GetAwaiter().GetResult());
        return output;
    }
}
