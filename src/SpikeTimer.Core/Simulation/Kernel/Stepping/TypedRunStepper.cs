using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Description;
using SpikeTimer.Equations;

namespace SpikeTimer.Kernel;

/// <summary>
/// For typed neurons that are too few to fill vectors, under dense input. A <see cref="RunProgram"/> takes a neuron
/// through a run of arrivals, which is kept up to the first step that went too far or fired. The result has the bits
/// that <see cref="ScalarStepper"/> gives.
/// </summary>
internal sealed unsafe class TypedRunStepper : Stepper
{
    // Fewer arrivals are quicker one by one.
    private const int ShortestRun = 3;

    // With fewer arrivals than this for each neuron, a window is quicker across neurons, if those fill half a vector.
    private const int ShortestList = 12;

    private static readonly Lazy<int> Loops =
        new(() => HotMethods.Compile(typeof(TypedRunStepper), typeof(TypedDynamics), typeof(MachineCode)));

    private readonly RunProgram _program;
    private readonly ScalarStepper _oneByOne;
    private readonly TypedLaneStepper? _inLanes;
    private readonly AlignedArray<double> _columns;
    private readonly Call[] _calls;

    // The time of the last update and then those of the run's arrivals; and each arrival's next node and receptor.
    private readonly AlignedArray<long> _times = new(RunColumns.Stride);
    private readonly AlignedArray<long> _links = new(RunColumns.Stride);
    private int _longestRun = RunColumns.Rows;

    public TypedRunStepper(Population population, SlotStates states, TypedDynamics dynamics)
        : base(population, states)
    {
        _program = dynamics.Program.Runs;
        _oneByOne = new ScalarStepper(population, states);
        _inLanes = TypedLaneStepper.Suits(dynamics, states.Count)
            ? new TypedLaneStepper(population, states, dynamics)
            : null;
        _columns = new AlignedArray<double>(_program.Size);
        List<Call> calls = [];
        foreach (RunStage stage in _program.Stages)
        {
            calls.AddRange(stage.Ahead is null ? [] : [new Call(stage.Ahead, rowsInChain: 0, dynamics, states.Count)]);
            calls.Add(new Call(stage.Chain, stage.RowsInChain, dynamics, states.Count));
        }

        _calls = [.. calls, new Call(_program.Check, rowsInChain: 0, dynamics, states.Count)];
    }

    public static bool Suits(TypedDynamics dynamics, int slots) => dynamics.Layout.ArrivalDraws == 0
        && (dynamics.Program.System.HasAffineSteps || !TypedLaneStepper.Suits(dynamics, slots));

