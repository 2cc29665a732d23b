using System.CommandLine;
using SpinningTop.Cli;
using SpinningTop.Cli.Commands;

ComputeNode.Prepare();
ProgressDisplay.Listen();

RootCommand root = new("Simulates a self-propelled Brownian particle of any shape.");
root.Add(RunCommand.Create());

// Building the others loads their libraries, which a short run would notice.
if (args is not ["run", ..])
{
    root.Add(CheckCommand.Create());
    root.Add(ShowCommand.Create());
    root.Add(MergeCommand.Create());
    root.Add(SubmitCommand.Create());
    root.Add(AnalyzeCommand.Create());
    root.Add(CompareCommand.Create());
    root.Add(ReportCommand.Create());
    root.Add(ExportCommand.Create());
    root.Add(TensorCommand.Create());
    root.Add(DoctorCommand.Create());
}

return CommandRunner.Run(root, args);
