using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Kconfig.Hosting;

internal static class AllCores
{
    /// <summary>
    /// Hands the items out one at a time and in order, since they differ much in cost. A failure is thrown as a plain
    /// loop would throw it.
    /// </summary>
    public static void ForEach<T>(IEnumerable<T> items, Action<T> work)
    {
        try
        {
            var oneByOne = Partitioner.Create(items, EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = Machine.Cores }, work);
        }
        catch (AggregateException e)
        {
            ExceptionDispatchInfo.Throw(e.InnerExceptions[0]);
        }
    }
}
