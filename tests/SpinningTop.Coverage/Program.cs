using System.CommandLine;
using SpinningTop.Coverage;

// Jobs run side by side, so the exact answers of one keep to one thread.
MathNet.Numerics.Control.UseSingleThread();

var seed = new Option<int>("--seed") { Description = "Another seed draws other jobs.", DefaultValueFactory = _ => 1 };
var count = new Option<int>("--count") { Description = "The jobs in all.", DefaultValueFactory = _ => 600 };
var family = new Option<string[]>("--family") { Description = "Draw from these alone.", AllowMultipleArgumentsPerToken = true };
var steps = new Option<double>("--steps") { Description = "Skip jobs with more steps.", DefaultValueFactory = _ => 2e8 };
var program = new Option<string>("--program") { Description = "The spintop to test.", DefaultValueFactory = _ => "bin/spintop" };
var verbose = new Option<bool>("--verbose") { Description = "Show each job that has a warning or a miss, scored or not." };
family.AcceptOnlyFromAmong([.. Family.All.Select(known => known.Name)]);
var command = new RootCommand("Tests spintop's error bars against exact answers.")
{
    seed,
    count,
    family,
    steps,
    program,
    verbose,
};
command.SetAction(given =>
{
    if (given.GetValue(count) < 1 || !(given.GetValue(steps) >= Survey.LeastSteps) || !File.Exists(given.GetValue(program)))
    {
        Console.Error.WriteLine($"--count must be positive, --steps at least {Survey.LeastSteps:0e0}, and --program a file.");
        return 2;
    }

    Family[] families = [.. Family.All.Where(known => given.GetValue(family) is not [_, ..] names || names.Contains(known.Name))];
    var runner = new ProgramRunner(Path.GetFullPath(given.GetValue(program)!));
    var survey = new Survey(runner, given.GetValue(seed), given.GetValue(steps));
    TrialResult[] results = survey.Run(families, given.GetValue(count), _ => Console.Error.Write('.'));
    Console.Error.WriteLine();

    foreach (TrialResult result in results.Where(result => given.GetValue(verbose) && result.Remarks.Any()))
    {
        Console.WriteLine(string.Join("\n  ", [result.Name, .. result.Remarks, result.Job]));
    }

    var all = new Score(results);
    string[] missed = [.. all.MissedTargets()];
    IEnumerable<string> rows = results.GroupBy(result => result.Family).Select(group => new Score([.. group]).Row(group.Key));
    Console.WriteLine(string.Join('\n', [.. all.Faults(), "", Score.Heading, .. rows, all.Row("all"), "", .. missed]));
    Console.WriteLine(missed.Length == 0 ? "Every target is met." : "A target is missed.");
    return missed.Length == 0 ? 0 : 1;
});
return command.Parse(args).Invoke();
