using SpinningTop.Physics.Geometry;

namespace SpinningTop.Physics.Shapes.Meshes;

/// <summary>Finds the boxes that meet a given one. Each belongs to a group, and a search passes quickly over its own.</summary>
internal sealed class BoxTree
{
    /// <summary>The group of what belongs to none, or to several.</summary>
    public const int NoGroup = -1;

    private readonly Node[] nodes;
    private readonly WorkLimit work;

    /// <param name="boxes">At least one.</param>
    /// <param name="groups">One for each box.</param>
    /// <param name="work">Searches count against it.</param>
    public BoxTree(Box[] boxes, int[] groups, WorkLimit work)
    {
        this.work = work;
        nodes = new Node[(2 * boxes.Length) - 1];
        Box all = boxes.Aggregate((sum, box) => sum.Joined(box));
        long[] order = [.. boxes.Select((box, item) => (MortonCode(box.Center, all) << 32) + item)];
        Array.Sort(order);
        Node Build(int at, int first, int count)
        {
            if (count == 1)
            {
                int item = (int)order[first];
                return nodes[at] = new Node(boxes[item], groups[item], item, at + 1);
            }

            int half = count / 2;
            Node left = Build(at + 1, first, half),
                right = Build(left.Next, first + half, count - half);
            int group = left.Group == right.Group ? left.Group : NoGroup;
            return nodes[at] = new Node(left.Box.Joined(right.Box), group, -1, right.Next);
        }

        Build(0, 0, boxes.Length);
    }

    /// <summary>The indices of the boxes that meet one and are not of its group.</summary>
    public List<int> Meeting(Box box, int group)
    {
        List<int> found = [];
        int visits = 0;
        for (int at = 0; at < nodes.Length; visits++)
        {
            ref Node node = ref nodes[at];
            bool isMet = (group == NoGroup || node.Group != group) && node.Box.Meets(box);
            if (isMet && node.Item >= 0)
            {
                found.Add(node.Item);
            }

            at = isMet ? at + 1 : node.Next;
        }

        work.Spend(visits + (10L * found.Count));
        return found;
    }

    /// <summary>Ten bits of each coordinate, interleaved, so that points that are near in this order are near in space.</summary>
    private static long MortonCode(Vec3 point, Box all)
    {
        Vec3 cell = 1023 / (2 * all.Radius) * (point - all.Low);
        long code = 0;
        for (int bit = 0; bit < 30; bit++)
        {
            code |= (((long)cell[bit % 3] >> (bit / 3)) & 1) << bit;
        }

        return code;
    }

    /// <summary>A node is followed by those below it, and Next is the first that is not. Only a leaf has an item.</summary>
    private readonly record struct Node(Box Box, int Group, int Item, int Next);
}
