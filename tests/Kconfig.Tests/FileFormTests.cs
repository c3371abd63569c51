using System.IO.Compression;
using System.Text;

namespace Kconfig.Tests;

public class FileFormTests
{
    private const string Tree =
        "config A\n\tbool \"ä\" \\\n\t\tif y\n\thelp\n\t  Text.\n\n"
        + "config N\n\tint \"n\"\n\tdefault 1\n"
        + "config S\n\tstring \"s\"\n\tdefault \"d\"\n";

    private static readonly Dictionary<string, Func<string, byte[]>> Forms = new()
    {
        ["crlf"] = text => Encoding.UTF8.GetBytes(text.Replace("\n", "\r\n")),
        ["cr"] = text => Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
        ["bom"] = text => Encoding.UTF8.GetBytes('\uFEFF' + text),
        ["utf-16"] = text => Encoding.Unicode.GetBytes('\uFEFF' + text.Replace("\n", "\r\n")),
        ["utf-16be"] = text => Encoding.BigEndianUnicode.GetBytes('\uFEFF' + text),
        ["utf-16 unmarked"] = Encoding.Unicode.GetBytes,
        ["no final newline"] = text => Encoding.UTF8.GetBytes(text.TrimEnd()),
        ["gzip"] = Gzip,
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void EveryEncodingGivesTheCleanResult(string form)
    {
        var encode = Forms[form];
        using var sandbox = new Sandbox()
            .Write("Kconfig", encode(Tree))
            .Write("a [1].config", encode("CONFIG_A=y\nCONFIG_S=\"é\"\nCONFIG_N=12\n"));
        var outcome = sandbox.Run(["conf", "--defconfig=a [1].config", "Kconfig"]);
        Assert.Equal("", outcome.Errors);
        Assert.Equal(0, outcome.Status);
        Assert.Equal("A=y N=12 S=\"é\"", sandbox.Values);
    }

    [Fact]
    public void Latin1GoesOutAsItCameIn()
    {
        byte[] tree = Encoding.Latin1.GetBytes("comment \"café\"\nconfig S\n\tstring \"s\"\n\tdefault \"ß\"\n");
        using var sandbox = new Sandbox().Write("Kconfig", tree);
        sandbox.Ok("alldefconfig");
        string written = Encoding.Latin1.GetString(File.ReadAllBytes(sandbox.PathOf(".config")));
        Assert.EndsWith("# café\n#\nCONFIG_S=\"ß\"\n", written);
        Assert.Equal("ß", sandbox.Ok("get --json S").Json.Items("symbols")[0].Text("value"));
    }

    [Theory]
    [InlineData("  CONFIG_A = y", "A=y N=1 S=\"d\"")]
    [InlineData("CONFIG_A=Y", "A=y N=1 S=\"d\"")]
    [InlineData("config_a=y", "A=y N=1 S=\"d\"")]
    [InlineData("CONFIG_A=\"y\"", "A=y N=1 S=\"d\"")]
    [InlineData("CONFIG_N=12 # twelve", "A=n N=12 S=\"d\"")]
    [InlineData("CONFIG_N=12 ", "A=n N=12 S=\"d\"")]
    [InlineData("CONFIG_S=unquoted", "A=n N=1 S=\"unquoted\"")]
    [InlineData("CONFIG_S = 'two words'", "A=n N=1 S=\"two words\"")]
    public void LinesAreReadAsMeantExceptUnderConfAndInTheProjectsOwnFiles(string line, string meant)
    {
        using var sandbox = new Sandbox(Tree).Write("typed", line).Write("configs/own_defconfig", line);
        Assert.Contains("tools would ignore the line", sandbox.Ok("defconfig typed").Errors);
        Assert.Equal(meant, sandbox.Values);
        string[] exact = ["conf --defconfig=typed Kconfig", "defconfig own", "defconfig configs/own_defconfig"];
        foreach (string command in exact)
        {
            // Under conf the words are the reference's, where it has any.
            string warning = command.StartsWith("conf ") ? "^typed:1:(1: )?warning" : "warning loose-line: ignoring";
            Assert.Matches(warning, sandbox.Ok(command).Errors);
            Assert.Equal("A=n N=1 S=\"d\"", sandbox.Values);
        }
    }

    [Theory]
    [InlineData("CONFIG_N=012", "012 could be decimal or octal: write 12 or 10")]
    [InlineData("CONFIG_S=a # b", "put it in quotes")]
    [InlineData("CONFIG_S=\"say \"hi\"\"", "text follows the closing quote")]
    public void ALineWithTwoReadingsIsRefused(string line, string cause)
    {
        using var sandbox = new Sandbox(Tree).Write("typed", line);
        var outcome = sandbox.Run("defconfig typed");
        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Errors);
        Assert.False(sandbox.Has(".config"));
    }

    [Fact]
    public void DamagedFilesAreRefused()
    {
        using var sandbox = new Sandbox(Tree)
            .Write("cut.gz", Gzip("CONFIG_A=y\nCONFIG_N=12\n")[..^12])
            .Write("binary", [1, 2, 3, 0, 5]);
        Assert.Contains("cannot read cut.gz: its gzip data is", sandbox.Run("defconfig cut.gz").Errors);
        Assert.Contains("cannot read binary: it is not text", sandbox.Run("defconfig binary").Errors);
    }

    private static byte[] Gzip(string text)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionMode.Compress))
            gzip.Write(Encoding.UTF8.GetBytes(text));
        return bytes.ToArray();
    }
}
