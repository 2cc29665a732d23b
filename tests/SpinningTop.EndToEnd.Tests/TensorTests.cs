using System.Text.Json.Nodes;
using SpinningTop.EndToEnd.Tests.Support;

namespace SpinningTop.EndToEnd.Tests;

public sealed class TensorTests : IDisposable
{
    private const string Tetrahedron = "v 0 0 0\nv 0 2.5 0\nv 3 0 0\nv 0.3 0.2 -1.5\nf 1 2 3\nf 1 2 4\nf 1 3 4\nf 2 3 4\n";
    private readonly Workspace workspace = new();

    [Fact]
    public void A_bead_in_nanometres_diffuses_as_Stokes_and_Einstein_say()
    {
        workspace.Write("my \"bead\".csv", "x (nm);y (nm);z (nm);radius (nm)\n100;-200;300;250,5\n");
        JsonNode tensor = Tensor(
            "my \"bead\".csv",
            "--temperature",
            "300",
            "--viscosity",
            "0.002",
            "--reference",
            "[0.1,-0.2,0]"
        );

        Assert.Equal("micro", (string?)tensor["units"]);
        Assert.Equal(1.380649e-23 * 300 / (6 * Math.PI * 0.002 * 250.5e-9) * 1e12, (double)tensor["diffusion"]![2]![2]!, 1e-12);
        Assert.Equal(0.2505, (double)tensor["hydrodynamicRadius"]!, 1e-12);
        Assert.All(["centerOfReaction", "centerOfDiffusion", "centerOfMass"], center =>
            Assert.Equal(0.3, (double)tensor[center]![2]!, 1e-12)
        );
        Assert.True((bool)tensor["orthotropic"]!);
    }

    [Fact]
    public void Tensor_and_check_say_how_a_file_was_understood()
    {
        workspace.Write("beads.csv", "\"particle\",x,y,z,diameter\n,nm,nm,nm,nm\nhead,0,0,0,300\ntail,0,0,400,500\n");
        workspace.Write("job.json", """{ "units": "micro", "particle": { "file": "beads.csv" }, "time": { "end": 1 } }""");
        string[] account =
        [
            "2 beads",
            "columns: particle (not used), x, y, z, diameter",
            "unit of length: nm",
            "left out line 2: units",
        ];
        string tensor = workspace.Spintop("tensor", "beads.csv").Succeeds().Output;
        JsonNode file = Tensor("job.json")["file"]!;

        Assert.All([tensor, workspace.Spintop("check", "job.json").Succeeds().Output], text =>
            Assert.All(account, part => Assert.Contains(part, text))
        );
        Assert.Matches("typical error +up to about 6%", tensor);
        Assert.Equal((2, "diameter", 1e-9), ((int)file["count"]!, (string?)file["columns"]![4], (double)file["unitInMetres"]!));
    }

    [Fact]
    public void The_radius_of_atoms_is_in_angstroms_unless_units_are_chosen()
    {
        workspace.Write("atom.xyz", "1\nargon\nAr 1 2 3\n");

        Assert.Equal(1.9e-4, (double)Tensor("atom.xyz", "--bead-radius", "1.9")["hydrodynamicRadius"]!, 1e-16);
        Assert.Equal(1.9, (double)Tensor("atom.xyz", "--bead-radius", "1.9", "--units", "SI")["hydrodynamicRadius"]!, 1e-12);
    }

    [Fact]
    public void A_job_needs_only_its_particle_and_a_planar_one_shows_its_coefficients()
    {
        workspace.Write(
            "job.json",
            """{ "dimensions": 2, "particle": { "ellipsoid": { "semiAxes": [3, 2, 1] }, "plane": "xy" } }"""
        );
        string text = workspace.Spintop("tensor", "job.json", "--temperature", "2").Succeeds().Output;

        Assert.All(["33.82168", "263.9863", "orthotropic, biaxial", "Diffusion D at temperature 2"], part =>
            Assert.Contains(part, text)
        );
        Assert.Equal(1 / 263.98632, (double)Tensor("job.json")["planar"]!["rotation"]!, 1e-10);
    }

