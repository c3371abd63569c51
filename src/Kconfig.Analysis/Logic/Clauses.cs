namespace Kconfig.Analysis.Logic;

/// <summary>
/// Turns a circuit into DIMACS clauses, a cone at a time: a gate gets its variable only when a question reaches it.
/// </summary>
/// <param name="circuit">May go on growing.</param>
/// <param name="add">Takes each clause's literals, and then a 0.</param>
internal sealed class Clauses(Circuit circuit, Action<int> add)
{
    private readonly Stack<int> pending = [];
    private int[] variables = [];

    public int VariableCount { get; private set; }

    /// <summary>0 where no question has reached the node.</summary>
    public int VariableOf(int node) => node < variables.Length ? variables[node] : 0;

    /// <summary>The literal as DIMACS writes it. Its cone is added first, where that is new.</summary>
    public int Of(Literal literal)
    {
        if (variables.Length < circuit.Count)
            Array.Resize(ref variables, circuit.Count * 3 / 2 + 1);
        pending.Push(literal.Node);
        while (pending.TryPeek(out int node))
        {
            if (variables[node] != 0)
                pending.Pop();
            else if (!PushUndefinedOperands(node))
                Define(pending.Pop());
        }
        return Signed(literal);
    }

    public void Add(params ReadOnlySpan<Literal> clause)
    {
        // Definitions are clauses too, and must not land in the middle of this one.
        foreach (var literal in clause)
            Of(literal);
        foreach (var literal in clause)
            add(Signed(literal));
        add(0);
    }

    private bool PushUndefinedOperands(int node)
    {
        int before = pending.Count;
        foreach (var operand in circuit.OperandsOf(node))
        {
            if (variables[operand.Node] == 0)
                pending.Push(operand.Node);
        }
        return pending.Count > before;
    }

    private int Signed(Literal literal) => literal.IsNegated ? -variables[literal.Node] : variables[literal.Node];

    private void Define(int node)
    {
        VariableCount++;
        int gate = VariableCount;
        variables[node] = gate;
        var operands = circuit.OperandsOf(node);
        bool isFalse = node == Literal.False.Node;
        if (operands.IsEmpty && !isFalse)
            return;
        // The gate implies each operand.
        foreach (var operand in operands)
        {
            add(-gate);
            add(Signed(operand));
            add(0);
        }
        // The operands together imply the gate. False has none, and is simply denied.
        add(isFalse ? -gate : gate);
        foreach (var operand in operands)
            add(-Signed(operand));
        add(0);
    }
}
