namespace SpikeTimer.Tests.Kernel;

/// <summary>
/// An integrator that shares nothing with the kernel: Runge-Kutta steps of 0.01 ms in physical units, cut at each
/// arrival, with crossings found by bisection. Times are in ms.
/// </summary>
internal sealed class BruteForceNetwork(string synapse, BruteForceNetwork.Cell[] cells, BruteForceNetwork.Link[] links)
{
    public const double ShortestDelay = 0.5;

    private const double Step = 0.01;
    private const double SameInstant = 1e-9;

    private readonly PriorityQueue<double, double>[] _arrivals = [.. cells.Select(_ => new PriorityQueue<double, double>())];
    private readonly State[] _states = [.. cells.Select(cell => new State(cell.Initial, 0, 0, 0, 0))];
    private readonly double[] _releases = new double[cells.Length];
    private readonly List<(double Time, int Neuron)> _spikes = [];

    public void Send(double time, int target, double weight) => _arrivals[target].Enqueue(weight, time);

    public List<(double Time, int Neuron)> Run(double duration)
    {
        for (double start = 0; start < duration; start += ShortestDelay)
        {
            for (int neuron = 0; neuron < cells.Length; neuron++)
            {
                Run(neuron, start, start + ShortestDelay);
            }
        }

        return _spikes;
    }

    private static State Slope(State state, Cell cell, bool isHeld) => new(
        isHeld ? 0 : (cell.Rest - state.V) / cell.TauM + (cell.Current + state.Exc + state.Inh) / cell.Capacitance,
        state.ExcFeed - state.Exc / cell.TauExc,
        -state.ExcFeed / cell.TauExc,
        state.InhFeed - state.Inh / cell.TauInh,
        -state.InhFeed / cell.TauInh);

    private static State RungeKutta(State state, Cell cell, bool isHeld, double step)
    {
        State first = Slope(state, cell, isHeld), second = Slope(state.Plus(first, step / 2), cell, isHeld);
        State third = Slope(state.Plus(second, step / 2), cell, isHeld), fourth = Slope(state.Plus(third, step), cell, isHeld);
        return state.Plus(first, step / 6).Plus(second, step / 3).Plus(third, step / 3).Plus(fourth, step / 6);
    }

    private void Run(int neuron, double now, double end)
    {
        Cell cell = cells[neuron];
        while (now < end)
        {
            bool isHeld = now < _releases[neuron];
            State state = Receive(neuron, now, isHeld);
            if (state.V >= cell.Threshold)
            {
                Fire(neuron, now, state);
                continue;
            }

            double next = Math.Min(Math.Min(now + Step, end), isHeld ? _releases[neuron] : end);
            next = _arrivals[neuron].TryPeek(out _, out double arrival) ? Math.Min(next, arrival) : next;
            if (RungeKutta(state, cell, isHeld, next - now).V >= cell.Threshold)
            {
                for (double low = now; next - low > 1e-12;)
                {
                    double middle = (low + next) / 2;
                    (low, next) = RungeKutta(state, cell, isHeld, middle - now).V >= cell.Threshold ? (low, middle) : (middle, next);
                }
            }

            (_states[neuron], now) = (RungeKutta(state, cell, isHeld, next - now), next);
        }
    }

    private State Receive(int neuron, double now, bool isHeld)
    {
        (State state, Cell cell) = (_states[neuron], cells[neuron]);
        while (_arrivals[neuron].TryPeek(out double weight, out double time) && time <= now + SameInstant)
        {
            _arrivals[neuron].Dequeue();
            state = (synapse, weight > 0) switch
            {
                ("delta", _) => isHeld ? state : state with { V = state.V + weight },
                ("exponential", true) => state with { Exc = state.Exc + weight },
                ("exponential", false) => state with { Inh = state.Inh + weight },
                (_, true) => state with { ExcFeed = state.ExcFeed + weight * Math.E / cell.TauExc },
                (_, false) => state with { InhFeed = state.InhFeed + weight * Math.E / cell.TauInh },
            };
        }

        return state;
    }

    private void Fire(int neuron, double now, State state)
    {
        _spikes.Add((now, neuron));
        (_states[neuron], _releases[neuron]) = (state with { V = cells[neuron].Reset }, now + cells[neuron].Refractory);
        foreach (Link link in links.Where(link => link.Source == neuron))
        {
            Send(now + link.Delay, link.Target, link.Weight);
        }
    }

    public sealed record Cell(
        double Capacitance,
        double TauM,
        double TauExc,
        double TauInh,
        double Rest,
        double Threshold,
        double Reset,
        double Initial,
        double Refractory,
        double Current);

    public sealed record Link(int Source, int Target, double Weight, double Delay);

    private readonly record struct State(double V, double Exc, double ExcFeed, double Inh, double InhFeed)
    {
        public State Plus(State slope, double time) => new(
            V + slope.V * time,
            Exc + slope.Exc * time,
            ExcFeed + slope.ExcFeed * time,
            Inh + slope.Inh * time,
            InhFeed + slope.InhFeed * time);
    }
}
