namespace Kconfig.Projects;

/// <summary>One thing that was worked out about a project's build.</summary>
public sealed class Conclusion
{
    private readonly Fact fact;

    internal Conclusion(string subject, Fact fact)
    {
        Subject = subject;
        this.fact = fact;
    }

    /// <summary>Such as <c>root</c> or <c>config</c>; for a variable, its name.</summary>
    public string Subject { get; }

    /// <summary>A path inside the tree is from its top.</summary>
    public string Value => fact.Value;

    /// <summary>Where it comes from, mostly as <c>file:line</c>.</summary>
    public string Evidence => fact.Evidence;
}
