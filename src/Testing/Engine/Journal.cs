namespace Plait.Testing;

/// <summary>What a server has seen, and what went wrong in its handler.</summary>
internal sealed class Journal(int capacity)
{
    private readonly Lock _gate = new();
    private readonly Queue<TestRequest> _requests = new();
    private readonly List<Exception> _failures = [];

    public TestRequest[] Requests
    {
        get
        {
            lock (_gate)
            {
                return [.. _requests];
            }
        }
    }

    public void Add(TestRequest request)
    {
        lock (_gate)
        {
            if (_requests.Count == capacity)
            {
                _requests.Dequeue();
            }

            _requests.Enqueue(request);
        }
    }

    public void Add(Exception failure)
    {
        lock (_gate)
        {
            if (_failures.Count < capacity)
            {
                _failures.Add(failure);
            }
        }
    }

    public Exception[] TakeFailures()
    {
        lock (_gate)
        {
            Exception[] taken = [.. _failures];
            _failures.Clear();
            return taken;
        }
    }
}
