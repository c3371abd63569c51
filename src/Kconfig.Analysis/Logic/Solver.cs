using System.Runtime.InteropServices;
using Kconfig.Text;

namespace Kconfig.Analysis.Logic;

/// <summary>Asks CaDiCaL about a circuit. It sees only the gates on which the questions so far depend.</summary>
internal sealed partial class Solver : IDisposable
{
    private const string Library = "cadical";
    private const int Satisfiable = 10;
    private const int Unsatisfiable = 20;

    private readonly Circuit circuit;
    private readonly nint handle;
    private readonly Clauses clauses;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenRegistration stopper;

    /// <exception cref="KconfigException">The solver's library is missing.</exception>
    public Solver(Circuit circuit, CancellationToken cancellation)
    {
        try
        {
            handle = Init();
        }
        catch (Exception e) when (e is DllNotFoundException or BadImageFormatException)
        {
            string platform = RuntimeInformation.RuntimeIdentifier;
            string message = $"this needs the CaDiCaL solver, which is not shipped for {platform}";
            string remedy = "build CaDiCaL as a shared library named cadical, and put it on the library path";
            throw new KconfigException("no-solver", message, null, remedy);
        }
        SetOption(handle, "quiet", 1);
        // Thousands of easy questions follow, and tidying the formula between them costs more than it saves.
        string[] switchedOff = ["inprocessing", "lucky", "phase", "walk", "compact", "stabilize", "rephase"];
        foreach (string option in switchedOff)
            SetOption(handle, option, 0);
        this.circuit = circuit;
        this.cancellation = cancellation;
        clauses = new Clauses(circuit, literal => Add(handle, literal));
        stopper = cancellation.Register(() => Terminate(handle));
    }

    public void Require(params ReadOnlySpan<Literal> anyOf) => clauses.Add(anyOf);

    /// <summary>Whether these can all hold at once.</summary>
    /// <exception cref="OperationCanceledException">Time ran out.</exception>
    public bool CanHold(params ReadOnlySpan<Literal> assumptions)
    {
        cancellation.ThrowIfCancellationRequested();
        // All the definitions go in before the first assumption.
        foreach (var literal in assumptions)
            clauses.Of(literal);
        foreach (var literal in assumptions)
            Assume(handle, clauses.Of(literal));
        return Solve(handle) switch
        {
            Satisfiable => true,
            Unsatisfiable => false,
            _ => throw new OperationCanceledException(cancellation),
        };
    }

    /// <summary>After a no: whether this assumption had a part in it.</summary>
    public bool HadPart(Literal assumption) => Failed(handle, clauses.Of(assumption)) != 0;

    /// <summary>After a yes: an input's value, or null where the questions so far do not depend on it.</summary>
    public bool? InputValue(int node)
    {
        int variable = clauses.VariableOf(node);
        if (variable == 0)
            return null;
        return Value(handle, variable) > 0;
    }

    /// <summary>After a yes: the value of every literal, with the inputs that play no part false.</summary>
    public Func<Literal, bool> Model()
    {
        var words = new ulong[circuit.Count];
        foreach (int input in circuit.Inputs)
            words[input] = InputValue(input) == true ? 1UL : 0;
        circuit.Simulate(words);
        return literal => (Circuit.WordOf(words, literal) & 1) != 0;
    }

    /// <summary>
    /// Of assumptions that cannot all hold beside <paramref name="given"/>, a part from which none can be left out.
    /// Earlier ones go first.
    /// </summary>
    public List<Literal> Minimize(IReadOnlyList<Literal> given, IEnumerable<Literal> conflicting)
    {
        List<Literal> open = [.. conflicting];
        List<Literal> needed = [];
        while (open.Count > 0)
        {
            var candidate = open[0];
            open.RemoveAt(0);
            // The solver leans on the assumptions that it meets first, so the preferred ones lead.
            if (CanHold([.. given, .. needed, .. Enumerable.Reverse(open)]))
                needed.Add(candidate);
            else
                open = open.FindAll(HadPart);
        }
        return needed;
    }

    public void Dispose()
    {
        stopper.Dispose();
        Release(handle);
    }

    [LibraryImport(Library, EntryPoint = "ccadical_init")]
    private static partial nint Init();

    [LibraryImport(Library, EntryPoint = "ccadical_release")]
    private static partial void Release(nint solver);

    [LibraryImport(Library, EntryPoint = "ccadical_set_option", StringMarshalling = StringMarshalling.Utf8)]
    private static partial void SetOption(nint solver, string name, int value);

    [LibraryImport(Library, EntryPoint = "ccadical_add")]
    private static partial void Add(nint solver, int literal);

    [LibraryImport(Library, EntryPoint = "ccadical_assume")]
    private static partial void Assume(nint solver, int literal);

    [LibraryImport(Library, EntryPoint = "ccadical_solve")]
    private static partial int Solve(nint solver);

    [LibraryImport(Library, EntryPoint = "ccadical_val")]
    private static partial int Value(nint solver, int literal);

    [LibraryImport(Library, EntryPoint = "ccadical_failed")]
    private static partial int Failed(nint solver, int literal);

    [LibraryImport(Library, EntryPoint = "ccadical_terminate")]
    private static partial void Terminate(nint solver);
}
