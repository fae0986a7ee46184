using System.Net;
using System.Net.Sockets;

namespace SpikeTimer.Tests.Slurm;

/// <summary>
/// A real Slurm that listens on loopback alone. It has no authentication, so it lives only as long as its tests.
/// </summary>
public sealed class OneNodeCluster : IDisposable
{
    private readonly ScratchFolder _home = new();
    private readonly List<ToolProcess> _daemons = [];

    public void Dispose()
    {
        try
        {
            if (_daemons.Count > 0 && !_daemons[0].HasExited)
            {
                Call("scancel", "--partition=main");
                WaitUntilIdle();
            }
        }
        finally
        {
            _daemons.ForEach(daemon => daemon.Dispose());
            _home.Dispose();
        }
    }

    /// <summary>Skips the test where Slurm cannot be had, unless this is CI, which installs it.</summary>
    internal void Start()
    {
        Assert.SkipUnless(
            (File.Exists("/usr/sbin/slurmd") && Environment.IsPrivilegedProcess)
                || Environment.GetEnvironmentVariable("SPIKETIMER_SLURM") == "1",
            "It needs root, and Debian's slurmctld, slurmd and slurm-client.");
        if (_daemons.Count > 0)
        {
            return;
        }

        int[] ports = FreePorts();
        _home.Write("slurm.conf", $"""
            ClusterName=local
            SlurmctldHost=localhost(127.0.0.1)
            SlurmctldPort={ports[0]}
            SlurmdPort={ports[1]}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            SlurmUser={Environment.UserName}
            SlurmdUser={Environment.UserName}
            AuthType=auth/none
            CredType=cred/none
            MailProg=/bin/true
            StateSaveLocation={_home.PathOf("state")}
            SlurmdSpoolDir={_home.PathOf("spool")}
            SlurmctldPidFile={_home.PathOf("slurmctld.pid")}
            SlurmdPidFile={_home.PathOf("slurmd.pid")}
            SlurmctldLogFile={_home.PathOf("slurmctld.log")}
            SlurmdLogFile={_home.PathOf("slurmd.log")}
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            SlurmdParameters=config_overrides
            MaxArraySize=3
            NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000 State=UNKNOWN
            PartitionName=main Nodes=localhost Default=YES State=UP

            """);
        _daemons.Add(new(["/usr/sbin/slurmctld", "-D"], Configuration));
        _daemons.Add(new(["/usr/sbin/slurmd", "-D", "-N", "localhost"], Configuration));
        ToolProcess.WaitUntil(
            () => _daemons.Find(daemon => daemon.HasExited) is { } dead
                ? throw new InvalidOperationException(dead.Wait().Error)
                : Run("sinfo", "--noheader", "--format=%T").Out.Trim() == "idle",
            200);
    }

    private (string, string) Configuration => ("SLURM_CONF", _home.PathOf("slurm.conf"));

    internal ToolResult Run(params string[] command) => ToolProcess.Run(command, Configuration);

    internal string Call(params string[] command) => Run(command).Expect(0).Out;

    internal void WaitUntilIdle() => ToolProcess.WaitUntil(() => Call("squeue", "--noheader").Length == 0, 200);

    private static int[] FreePorts()
    {
        using TcpListener first = new(IPAddress.Loopback, 0), second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return [((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port];
    }
}
