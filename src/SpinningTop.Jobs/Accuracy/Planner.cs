using SpinningTop.Jobs.Checks;
using SpinningTop.Kernels;

namespace SpinningTop.Jobs.Accuracy;

/// <summary>
/// Chooses the step and the ensemble of one point, from a ladder of pilots whose steps halve from rung to rung. One rung, the
/// reference, gives the value and its variance. The bias is measured on the coarsest rungs, where it is large and steps are few,
/// and is believed once the next finer pair confirms its power law. A pilot is doubled only while that saves more than it costs.
/// The plan depends on the point alone.
/// </summary>
internal sealed class Planner
{
    /// <summary>The coarsest rung's step times the fastest rate. Explicit schemes turn unstable at 2.</summary>
    private const double CoarsestStepTimesRate = 1.4;

    /// <summary>The same for a scheme of order 1, whose error leaves its leading power sooner.</summary>
    private const double FirstOrderStepTimesRate = 1;

    /// <summary>The coarsest rung need show no more than this many times the bias of the longest step allowed.</summary>
    private const double MostAmplification = 64;

    /// <summary>Down this many rungs the error of Runge–Kutta has fallen to that of rounding.</summary>
    private const int Rungs = 12;

    /// <summary>No step gives a value to a smaller relative error.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The most that pilots take of maxSteps.</summary>
    private const double PilotShare = 0.2;

    /// <summary>What one doubling that only confirms the bias is worth, as a share of the run.</summary>
    private const double ConfirmationWorth = 0.04;

    /// <summary>About a second's steps. Other ranks wait for the pilots, so beyond this their steps count ever more.</summary>
    private const double QuickSteps = 2e8;

    private readonly Simulation point;
    private readonly AccuracyRequest request;
    private readonly PilotSubject subject;
    private readonly List<Pilot> ladder = [];
    private readonly double longestStep,
        leastSteps;
    private readonly long coarsestSteps,
        fewest;
    private int reference;

    /// <param name="point">The point with its least ensemble, free of faults.</param>
    /// <param name="request">What is asked of it.</param>
    public Planner(Simulation point, AccuracyRequest request)
    {
        (this.point, this.request, subject) = (point, request, new PilotSubject(point, request));
        (longestStep, fewest) = (request.LongestStep(point), point.Tree.Trajectories);
        leastSteps = point.TrajectorySteps(longestStep);
        double stepTimesRate = point.Order == 1 ? FirstOrderStepTimesRate : CoarsestStepTimesRate;
        double coarsest = Math.Min(stepTimesRate / point.Rate(), longestStep * Root(MostAmplification));
        coarsestSteps = (long)Math.Ceiling(subject.End / coarsest);
        while (StepOf(0) > longestStep && !point.Scheme.CanStep(point.Model, StepOf(0)))
        {
            coarsestSteps += 1 + (coarsestSteps / 4);
        }
    }

    private double Spent => ladder.Sum(pilot => pilot.Work);

    /// <summary>The steps that are left for the run.</summary>
    private double Budget => Math.Max(request.MaxSteps - Spent, fewest * leastSteps);

    private EnsembleNeed Need => new(Rung(reference), request, fewest);

    public PointPlan Plan()
    {
        while (StepOf(reference) > Math.Min(2 * longestStep, point.Scheme.LongStepTimesRate / point.Rate()))
        {
            reference++;
        }

        SharpenVariance(leastSteps);
        (int rung, bool isSettled) = MeasureBias();
        while (
            isSettled
            && !subject.IsDeterministic
            && IsSound(rung)
            && IsReferenceBiased(rung)
            && StepOf(reference) > 2 * StepFor(Pair(rung))
            && CanAffordRung(reference + 1)
        )
        {
            reference++;
        }

        if (IsSound(rung))
        {
            SharpenVariance(StepsAt(StepFor(Pair(rung))));
        }

        return IsSound(rung)
            ? Conclude(Pair(rung), isSettled)
            : new(point.Step(), point.Trajectories, Spent, double.NaN, double.NaN, double.NaN, Shortfall.NoValue);
    }

