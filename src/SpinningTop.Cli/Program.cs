using System.CommandLine;
using SpinningTop.Cli;

ComputeNode.Prepare();

RootCommand root = new("Simulates a self-propelled Brownian particle of any shape.");

return CommandRunner.Run(root, args);
