using System.Globalization;
using System.Reflection;
using Kconfig.Text;

namespace Kconfig.Dialects;

/// <summary>One switch of a <see cref="Dialect"/>, by the name and values that a project file gives it.</summary>
/// <param name="Name">Such as <c>writesMenuEnds</c>, or <c>syntax.imply</c>.</param>
/// <param name="Type">Of the value: bool, int, string or an enum.</param>
/// <param name="Read">Gives its value in a dialect.</param>
/// <param name="Write">Gives the dialect with another value.</param>
internal sealed record Switch(
    string Name,
    Type Type,
    Func<Dialect, object?> Read,
    Func<Dialect, object?, Dialect> Write)
{
    /// <summary>A text that some dialect does without.</summary>
    public bool MayBeNull => Read(DialectCatalog.Latest) is null || Read(DialectCatalog.Named("kconfiglib")) is null;

    /// <summary>Every value, for a bool or an enum; none for the others.</summary>
    public IEnumerable<object> Values
    {
        get
        {
            if (Type == typeof(bool))
                return [false, true];
            return Type.IsEnum ? Enum.GetNames(Type).Select(name => Enum.Parse(Type, name)) : [];
        }
    }

    /// <summary>A value as a project file spells it, without the quotes of a string.</summary>
    public static string? Spell(object? value) => value switch
    {
        bool or Enum => Switches.CamelCase(value.ToString()!),
        _ => value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    /// <exception cref="FormatException">The text is none of its values; the message says which are.</exception>
    public object? Parse(string? text)
    {
        if (Type == typeof(string))
            return text;
        if (Type == typeof(int))
        {
            bool isNumber = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
            return isNumber ? number : throw new FormatException("a whole number");
        }
        return Values.FirstOrDefault(value => Spell(value) == text)
            ?? throw new FormatException(Wording.List(Values.Select(value => Spell(value)!), "or"));
    }
}

/// <summary>The switches as a table. It is read off the record, so a new switch needs no entry here.</summary>
internal static class Switches
{
    public static IReadOnlyList<Switch> All { get; } = [.. OfProperties(), .. OfFeatures()];

    public static Switch? Named(string name) => All.FirstOrDefault(each => each.Name == name);

    /// <summary>The switches that turn one dialect into another.</summary>
    public static IEnumerable<Switch> Differing(Dialect from, Dialect to) =>
        All.Where(each => !Equals(each.Read(from), each.Read(to)));

    public static string CamelCase(string name) => char.ToLowerInvariant(name[0]) + name[1..];

    private static IEnumerable<Switch> OfProperties()
    {
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        string[] apart = [nameof(Dialect.Name), nameof(Dialect.Features)];
        var properties = typeof(Dialect).GetProperties(Own).Where(each => each.CanWrite && !apart.Contains(each.Name));
        return properties.Select(property => new Switch(
            CamelCase(property.Name),
            property.PropertyType,
            property.GetValue,
            (dialect, value) =>
            {
                var copy = dialect with { };
                property.SetValue(copy, value);
                return copy;
            }));
    }

    private static IEnumerable<Switch> OfFeatures() =>
        Enum.GetValues<Feature>().Where(feature => feature != Feature.None).Select(feature => new Switch(
            $"syntax.{CamelCase(feature.ToString())}",
            typeof(bool),
            dialect => dialect.Has(feature),
            (dialect, isOn) => dialect with
            {
                Features = isOn is true ? dialect.Features | feature : dialect.Features & ~feature,
            }));
}
