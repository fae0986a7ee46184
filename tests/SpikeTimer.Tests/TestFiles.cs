namespace SpikeTimer.Tests;

/// <summary>Where tests find their inputs.</summary>
internal static class TestFiles
{
    private const string SharedVariable = "SPIKETIMER_SHARED";

    public static string Repository { get; } = FindRepository();

    /// <summary>A committed test file.</summary>
    public static string Data(params string[] parts) =>
        Path.Combine([Repository, "tests", "SpikeTimer.Tests", "Data", .. parts]);

    /// <summary>A public data file, which is not committed. Skips the test where there is none.</summary>
    public static string Shared(params string[] parts)
    {
        string? folder = Environment.GetEnvironmentVariable(SharedVariable);
        Assert.SkipWhen(string.IsNullOrEmpty(folder), $"Set {SharedVariable} to the folder of public data.");
        return Path.Combine([folder!, .. parts]);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SpikeTimer.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run from inside the repository.");
        }

        return folder.FullName;
    }
}
