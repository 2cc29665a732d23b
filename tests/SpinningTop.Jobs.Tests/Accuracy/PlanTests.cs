using SpinningTop.Jobs.Accuracy;
using SpinningTop.Kernels;
using static SpinningTop.Jobs.Tests.Accuracy.ExactCase;

namespace SpinningTop.Jobs.Tests.Accuracy;

public sealed class PlanTests
{
    private const string Loose = "accuracy.relative=0.03";

    [Theory]
    [InlineData("accuracy.of=MSDs", "Give mean_position, msd, mean_orientation,")]
    [InlineData("accuracy.of=msd_sem", "Did you mean msd?")]
    [InlineData("accuracy.of=3", "no dataset with a standard error")]
    [InlineData("accuracy.of=null", "accuracy.of: is missing")]
    [InlineData("accuracy.relative=null", "needs relative or absolute")]
    [InlineData("accuracy.relative=5", "Write 0.01 for 1%")]
    [InlineData("accuracy.absolute=0", "must be greater than 0")]
    [InlineData("accuracy.maxSteps=1e19", "must be at most")]
    [InlineData("accuracy.maxSteps=1000", "the least ensemble, of 256, takes")]
    [InlineData("output.pathsOnly=true", "With output.pathsOnly this job has none")]
    public void A_bad_request_is_refused_before_any_pilot(string set, string fault) =>
        Assert.Contains(fault, TestJob.Fault(Trap, Loose, set));

    [Fact]
    public void A_point_has_the_same_plan_alone_as_in_a_sweep()
    {
        Job swept = TestJob
            .Load(
                Trap,
                """
                sweep=[{ "parameter": "fluid.temperature", "values": [0, 0.6] },
                  { "parameter": "accuracy.relative", "values": [0.1, 0.03] }]
                """
            )
            .Planned();

        Assert.Equal(TestJob.Load(Trap, Loose).Planned().Plans![0], swept.Plans![3]);
        Assert.Equal(TestJob.Load(Trap, Loose, "fluid.temperature=0").Planned().Plans![0], swept.Plans[1]);
        Assert.True(swept.Point(3).Trajectories > 3 * swept.Point(2).Trajectories);
        Assert.Equal(Enumerable.Range(0, 4).Sum(point => swept.Point(point).TotalSteps()), swept.TotalSteps);
        Assert.Empty(swept.Warnings);
    }

    [Fact]
    public void Stored_plans_are_used_for_their_job_and_for_no_other()
    {
        Job job = TestJob.Load(Trap, Loose).Planned(),
            other = TestJob.Load(Trap, "accuracy.relative=0.05").Planned();
        PointPlan marked = job.Plans![0] with { Trajectories = 12345 };
        PointPlan PlanOf(Job wanted, string storedJson)
        {
            byte[] bytes = new ParticleCache { Plans = new JobPlans(storedJson, [marked]) }.Export();
            return Job.FromResolved(wanted.ResolvedJson, ParticleCache.Import(bytes)).Plans![0];
        }

        Assert.Equal(marked, PlanOf(job, job.ResolvedJson));
        Assert.Equal(marked, PlanOf(job, Trap.Replace("\"msd\"", "\"msd\", \"relative\": 0.03")));
        Assert.Equal(other.Plans![0], PlanOf(other, job.ResolvedJson));
        Assert.Throws<InvalidDataException>(() => ParticleCache.Import(job.Particles.Export()[..^3]));
    }

    [Fact]
    public void Checking_alone_runs_no_pilot()
    {
        Job job = TestJob.Load(Trap, "accuracy.relative=1e-9");

        Assert.Equal(256, job.Point(0).Trajectories);
        Assert.Empty(job.Warnings);
        Assert.Equal(job.ResolvedJson, Job.FromResolved(job.ResolvedJson, job.Particles).ResolvedJson);
        Assert.Empty(job.Particles.Export());
    }

    [Fact]
    public void The_step_and_the_ensemble_of_the_job_are_bounds()
    {
        Simulation Planned(params string[] sets) => TestJob.Load(Trap, ["accuracy.relative=0.5", .. sets]).Planned().Point(0);

        Assert.Equal((256, StepVerdict.Fine), (Planned().Trajectories, Planned().JudgeStep()));
        Assert.Equal(Planned().Step(), Planned("time.step=7", "ensemble.trajectories=3").Step());
        Assert.Equal(0.0125, Planned("time.step=0.0125").Step(), 1e-12);
        Assert.Equal(700, Planned("ensemble.trajectories=700").Trajectories);
        Assert.Equal(300, Planned("ensemble.keep=300").Trajectories);
    }

