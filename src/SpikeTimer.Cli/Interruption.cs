using System.Diagnostics;
using System.Runtime.InteropServices;

namespace SpikeTimer.Cli;

/// <summary>Turns Ctrl+C, SIGTERM and a closed terminal into a request to stop, for as long as it is not disposed.</summary>
internal sealed class Interruption : IDisposable
{
    // SIGXFSZ on Linux and macOS. It would end the process, where a failed write lets the run say what happened.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    // A scheduler may send one signal twice. A second that comes later is from someone who will not wait.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _source = new();
    private readonly Stopwatch _sinceFirst = new();
    private readonly List<PosixSignalRegistration> _registrations = [];

    public Interruption(CommandContext context)
    {
        if (!context.IsProcess)
        {
            return;
        }

        foreach (PosixSignal signal in (PosixSignal[])[PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP])
        {
            _registrations.Add(PosixSignalRegistration.Create(signal, Handle));
        }

        if (!OperatingSystem.IsWindows())
        {
            _registrations.Add(PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true));
        }
    }

    public CancellationToken Token => _source.Token;

    public void Dispose() => _registrations.ForEach(registration => registration.Dispose());

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = _sinceFirst.Elapsed < Patience;
        _sinceFirst.Start();
        _source.Cancel();
    }
}
