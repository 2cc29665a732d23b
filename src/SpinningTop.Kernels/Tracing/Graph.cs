using SpinningTop.Physics.Wide;

namespace SpinningTop.Kernels.Tracing;

/// <summary>
/// The record of a kernel's mathematics. Equal operations are recorded once, and those with a 0 or a 1 not at all. Neither
/// changes a bit of a finite result, so a kernel that is specialised on its zeros agrees with one that is not.
/// </summary>
internal sealed class Graph
{
    [ThreadStatic]
    private static Graph? current;

    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> ids = [];
    private readonly List<List<Store>> routines = [];

    private Graph() => Literal(0);

    public static Graph Current => current ?? throw new InvalidOperationException("Terms are used outside a trace.");

    public IReadOnlyList<Node> Nodes => nodes;

    /// <summary>Each is what one call of the kernel stores.</summary>
    public IReadOnlyList<List<Store>> Routines => routines;

    public List<Lookup> Lookups { get; } = [];

    /// <summary>What stands for a term that <see cref="IReal{V}.Held"/> is given. Without it, each is renewed at once.</summary>
    public Func<Term, Term>? Hold { get; set; }

    /// <summary>Rows that only the last routine changes. The first routine works out what depends on them alone.</summary>
    public HashSet<Row> SteadyRows { get; } = [];

    public static Graph Trace(Action<Graph> trace)
    {
        Graph graph = current = new();
        try
        {
            trace(graph);
            return graph;
        }
        finally
        {
            current = null;
        }
    }

    public static Term Coefficient(int index, Precision precision) =>
        new(~((2 * index) + (precision == Precision.Single ? 1 : 0)));

    public Precision PrecisionOf(Term term) => nodes[Resolve(term)].Precision;

    public Term Literal(double value) =>
        Add(new(Op.Literal, Precision.Any, Level.Point, Detail: BitConverter.DoubleToInt64Bits(value)));

    public Term Read(Input input) =>
        Add(new(Op.Input, Precision.Double, input == Input.Step ? Level.Point : Level.Step, Detail: (int)input));

    /// <inheritdoc cref="IReal{V}.Read"/>
    public Term[] Read(Lookup lookup, Term a, Term b, Term c)
    {
        if (!Lookups.Contains(lookup))
        {
            Lookups.Add(lookup);
        }

        int Given(Term term) => InLanes(Converted(term, Precision.Single));
        Precision precision = PrecisionOf(a);
        int read = Add(
            new(Op.Lookup, Precision.Single, Level.Lane, Given(a), Given(b), Given(c), Detail: Lookups.IndexOf(lookup))
        ).Id;
        Term[] entries =
        [
            .. Enumerable.Range(0, lookup.Entries).Select(n => Add(new(Op.Entry, Precision.Single, Level.Lane, read, Detail: n))),
        ];
        return Array.ConvertAll(entries, entry => Convert(entry, precision));
    }

    /// <summary>What a row holds when the routine begins.</summary>
    public Term Load(Row row) => Add(new(Op.Load, row.Precision, Level.Lane, Row: row));

    public void BeginRoutine() => routines.Add([]);

    public void Store(Row row, Term value)
    {
        int id = Converted(value, row.Precision);
        if (nodes[id].Row != row)
        {
            routines[^1].Add(new(row, InLanes(id)));
        }
    }

    public Term Convert(Term term, Precision precision)
    {
        int id = Resolve(term);
        Node node = nodes[id];
        return node switch
        {
            _ when node.Precision == precision || node.Op == Op.Literal => new(id),
            { Op: Op.Widen } => new(node.A),
            { Op: Op.Load, Row.Precision: Precision.Single } => Add(node with { Precision = precision }),
            _ => Add(new(precision == Precision.Double ? Op.Widen : Op.Narrow, precision, node.Level, id)),
        };
    }

    public Term Shift(Op op, Term term, int bits)
    {
        int id = Resolve(term);
        Real number = new(nodes[id].Number);
        return nodes[id].Op == Op.Literal
            ? Literal((op == Op.ShiftLeft ? Real.ShiftLeft(number, bits) : Real.ShiftRight(number, bits)).Value)
            : Add(new(op, Precision.Double, nodes[id].Level, id, Detail: bits));
    }

