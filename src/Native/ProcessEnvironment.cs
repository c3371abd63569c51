using System.Collections;

namespace Kconfig;

/// <summary>The executables read their environment here, since the libraries never do.</summary>
internal static class ProcessEnvironment
{
    public static Dictionary<string, string> Variables() =>
        Environment.GetEnvironmentVariables()
            .Cast<DictionaryEntry>()
            .ToDictionary(variable => (string)variable.Key, variable => (string)variable.Value!);
}
