using Kconfig.Hosting;

namespace Kconfig.Probes;

/// <summary>
/// Holds the files that were read ahead until the parser takes them. The memory is the system's rather than the
/// collector's, so that it goes back as the model grows, and a run never holds all the text and all the model at once.
/// </summary>
internal sealed unsafe class Stash : IDisposable
{
    /// <summary>One huge page, which costs far less to touch than 512 small ones.</summary>
    public const int BlockBytes = 2 << 20;

    private readonly Lock gate = new();
    private readonly List<Block> blocks = [];

    // The block that is being filled. It alone is kept when empty, to be filled again.
    private Block? open;

    /// <summary>Null where the system has no memory to give.</summary>
    public Piece? Put(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            if (open is null || open.Used + bytes.Length > BlockBytes)
            {
                if (Posix.MapHuge(BlockBytes) is not { } start)
                    return null;
                open = new Block(start);
                blocks.Add(open);
            }
            var piece = new Piece(open, open.Used, bytes.Length);
            bytes.CopyTo(BytesOf(piece));
            open.Used += bytes.Length;
            open.Pieces++;
            return piece;
        }
    }

    /// <summary>Copies a piece out, which can be done once.</summary>
    public void Take(Piece piece, Span<byte> destination)
    {
        lock (gate)
        {
            var block = piece.Block;
            ObjectDisposedException.ThrowIf(!blocks.Contains(block), this);
            BytesOf(piece).CopyTo(destination);
            block.Pieces--;
            if (block.Pieces > 0)
                return;
            block.Used = 0;
            if (block != open)
                Release(block);
        }
    }

    /// <summary>Says that nothing more is coming, so that the last block goes back too.</summary>
    public void Seal()
    {
        lock (gate)
        {
            if (open is { Pieces: 0 })
                Release(open);
            open = null;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            open = null;
            while (blocks is [.., var last])
                Release(last);
        }
    }

    private static Span<byte> BytesOf(Piece piece) => new((byte*)piece.Block.Start + piece.Offset, piece.Length);

    private void Release(Block block)
    {
        blocks.Remove(block);
        Posix.Unmap(block.Start, BlockBytes);
    }

    internal readonly record struct Piece(Block Block, int Offset, int Length);

    internal sealed class Block(nint start)
    {
        public nint Start => start;

        public int Used { get; set; }

        public int Pieces { get; set; }
    }
}
