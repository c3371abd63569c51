namespace Kconfig;

/// <summary>
/// Turns a lack of memory into a message. It can strike on any thread, so no one <c>catch</c> would do.
/// </summary>
internal static class OutOfMemory
{
    // As bytes, since making a string may fail too.
    private static ReadOnlySpan<byte> Message =>
        "kconf: error out-of-memory: this needs more memory than the process may use\n"u8;

    public static void ExitWith(int status, Stream errors)
    {
        AppDomain.CurrentDomain.UnhandledException += (_, unhandled) =>
        {
            var cause = (unhandled.ExceptionObject as Exception)?.GetBaseException();
            if (cause is not OutOfMemoryException)
                return;
            errors.Write(Message);
            Environment.Exit(status);
        };
    }
}
