using SpinningTop.Physics;

namespace SpinningTop.Jobs.Tests;

public sealed class ProgressTests
{
    [Theory]
    [InlineData("Checking the points", """sweep=[{ "parameter": "drive.force.0", "from": 1, "to": 2, "count": 5000 }]""")]
    [InlineData("Coupling,Factoring,Testing", """particle={ "cuboid": { "size": [1.5, 2, 3] }, "tolerance": 0.1 }""")]
    public void Each_piece_of_work_ends_once_with_all_of_it_counted(string activities, string assignment)
    {
        // Other tests load jobs at the same time.
        int thread = Environment.CurrentManagedThreadId;
        List<Progress> begun = [],
            ended = [];
        Action<Progress> Into(List<Progress> pieces) =>
            piece =>
            {
                if (Environment.CurrentManagedThreadId == thread)
                {
                    pieces.Add(piece);
                }
            };
        (Action<Progress> onBegan, Action<Progress> onEnded) = (Into(begun), Into(ended));
        Progress.Began += onBegan;
        Progress.Ended += onEnded;
        try
        {
            TestJob.Load(TestJob.Plain, assignment);
        }
        finally
        {
            Progress.Began -= onBegan;
            Progress.Ended -= onEnded;
        }

        Assert.All(begun, piece => Assert.Single(ended, piece));
        Assert.All(begun, piece => Assert.Equal(1, piece.Fraction ?? 1));
        Assert.All(activities.Split(','), activity =>
            Assert.Contains(begun, piece =>
                piece.Activity.StartsWith(activity, StringComparison.Ordinal) && piece.Fraction is not null
            )
        );
    }
}