    /// <summary>Compiles now what the first run would have to.</summary>
    public static void Prepare(TypedDynamics dynamics)
    {
        dynamics.Program.Runs.Prepare();
        _ = Loops.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(ArrivalLists lists, long until, FiredSpikes fired)
    {
        ArrivalNode* nodes = lists.Nodes;
        if (_inLanes is not null && lists.SlotCount >= Lanes.Count / 2 && IsShort(States.Heads[*lists.Slots], nodes))
        {
            _inLanes.Run(lists, until, fired);
            return;
        }

        for (int index = 0; index < lists.SlotCount; index++)
        {
            int slot = lists.Slots[index];
            Span<double> state = States.State(slot);
            var progress = new Progress(States.Heads[slot], States.Updated(slot), States.Wakes.Times[slot]);
            for (long next; (next = Math.Min(progress.Wake, nodes[progress.Node].Time)) < until;)
            {
                int count = next < progress.Wake && next > progress.Updated ? Gather(progress, nodes) : 0;
                if (count < ShortestRun || !Glide(slot, count, state, ref progress))
                {
                    _oneByOne.Step(slot, state, ref progress, nodes, next + 1, fired);
                }
            }

            States.Heads[slot] = 0;
            States.Wakes.Times[slot] = progress.Wake;
            States.Updated(slot) = progress.Updated;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsShort(int node, ArrivalNode* nodes)
    {
        for (int passed = 1; passed < ShortestList; passed++)
        {
            node = nodes[node].Next;
        }

        return node == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Column(EventSlot slot) => _columns.Start + _program.Events[(int)slot];

    /// <summary>
    /// Lists the next arrivals that are alone at their instants, and go to receptors. Returns how many.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Gather(in Progress progress, ArrivalNode* nodes)
    {
        // The next steps will probably be allowed to be as long as this one.
        long reach = progress.Wake - progress.Updated;
        long* times = _times.Start + 1;
        long* links = _links.Start;
        double* weights = Column(EventSlot.Weight);
        nint longest = _longestRun;
        nint count = 0;
        times[-1] = progress.Updated;
        for (ArrivalNode* node = nodes + progress.Node; count < longest; node = nodes + node->Next)
        {
            long gap = node->NextTime - node->Time;
            if (gap == 0 || node->Receptor < 0)
            {
                break;
            }

            times[count] = node->Time;
            weights[count] = node->Weight;
            links[count++] = *(long*)&node->Next;
            if (gap >= reach)
            {
                break;
            }
        }

        return (int)count;
    }

    /// <summary>Takes a neuron through as many of the listed arrivals as hold. False where none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private bool Glide(int slot, int count, Span<double> state, ref Progress progress)
    {
        double* columns = _columns.Start;
        FillEvents(count);
        foreach ((int at, int column) in _program.Entries)
        {
            columns[column] = state[at];
        }

        foreach (Call call in _calls)
        {
            call.Run(columns, count, slot);
        }

        int kept = CountHolding(count);
        _longestRun = Math.Clamp(kept < count ? 2 * kept : _longestRun + count, 2 * Lanes.Count, RunColumns.Rows);
        if (kept == 0)
        {
            return false;
        }

        double* last = columns + kept - 1;
        foreach ((int at, int column) in _program.Exits)
        {
            state[at] = last[column];
        }

        long time = _times.Start[kept];
        progress = new Progress((int)_links.Start[kept - 1], time, time + (long)last[_program.Wait]);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillEvents(int count)
    {
        long* times = _times.Start;
        double* elapsed = Column(EventSlot.Elapsed);
        double* receptors = Column(EventSlot.Receptor);
        double* nows = Column(EventSlot.Now);
        double* befores = _columns.Start + _program.Before;

        // No time passes in the spare lanes, so their numbers stay ordinary ones, which are quick.
        Vector512.Create(times[count]).Store(times + count + 1);
        for (nint row = 0; row < count; row += Lanes.Count)
        {
            Vector512<long> before = Vector512.Load(times + row);
            Vector512<long> now = Vector512.Load(times + row + 1);
            Lanes.ToDouble(now - before).Store(elapsed + row);
            Lanes.ToDouble(now).Store(nows + row);
            Lanes.ToDouble(before).Store(befores + row);
            Lanes.ToDouble(Vector512.Load(_links.Start + row) >>> 32).Store(receptors + row);
        }
    }

    /// <summary>A step that fires, fails or wants no time to pass is left to the ordinary stepper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountHolding(int count)
    {
        double* waits = _columns.Start + _program.Wait;
        double* rooms = _columns.Start + _program.Room;
        double* elapsed = Column(EventSlot.Elapsed);
        ulong holds = 0;
        ulong leadsOn = 0;
        for (int row = 0; row < count; row += Lanes.Count)
        {
            holds |= Vector512.GreaterThanOrEqual(Vector512.Load(waits + row), Vector512<double>.One)
                .ExtractMostSignificantBits() << row;
            leadsOn |= Vector512.LessThan(Vector512.Load(elapsed + row + 1), Vector512.Load(rooms + row))
                .ExtractMostSignificantBits() << row;
        }

        return Math.Min(count, BitOperations.TrailingZeroCount(~(holds & (leadsOn << 1 | 1))));
    }

    /// <summary>A routine of the program, with its constants for each neuron.</summary>
    private sealed class Call
    {
        private readonly Routine _routine;
        private readonly int _rowsInChain;
        private readonly AlignedArray<double> _constants;
        private readonly int _constantsApart;

        /// <param name="routine">What to run.</param>
        /// <param name="rowsInChain">Zero for a routine on vectors.</param>
        /// <param name="dynamics">Gives the constants.</param>
        /// <param name="neurons">How many there are.</param>
        public Call(Routine routine, int rowsInChain, TypedDynamics dynamics, int neurons)
        {
            _routine = routine;
            _rowsInChain = rowsInChain;
            ConstantTable table = dynamics.TableOf(routine.Constants);
            int lanes = rowsInChain == 0 ? Lanes.Count : 1;
            double[] room = new double[table.Shared.Length];
            double[] constants =
            [
                .. Enumerable.Range(0, table.RowWidth == 0 ? 1 : neurons)
                    .SelectMany(neuron => table.Of(neuron, room).ToArray())
                    .SelectMany(value => Enumerable.Repeat(value, lanes)),
            ];
            _constantsApart = table.RowWidth == 0 ? 0 : room.Length * lanes;
            _constants = new AlignedArray<double>(constants.Length);
            constants.CopyTo(_constants.Span);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run(double* columns, int rows, int neuron)
        {
            double* constants = _constants.Start + neuron * _constantsApart;
            if (_rowsInChain == 0)
            {
                int batches = (rows + Lanes.Count - 1) / Lanes.Count;
                _routine.Run(
                    (Vector512<double>*)columns, (Vector512<double>*)constants, batches, slotsApart: 1,
                    constantsApart: 0);
                return;
            }

            for (int row = 0; row < rows; row += _rowsInChain)
            {
                _routine.Run(columns + row, constants);
            }
        }
    }
}
