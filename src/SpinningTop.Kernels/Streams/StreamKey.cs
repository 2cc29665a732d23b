using SpinningTop.Physics;
using SpinningTop.Physics.Fields;

namespace SpinningTop.Kernels.Streams;

/// <summary>
/// What a point's random streams depend on: the seed and a hash of the physical parameters. The rank, the thread, the
/// point's place in its sweep and the numerical settings never enter.
/// </summary>
internal readonly record struct StreamKey(ulong Seed, ulong Physics)
{
    public static StreamKey Of(Model model, ulong seed)
    {
        ulong hash = 0;
        Absorb(model.Particle.Resistance.Flattened());
        Absorb([model.ThermalEnergy, model.Viscosity]);
        Absorb(model.Drive.ToArray());
        Absorb(model.External.ToArray());
        Absorb(model.InitialPosition.ToArray());
        Absorb(model.InitialOrientation is { } start ? [start.W, start.X, start.Y, start.Z] : []);
        foreach (Field field in model.Fields)
        {
            AbsorbPart(field.Identifier, field.Coefficients(model));
        }

        // A model that lacks a part keeps the streams that it had before there was such a part.
        if (!model.StartsAtOnePoint)
        {
            AbsorbPart("Start", [.. model.InitialSpread.ToArray(), model.Equilibration]);
        }

        if (model.TranslationNoise != 1 || model.RotationNoise != 1)
        {
            AbsorbPart("Noise", [model.TranslationNoise, model.RotationNoise]);
        }

        if (model.Tumbling is var (rate, angle))
        {
            AbsorbPart(
                $"Tumbling({rate.Expression.Identifier})",
                angle is { } known ? [.. rate.Constants, known] : rate.Constants
            );
        }

        return new StreamKey(seed, hash);

        void AbsorbPart(string identifier, double[] values)
        {
            foreach (char letter in identifier)
            {
                Mix(letter);
            }

            Absorb(values);
        }

        void Absorb(double[] values)
        {
            Mix((ulong)values.Length);
            foreach (double value in values)
            {
                Mix(value == 0 ? 0 : BitConverter.DoubleToUInt64Bits(value));
            }
        }

        void Mix(ulong bits)
        {
            (uint low, uint high, _, _) = Philox.Encrypt(0, hash, bits);
            hash = low | ((ulong)high << 32);
        }
    }

    /// <summary>Gives a column of the block the stream of one trajectory. Under one seed, no two start alike.</summary>
    public unsafe void Start(TrajectoryBlock block, int column, long trajectory)
    {
        uint* state = block.Streams + column;
        (state[0], state[TrajectoryBlock.Stride], state[2 * TrajectoryBlock.Stride], state[3 * TrajectoryBlock.Stride]) =
            Philox.Encrypt(Seed, (ulong)trajectory, Physics);
    }

    /// <summary>The counters of side streams have the highest bit set, which the index of no trajectory has.</summary>
    public SideStream Side(long trajectory)
    {
        (uint low, uint high, _, _) = Philox.Encrypt(Seed, ~(ulong)trajectory, Physics);
        return new(low | ((ulong)high << 32));
    }
}