    private double Root(double number) => PilotPair.Power(number, 1.0 / subject.Order);

    private double StepOf(int rung) => subject.End / (coarsestSteps << rung);

    private Pilot Rung(int rung)
    {
        while (ladder.Count <= rung)
        {
            ladder.Add(new Pilot(subject, coarsestSteps << ladder.Count));
        }

        return ladder[rung];
    }

    private PilotPair Pair(int rung) => new(Rung(rung), Rung(rung + 1), subject.Order, Rung(reference));

    private bool IsSound(int rung) => Pair(rung).IsSound && Rung(reference).IsSound;

    private bool CanAfford(double steps) => Spent + steps <= PilotShare * request.MaxSteps;

    private bool CanAffordRung(int rung) =>
        rung < ladder.Count || CanAfford(Pilot.FirstTrajectories(subject) * subject.End / StepOf(rung));

    /// <summary>Doubles the pilots if that is worth so many steps of the run.</summary>
    private bool TryDouble(double worth, params Pilot[] pilots)
    {
        double cost = pilots.Sum(pilot => pilot.Work);
        bool pays = !subject.IsDeterministic && CanAfford(cost) && cost * (1 + (Spent / QuickSteps)) < worth;
        Array.ForEach(pays ? pilots : [], pilot => pilot.Double());
        return pays;
    }

    /// <param name="steps">Those of one trajectory of the run.</param>
    private void SharpenVariance(double steps)
    {
        double Saving()
        {
            EnsembleNeed need = Need;
            double most = Budget / steps,
                now = need.Trajectories();
            bool isOpen = request.Relative > 0 && need.MayBeZero;
            return Math.Min(now, most) - (isOpen || now > most ? need.AtBest : need.Trajectories(growth: 2));
        }

        while (Rung(reference).IsSound && TryDouble(steps * Saving(), Rung(reference))) { }
    }

    /// <summary>Walks down the ladder to the first pair that the next one confirms, and gives the better of the two.</summary>
    private (int Rung, bool IsSettled) MeasureBias()
    {
        int rung = 0;
        for (; rung < Rungs && Rung(reference).IsSound && (rung == 0 || CanAffordRung(rung + 2)); rung++)
        {
            if (IsSound(rung + 1) && reference < rung + 2 && IsReferenceBiased(rung + 1))
            {
                reference = rung + 2;
                SharpenVariance(leastSteps);
            }

            if (IsSound(rung) && IsSound(rung + 1) && !IsWild(rung) && IsConfirmed(rung))
            {
                rung += Pair(rung + 1).IsResolved || StepFor(Pair(rung + 1)) > StepFor(Pair(rung)) ? 1 : 0;
                SharpenBias(rung);
                return (rung, true);
            }
        }

        return (rung, false);
    }

    /// <summary>Whether the reference's step is so long that its value or variance may be off beyond their margin.</summary>
    private bool IsReferenceBiased(int rung) =>
        Pair(rung).LeastBias(StepOf(reference)) > 0.05 * Math.Min(Math.Sqrt(Need.Variance), Math.Abs(Need.Value));

    /// <summary>Near instability a pilot scatters so widely that nothing contradicts it, and doubling it is a waste.</summary>
    private bool IsWild(int rung) =>
        Pair(rung).MostBias(StepOf(rung)) > Math.Max(Need.Tolerance / 2, 4 * Pair(rung + 1).MostBias(StepOf(rung)));

