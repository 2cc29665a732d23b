using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SpinningTop.Physics.Shapes;

/// <summary>The mobility of beads times their forces and torques, with a moved bead in each lane.</summary>
internal static unsafe class BeadVelocities<V>
    where V : unmanaged, IDoubles<V>
{
    private const int Row = ConjugateGradients<V>.Row,
        Flows = GrandMobility.Flows;

    /// <summary>The roots and quotients of so many pairs are taken together, so that none waits for another.</summary>
    private const int Batch = 16;

    /// <summary>Both arrays are laid out as in <see cref="ConjugateGradients{V}"/>.</summary>
    public static void Compute(Bead[] beads, AlignedBuffer forces, AlignedBuffer velocities) =>
        Parallel.For(0, (beads.Length + V.Count - 1) / V.Count, n => Compute(beads, n * V.Count, forces, velocities));

    [MethodImpl(AggressiveOptimization)]
    private static void Compute(Bead[] beads, int first, AlignedBuffer forces, AlignedBuffer velocities)
    {
        ReadOnlySpan<Bead> moved = beads.AsSpan(first, Math.Min(V.Count, beads.Length - first));
        Points<V> centers = default;
        V radii = default;
        for (int lane = 0; lane < V.Count; lane++)
        {
            (centers[lane], Doubles.Lane(ref radii, lane)) = moved[Math.Min(lane, moved.Length - 1)];
        }

        // Unlike the stack, this is aligned.
        using var buffer = new AlignedBuffer(((2 * Flows * sizeof(Points<V>)) + (Batch * sizeof(Pair))) / sizeof(double));
        Points<V>* linear = (Points<V>*)buffer.Start,
            angular = linear + Flows;
        var pairs = (Pair*)(angular + Flows);
        for (int start = 0; start < beads.Length; start += Batch)
        {
            int count = Math.Min(Batch, beads.Length - start);
            for (int n = 0; n < count; n++)
            {
                pairs[n].Set(moved, centers, radii, beads[start + n]);
            }

            for (int n = 0; n < count; n++)
            {
                double* force = forces.Start + (6 * (start + n) * Row),
                    torque = force + (3 * Row);
                Add(linear, pairs[n].Translation, pairs[n].Unit, force, torque);
                Add(angular, pairs[n].Rotation, pairs[n].Unit, torque, force);
            }
        }

        for (int lane = 0; lane < moved.Length; lane++)
        {
            for (int n = 0; n < 2 * Flows; n++)
            {
                Span<double> rows = velocities.As<double>()[((((6 * (first + lane)) + (3 * (n / Flows))) * Row) + (n % Flows))..];
                (rows[0], rows[Row], rows[2 * Row]) = linear[n][lane];
            }
        }
    }

    /// <summary>Adds (plain + along û û) like + across (unlike × û) for each flow.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Add(Points<V>* sums, in Response response, in Points<V> unit, double* like, double* unlike)
    {
        Dyad<V> m = default;
        m.AddIdentity(response.Plain);
        m.Add(response.Along, unit);
        Points<V> plus = response.Across * unit,
            minus = default(Points<V>) - plus;
        for (Points<V>* end = sums + Flows; sums < end; sums++, like++, unlike++)
        {
            Points<V> a = new(V.All(like[0]), V.All(like[Row]), V.All(like[2 * Row])),
                b = new(V.All(unlike[0]), V.All(unlike[Row]), V.All(unlike[2 * Row]));
            V x = V.AddProduct(V.AddProduct(V.AddProduct(sums->X, m.XX, a.X), m.XY, a.Y), m.XZ, a.Z),
                y = V.AddProduct(V.AddProduct(V.AddProduct(sums->Y, m.XY, a.X), m.YY, a.Y), m.YZ, a.Z),
                z = V.AddProduct(V.AddProduct(V.AddProduct(sums->Z, m.XZ, a.X), m.YZ, a.Y), m.ZZ, a.Z);
            sums->X = V.AddProduct(V.AddProduct(x, b.Y, plus.Z), b.Z, minus.Y);
            sums->Y = V.AddProduct(V.AddProduct(y, b.Z, plus.X), b.X, minus.Z);
            sums->Z = V.AddProduct(V.AddProduct(z, b.X, plus.Y), b.Y, minus.X);
        }
    }

    private struct Response
    {
        public V Plain,
            Along,
            Across;

        public void Set(int lane, (double Plain, double Along) like, double unlike)
        {
            Doubles.Lane(ref Plain, lane) = like.Plain;
            Doubles.Lane(ref Along, lane) = like.Along;
            Doubles.Lane(ref Across, lane) = unlike;
        }
    }

    private struct Pair
    {
        public Points<V> Unit;
        public Response Translation,
            Rotation;

        /// <summary>
        /// The forms of <see cref="BeadModel"/> for beads that are apart, and that class itself for the few others.
        /// </summary>
        [MethodImpl(AggressiveOptimization | NoInlining)]
        public void Set(ReadOnlySpan<Bead> moved, in Points<V> centers, in V radii, in Bead pushed)
        {
            Points<V> apart = centers - Points<V>.All(pushed.Center);
            V one = V.All(1),
                radius = V.All(pushed.Radius),
                r = apart.Length,
                inverse = one / r,
                stokeslet = V.All(1 / (8 * Math.PI)) * inverse,
                spread = ((radii * radii) + (radius * radius)) * inverse * inverse,
                rotlet = stokeslet * inverse;
            Unit = inverse * apart;
            Translation.Plain = (one + (spread * V.All(1.0 / 3))) * stokeslet;
            Translation.Along = (one - spread) * stokeslet;
            Rotation.Plain = V.All(-0.5) * rotlet * inverse;
            Rotation.Along = V.All(1.5) * rotlet * inverse;
            Translation.Across = Rotation.Across = rotlet;
            if (V.AnyLess(r, radii + radius))
            {
                SetOverlaps(moved, r - (radii + radius), pushed);
            }
        }

        [MethodImpl(AggressiveOptimization | NoInlining)]
        private void SetOverlaps(ReadOnlySpan<Bead> moved, V gaps, Bead pushed)
        {
            for (int lane = 0; lane < moved.Length; lane++)
            {
                if (Doubles.Lane(ref gaps, lane) < 0)
                {
                    (double a, double b) = (moved[lane].Radius, pushed.Radius);
                    (double r, Unit[lane]) = BeadModel.Separation(moved[lane], pushed);
                    Translation.Set(lane, BeadModel.Translation(a, b, r), BeadModel.Coupling(b, a, r));
                    Rotation.Set(lane, BeadModel.Rotation(a, b, r), BeadModel.Coupling(a, b, r));
                }
            }
        }
    }
}
