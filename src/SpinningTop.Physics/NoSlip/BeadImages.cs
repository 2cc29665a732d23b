using System.Runtime.CompilerServices;
using SpinningTop.Physics.Geometry;
using SpinningTop.Physics.Shapes;

namespace SpinningTop.Physics.NoSlip;

/// <summary>
/// What a no-slip plane adds to the mobility of a pair of beads: Faxén's operators for both radii, applied to Blake's image of a
/// point force (Swan and Brady 2007). Each lane has a plane of its own.
/// </summary>
internal readonly unsafe struct BeadImages<V>
    where V : unmanaged, IDoubles<V>
{
    /// <summary>The plane's normal, and the part along it of the unit vector from the image to the moved bead.</summary>
    private readonly Triple n,
        t;

    /// <summary>
    /// The heights of the moved and the pushed bead, and their squared radii, in units of the distance to the image.
    /// </summary>
    private readonly V u,
        w,
        a,
        b;
    private readonly V inverse,
        weight;

    /// <param name="height">Of the origin above each plane.</param>
    /// <param name="share">Multiplies all that is added.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BeadImages(Bead moved, Bead pushed, in Triple normal, V height, double share)
    {
        Vec3 apart = moved.Center - pushed.Center;
        V first = height + normal.Dot(moved.Center),
            second = height + normal.Dot(pushed.Center);
        inverse = K(1) / V.Sqrt(K(apart.Dot(apart)) + (K(4) * first * second));
        (n, u, w, weight) = (normal, first * inverse, second * inverse, K(share / (8 * Math.PI)));
        for (int i = 0; i < 3; i++)
        {
            t[i] = (K(apart[i]) * inverse) - ((u - w) * n[i]);
        }

        (a, b) = (K(moved.Radius * moved.Radius) * inverse * inverse, K(pushed.Radius * pushed.Radius) * inverse * inverse);
    }

    /// <summary>Adds the velocity for a force, to three rows from a column on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTranslation(V** rows, int column)
    {
        (V c, V uw, V ab) = (u + w, u * w, a * b / K(3));
        (V cc, V sizes, V weighted) = (c * c, a + b, (a * w) + (b * u));
        V across = (K(2) * ((c * weighted) - uw - (ab * ((K(5) * cc) - K(1))))) - (sizes / K(3)) - K(1),
            along = (K(6) * uw) + sizes - K(1) + (K(10) * ((ab * ((K(7) * cc) - K(1))) - (c * weighted)));
        V odd = (K(10) * c * ((c * weighted) - (ab * ((K(7) * cc) - K(3))))) - (K(6) * c * uw),
            even = w - u;
        V normal =
            (uw * (K(2) - (K(6) * cc)))
            - K(1)
            - cc
            + (c * weighted * ((K(10) * cc) - K(6)))
            + (sizes * (cc - K(1.0 / 3)))
            - (K(2) * ab * ((((K(35) * cc) - K(30)) * cc) + K(3)));
        AddDyads(
            rows,
            column,
            inverse,
            across,
            along,
            even + odd - (a * even) - (b * (c + u + u)),
            even - odd + (a * (c + w + w)) - (b * even),
            normal
        );
    }

    /// <summary>The same for the spin and a torque.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRotation(V** rows, int column)
    {
        V c = u + w;
        AddDyads(
            rows,
            column,
            inverse * inverse * inverse,
            K(3.5) - (K(6) * c * c),
            K(-4.5),
            K(-1.5) * c,
            K(1.5) * c,
            K(0.5) - (K(1.5) * c * c)
        );
    }

    /// <summary>
    /// The same for the spin and a force, or for the velocity and a torque, which is that with the beads exchanged.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCoupling(V** rows, int column, bool isTorque)
    {
        (V c, V own, V other, V size, V side) = isTorque ? (u + w, w, u, a, K(-1)) : (u + w, u, w, b, K(1));
        V scale = inverse * inverse * weight,
            turn = (K(2) * size * c) + own - other,
            along = (K(6) * other) - (K(10) * size * c),
            normal = side * ((K(2) * size * ((K(5) * c * c) - K(1))) - (K(6) * c * other) - K(1));
        Triple m = default;
        for (int i = 0; i < 3; i++)
        {
            m[i] = (n[(i + 1) % 3] * t[(i + 2) % 3]) - (n[(i + 2) % 3] * t[(i + 1) % 3]);
        }

        for (int i = 0; i < 3; i++)
        {
            for (int j = 0; j < 3; j++)
            {
                V cross = i == j ? default : K(j == (i + 2) % 3 ? 1 : -1) * n[3 - i - j];
                V entry = (turn * cross) + (m[i] * ((along * t[j]) + (normal * n[j]))) + (side * n[i] * m[j]);
                rows[isTorque ? j : i][column + (isTorque ? i : j)] += scale * entry;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V K(double value) => V.All(value);

    /// <summary>Adds the multiples of I − n n, t t, t n, n t and n n.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDyads(V** rows, int column, V scale, V across, V tt, V tn, V nt, V nn)
    {
        scale *= weight;
        for (int j = 0; j < 3; j++)
        {
            V withT = scale * ((tt * t[j]) + (tn * n[j])),
                withN = scale * ((nt * t[j]) + ((nn - across) * n[j]));
            for (int i = 0; i < 3; i++)
            {
                rows[i][column + j] += (t[i] * withT) + (n[i] * withN);
            }

            rows[j][column + j] += scale * across;
        }
    }

    /// <summary>A vector for each lane.</summary>
    [InlineArray(3)]
    internal struct Triple
    {
        private V first;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly V Dot(Vec3 other) => (this[0] * K(other.X)) + (this[1] * K(other.Y)) + (this[2] * K(other.Z));
    }
}