    [Fact]
    public void A_point_that_runs_out_of_steps_keeps_an_honest_error_and_says_how_far_it_got()
    {
        var run = new PlannedRun(Trap, "accuracy.relative=1e-4", "accuracy.maxSteps=3e6");
        ExactCase exact = OfTrap(run.Point);

        Assert.InRange(run.Work, 2.99e6, 3e6);
        Assert.Equal(exact.Value, exact.MeanAfter((long)run.Point.Time.TotalSteps(run.Point.StepLimit())), run.Error / 2);
        Assert.Contains("may not reach the request within 3e+06 steps", Assert.Single(run.Job.Warnings));
        Assert.Contains($"msd reached {run.Value:g6} ± {run.Error:g3}", run.Miss);
    }

    [Fact]
    public void A_value_of_zero_needs_an_absolute_error()
    {
        string[] sets = ["initial=null", "accuracy.of=mean_position", "accuracy.relative=0.01", "accuracy.maxSteps=2e6"];
        PlannedRun relative = new(Trap, sets),
            both = new(Trap, [.. sets, "accuracy.absolute=0.01"]);

        Assert.Contains("cannot tell mean_position from 0", Assert.Single(relative.Job.Warnings));
        Assert.Contains("Give accuracy.absolute", relative.Miss);
        Assert.InRange(relative.PilotWork, 0, 0.2 * 2e6);
        Assert.Equal((0, null), (both.Job.Warnings.Count, both.Miss));
        Assert.InRange(both.Error, 0.005, 0.01);
    }

    [Fact]
    public void An_event_that_is_never_seen_is_not_called_measured()
    {
        var run = new PlannedRun(
            Trap,
            Loose,
            "accuracy.of=first_passage_fraction",
            "accuracy.maxSteps=1e5",
            """statistics.firstPassage.plane={ "point": [30, 0, 0], "normal": [1, 0, 0] }"""
        );

        Assert.Equal(0, run.Value);
        Assert.Contains("for a rare event raise accuracy.maxSteps", run.Miss);
    }

    [Fact]
    public void A_path_asked_for_less_than_rounding_ends_with_a_warning()
    {
        var run = new PlannedRun(Trap, "fluid.temperature=0", "accuracy.relative=1e-18");

        Assert.Contains("below rounding", run.Miss);
        Assert.InRange(run.Work, 0, 1e6);
    }

    [Fact]
    public void A_final_error_beyond_the_request_is_told()
    {
        var run = new PlannedRun(Trap, Loose);
        Assert.Null(run.Miss);

        run.Job.Layout.Slice(run.Result, "msd_sem")[^1] = 0.031 * run.Value;
        Assert.Contains("The pilots underestimated", run.Miss);
    }

    [Theory]
    [InlineData("srk2")]
    [InlineData("platen")]
    public void Every_dataset_with_an_error_can_be_requested(string integrator)
    {
        string[] sets =
        [
            $"integrator={integrator}",
            "accuracy.relative=0.1",
            "accuracy.absolute=0.02",
            """
                statistics={ "averages": true, "firstPassage": { "sphere": { "radius": 3 } },
                  "histograms": [{ "name": "x", "of": "position", "direction": [1, 0, 0], "from": -2, "to": 2, "bins": 5 }] }
                """,
        ];
        Job job = TestJob.Load(Swimmer, sets);

        Assert.All(job.Layout.Quantities.Where(quantity => job.Layout.Has($"{quantity.Name}_sem")), quantity =>
        {
            var run = new PlannedRun(Swimmer, [.. sets, $"accuracy.of={quantity.Name}"]);
            PointPlan plan = run.Job.Plans![0];
            Assert.Null(run.Miss);

            // The pilots, with their single sample, measure the same thing as the run.
            Assert.Equal(Math.Abs(run.Value), Math.Abs(plan.Value), 4.5 * plan.Error * Math.Sqrt(1 + (plan.Trajectories / 32.0)));
        });
    }
}
