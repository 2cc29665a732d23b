using SpinningTop.Cluster;
using static SpinningTop.Cli.Quoting;

namespace SpinningTop.Cli.Slurm;

/// <summary>
/// The script that computes a job under Slurm. It holds the resolved job, so that editing the job file or the profile
/// while it waits in the queue, or between its legs, cannot change what is computed.
/// </summary>
internal sealed class BatchScript(SiteProfile site, TimeRequest time)
{
    private const string OnCluster = """${cluster:+"--clusters=$cluster"}""";
    private const string IsRunning = """[[ $(squeue -h -j "$id" -o %T) == RUNNING ]]""";

    private const string StepEnvironment = """
        # Under sbatch --export=NONE, srun would drop the modules and variables of this script.
        export SLURM_EXPORT_ENV=ALL

        # .NET collects garbage, stopping every thread, after 16 MB instead of a share of the processor's cache.
        export DOTNET_GCgen0size=${DOTNET_GCgen0size:-0x1000000}
        """;

    private const string CrayDefault = """
        # A Cray's MPI starts only through the site's own plug-in.
        cray=$(scontrol show config | sed -n 's/^MpiDefault *= *cray/cray/p') || true
        """;

    public required string Program { get; init; }

    public required string JobPath { get; init; }

    public required string ResolvedJob { get; init; }

    /// <summary>A full path.</summary>
    public required string Output { get; init; }

    /// <summary>Full paths.</summary>
    public IReadOnlyList<string> Reuse { get; init; } = [];

    public bool Overwrite { get; init; }

    public double MergeSeconds { get; init; }

    /// <summary>If so, the text is a script for bash that submits two batch scripts.</summary>
    public bool IsArray => site.Parts > 1;

    public string PartsFolder => Output + ".parts";

    public string Text => (IsArray ? ArrayAndMerge() : Computation()) + "\n";

    private string Name => site.Name.Length > 0 ? site.Name : Commands.JobOptions.Stem(JobPath);

    private string OverwriteFlag => Overwrite ? " --overwrite" : "";

    private static string Lines(params IEnumerable<string?> lines) => string.Join('\n', lines.OfType<string>());

    private static string? Directive(string option, string value) =>
        value.Length == 0 ? null : $"#SBATCH {option}={DirectiveValue(value)}";

    private string ArrayAndMerge() =>
        $$"""
            #!/bin/bash
            # Submits an array of {{site.Parts}} parts and the merge that waits for it. Run this with bash, not with sbatch.
            set -euo pipefail

            submit_array() {
            sbatch --parsable <<'END_OF_ARRAY'
            {{Computation()}}
            END_OF_ARRAY
            }

            submit_merge() {
            sbatch --dependency="afterok:$1" "${@:2}" <<'END_OF_MERGE'
            {{Merge()}}
            END_OF_MERGE
            }

            # On a site with several clusters, sbatch prints ID;CLUSTER, and the id means nothing on the others.
            submitted=$(submit_array)
            IFS=';' read -r array cluster <<<"$submitted"
            echo "Submitted batch job $array"
            submit_merge "$array" {{OnCluster}} || { scancel {{OnCluster}} "$array"; exit 1; }
            """;

    private string Computation() =>
        Lines(
            "#!/bin/bash",
            $"# Written by spintop submit for {Word(JobPath)}",
            Directive("--job-name", Name),
            IsArray ? $"#SBATCH --array=0-{site.Parts - 1}{(site.PartsAtOnce > 0 ? $"%{site.PartsAtOnce}" : "")}" : null,
            $"#SBATCH --nodes={site.Nodes}",
            $"#SBATCH --ntasks-per-node={site.RanksPerNode}",
            $"#SBATCH --cpus-per-task={site.Threads}",
            $"#SBATCH --time={WallTime.Format(time.Limit)}",
            time.CanSignal && !UsesMpiexec ? $"#SBATCH --signal=USR1@{Math.Min(time.Margin, ushort.MaxValue)}" : null,
            site.Requeues > 0 ? "#SBATCH --requeue" : null,
            "#SBATCH --open-mode=append",
            SetUp(),
            IsArray
                ? $"mkdir -p {Word(PartsFolder)}\noutput={Word(PartsFolder)}/$SLURM_ARRAY_TASK_ID.h5"
                : $"output={Word(Output)}",
            "",
            FrozenJob(),
            "",
            StepEnvironment,
            "",
            site.Ranks > 1 && site.Mpi is "auto" or "mpich" ? CrayDefault : null,
            Launch(),
            site.Requeues > 0 ? Requeue() : null,
            "exit \"$status\""
        );