    [Fact]
    public void The_solvers_give_the_same_bits_on_any_threads_and_vector_width()
    {
        workspace.Write("body.obj", Tetrahedron);
        workspace.Write(
            "job.json",
            """{ "particle": { "helix": { "radius": 1.5, "pitch": 4, "turns": 1.25, "wireRadius": 0.4 } } }"""
        );
        string Solve(string threads, string bits)
        {
            (workspace.Variables["DOTNET_PROCESSOR_COUNT"], workspace.Variables["DOTNET_MaxVectorTBitWidth"]) = (threads, bits);
            workspace.Variables["DOTNET_PreferredVectorBitWidth"] = bits;
            return Tensor("body.obj", "--tolerance", "0.03").ToJsonString() + Tensor("job.json").ToJsonString();
        }

        Assert.Single(new[] { Solve("1", "128"), Solve("3", "256"), Solve("2", "512") }.Distinct());
    }

    [Fact]
    public void A_mesh_shows_its_error_and_an_open_one_is_bad_input()
    {
        workspace.Write("body.obj", Tetrahedron);
        workspace.Write("open.obj", Tetrahedron[..^8]);

        Assert.Matches(
            @"estimated error +[0-9.]+%",
            workspace.Spintop("tensor", "body.obj", "--tolerance", "0.1").Succeeds().Output
        );
        Assert.Contains("the mesh is open", workspace.Spintop("tensor", "open.obj").Exits(2).Error);
    }

    [Fact]
    public void A_result_holds_the_matrices_of_a_swept_shape_and_is_remade_without_its_file()
    {
        workspace.Write("beads.txt", "0 0 0 1.5\n");
        workspace.Write(
            "job.json",
            """
            { "particle": { "file": "beads.txt" }, "fluid": { "temperature": 0.7 },
                "time": { "end": 1, "samples": 2 }, "ensemble": { "trajectories": 8 },
              "sweep": [{ "parameter": "particle.scale", "values": [2, 3] }] }
            """
        );
        workspace.Spintop("run", "job.json", "-o", "first.h5").Succeeds();
        File.Delete(workspace["beads.txt"]);
        workspace.Write("again.json", workspace.Spintop("show", "first.h5", "--job").Succeeds().Output);
        workspace.Spintop("run", "again.json", "-o", "second.h5").Succeeds();

        workspace
            .Python(
                """
                import h5py, numpy
                first, second = h5py.File("first.h5"), h5py.File("second.h5")
                assert numpy.allclose(first["resistance"][:, 0, 0], 6 * numpy.pi * numpy.array([3, 4.5]), rtol=1e-13)
                assert first["msd"][:].tobytes() == second["msd"][:].tobytes()
                """
            )
            .Succeeds();
    }

    [Fact]
    public void The_example_helices_sink_and_spin_in_opposite_senses()
    {
        string job = Path.Combine(Workspace.Repository, "jobs", "sedimenting-helix.json");
        workspace.Spintop("run", job, "-o", "out.h5", "--set", "fluid.temperature=0", "--set", "time.end=2").Succeeds();

        workspace
            .Python(
                """
                import h5py
                result = h5py.File("out.h5")
                left, right = result["mean_orientation"][:, -1, 1, 0]
                assert right < -0.01 and abs(left + right) < 1e-3 * left, (left, right)
                assert (result["mean_position"][:, -1, 2] < -1).all()
                """
            )
            .Succeeds();
    }

    public void Dispose() => workspace.Dispose();

    private JsonNode Tensor(params string[] arguments) =>
        JsonNode.Parse(workspace.Spintop(["tensor", .. arguments, "--json"]).Succeeds().Output)!;
}
