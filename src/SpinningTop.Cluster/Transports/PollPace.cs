namespace SpinningTop.Cluster.Transports;

/// <summary>
/// How long a rank sleeps between looks at MPI. Each look takes the core from a computing thread for tens of microseconds,
/// so they are frequent only while somebody may be waiting. Times are in seconds.
/// </summary>
internal sealed class PollPace
{
    private const double Pressed = 1e-4,
        Prompt = 0.001;

    /// <summary>Two of these are within the time by which a thread asks ahead for its next unit.</summary>
    private const double Attentive = 0.008;

    /// <summary>Well within the time that a stop waits for stragglers.</summary>
    private const double Relaxed = 0.05;

    /// <summary>The other end must poll too. If it has not within this time, it is held up, and haste is wasted.</summary>
    private const double Patience = 0.03;

    /// <summary>More than one batch of results: the messages do not leave as fast as they are made.</summary>
    private const long BacklogBytes = 512 << 10;

    private double lastHurry = double.NegativeInfinity,
        lastTransfer = double.NegativeInfinity;
    private bool isRelaxed;

    /// <summary>An answer is due.</summary>
    public void Hurry(double now) => (lastHurry, isRelaxed) = (now, false);

    /// <summary>Nothing is due before the next <see cref="Hurry"/>.</summary>
    public void Relax() => (lastHurry, isRelaxed) = (double.NegativeInfinity, true);

    /// <summary>A transfer has begun or ended.</summary>
    public void NoteTransfer(double now) => lastTransfer = now;

    public double Rest(double now, long unsentBytes, long arrivingBytes)
    {
        double waited = now - lastHurry;
        if (unsentBytes + arrivingBytes == 0)
        {
            return isRelaxed ? Relaxed : Math.Clamp(waited / 2, Prompt, Attentive);
        }

        if (arrivingBytes == 0 && unsentBytes < BacklogBytes && waited > Patience)
        {
            return Attentive;
        }

        return now - lastTransfer < Patience ? Pressed : Prompt;
    }
}
