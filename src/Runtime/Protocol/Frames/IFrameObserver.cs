namespace Plait.Protocol;

internal enum Direction
{
    Sent,
    Received,
}

/// <summary>Sees what a session sends and receives, in order.</summary>
internal interface IFrameObserver
{
    void OnFrame(Direction direction, in Frame frame);

    /// <summary>Follows the last frame of a field block.</summary>
    void OnFields(Direction direction, int streamId, FieldList fields);
}
