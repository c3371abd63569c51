using System.Globalization;
using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>The local time that older tools put into the files that they write.</summary>
internal sealed class WritingTime
{
    // The last second of the year 9998, which any time zone can still show.
    private const long LatestEpoch = 253_370_764_799;

    private readonly TimeZoneInfo zone;
    private readonly DateTimeOffset time;

    public WritingTime(Host host, Dialect dialect)
    {
        string name = host.Variable("TZ")?.TrimStart(':') ?? "";
        bool isNamed = TimeZoneInfo.TryFindSystemTimeZoneById(name, out var named);
        zone = isNamed ? named! : host.Clock.LocalTimeZone;
        time = TimeZoneInfo.ConvertTime(Instant(host, dialect), zone);
    }

    /// <summary>As C's <c>ctime</c> spells it: "Thu Jan  1 00:00:00 1970".</summary>
    public string Spelled =>
        string.Create(CultureInfo.InvariantCulture, $"{time:ddd MMM} {time.Day,2} {time:HH:mm:ss yyyy}");

    /// <summary>Such as "1970-01-01 00:00:00 UTC".</summary>
    public string WithZone => string.Create(CultureInfo.InvariantCulture, $"{time:yyyy-MM-dd HH:mm:ss} {ZoneName}");

    private string ZoneName
    {
        get
        {
            string name = zone.IsDaylightSavingTime(time) ? zone.DaylightName : zone.StandardName;
            // .NET has the abbreviation of every zone but this one.
            return name == TimeZoneInfo.Utc.StandardName ? "UTC" : name;
        }
    }

    /// <summary>For <c>.config</c>, and a header that is written with it. Null where they get no date.</summary>
    public static WritingTime? OfConfig(Host host, Dialect dialect)
    {
        bool isDeclined = dialect.HonoursNoTimestamp && host.Variable("KCONFIG_NOTIMESTAMP") is [_, ..];
        return isDeclined ? null : OfGenerated(host, dialect);
    }

    public static WritingTime? OfGenerated(Host host, Dialect dialect) =>
        dialect.WritesDate ? new WritingTime(host, dialect) : null;

    private static DateTimeOffset Instant(Host host, Dialect dialect)
    {
        if (!dialect.HonoursSourceDateEpoch || host.Variable("SOURCE_DATE_EPOCH") is not [_, ..] text)
            return host.Clock.GetUtcNow();
        long seconds = Math.Clamp(CNumber.Parse(text, 10).Saturated, 0, LatestEpoch);
        return DateTimeOffset.FromUnixTimeSeconds(seconds);
    }
}
