using CsCheck;
using SpinningTop.Cluster.Scheduling;

namespace SpinningTop.Cluster.Tests;

public sealed class LeafSetTests
{
    private const int Leaves = 4,
        Places = 48;

    private static readonly Gen<(int From, int To)> Ranges = Gen.Select(Gen.Int[0, Places], Gen.Int[0, 9], (from, length) =>
        (from, Math.Min(Places, from + length))
    );

    [Fact]
    public void It_agrees_with_a_table_of_every_leaf() =>
        Gen.Select(Ranges.Array[0, 20], Ranges)
            .Check(
                sample =>
                {
                    ((int From, int To)[] added, (int From, int To) asked) = sample;
                    var set = new LeafSet();
                    HashSet<int> table = [.. added.SelectMany(Members)];
                    Array.ForEach(added, range => set.Add(ToStretch(range)));

                    IEnumerable<int> missing = set.Gaps(ToStretch(asked))
                        .SelectMany(gap => Members((Place(gap.From), Place(gap.To))));

                    Assert.Equal(Members(asked).Except(table), missing);
                    Assert.Equal(table.IsSupersetOf(Members(asked)), set.Covers(ToStretch(asked)));
                    Assert.Equal(table.Count(place => !table.Contains(place - 1)), set.Count);
                },
                cases: 2000
            );

    private static IEnumerable<int> Members((int From, int To) range) => Enumerable.Range(range.From, range.To - range.From);

    private static LeafRange ToStretch((int From, int To) range) =>
        new(new(range.From / Leaves, range.From % Leaves), new(range.To / Leaves, range.To % Leaves));

    private static int Place(Position position) => (int)((position.Point * Leaves) + position.Leaf);
}
