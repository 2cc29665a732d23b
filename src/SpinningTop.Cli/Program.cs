using System.CommandLine;
using SpinningTop.Cli;

RootCommand root = new("Simulates a self-propelled Brownian particle of any shape.");

return CommandRunner.Run(root, args);
