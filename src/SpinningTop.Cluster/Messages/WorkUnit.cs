using SpinningTop.Cluster.Scheduling;
using SpinningTop.Jobs;
using SpinningTop.Kernels;

namespace SpinningTop.Cluster.Messages;

/// <summary>What one thread is to do next.</summary>
internal sealed class WorkUnit(int thread)
{
    public int Thread => thread;

    /// <summary>The trajectory-steps that are left in it.</summary>
    public double Steps { get; private set; }

    public List<LeafRange> Ranges { get; } = [];

    /// <summary>The states of those of its leaves that an earlier run left unfinished.</summary>
    public Dictionary<Position, byte[]> States { get; } = [];

    /// <summary>Messages with the root tallies of points, whose exact moments would otherwise all fall to rank 0.</summary>
    public List<byte[]> Roots { get; } = [];

    public static WorkUnit From(byte[] message)
    {
        BinaryReader reader = Message.Open(message);
        var unit = new WorkUnit(reader.ReadInt32()) { Steps = reader.ReadDouble() };
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            unit.Ranges.Add(new(Position.Read(reader), Position.Read(reader)));
        }

        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            unit.States.Add(Position.Read(reader), reader.ReadBlock());
        }

        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            unit.Roots.Add(reader.ReadBlock());
        }

        return unit;
    }

    public void Add(LeafRange range, double steps)
    {
        Steps += steps;
        if (Ranges is [.., LeafRange last] && last.To == range.From)
        {
            Ranges[^1] = last with { To = range.To };
        }
        else
        {
            Ranges.Add(range);
        }
    }

    public void Resume(PausedLeaf leaf)
    {
        States.Add(leaf.Position, leaf.CopyState());
        Steps -= leaf.Steps;
    }

    /// <summary>
    /// Its leaves, made as they are needed. Deterministic points among random ones are gathered until they fill the lanes.
    /// </summary>
    public IEnumerable<LeafTask> Tasks(Job job, int lanes)
    {
        Queue<LeafTask> gathered = new();
        foreach (LeafRange range in Ranges)
        {
            for (long point = range.From.Point; point < range.EndPoint; point++)
            {
                Simulation simulation = job.Point(point);
                (long first, long end) = range.LeavesOf(point, simulation.Tree.Leaves);
                for (long leaf = first; leaf < end; leaf++)
                {
                    var task = new LeafTask(point, simulation, leaf);
                    if (simulation.Model.IsDeterministic)
                    {
                        gathered.Enqueue(task);
                    }
                    else
                    {
                        yield return task;
                    }
                }

                for (int left = gathered.Count == lanes ? lanes : 0; left > 0; left--)
                {
                    yield return gathered.Dequeue();
                }
            }
        }

        foreach (LeafTask task in gathered)
        {
            yield return task;
        }
    }

    /// <summary>One of its tasks with the state that it resumes from, if any, which the unit then lets go of.</summary>
    public LeafTask WithState(LeafTask task) =>
        States.Remove(new(task.Point, task.Leaf), out byte[]? state) ? task with { State = state } : task;

    public byte[] ToMessage() => Message.Of(MessageKind.Unit, writer =>
        {
            writer.Write(thread);
            writer.Write(Steps);
            writer.Write(Ranges.Count);
            foreach (LeafRange range in Ranges)
            {
                range.From.Write(writer);
                range.To.Write(writer);
            }

            writer.Write(States.Count);
            foreach ((Position position, byte[] state) in States)
            {
                position.Write(writer);
                writer.WriteBlock(state);
            }

            writer.Write(Roots.Count);
            Roots.ForEach(writer.WriteBlock);
        });
}
