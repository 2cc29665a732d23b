using CsCheck;
using SpinningTop.Physics;
using SpinningTop.Storage.Format;

namespace SpinningTop.Storage.Tests;

public sealed class DamageTests
{
    [Fact]
    public void The_checksum_is_crc32c() => Assert.Equal(0xE3069283, Checksum.Of("123456789"u8));

    [Fact]
    public void Damage_anywhere_is_refused_or_changes_nothing_that_is_read()
    {
        using var scratch = new Scratch(""" "sweep": [{ "parameter": "fluid.temperature", "values": [0.1, 0.2] }] """);
        byte[] good = File.ReadAllBytes(scratch.WriteResult());
        int refused = 0;
        Gen.Select(Gen.Int.Uniform, Gen.OneOfConst(1, 1, 8, 512), Gen.Bool)
            .Check(
                damage =>
                {
                    (int place, int length, bool zero) = damage;
                    byte[] bytes = [.. good];
                    foreach (ref byte value in bytes.AsSpan((int)((uint)place % (good.Length - length)), length))
                    {
                        value = zero ? (byte)0 : (byte)(value ^ 0x10);
                    }

                    // HDF5 knows a file by its inode, so each case gets a new one.
                    File.Delete(scratch.Output);
                    File.WriteAllBytes(scratch.Output, bytes);
                    try
                    {
                        using ResultFile file = ResultFile.Open(scratch.Output, verify: false);
                        scratch.AssertHoldsResults(file);
                        Assert.Equal(scratch.Job.ResolvedJson, file.JobJson);
                        Assert.Equivalent(Scratch.Leg, file.Legs[0]);
                    }
                    catch (BadInputException)
                    {
                        refused++;
                    }
                },
                cases: 400
            );
        Assert.InRange(refused, 100, 399);
    }

    [Theory]
    [InlineData(10_000_005.0, "mean_position fails its checksum at point 1")]
    [InlineData(2.0 / 3, "time does not hold the job's values")]
    public void One_changed_bit_of_a_value_is_found_on_opening(double value, string reason)
    {
        using var scratch = new Scratch();
        byte[] bytes = File.ReadAllBytes(scratch.WriteResult());
        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(value))] ^= 1;
        File.WriteAllBytes(scratch.Output, bytes);
        Assert.Contains(reason, Assert.Throws<BadInputException>(() => ResultFile.Open(scratch.Output)).Message);
    }

    [Fact]
    public void A_file_cut_short_anywhere_is_refused()
    {
        using var scratch = new Scratch();
        byte[] good = File.ReadAllBytes(scratch.WriteResult());
        foreach (int length in new[] { 0, 5, 8, 47, 2000, good.Length / 2, good.Length - 1 })
        {
            File.WriteAllBytes(scratch.Output, good[..length]);
            Assert.StartsWith(scratch.Output, Assert.Throws<BadInputException>(() => ResultFile.Open(scratch.Output)).Message);
        }
    }
}
