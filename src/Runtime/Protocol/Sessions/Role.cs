namespace Plait.Protocol;

internal enum Role
{
    Client,
    Server,
}
