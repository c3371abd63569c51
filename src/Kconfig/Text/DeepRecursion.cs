using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Kconfig.Text;

/// <summary>Lets recursion along a chain of symbols go as deep as the chain is long.</summary>
internal static class DeepRecursion
{
    private const int StackBytes = 64 << 20;

    public static bool StackIsLow => !RuntimeHelpers.TryEnsureSufficientExecutionStack();

    /// <summary>Carries on with a fresh stack, and waits for the result.</summary>
    public static TResult Continue<TState, TResult>(TState state, Func<TState, TResult> work)
    {
        TResult result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(() =>
        {
            try
            {
                result = work(state);
            }
            catch (Exception e)
            {
                failure = ExceptionDispatchInfo.Capture(e);
            }
        }, StackBytes);
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
