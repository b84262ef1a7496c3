namespace Plait.Protocol;

/// <summary>Converts between <see cref="Http2Settings"/> and the entries of a SETTINGS frame (RFC 9113 §6.5.2).</summary>
internal static class SettingsCodec
{
    private const int MaxKeptExtensions = 16;

    public static bool HasProperty(ushort id) => id != (ushort)SettingId.NoRfc7540Priorities && Enum.IsDefined((SettingId)id);

    /// <summary>The entries that take a peer from knowing <paramref name="known"/> to knowing <paramref name="wanted"/>.</summary>
    public static List<Setting> Difference(Http2Settings known, Http2Settings wanted)
    {
        var knownEntries = Entries(known);
        return Entries(wanted).FindAll(entry => !knownEntries.Contains(entry));
    }

    /// <summary>RFC 7540 let a server send ENABLE_PUSH, and some still do. HttpClient ignores both of these.</summary>
    public static bool IsMeaninglessFromServer(Setting entry) =>
        entry is { Id: SettingId.EnablePush, Value: > 0 } or { Id: SettingId.EnableConnectProtocol, Value: > 1 };

    /// <exception cref="Http2Exception">A connection error.</exception>
    public static Http2Settings Apply(Http2Settings settings, Setting entry, Role sender)
    {
        var value = (int)Math.Min(entry.Value, int.MaxValue);

        return entry.Id switch
        {
            SettingId.HeaderTableSize => settings with { HeaderTableSize = value },
            SettingId.MaxConcurrentStreams => settings with { MaxConcurrentStreams = value },
            SettingId.MaxHeaderListSize => settings with { MaxHeaderListSize = value },

            SettingId.EnablePush when value == 0 || (value == 1 && sender == Role.Client) =>
                settings with { EnablePush = value == 1 },
            SettingId.InitialWindowSize when entry.Value <= int.MaxValue =>
                settings with { InitialWindowSize = value },
            SettingId.MaxFrameSize when value is >= Http2Settings.SmallestMaxFrameSize and <= Http2Settings.LargestMaxFrameSize =>
                settings with { MaxFrameSize = value },
            SettingId.EnableConnectProtocol when value == 1 || (value == 0 && !settings.EnableConnectProtocol) =>
                settings with { EnableConnectProtocol = value == 1 },

            _ when HasProperty((ushort)entry.Id) => throw Invalid(entry),
            _ => WithExtension(settings, (ushort)entry.Id, entry.Value),
        };
    }

    private static List<Setting> Entries(Http2Settings settings)
    {
        List<Setting> entries =
        [
            new(SettingId.HeaderTableSize, (uint)settings.HeaderTableSize),
            new(SettingId.EnablePush, settings.EnablePush ? 1u : 0u),
            new(SettingId.MaxConcurrentStreams, (uint)settings.MaxConcurrentStreams),
            new(SettingId.InitialWindowSize, (uint)settings.InitialWindowSize),
            new(SettingId.MaxFrameSize, (uint)settings.MaxFrameSize),
            new(SettingId.MaxHeaderListSize, (uint)settings.MaxHeaderListSize),
            new(SettingId.EnableConnectProtocol, settings.EnableConnectProtocol ? 1u : 0u),
        ];

        foreach (var (id, value) in settings.Extensions)
        {
            entries.Add(new Setting((SettingId)id, value));
        }

        return entries;
    }

    private static Http2Settings WithExtension(Http2Settings settings, ushort id, uint value)
    {
        if (settings.Extensions.Count == MaxKeptExtensions && !settings.Extensions.ContainsKey(id))
        {
            return settings;
        }

        return settings with { Extensions = new Dictionary<ushort, uint>(settings.Extensions) { [id] = value }.AsReadOnly() };
    }

    private static Http2Exception Invalid(Setting entry)
    {
        var code = entry.Id == SettingId.InitialWindowSize ? Http2ErrorCode.FlowControlError : Http2ErrorCode.ProtocolError;
        return Fault.Violation(code, $"a {entry.Id} setting of {entry.Value}").ToException();
    }
}
