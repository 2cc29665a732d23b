namespace SpinningTop.Kernels.Tests.Support;

/// <summary>Runs several points through engines that are paused whenever they ask, and resumed at another width.</summary>
internal sealed class ScriptedSource(IReadOnlyList<Simulation> points, bool pauses) : ILeafSource
{
    private readonly LinkedList<LeafTask> queue = new(
        points.SelectMany(
            (point, index) => Enumerable.Range(0, (int)point.Tree.Leaves).Select(leaf => new LeafTask(index, point, leaf))
        )
    );

    private readonly List<(long Point, Tally Tally)> finished = [];

    public bool ShouldPause => pauses;

    public Func<byte[][]> BeforeEachLeaf { get; init; } = () => [];

    public List<byte[]> Allocated { get; } = [];

    public int Pauses { get; private set; }

    public long Steps { get; private set; }

    public Outcome[] Run(params SimdWidth[] widths)
    {
        Engine[] engines = [.. widths.Select(width => new Engine(width))];
        for (int turn = 0; queue.Count > 0; turn++)
        {
            engines[turn % engines.Length].Run(this);
        }

        return
        [
            .. points.Select(
                (point, index) =>
                    new Outcome(
                        point,
                        Join([.. finished.Where(f => f.Point == index).Select(f => f.Tally).OrderBy(t => t.FirstLeaf)])
                    )
            ),
        ];
    }

    public LeafTask? Next()
    {
        Allocated.AddRange(BeforeEachLeaf());
        LeafTask? task = queue.First?.Value;
        if (task is not null)
        {
            queue.RemoveFirst();
        }

        return task;
    }

    public void Advanced(long steps) => Steps += steps;

    public void Finished(LeafTask task, Tally tally)
    {
        using var stream = new MemoryStream();
        tally.Write(new BinaryWriter(stream));
        stream.Position = 0;
        finished.Add((task.Point, Tally.Read(new BinaryReader(stream))));
    }

    public void Paused(LeafTask task, byte[] state)
    {
        Pauses++;
        queue.AddLast(task with { State = state });
    }

    private static Tally Join(Tally[] leaves)
    {
        if (leaves.Length > 1)
        {
            Join(leaves[..(leaves.Length / 2)]).Absorb(Join(leaves[(leaves.Length / 2)..]));
        }

        return leaves[0];
    }
}
