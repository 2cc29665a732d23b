using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;
using SpinningTop.Physics.Wide;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// A shape whose mobility near a wall takes a solver: beads as they are, and any other as a <see cref="Shell"/>.
/// </summary>
internal sealed class SolvedShape : WallShape
{
    /// <summary>The time of one solution grows with the cube of this.</summary>
    public const int MostBeads = 300;

    private readonly Lazy<Stand> stand;
    private readonly Lazy<MobilityTable> table;
    private readonly Lazy<Shell>? shell;

    public SolvedShape(Form form, TableStore keep)
        : base(form.Frame, form.Hull)
    {
        (Form, shell) = (form, form.Triangles.Length > 0 ? new(() => new(form)) : null);
        stand = new(() => new(this));
        table = new(() => new(this, keep));
    }

    public Form Form { get; }

    public override string Method => shell is null ? "Swan-Brady" : $"Blake's tensor on {Shell.Patches} patches";

    public override double Grain => shell?.Value.Width ?? (Hull.Few ?? Form.Marks).Min(bead => bead.Radius);

    /// <summary>Nearer than half their width, the points of the patches no longer give a positive mobility.</summary>
    public override double LeastGap => shell is null ? 0 : Grain / 2;

    public override double TrustedGap => shell is null ? Form.Marks.Max(bead => bead.Radius) : Grain;

    public override string Caveat =>
        (shell is null ? "beads have no lubrication" : "the patches of the surface are too wide for lubrication")
        + ", so the drag is too low, most of all towards the wall";

    public override MobilityTable Table => table.Value;

    /// <summary>About the multiplications for one solution.</summary>
    public double Work => WallSolver.Work(shell is null ? 6 * Form.Marks.Length : 3 * Shell.Patches);

    public override double[,] Solve(Vec3 normal, double gap)
    {
        double[,]? found = null;
        Solve([(normal, gap)], (_, mobility, _) => found = mobility);
        return found!;
    }

    /// <param name="use">Takes the index of a pose, its L Lᵀ and the 6×3 matrix of its slip, on any thread.</param>
    public void Solve((Vec3 Normal, double Gap)[] poses, Action<int, double[,], double[,]> use)
    {
        Plane[] planes = Array.ConvertAll(poses, pose =>
            Meridian(pose.Normal).Along(pose.Normal) is var normal ? new Plane(normal, Hull.Depth(normal) + pose.Gap) : default
        );
        stand.Value.Solver.Solve(planes, (index, body) =>
        {
            (double[,] mobility, double[,] slip) = stand.Value.Whiten(planes[index].Normal, body);
            Vec3[] axes = Meridian(poses[index].Normal).Axes;
            double[,] back = PointGroup.Turn(axes).Transposed();
            use(index, mobility.SeenThrough(back), back.Times(slip).Times(SmallMatrix.Create(3, 3, (i, j) => axes[i][j])));
        });
    }

    public override Hindrance<V> At<V>(V height, in Vector3Wide<V> normal) => Table.At(height, normal);

    /// <summary>A body of revolution always turns the same side to the wall, since its patches are not quite round.</summary>
    private Frame Meridian(Vec3 normal)
    {
        Vec3 across = normal with { Z = 0 },
            x = Form.IsRound && across.Length > 1e-9 ? across.Normalized() : Vec3.UnitX;
        return new(default, [x, Vec3.UnitZ.Cross(x), Vec3.UnitZ], 1);
    }

    /// <summary>
    /// The solver, and what it gives without a wall. Only changes from that are used, which calibrates a shell.
    /// </summary>
    private sealed class Stand
    {
        private readonly double[,] inverseFactor,
            freeResponse;

        public Stand(SolvedShape shape)
        {
            Form form = shape.Form;
            if (shape.shell is null && form.Marks.Length > MostBeads)
            {
                throw new BadInputException(
                    $"the particle has {form.Marks.Length:N0} beads, and near a no-slip wall the limit is {MostBeads}. "
                        + "Use fewer and larger ones, or a mesh of its surface."
                );
            }

            using var progress = Progress.Begin("Preparing the shape for the wall");
            Solver = new(shape.shell?.Value.Elements() ?? Elements.Of(form.Marks));
            RigidBody free = Solver.Solve(Plane.Remote);
            double[,] mobility = Particle.Invert(free.Resistance);
            (inverseFactor, freeResponse) = (
                SmallMatrix.Cholesky(mobility)!.Transposed().Times(free.Resistance),
                mobility.Times(free.StrainCoupling!)
            );
        }

        public WallSolver Solver { get; }

        public (double[,] Mobility, double[,] Slip) Whiten(Vec3 n, RigidBody near)
        {
            double[,] mobility = Particle.Invert(near.Resistance),
                response = mobility.Times(near.StrainCoupling!);

            // The strain of a shear along the wall, for each component of its direction.
            double[,] strain = SmallMatrix.Create(5, 3, (entry, k) =>
            {
                (Vec3 t, (int i, int j)) = (Vec3.Unit(k) - (n[k] * n), Strain.Entries[entry]);
                return ((t[i] * n[j]) + (n[i] * t[j])) / 2;
            });
            double[,] change = SmallMatrix.Create(6, 5, (i, j) => response[i, j] - freeResponse[i, j]);
            return (mobility.SeenThrough(inverseFactor), inverseFactor.Times(change).Times(strain));
        }
    }
}
