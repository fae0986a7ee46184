using SpikeTimer.Cli;

return CommandLine.Run(args, CommandContext.OfProcess());
