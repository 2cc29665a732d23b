using System.Text.Json;
using CsCheck;
using SpinningTop.Cli.Slurm;
using SpinningTop.Jobs;
using SpinningTop.Physics;

namespace SpinningTop.Cli.Tests;

public sealed class SiteProfileTests
{
    [Fact]
    public void What_a_profile_says_is_what_is_read() =>
        Gen.Select(Gen.String[Gen.Char["a0 '\"$#ü"], 0, 8], Gen.Int[1, 999], Gen.Int[1, 64], Gen.Int[1, 86_399])
            .Check(drawn =>
            {
                (string account, int nodes, int ranksPerNode, int seconds) = drawn;
                TimeSpan time = TimeSpan.FromSeconds(seconds);

                SiteProfile site = Read(
                    JsonSerializer.Serialize(
                        new
                        {
                            account,
                            nodes,
                            ranksPerNode,
                            threads = 3,
                            parts = 5,
                            time,
                        }
                    )
                );

                Assert.Equal(
                    (account, nodes * ranksPerNode, 15.0 * nodes * ranksPerNode, time),
                    (site.Account, site.Ranks, site.Cores, site.Time)
                );
            });

    [Fact]
    public void Any_value_under_any_key_is_read_or_refused_by_name()
    {
        Gen<string> keys = Gen.OneOfConst(
            "name",
            "qos",
            "memory",
            "nodes",
            "parts",
            "time",
            "margin",
            "mpi",
            "modules",
            "variables",
            "options",
            "nodse"
        );
        Gen<string> values = Gen.OneOfConst(
            "null",
            "true",
            "-1",
            "0",
            "2.5",
            "1e99",
            "\"\"",
            "\"=\"",
            "\"--\"",
            "\"a\\n\"",
            "\"999999-999999:00:00\"",
            "{}",
            "{\"a\":1}"
        );
        Gen.Select(keys, values, Gen.Int[0, 2])
            .Check(
                drawn =>
                {
                    (string key, string value, int depth) = drawn;
                    if (
                        Record.Exception(() => Read($"{{\"{key}\": {new string('[', depth)}{value}{new string(']', depth)}}}")) is
                        { } failure
                    )
                    {
                        Assert.Contains($"slurm.{key}", Assert.IsType<BadInputException>(failure).Message);
                    }
                },
                cases: 1000
            );
    }

    [Theory]
    [InlineData("""{ "time": "30" }""", "[D-]HH:MM:SS")]
    [InlineData("""{ "time": "05:00:00", "longestTime": "04:00:00" }""", "is above slurm.longestTime")]
    [InlineData("""{ "time": "00:10:00", "margin": "00:10:00" }""", "leaves no time")]
    [InlineData("""{ "memory": "1.5G" }""", "whole number")]
    [InlineData("""{ "partition": "a\n#SBATCH --nodes=9" }""", "one line")]
    [InlineData("""{ "options": ["--exclusive --nodes=9"] }""", "one long option")]
    [InlineData("""{ "options": ["--time=5"] }""", "set slurm.time")]
    [InlineData("""{ "variables": ["A[$(b)]=c"] }""", "NAME=VALUE")]
    [InlineData("""{ "modules": "hdf5" }""", "a list")]
    [InlineData("""{ "mpi": "opnmpi" }""", "Did you mean openmpi?")]
    public void A_fault_comes_with_its_remedy(string section, string remedy) =>
        Assert.Contains(remedy, Assert.Throws<BadInputException>(() => Read(section)).Message);

    internal static SiteProfile Read(string section)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, $"{{ \"slurm\": {section} }}");
            return SiteProfile.Load(new JobSource(path, [], null));
        }
        finally
        {
            File.Delete(path);
        }
    }
}
