using CsCheck;

namespace SpinningTop.Tests;

/// <summary>Runs a CsCheck property on the same cases every time. CsCheck's own seed fixes only the first case.</summary>
internal static class Property
{
    public static void Check<T>(this Gen<T> generator, Action<T> assertion, int cases = 100, ulong seed = 20111013)
    {
        var random = new PCG(1, seed);
        for (int n = 0; n < cases; n++)
        {
            // A failure is shrunk by CsCheck from the seed of its case, and the message names that seed.
            string caseSeed = random.ToString();
            T value = generator.Generate(random, null, out _);
            try
            {
                assertion(value);
            }
            catch (Exception)
            {
                generator.Sample(assertion, seed: caseSeed, threads: 1);
                throw;
            }
        }
    }
}
