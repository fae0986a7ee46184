using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpikeTimer.Equations;

/// <summary>
/// Compiled code that reads variables from numbered slots and writes new values to slots, all as if at once. It has a
/// scalar and a vector form, which give the same bits on any instruction set. Safe to share between threads.
/// </summary>
internal sealed unsafe class Routine
{
    private static readonly ConcurrentDictionary<Request, Routine> Compiled = [];

    private readonly Request _request;
    private readonly Lazy<Schedule> _schedule;
    private readonly Lazy<Calculation> _constants;
    private readonly Lazy<MachineCode> _scalar;
    private readonly Lazy<MachineCode> _vector;
    private readonly Lazy<MachineCode> _batched;

    private Routine(Request request)
    {
        _request = request;
        _schedule = new(() => new Schedule(request.Inputs, request.Outputs));
        _constants = new(() => new Calculation(_schedule.Value.Constants));
        _scalar = new(() => new MachineCode(_schedule.Value, lanes: 1, inPairs: false));
        _vector = new(() => new MachineCode(_schedule.Value, MachineCode.HardwareLanes, inPairs: false));
        _batched = new(() => new MachineCode(_schedule.Value, MachineCode.HardwareLanes, inPairs: true));
    }

    /// <summary>The parts that depend on parameters alone, which are worked out once, before the run.</summary>
    public IReadOnlyList<Term> Constants => _schedule.Value.Constants;

    public IReadOnlyList<Term?> Inputs => _request.Inputs;

    public IReadOnlyList<Term?> Outputs => _request.Outputs;

    /// <summary>
    /// Each form is compiled when it is first run. The same request gives the same routine, so that a sweep compiles
    /// once.
    /// </summary>
    /// <param name="inputs">The variable that each slot holds; null for a slot that is not read.</param>
    /// <param name="outputs">What to write to each slot; null for a slot that stays as it is.</param>
    public static Routine For(IEnumerable<Term?> inputs, IEnumerable<Term?> outputs) =>
        Compiled.GetOrAdd(new Request([.. inputs], [.. outputs]), request => new Routine(request));

    /// <summary>The values of <see cref="Constants"/>, given those of the parameters by name.</summary>
    public double[] ConstantsFor(Func<string, double> parameter) => _constants.Value.Run(parameter);

    /// <summary>Compiles now what the first run would have to.</summary>
    public void Prepare(bool vector) => Rehearse((vector ? _vector : _scalar).Value, batches: 1);

    /// <summary>Compiles now the form that runs several batches.</summary>
    public void PrepareBatches() => Rehearse(_batched.Value, batches: 3);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(Span<double> slots, ReadOnlySpan<double> constants)
    {
        fixed (double* first = slots, table = constants)
        {
            Run(first, table);
        }
    }

    public void Run(Span<Vector512<double>> slots, ReadOnlySpan<Vector512<double>> constants)
    {
        fixed (Vector512<double>* first = slots, table = constants)
        {
            Run(first, table);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(double* slots, double* constants) => _scalar.Value.RunScalar(slots, constants);

    /// <summary>Runs eight lanes, each with its own variables and constants.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(Vector512<double>* slots, Vector512<double>* constants) =>
        _vector.Value.Run((double*)slots, (double*)constants, 1, 0, 0);

    /// <summary>Runs batches of eight lanes, whose slots and constants lie at equal distances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(
        Vector512<double>* slots, Vector512<double>* constants, int batches, int slotsApart, int constantsApart) =>
        _batched.Value.Run((double*)slots, (double*)constants, batches, 8 * slotsApart, 8 * constantsApart);

    /// <summary>The runtime compiles a method only when it is called, so it is called once on zeros.</summary>
    private void Rehearse(MachineCode code, int batches)
    {
        int slots = Math.Max(_request.Inputs.Length, _request.Outputs.Length);
        fixed (double* zeros = new double[Vector512<double>.Count * (slots + Constants.Count + 1)])
        {
            code.Run(zeros, zeros + Vector512<double>.Count * slots, batches, 0, 0);
        }
    }

    private sealed record Request(Term?[] Inputs, Term?[] Outputs)
    {
        public bool Equals(Request? other) =>
            other is not null && Inputs.SequenceEqual(other.Inputs) && Outputs.SequenceEqual(other.Outputs);

        public override int GetHashCode() => Outputs.Aggregate(Inputs.Length, HashCode.Combine);
    }
}
