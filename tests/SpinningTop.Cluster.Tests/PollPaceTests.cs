using CsCheck;
using SpinningTop.Cluster.Transports;

namespace SpinningTop.Cluster.Tests;

public sealed class PollPaceTests
{
    private const double Start = 37.5;
    private const long Batch = 260_000;

    [Fact]
    public void An_answer_is_seen_within_half_the_time_it_took_and_never_later_than_8_ms() =>
        Gen.Double[0.002, 3]
            .Check(took =>
            {
                var pace = new PollPace();
                pace.Relax();
                pace.Hurry(Start);
                Assert.InRange(Looks(pace, took)[^1] - took, 0, Math.Min(took / 2, 0.008) + 1e-9);
            });

    [Fact]
    public void A_rank_whose_threads_all_have_work_looks_twenty_times_a_second()
    {
        var pace = new PollPace();
        pace.Hurry(Start);
        pace.Relax();
        Assert.InRange(Looks(pace, 3).Count, 60, 61);
    }

    [Fact]
    public void One_batch_on_its_way_is_no_reason_for_haste()
    {
        var pace = new PollPace();
        pace.Relax();
        pace.NoteTransfer(Start);
        Assert.InRange(Looks(pace, 0.02, unsent: Batch).Count, 2, 3);
    }

    [Theory]
    [InlineData(3 * Batch, 0, false)]
    [InlineData(0, Batch, false)]
    [InlineData(Batch, 0, true)]
    public void A_backlog_an_arrival_or_a_request_behind_a_batch_is_pressed_on(long unsent, long arriving, bool hasAsked)
    {
        var pace = new PollPace();
        pace.Relax();
        if (hasAsked)
        {
            pace.Hurry(Start);
        }

        pace.NoteTransfer(Start);
        Assert.InRange(Looks(pace, 0.02, unsent, arriving).Count, 199, 201);
    }

    [Fact]
    public void A_peer_that_is_held_up_is_not_pressed_for_long()
    {
        var pace = new PollPace();
        pace.NoteTransfer(Start);
        Assert.Equal(0.001, pace.Rest(Start + 0.1, unsentBytes: 9 * Batch, arrivingBytes: 0));
    }

    /// <summary>The times after the start at which the rank wakes, up to the first that is not before the end.</summary>
    private static List<double> Looks(PollPace pace, double end, long unsent = 0, long arriving = 0)
    {
        List<double> times = [];
        for (double time = 0; time < end; times.Add(time))
        {
            time += pace.Rest(Start + time, unsent, arriving);
        }

        return times;
    }
}
