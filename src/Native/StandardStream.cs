using System.Runtime.InteropServices;

namespace Kconfig;

/// <summary>
/// Standard output or error. The console's own streams switch a terminal to keypad mode and leave it so, and a
/// <c>FileStream</c> keeps an offset of its own, so it would write over the output of commands.
/// </summary>
internal sealed partial class StandardStream(int descriptor) : Stream
{
    private const int Interrupted = 4; // EINTR
    private const int WouldBlock = 11; // EAGAIN
    private const int BrokenPipe = 32; // EPIPE

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public static Stream OpenOutput() =>
        OperatingSystem.IsLinux() ? new StandardStream(1) : Console.OpenStandardOutput();

    public static Stream OpenError() =>
        OperatingSystem.IsLinux() ? new StandardStream(2) : Console.OpenStandardError();

    /// <summary>Once the reader has gone, as after <c>| head</c>, the bytes are dropped.</summary>
    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            int count = (int)Write(descriptor, buffer, buffer.Length);
            int error = Marshal.GetLastPInvokeError();
            if (count >= 0)
                buffer = buffer[count..];
            else if (error == BrokenPipe)
                return;
            else if (error == WouldBlock)
                Thread.Sleep(1);
            else if (error != Interrupted)
                throw new IOException(Marshal.GetPInvokeErrorMessage(error));
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> buffer, nint count);
}
