namespace SpinningTop.Kernels.Tracing;

/// <param name="Stores">The rows that take its value.</param>
internal sealed record Evaluation(int Node, List<Row> Stores);

/// <summary>The operations of one loop over the lanes.</summary>
/// <param name="Earlier">The rows that hold values of earlier passes.</param>
internal sealed record Pass(Level Level, List<Evaluation> Operations, Dictionary<int, Row> Earlier)
{
    /// <summary>Whether it has single precision, beside which a double takes two registers.</summary>
    public bool IsMixed { get; init; }
}

/// <summary>
/// Finds what a graph really needs, and cuts it into short passes. A step is one long chain of dependent operations. The
/// processor overlaps such chains only for the neighbouring lanes of a short loop, which also keeps its values in registers.
/// </summary>
internal sealed class Schedule
{
    /// <summary>In vector operations.</summary>
    private const int PassLength = 90;

    /// <summary>How far a pass may stray from an even length, to end at a better place.</summary>
    private const double Slack = 0.25;

    private readonly IReadOnlyList<Node> nodes;
    private readonly int abreast;
    private readonly Stack<Row>[] freeRows =
    [
        [],
        [],
        [],
    ];

    /// <param name="abreast">The registers that take each operation side by side.</param>
    public Schedule(Graph graph, int abreast = 1)
    {
        (nodes, this.abreast) = (graph.Nodes, abreast);

        // A work row matters only once something that matters reads it.
        List<Store> all = [.. graph.Routines.SelectMany(routine => routine)];
        WorkBytes = all.Max(store => store.Row.Area == Area.Work ? store.Row.Next.Offset : 0);
        HashSet<int> readWork = [];
        bool Matters(Store store) => store.Row.Area != Area.Work || readWork.Contains(store.Row.Offset);
        List<int> live;
        int known;
        do
        {
            (known, live) = (readWork.Count, Needs(all.FindAll(Matters)));
            readWork.UnionWith(
                live.Where(id => nodes[id] is { Op: Op.Load, Row.Area: Area.Work }).Select(id => nodes[id].Row!.Offset)
            );
        } while (readWork.Count > known);

        Uniforms = live.FindAll(id => nodes[id].Level != Level.Lane);
        IsMixed = live.Exists(id => nodes[id].Precision == Precision.Single);
        (PerPoint, PerStep) = (UniformPasses(Level.Point), UniformPasses(Level.Step));
        List<Store>[] routines = [.. graph.Routines.Select(routine => routine.FindAll(Matters))];
        Dictionary<int, Row> steady = SteadyValues([.. routines.Skip(1).SkipLast(1).SelectMany(each => each)], graph.SteadyRows);
        routines[0].AddRange(steady.Select(value => new Store(value.Value, value.Key)));
        Routines = [.. routines.Select((stores, n) => LanePasses(stores, n == 0 ? [] : steady))];
    }

    /// <summary>The nodes that are the same in every register, in the order of their places in the kernel's table.</summary>
    public List<int> Uniforms { get; }

    public bool IsMixed { get; }

    public Pass[] PerPoint { get; }

    public Pass[] PerStep { get; }

    public Pass[][] Routines { get; }

    /// <summary>The graph's own work rows, and those that carry values from pass to pass.</summary>
    public int WorkBytes { get; private set; }

    /// <summary>The nodes that these stores depend on, in their order.</summary>
    /// <param name="known">Those that need not be computed.</param>
    private List<int> Needs(List<Store> stores, Dictionary<int, Row>? known = null)
    {
        var isNeeded = new bool[nodes.Count];
        stores.ForEach(store => isNeeded[store.Value] = true);
        List<int> needed = [];
        for (int id = nodes.Count - 1; id >= 0; id--)
        {
            if (isNeeded[id] && known?.ContainsKey(id) != true)
            {
                needed.Add(id);
                Array.ForEach(nodes[id].Operands, operand => isNeeded[operand] = true);
            }
        }

        needed.Reverse();
        return needed;
    }

    /// <summary>Gives a row to each value that these stores need and that follows from the steady rows.</summary>
    private Dictionary<int, Row> SteadyValues(List<Store> stores, HashSet<Row> steadyRows)
    {
        Dictionary<int, Row> rows = [];
        var isSteady = new bool[nodes.Count];
        foreach (int id in Needs(stores))
        {
            Node node = nodes[id];
            isSteady[id] = node switch
            {
                { Level: not Level.Lane } => node.Level == Level.Point,
                { Op: Op.Lookup } => false,
                { Op: Op.Load } => steadyRows.Contains(node.Row!),
                _ => Array.TrueForAll(node.Operands, operand => isSteady[operand]) && !stores.Exists(store => store.Value == id),
            };
            foreach (int operand in isSteady[id] ? [] : node.Operands)
            {
                if (isSteady[operand] && nodes[operand] is { Level: Level.Lane, Op: not Op.Load } && !rows.ContainsKey(operand))
                {
                    rows[operand] = TakeRow(nodes[operand].Precision);
                }
            }
        }

        return rows;
    }