    public Term Apply(Op op, params ReadOnlySpan<Term> operands)
    {
        Span<int> id = stackalloc int[4];
        (Precision precision, Level level) = (Precision.Any, Level.Point);
        for (int n = 0; n < operands.Length; n++)
        {
            Node operand = nodes[id[n] = Resolve(operands[n])];
            (precision, level) = (
                operand.Precision > precision ? operand.Precision : precision,
                operand.Level > level ? operand.Level : level
            );
        }

        if (precision == Precision.Any)
        {
            return Literal(Compute(op, NumberOf(id[0]), NumberOf(id[1]), NumberOf(id[2]), NumberOf(id[3])).Value);
        }

        if (Simplified(op, id[0], id[1], id[2], id[3]) is { } simpler)
        {
            return Convert(simpler, precision);
        }

        for (int n = 0; n < operands.Length; n++)
        {
            id[n] = Converted(new(id[n]), precision);
        }

        bool swaps = op is Op.Add or Op.Multiply or Op.AddProduct or Op.SubtractProduct && id[0] > id[1];
        return Add(new(op, precision, level, id[swaps ? 1 : 0], id[swaps ? 0 : 1], id[2], id[3]));
    }

    private static Real Compute(Op op, Real a, Real b, Real c, Real d) =>
        op switch
        {
            Op.Negate => Real.All(0) - a,
            Op.Sqrt => Real.Sqrt(a),
            Op.Round => Real.Round(a),
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => (a * b) + Real.All(0),
            Op.Divide => a / b,
            Op.And => Real.And(a, b),
            Op.Xor => Real.Xor(a, b),
            Op.AddProduct => Real.AddProduct(c, a, b),
            Op.SubtractProduct => Real.SubtractProduct(c, a, b),
            Op.IfLess => Real.IfLess(a, b, c, d),
            _ => Real.IfAtMost(a, b, c, d),
        };

    private Term? Simplified(Op op, int a, int b, int c, int d)
    {
        (Term first, Term second, Term third) = (new(a), new(b), new(c));
        return op switch
        {
            Op.Negate when nodes[a].Op == Op.Negate => new(nodes[a].A),
            Op.Add when a == 0 || b == 0 => new(a + b),
            Op.Subtract when a == b => default(Term),
            Op.Subtract when b == 0 => first,
            Op.Subtract when a == 0 => -second,
            Op.Multiply when a == 0 || b == 0 => default(Term),
            Op.Multiply when IsOne(a) => second,
            Op.Multiply when nodes[b].Op == Op.Negate && nodes[a].Level < nodes[b].Level => -first * new Term(nodes[b].A),
            Op.Multiply or Op.Divide when IsOne(b) => first,
            Op.Divide when a == 0 => default(Term),
            Op.AddProduct when a == 0 || b == 0 || c == 0 || IsOne(a) || IsOne(b) => third + (first * second),
            Op.SubtractProduct when a == 0 || b == 0 || IsOne(a) || IsOne(b) => third - (first * second),
            Op.IfLess or Op.IfAtMost when c == d => third,
            Op.IfLess when nodes[a].Op == Op.Literal && nodes[b].Op == Op.Literal => new(
                nodes[a].Number < nodes[b].Number ? c : d
            ),
            _ => (Term?)null,
        };
    }

    private bool IsOne(int id) => nodes[id] is { Op: Op.Literal, Number: 1 };

    private Real NumberOf(int id) => new(nodes[id].Number);

    /// <summary>Here a literal takes the precision too.</summary>
    private int Converted(Term term, Precision precision) =>
        Convert(term, precision).Id is var id && nodes[id].Op == Op.Literal
            ? Add(nodes[id] with { Precision = precision }).Id
            : id;

    /// <summary>The same value as one that a pass computes, and so can store.</summary>
    private int InLanes(int id) =>
        nodes[id] is { Level: Level.Lane, Op: not (Op.Load or Op.Entry) }
            ? id
            : Add(new(Op.Copy, nodes[id].Precision, Level.Lane, id)).Id;

    private int Resolve(Term term) =>
        term.Id >= 0
            ? term.Id
            : Add(
                new(Op.Coefficient, ~term.Id % 2 == 1 ? Precision.Single : Precision.Double, Level.Point, Detail: ~term.Id / 2)
            ).Id;

    private Term Add(Node node)
    {
        if (ids.TryAdd(node, nodes.Count))
        {
            nodes.Add(node);
        }

        return new(ids[node]);
    }
}
