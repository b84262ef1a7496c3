using System.Runtime.CompilerServices;

namespace Plait.Mappers;

/// <summary>What a mapper has worked out for each client's settings. Most programs have only one.</summary>
internal sealed class SettingsCache<T>(Func<MapperSettings, T> create)
    where T : class
{
    private Entry? _first;
    private ConditionalWeakTable<MapperSettings, Entry>? _others;

    public T For(MapperSettings settings) => _first is { } first && first.Settings == settings ? first.Value : Find(settings);

    private T Find(MapperSettings settings)
    {
        if (_first is not null)
        {
            return (_others ??= []).GetOrAdd(settings, static (key, create) => new Entry(key, create(key)), create).Value;
        }

        var value = create(settings);
        _first = new Entry(settings, value);
        return value;
    }

    private sealed class Entry(MapperSettings settings, T value)
    {
        public readonly MapperSettings Settings = settings;
        public readonly T Value = value;
    }
}
