using SpinningTop.Physics;
using SpinningTop.Physics.Fields;
using SpinningTop.Physics.Geometry;
using SpinningTop.Storage;

namespace SpinningTop.Analysis.Reports;

/// <summary>Every random point is fitted in every way. The report shows the fits that apply to its kind of job.</summary>
internal static class Relevance
{
    public static PointAnalysis Trim(ResultFile file, PointAnalysis analysis)
    {
        bool hasMeans = file.Has("msd");
        Finding? spiral = hasMeans && analysis.Spiral is { } fit ? Spiral(fit, file.Job.Point(analysis.Point).Model) : null;
        return analysis with
        {
            Spiral = spiral,
            Curves = spiral is null ? null : analysis.Curves,
            Transport = hasMeans ? analysis.Transport : null,
        };
    }

    private static Finding? Spiral(Finding fit, Model model)
    {
        Model? free = FreeEquivalent.Of(model);
        if (fit.Failure is not null)
        {
            // That is news only where theory makes the mean path a spiral.
            bool swimsAndTurns = free?.DriveVelocity().Chunk(3).All(motion => !Vec3.From(motion).IsZero) ?? false;
            return swimsAndTurns && model is { InitialOrientation: not null, Equilibration: 0 } ? fit : null;
        }

        return model.Fields.Any(field => field is IWall) ? null
            : fit["omega"] is not null ? fit
            : free is null ? null
            : fit with { Title = "mean path without winding" };
    }
}
