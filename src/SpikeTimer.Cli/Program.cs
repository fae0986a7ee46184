using System.CommandLine;

return new RootCommand("Simulates spiking networks exactly and checks them against theory.").Parse(args).Invoke();