    private string Merge() =>
        Lines(
            "#!/bin/bash",
            Directive("--job-name", Name + "-merge"),
            "#SBATCH --ntasks=1",
            $"#SBATCH --time={WallTime.Format(MergeSeconds)}",
            "#SBATCH --kill-on-invalid-dep=yes",
            SetUp(),
            $"\"$spintop\" merge {Word(PartsFolder)}/{{0..{site.Parts - 1}}}.h5 -o {Word(Output)}{OverwriteFlag}"
        );

    /// <summary>The site's directives and environment.</summary>
    private string SetUp() =>
        Lines([
            Directive("--partition", site.Partition),
            Directive("--account", site.Account),
            Directive("--qos", site.Qos),
            Directive("--mem", site.Memory),
            .. site.Options.Select(option =>
                option.Split('=', 2) is [string name, string value] ? Directive(name, value) : $"#SBATCH {option}"
            ),
            "",
            // Module systems use unset variables freely, so they come before set -u.
            site.Modules.Count > 0
                ? "type module >/dev/null 2>&1 || source /etc/profile"
                : null,
            .. site.Modules.Select(module => $"module load {Word(module)} || exit 1"),
            .. site.Variables.Select(variable => $"export {Word(variable)}"),
            "set -euo pipefail",
            $"spintop={Word(Program)}",
        ]);

    /// <summary>No line of JSON can be the end marker, and within it bash expands nothing.</summary>
    private string FrozenJob() =>
        $$"""
            # The job as it was submitted. SPINTOP_ variables have been applied to it, and must not be applied again.
            for name in "${!SPINTOP_@}"; do
                [[ $name =~ ^SPINTOP_(HDF5|MPI|LAPACK) ]] || unset "$name"
            done
            job=$output.job.json
            cat >"$job" <<'END_OF_JOB'
            {{ResolvedJob.TrimEnd()}}
            END_OF_JOB
            """;

    private string Launch()
    {
        string part = IsArray ? $" --part \"$SLURM_ARRAY_TASK_ID/{site.Parts}\"" : "";
        string reuse = string.Concat(Reuse.Select(path => $" --reuse {Word(path)}"));
        return $"""
            status=0
            {Launcher()} \
                "$spintop" run "$job" -o "$output"{part}{reuse}{OverwriteFlag} \
                --threads "$SLURM_CPUS_PER_TASK" --max-time {WallTime.Format(time.Limit - time.Margin)} || status=$?
            """;
    }

    private bool UsesMpiexec => site.Mpi == "mpiexec" && site.Ranks > 1;

    private string Launcher()
    {
        if (UsesMpiexec)
        {
            // Open MPI 4 and 5 would otherwise bind all threads of a rank to one core.
            return "OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none "
                + "mpiexec -n \"$SLURM_NTASKS\"";
        }

        string plugin =
            site.Ranks == 1
                ? " --mpi=none"
                : site.Mpi switch
                {
                    "mpich" => " --mpi=\"${cray:-pmi2}\"",
                    "openmpi" => " --mpi=pmix",
                    "site" => "",
                    _ => " --mpi=\"${SLURM_MPI_TYPE:-${cray:-"
                        + "$(command -v ompi_info >/dev/null && srun --mpi=pmix true && echo pmix || echo pmi2)}}\"",
                };

        // Exit 75 must not get the other ranks killed, but a minute after one has died the rest should not wait for it.
        return $"srun{plugin} \\\n    --cpus-per-task=\"$SLURM_CPUS_PER_TASK\" --kill-on-bad-exit=0 --wait=60";
    }

    /// <summary>The last task of an array has the array's own job id, and requeueing that would requeue every task.</summary>
    private string Requeue() =>
        $$"""

            # 75 is a stop with a checkpoint. A cancelled job exits so too, but is no longer RUNNING.
            id={{(IsArray ? "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID" : "$SLURM_JOB_ID")}}
            if ((status == 75 && ${SLURM_RESTART_COUNT:-0} < {{site.Requeues}})) && {{IsRunning}}; then
                scontrol requeue "$id"
            fi
            """;
}
