using Plait.CompilerServices;

namespace Plait.Calls;

/// <summary>The mappers that a call was given. Most calls have one, which takes no list.</summary>
internal struct MapperList
{
    private JsonMapper? _first;
    private List<JsonMapper>? _others;

    public void Add(JsonMapper mapper)
    {
        if (_first is null)
        {
            _first = mapper;
        }
        else
        {
            (_others ??= []).Add(mapper);
        }
    }

    /// <summary>For what outlives the call, whose list is used again.</summary>
    public readonly MapperList Copy() => new() { _first = _first, _others = _others is null ? null : [.. _others] };

    public readonly JsonMapper? Find(Type type)
    {
        if (_first is null || _first.Type == type)
        {
            return _first;
        }

        for (var index = 0; index < _others?.Count; index++)
        {
            if (_others[index].Type == type)
            {
                return _others[index];
            }
        }

        return null;
    }

    public void Clear()
    {
        _first = null;
        _others?.Clear();
    }
}
