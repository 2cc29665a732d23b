using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels.Results;
using SpinningTop.Physics;

namespace SpinningTop.Jobs.Sweeps;

/// <summary>Turns a sweep, once the readers have seen its parameters, into the named axes of a result file.</summary>
internal sealed class SweepAxes(Sweep sweep, JobRecord record, UnitSystem units)
{
    /// <summary>Learns the proper spelling of each parameter, and writes it and the axis's name into the resolved job.</summary>
    public void Resolve(bool reportUnread)
    {
        foreach (SweptParameter parameter in sweep.Parameters)
        {
            if (!parameter.Resolve(record) && reportUnread)
            {
                parameter.Entry.Section.Fault(
                    "parameter",
                    $"{parameter.Path} has no effect on this job, so every point would be the same."
                );
            }
        }

        foreach (IReadOnlyList<SweptParameter> axis in sweep.Axes)
        {
            foreach (SweptParameter parameter in axis)
            {
                JobNode entry = record.Resolved.Find("sweep")![parameter.Entry.Index];
                entry.Set("parameter", JobNode.Of(parameter.Path));
                entry.Set("axis", JobNode.Of(NameOf(axis)));
            }
        }
    }

    /// <summary>Datasets and dimensions share one namespace in the result file.</summary>
    public void RefuseClashes(ResultLayout layout)
    {
        HashSet<string> taken =
        [
            .. layout.Quantities.Select(quantity => quantity.Name),
            .. layout.Dimensions.Select(dimension => dimension.Name),
        ];
        foreach (IReadOnlyList<SweptParameter> axis in sweep.Axes)
        {
            foreach (SweepVariable variable in Build(axis, withValues: false).Others)
            {
                taken.UnionWith([variable.Name, .. variable.Extra.Select(dimension => dimension.Name)]);
            }
        }

        foreach (IReadOnlyList<SweptParameter> axis in sweep.Axes)
        {
            if (!taken.Add(NameOf(axis)))
            {
                axis[0]
                    .Entry.Section.Fault(
                        "axis",
                        $"{NameOf(axis)} is the name of another dataset or dimension of the result; choose another."
                    );
            }
        }
    }

    public SweepAxis[] Build() => [.. sweep.Axes.Select(axis => Build(axis, withValues: true))];

    private static string NameOf(IReadOnlyList<SweptParameter> axis) =>
        axis[0].Entry.Axis
        ?? axis[0].Path.Replace('.', '_')
            + (
                axis[0].IsCoordinate ? ""
                : axis[0].Entry.Values.IsRandom ? "_draw"
                : "_choice"
            );

    private SweepAxis Build(IReadOnlyList<SweptParameter> axis, bool withValues)
    {
        string name = NameOf(axis);
        SweepVariable[] variables = [.. axis.SelectMany(parameter => parameter.Variables(record, units, withValues))];
        return axis[0].IsCoordinate
            ? new SweepAxis(name, variables[0] with { Name = name }, variables[1..])
            : new SweepAxis(
                name,
                new(name, "", "1", [], [.. Dimension.Counting(name, name, withValues ? axis[0].Count : 0).Values]),
                variables
            );
    }
}
