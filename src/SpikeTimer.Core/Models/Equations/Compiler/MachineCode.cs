using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpikeTimer.Equations;

/// <summary>A schedule, compiled by the runtime's own JIT for some number of lanes.</summary>
internal sealed unsafe class MachineCode
{
    // The JIT stops keeping values in registers, and then stops optimising, in methods much longer than this.
    private const int LongestPiece = 900;

    private readonly Piece[] _pieces;

    // The only piece, where that needs no scratch space.
    private readonly Piece? _whole;
    private readonly int _scratchSize;
    private readonly int _lanes;
    private readonly int _width;
    private readonly int _copies;

    /// <param name="schedule">What to do.</param>
    /// <param name="lanes">1 for scalar code, or else <see cref="HardwareLanes"/>.</param>
    /// <param name="inPairs">
    /// Whether to interleave two batches. A short routine is one long chain of results, and a second chain fills the
    /// time that the processor would spend waiting.
    /// </param>
    public MachineCode(Schedule schedule, int lanes, bool inPairs)
    {
        _lanes = lanes;
        _width = lanes == 1 ? 1 : Vector512<double>.Count;
        _copies = inPairs && 2 * schedule.Steps.Count <= LongestPiece ? 2 : 1;
        Instruction[][] pieces = [.. schedule.Steps.Chunk(LongestPiece)];
        var scratch = new ScratchSpace(pieces, lanes * _copies);
        _pieces = Array.ConvertAll(pieces, piece =>
        {
            Type pointer = typeof(double*);
            var method = new DynamicMethod(
                "Equations", null, [typeof(object), pointer, pointer, pointer, pointer, pointer],
                typeof(MachineCode).Module)
            {
                InitLocals = false,
            };
            new PieceEmitter(method.GetILGenerator(), schedule, scratch, lanes).Emit(piece, _copies);

            // A delegate with a target is called without shuffling its arguments.
            return (Piece)method.CreateDelegate(typeof(Piece), this);
        });
        _scratchSize = scratch.Size;
        bool usesScratch = scratch.HoldsValues || schedule.Steps.Any(step => step.Term.Kind == TermKind.Function);
        _whole = _pieces.Length == 1 && !usesScratch ? _pieces[0] : null;
    }

    private delegate void Piece(
        double* scratch, double* slots, double* constants, double* nextSlots, double* nextConstants);

    public static int HardwareLanes => Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RunScalar(double* slots, double* constants)
    {
        if (_whole is null)
        {
            Run(slots, constants, 1, 0, 0);
        }
        else
        {
            _whole(null, slots, constants, null, null);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double* slots, double* constants, int batches, nint slotsApart, nint constantsApart)
    {
        double* room = stackalloc double[_scratchSize + 8];
        double* scratch = (double*)(((nint)room + 63) & -64);
        if (_pieces is [Piece only] && _lanes == _width && _copies == 2)
        {
            for (; batches > 1; batches -= 2, slots += 2 * slotsApart, constants += 2 * constantsApart)
            {
                only(scratch, slots, constants, slots + slotsApart, constants + constantsApart);
            }
        }

        for (; batches > 0; batches -= _copies, slots += _copies * slotsApart, constants += _copies * constantsApart)
        {
            // A last batch is paired with itself, which writes each result twice.
            nint next = batches > 1 ? 1 : 0;
            for (int lane = 0; lane < _width; lane += _lanes)
            {
                foreach (Piece piece in _pieces)
                {
                    piece(scratch, slots + lane, constants + lane, slots + lane + next * slotsApart,
                        constants + lane + next * constantsApart);
                }
            }
        }
    }
}
