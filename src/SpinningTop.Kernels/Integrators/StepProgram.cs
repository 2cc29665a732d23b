using SpinningTop.Kernels.Tracing;
using SpinningTop.Physics;
using SpinningTop.Physics.Fields;

namespace SpinningTop.Kernels.Integrators;

/// <summary>What a kernel's lanes hold.</summary>
internal enum LaneUse
{
    /// <summary>Trajectories of one point, which its watches see.</summary>
    Ensemble,

    /// <summary>The same for a few of them.</summary>
    Few,

    /// <summary>Copies of those, each of which goes as far as <see cref="TrajectoryBlock.StepsLeftRow"/> says.</summary>
    Copies,

    /// <summary>A different point each.</summary>
    Points,
}

/// <summary>
/// All that happens to a point's trajectories in a burst: the numbers that it takes, and the routines that use them.
/// </summary>
internal sealed class StepProgram
{
    /// <summary>
    /// The routines. Settling is repeated after a step for as long as a hard wall is entered. Renewing works out the held terms,
    /// before the first step of a burst and then after every <see cref="HeldSteps"/>.
    /// </summary>
    public const int Begin = 0,
        Step = 1,
        Settle = 2,
        Renew = 3,
        End = 4;

    public const int HeldSteps = 4;

    private readonly Model model;
    private readonly Equation equation;
    private readonly Tumbles? tumbles;
    private readonly HardWalls? walls;
    private readonly (int Rows, WatchStep Step)[] watches;
    private readonly (int, int) beforeStep;
    private readonly LaneUse lanes;
    private readonly PoseRows? workingPose;

    /// <summary>The steps of the burst so far, the time at the last one's end, and the rounds of settling since.</summary>
    private readonly Row elapsed,
        now,
        round;
    private int workBytes;

    public StepProgram(Simulation point, Scheme scheme, Precision precision, LaneUse lanes)
    {
        (model, this.lanes, Scheme, Coefficients) = (
            point.Model,
            lanes,
            scheme,
            new(precision, dropsZeros: lanes != LaneUse.Points)
        );
        equation = new(model, Coefficients, precision);
        (elapsed, now, round) = (NewRow(Precision.Double), NewRow(Precision.Double), NewRow(Precision.Double));
        if (scheme.SumsChanges)
        {
            (workingPose, Change) = (
                PoseRows.InWork(model, () => NewRow(precision)),
                PoseRows.InWork(model, () => NewRow(precision))
            );
        }

        int firstRow = scheme.Variates + scheme.Signs;
        equation.Walls = walls = model.HasHardWall ? new(model, precision, firstRow) : null;
        tumbles = model.Tumbling is null ? null : new(model, Coefficients, firstRow + (walls?.Variates ?? 0));
        IWatch[] watching = lanes is LaneUse.Ensemble or LaneUse.Few ? [.. point.Watches().OfType<IWatch>()] : [];
        watches = Array.ConvertAll(watching, watch => (watch.Entries.Length, watch.Bind(Coefficients)));
        (StepsApart, beforeStep) = (tumbles is not null || lanes == LaneUse.Copies, Coefficients.Mark);

        // An odd bundle would be filled up to a pair. A no-slip wall keeps too many values alive for two.
        long bundles = (((point.Tree.Trajectories - 1) / point.Tree.Leaves) / EnsembleTree.Bundle) + 1;
        HasManyLanes = lanes == LaneUse.Ensemble && (bundles % 2 == 0 || bundles > 12) && model.NoSlipWall is null;
        string[] parts =
        [
            $"{scheme} {model.Dimensions} {(int)precision} {PoseRows.IsPlanar(model)} {model.HasNoise} {(int)lanes}",
            tumbles?.Structure ?? "",
            .. model.Fields.Select(field =>
                $"{field.GetType()} {field.Identifier} {field.Hull?.Number} {field is IWall { IsHard: true }}"
            ),
            .. watching.Select(watch => watch.Structure),
        ];
        Structure = string.Join(' ', parts);
    }

    public Scheme Scheme { get; }

    public Coefficients Coefficients { get; }

    /// <summary>With the coefficients' pattern, all that the trace depends on.</summary>
    public string Structure { get; }

    /// <summary>Whether each lane counts down its own <see cref="TrajectoryBlock.StepsLeftRow"/>.</summary>
    public bool StepsApart { get; }

    /// <summary>Where a scheme that sums the changes of a burst keeps them.</summary>
    public PoseRows? Change { get; }

    public bool HasManyLanes { get; }

    /// <summary>Only srk2 takes all of a step from its starting pose, and a tumble would lead far from the one before.</summary>
    public bool Holds => Scheme is Srk2Scheme && tumbles is null && model.NoSlipWall is not null;

