namespace SpinningTop.Kernels.Streams;

/// <summary>
/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, SC11): for each key, a random permutation of 128-bit counters.
/// </summary>
internal static class Philox
{
    public static (uint, uint, uint, uint) Encrypt(ulong key, ulong counterLow, ulong counterHigh)
    {
        uint key0 = (uint)key,
            key1 = (uint)(key >> 32);
        (uint a, uint b, uint c, uint d) = (
            (uint)counterLow,
            (uint)(counterLow >> 32),
            (uint)counterHigh,
            (uint)(counterHigh >> 32)
        );
        for (int round = 0; round < 10; round++)
        {
            ulong first = 0xD2511F53UL * a,
                second = 0xCD9E8D57UL * c;
            (a, b, c, d) = ((uint)(second >> 32) ^ b ^ key0, (uint)second, (uint)(first >> 32) ^ d ^ key1, (uint)first);
            key0 += 0x9E3779B9;
            key1 += 0xBB67AE85;
        }

        return (a, b, c, d);
    }
}
