using System.Collections;

namespace Kconfig.Model;

/// <summary>Properties of one kind, linked through themselves so that a tree needs no list per symbol.</summary>
public readonly struct PropertyChain : IEnumerable<Property>
{
    private readonly Property? first;

    internal PropertyChain(Property? first) => this.first = first;

    public bool IsEmpty => first is null;

    public Enumerator GetEnumerator() => new(first);

    IEnumerator<Property> IEnumerable<Property>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public struct Enumerator : IEnumerator<Property>
    {
        private Property? next;
        private Property? current;

        internal Enumerator(Property? first) => next = first;

        public readonly Property Current => current!;

        readonly object IEnumerator.Current => Current;

        public bool MoveNext()
        {
            current = next;
            next = current?.NextInChain;
            return current is not null;
        }

        public readonly void Reset() => throw new NotSupportedException();

        public readonly void Dispose()
        {
        }
    }
}