    private Pass[] UniformPasses(Level level) =>
        [
            .. Uniforms
                .Where(id => nodes[id].Level == level && nodes[id].Op > Op.Load)
                .Chunk(4 * PassLength)
                .Select(chunk => new Pass(level, [.. chunk.Select(id => new Evaluation(id, []))], [])),
        ];

    private Pass[] LanePasses(List<Store> stores, Dictionary<int, Row> steady)
    {
        List<int> order = Needs(stores, steady).FindAll(id => nodes[id] is { Level: Level.Lane, Op: not Op.Load });
        var lastUse = new int[nodes.Count];
        Dictionary<Row, int> lastRead = [];
        foreach (int id in order)
        {
            foreach (int operand in nodes[id].Operands)
            {
                lastUse[operand] = id;
                if (nodes[operand].Row is { } row)
                {
                    lastRead[row] = id;
                }
            }
        }

        // A row is overwritten only after the last operation that reads it.
        ILookup<int, Store> storesAfter = stores.ToLookup(store => Math.Max(store.Value, lastRead.GetValueOrDefault(store.Row)));
        foreach (IGrouping<int, Store> group in storesAfter)
        {
            foreach (Store store in group)
            {
                lastUse[store.Value] = Math.Max(lastUse[store.Value], group.Key);
            }
        }

        List<Pass> passes = [];
        Dictionary<int, Row> carried = new(steady);
        foreach (List<int> chunk in BetweenLookups(order).SelectMany(run => IsLookup(run[0]) ? [run] : Cut(run, lastUse)))
        {
            Pass pass = new(Level.Lane, [], new(carried));
            foreach (int id in chunk)
            {
                pass.Operations.Add(new(id, lastUse[id] > chunk[^1] ? [carried[id] = TakeRow(nodes[id].Precision)] : []));
                pass.Operations.AddRange(storesAfter[id].Select(store => new Evaluation(store.Value, [store.Row])));
            }

            foreach (int id in pass.Earlier.Keys.Where(id => lastUse[id] <= chunk[^1] && !steady.ContainsKey(id)))
            {
                freeRows[(int)nodes[id].Precision].Push(carried[id]);
                carried.Remove(id);
            }

            bool Mixes(Node node) => node.Precision == Precision.Single || node.Op == Op.Widen;
            passes.Add(pass with { IsMixed = pass.Operations.Exists(each => Mixes(nodes[each.Node])) });
        }

        return [.. passes];
    }

    private bool IsLookup(int id) => nodes[id].Op is Op.Lookup or Op.Entry;

    /// <summary>
    /// A lookup with its entries is a pass of its own, which takes its numbers from rows and leaves them in rows.
    /// </summary>
    private List<List<int>> BetweenLookups(List<int> order)
    {
        List<List<int>> runs = [];
        foreach (int id in order)
        {
            if (runs.Count == 0 || nodes[id].Op == Op.Lookup || IsLookup(id) != IsLookup(runs[^1][0]))
            {
                runs.Add([]);
            }

            runs[^1].Add(id);
        }

        return runs;
    }

    private int Weight(int id) => abreast * (IsMixed && nodes[id].Precision == Precision.Double ? 2 : 1);

    /// <summary>Passes of about equal length, each ending where it leaves the fewest values to store for later ones.</summary>
    private List<List<int>> Cut(List<int> order, int[] lastUse)
    {
        List<List<int>> chunks = [];
        for (int first = 0, left = order.Sum(Weight); first < order.Count; first += chunks[^1].Count)
        {
            double even = (double)left / ((left + PassLength - 1) / PassLength);
            (int end, int fewest) = (order.Count, int.MaxValue);
            for (int n = first, length = 0; left > PassLength && length < (1 + Slack) * even; n++)
            {
                length += Weight(order[n]);
                int stored =
                    length < (1 - Slack) * even
                        ? int.MaxValue
                        : order[first..(n + 1)].Sum(id => lastUse[id] > order[n] ? Weight(id) : 0);
                (end, fewest) = stored <= fewest ? (n + 1, stored) : (end, fewest);
            }

            chunks.Add(order[first..end]);
            left -= chunks[^1].Sum(Weight);
        }

        return chunks;
    }

    private Row TakeRow(Precision precision)
    {
        if (!freeRows[(int)precision].TryPop(out Row? row))
        {
            row = new(Area.Work, WorkBytes, precision);
            WorkBytes = row.Next.Offset;
        }

        return row;
    }
}
