using System.Diagnostics;
using SpinningTop.Storage;

namespace SpinningTop.Coverage;

/// <summary>Runs a trial's job as a user would, and reads what the result file says of its probes.</summary>
internal sealed class ProgramRunner(string program)
{
    /// <summary>The effective count below which the manual says that a number is no measurement.</summary>
    private const int FewestEvents = 25;

    /// <summary>Every survival begins with few arrivals, so its effective count is the only mark that these get.</summary>
    private const string MarkedByCountAlone = "first_passage_survival";

    /// <summary>The HDF5 library may not be entered by two threads.</summary>
    private static readonly Lock Reading = new();

    public TrialResult Run(Trial trial, HashSet<Probe> scored)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("spintop-coverage-");
        try
        {
            string job = Path.Combine(folder.FullName, "job.json"),
                output = Path.Combine(folder.FullName, "job.h5");
            File.WriteAllText(job, trial.ToJson());
            string[] arguments = ["run", job, "--output", output, "--threads", "1", "--quiet"];
            using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true })!;
            string said = process.StandardError.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? Compare(trial, scored, output)
                : new TrialResult(trial.Name, trial.ToJson(), [], []) { Failure = said.Trim() };
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static TrialResult Compare(Trial trial, HashSet<Probe> scored, string output)
    {
        lock (Reading)
        {
            using ResultFile file = ResultFile.Open(output);
            Warning[] warnings = [.. file.Warnings.SelectMany(Warning.Split)];
            List<Comparison> comparisons = [];
            foreach (IGrouping<string, Probe> dataset in trial.Probes.GroupBy(probe => probe.Dataset))
            {
                string name = dataset.Key,
                    countName = $"effective_count_{name}";
                double[] values = file.Read(name, 0),
                    errors = file.Read($"{name}_sem", 0);
                double[]? counts = file.Has(countName) ? file.Read(countName, 0) : null;
                foreach (Probe probe in dataset)
                {
                    int place = ((probe.Sample ?? 0) * (values.Length / (Trial.Samples + 1))) + probe.Entry;
                    bool isRare = counts?[place] < FewestEvents;
                    comparisons.Add(
                        new Comparison(probe, values[place], errors[place])
                        {
                            IsCold = trial.IsCold,
                            IsScored = scored.Contains(probe),
                            IsRare = isRare,
                            IsWarned = (isRare && name == MarkedByCountAlone) || warnings.Any(said => said.BearsOn(name, isRare)),
                        }
                    );
                }
            }

            return new TrialResult(trial.Name, trial.ToJson(), comparisons, warnings);
        }
    }
}
