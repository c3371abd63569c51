using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Configuring;

/// <summary>The configuration of the kernel that is running, or of the one that was built here.</summary>
internal static class KernelConfig
{
    private const string Extractor = "scripts/extract-ikconfig";

    /// <summary>Looks where Linux's <c>streamline_config.pl</c> does, in its order.</summary>
    /// <param name="workspace">The tree and its build folder.</param>
    /// <param name="machine">Holds <c>proc</c>, <c>boot</c> and <c>lib</c>.</param>
    public static SourceFile? Find(Workspace workspace, DiskFileSystem machine)
    {
        string release = RawText.Decode(machine.Read("proc/sys/kernel/osrelease") ?? []).Trim();
        string[] texts = [machine.Resolve("proc/config.gz"), machine.Resolve($"boot/config-{release}")];
        if (Array.Find(texts, File.Exists) is { } path && machine.Read(path) is { } bytes)
            return new SourceFile(path, bytes);

        string[] images =
        [
            machine.Resolve($"boot/vmlinuz-{release}"),
            workspace.Disk.Resolve("vmlinux"),
            machine.Resolve($"lib/modules/{release}/kernel/kernel/configs.ko"),
            workspace.Disk.Resolve("kernel/configs.ko"),
            workspace.Disk.Resolve("kernel/configs.o"),
        ];
        var found = images.Where(File.Exists).Select(image => Extract(workspace, image));
        return found.FirstOrDefault(file => file is not null);
    }

    // The tree's script knows every way in which that tree can pack an image.
    private static SourceFile? Extract(Workspace workspace, string image)
    {
        if (!workspace.Sources.Exists(Extractor))
            return null;
        string? text = Programs.OutputOf(workspace, "sh", workspace.Sources.Resolve(Extractor), image);
        return string.IsNullOrWhiteSpace(text) ? null : new SourceFile(image, RawText.Encode(text));
    }
}
