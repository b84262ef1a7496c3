using Plait.Protocol;

namespace Plait.Connections;

/// <summary>Hears how a response begins, without being its reader. It is called under the connection's lock.</summary>
internal interface IResponseListener
{
    void OnInformational(int status, FieldList fields);

    void OnHead(int status, FieldList fields);

    /// <summary>The stream is closed, at whatever stage. <paramref name="fault"/> is null after a normal end.</summary>
    void OnClosed(Fault? fault);
}
