// Loads a tree from memory, sets two values, and prints the .config.
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Loading;

var files = new Dictionary<string, string>
{
    ["Kconfig"] = """
        config UART
            bool "Serial port"
        config BAUD
            int "Speed"
            depends on UART
            default 115200
        """,
};
var tree = TreeLoader.Load(new Host(new MemoryFileSystem(files), Variables: new Dictionary<string, string>()));
var configuration = new Configuration(tree) { ["UART"] = "y" };
Console.WriteLine($"BAUD is {configuration["BAUD"]} by default");
configuration["BAUD"] = "9600";
Console.OpenStandardOutput().Write(ConfigWriter.DotConfig(configuration).Span);