    private bool IsConfirmed(int rung)
    {
        PilotPair coarse = Pair(rung),
            finer = Pair(rung + 1);
        bool IsSoundAndAgrees() =>
            IsSound(rung)
            && finer.IsSound
            && coarse.IsConfirmedBy(finer, negligible: Math.Max(Need.Tolerance / 8, Rounding * Math.Abs(Need.Value)));
        if (IsSoundAndAgrees())
        {
            SharpenBias(rung);
        }

        while (
            IsSoundAndAgrees()
            && !finer.IsResolved
            && StepFor(finer) < longestStep
            && TryDouble(ConfirmationWorth * TrajectoriesAt(StepFor(coarse)) * StepsAt(StepFor(coarse)), finer.Smaller)
        ) { }

        // A relative error means nothing yet while the value may be all bias.
        return IsSoundAndAgrees()
            && (request.Absolute > 0 || !subject.IsDeterministic || finer.MostBias(finer.Fine.Step) <= Math.Abs(Need.Value) / 4);
    }

    private void SharpenBias(int rung)
    {
        // A run takes a whole number of steps between samples, so a slightly longer step saves either nothing or much.
        double Saving(double now, double then) =>
            TrajectoriesAt(now)
            * Math.Max(StepsAt(now) - StepsAt(then), point.TrajectorySteps(now) - point.TrajectorySteps(then));
        PilotPair pair = Pair(rung);
        while (IsSound(rung) && TryDouble(Saving(StepFor(pair), StepFor(pair, noiseLeft: 0.7)), pair.Smaller)) { }
    }

    private double StepsAt(double step) => Math.Max(leastSteps, subject.Overhead * subject.End / step);

    private double TrajectoriesAt(double step) => Math.Min(Need.Trajectories(), Budget / StepsAt(step));

    /// <summary>
    /// The longest step whose bias is within half of the tolerance. If the budget cannot reach that, it is half of the
    /// standard error that the budget can reach, so that the error bar stays honest.
    /// </summary>
    private double StepFor(PilotPair pair, double noiseLeft = 1)
    {
        EnsembleNeed need = Need;
        double step = Math.Min(longestStep, pair.Coarse.Step),
            bias = pair.MostBias(step, noiseLeft);
        if (bias == 0)
        {
            return step;
        }

        // As the step shrinks, the bias falls as hᵖ and the error within the budget rises as 1/√h.
        double tolerance = Math.Max(need.Tolerance, Rounding * Math.Abs(need.Value));
        double error = Math.Sqrt(need.Variance * subject.End / (step * Budget));
        double factor = Math.Max(Root(tolerance / 2 / bias), PilotPair.Power(error / 2 / bias, 1 / (subject.Order + 0.5)));
        double shortest = subject.End / Math.Min(Budget / fewest, JobLimits.StepsInTrajectory / 2);
        return Math.Min(step, Math.Max(shortest, step * factor));
    }

    private PointPlan Conclude(PilotPair pair, bool isSettled)
    {
        // Without a power law nothing can be extrapolated: the finest step is taken, and the last difference stands for its bias.
        double step = isSettled ? StepFor(pair) : Math.Min(longestStep, pair.Fine.Step);
        while (fewest * point.TrajectorySteps(step) > Budget)
        {
            step = Math.Min(longestStep, 1.02 * step);
        }

        EnsembleNeed need = Need;
        step = point.Time.LongestStep(step);
        double most = Math.Min(JobLimits.Trajectories, Math.Floor(Budget / point.TrajectorySteps(step)));
        double wanted = Math.Ceiling(need.Trajectories()),
            trajectories = Math.Min(wanted, most);
        double bias = Math.Max(pair.MostBias(isSettled ? step : pair.Coarse.Step), Rounding / 4 * Math.Abs(need.Value));
        bool isBelowRounding = need.Tolerance < Rounding * Math.Abs(need.Value);

        // The slack is for the rounding of a step whose bias is just half of the tolerance.
        Shortfall shortfall =
            wanted <= most && bias <= 0.501 * need.Tolerance ? Shortfall.None
            : need.Tolerance == 0 ? Shortfall.NearZero
            : isBelowRounding || (!isSettled && CanAffordRung(ladder.Count)) ? Shortfall.Unsettled
            : Shortfall.TooFewSteps;
        long ensemble = Math.Max(point.Trajectories, (long)trajectories);
        return new(step, ensemble, Spent, need.Value, Math.Sqrt(need.Variance / trajectories), bias, shortfall);
    }
}