    public bool Settles => walls is not null;

    /// <summary>The rows of noise after the scheme's own, which must be Gaussian.</summary>
    public int Gaussians => (walls?.Variates ?? 0) + (tumbles?.Variates ?? 0);

    public void SetStep(double step)
    {
        Coefficients.Mark = beforeStep;
        Scheme.SetStep(step, Coefficients);
        walls?.SetStep(step, Coefficients);
    }

    public void Trace(Graph graph)
    {
        var block = PoseRows.OfBlock(model);
        PoseRows pose = workingPose ?? block;
        PoseRows? change = Change;
        var walker = new Walker(pose.Load(), change?.Load() ?? default);
        void Store(in Walker next, Term time)
        {
            pose.Store(next.Pose);
            change?.Store(next.Change);
            graph.Store(now, time);
            if (walls is not null)
            {
                graph.Store(Row.OfBlock(TrajectoryBlock.IntrusionRow), walls.Intrusion(next, equation, time));
            }
        }

        Dictionary<Term, Row> held = [];
        Term Hold(Term term) =>
            graph.Load(held.TryGetValue(term, out Row? row) ? row : held[term] = NewRow(graph.PrecisionOf(term)));
        graph.Hold = Holds ? Hold : null;
        graph.SteadyRows.UnionWith((change is null ? [] : block.Rows).Concat(PoseRows.OfStart(model).Rows).OfType<Row>());
        graph.BeginRoutine();
        pose.Store(block.Load());
        change?.Store(default);
        graph.Store(elapsed, lanes == LaneUse.Copies ? graph.Load(Row.OfBlock(TrajectoryBlock.StepsBehindRow)) : 0);

        graph.BeginRoutine();
        Term taken = StepsApart ? graph.Load(elapsed) : graph.Read(Input.Taken);
        (Walker stepped, StepSpan span) = TakeStep(graph, walker, taken);
        Store(stepped, span.Last);
        graph.Store(elapsed, taken + span.Share);
        graph.Store(round, 0);

        graph.BeginRoutine();
        if (walls is not null)
        {
            Store(walls.Settle(walker, equation, graph.Load(now), graph.Load(round), equation.DragAt(walker)), graph.Load(now));
            graph.Store(round, graph.Load(round) + 1);
        }

        graph.BeginRoutine();
        foreach ((Term term, Row row) in held)
        {
            graph.Store(row, term);
        }

        graph.BeginRoutine();
        if (change is not null)
        {
            (PoseTerm start, PoseTerm total) = (block.Load(), PoseRows.Widen(change.Load()));
            block.Store(Walker.At(start.Position + total.Position, (start.Orientation + total.Orientation).Normalized()).Pose);
        }
    }

    private Row NewRow(Precision precision)
    {
        var row = new Row(Area.Work, workBytes, precision);
        workBytes = row.Next.Offset;
        return row;
    }

    /// <param name="taken">How many steps of the burst lie behind.</param>
    private (Walker Walker, StepSpan Span) TakeStep(Graph graph, Walker start, Term taken)
    {
        var leftRow = Row.OfBlock(TrajectoryBlock.StepsLeftRow);
        Term step = graph.Read(Input.Step),
            left = StepsApart ? graph.Load(leftRow) : 1;
        var span = new StepSpan(Term.AddProduct(graph.Read(Input.Start), taken, step), Term.IfLess(left, 1, left, 1), step);
        (Walker end, span) = tumbles?.Step(start, equation, span, Move) ?? (Move(span), span);
        if (StepsApart)
        {
            graph.Store(leftRow, left - span.Share);
        }

        // How long a lane that has finished its burst must wait depends on the others, so waiting may change no bit.
        if (StepsApart && (walls is not null || !Scheme.SumsChanges))
        {
            end = new(PoseRows.IfLess(0, left, end.Pose, start.Pose), PoseRows.IfLess(0, left, end.Change, start.Change));
        }

        int first = TrajectoryBlock.WatchRow;
        foreach ((int count, WatchStep watch) in watches)
        {
            Row[] rows = [.. Enumerable.Range(first, count).Select(Row.OfBlock)];
            Term[] before = Array.ConvertAll(rows, graph.Load),
                after = watch(before, start, end, equation, span);
            for (int n = 0; n < count; n++, first++)
            {
                graph.Store(rows[n], StepsApart ? Term.IfLess(0, left, Term.Widen(after[n]), before[n]) : after[n]);
            }
        }

        return (end, span);

        Walker Move(StepSpan over)
        {
            Walker moved = Scheme.Step(start, equation, over);
            return walls?.Reflect(start, moved, equation, over) ?? moved;
        }
    }
}
