using System.CommandLine;
using SpinningTop.Cli.Tensors;
using SpinningTop.Jobs;
using SpinningTop.Jobs.Particles;

namespace SpinningTop.Cli.Commands;

internal static class TensorCommand
{
    public static Command Create()
    {
        var command = new Command(
            "tensor",
            "Prints the resistance and diffusion matrices of a particle, with its centres, axes and symmetry."
        );
        var shape = new JobOptions(
            command,
            "SHAPE",
            "A job, or a file of beads (text, CSV, .vertex, GRPY, HYDRO++), atoms (XYZ, PDB), "
                + "a mesh (STL, OBJ, PLY, OFF) or a matrix (6×6 table, GRPY, HYDROPRO, HydResMat)."
        );
        Option<T> Add<T>(string name, string? value, string description)
        {
            var option = new Option<T>(name) { Description = description, HelpName = value };
            command.Add(option);
            return option;
        }

        var json = Add<bool>("--json", null, "Prints JSON, with every digit.");
        var temperature = Add<double?>(
            "--temperature",
            "T",
            "For D. Default: the job's or the file's; else 293.15 K, or 1 in reduced units."
        );
        var viscosity = Add<double?>(
            "--viscosity",
            "ETA",
            "For D. Default: the job's or the file's; else 0.001 Pa s, or 1 in reduced units."
        );
        var diffusion = Add<bool>("--diffusion", null, "SHAPE is a 6×6 table of D, measured at --temperature and --viscosity.");
        (string Key, Option<string?> Option)[] keys =
        [
            (
                "units",
                Add<string?>(
                    "--units",
                    "NAME",
                    "micro, SI, reduced or paper. Default: micro for a file that states its units, else reduced."
                )
            ),
            ("particle.scale", Add<string?>("--scale", "FACTOR", "Multiplies every length.")),
            (
                "particle.reference",
                Add<string?>("--reference", "POINT", "The reference point: mass, reaction, diffusion or [x,y,z].")
            ),
            (
                "particle.tolerance",
                Add<string?>("--tolerance", "ERROR", "The relative error to which a mesh is refined. Default: 0.002.")
            ),
        ];
        var beadRadius = Add<string?>(
            "--bead-radius",
            "RADIUS",
            "For beads that are listed without one. For XYZ and PDB it is in ångströms, unless --units is given."
        );
        var wallHeight = Add<double?>(
            "--wall-height",
            "Z",
            "Puts the reference point at this height above a no-slip wall at z = 0."
        );
        var quaternion = Add<string?>("--quaternion", "W,X,Y,Z", "The orientation above that wall. Default: 1,0,0,0.");
        command.SetAction(parsed =>
        {
            var pose = WallPose.Of(parsed.GetValue(wallHeight), parsed.GetValue(quaternion));
            JobSource source = shape.Source(parsed);
            IEnumerable<string> sets = keys.Where(key => parsed.GetValue(key.Option) is not null)
                .Select(key => $"{key.Key}={parsed.GetValue(key.Option)}");
            (JobParticle particle, string? format) = new TensorSource(source with { Sets = [.. source.Sets, .. sets] })
            {
                Temperature = parsed.GetValue(temperature),
                Viscosity = parsed.GetValue(viscosity),
                BeadRadius = parsed.GetValue(beadRadius),
                IsDiffusion = parsed.GetValue(diffusion),
            }.Load();
            TensorSummary summary = pose?.Above(new(particle, format)) ?? new(particle, format);
            StatusLine.Warn(summary.Loaded.Warnings);
            Console.Out.Write(parsed.GetValue(json) ? TensorJson.Of(summary) : TensorText.Of(summary));
            return ExitCode.Done;
        });
        return command;
    }
}
