using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SpikeTimer.Neurons;
using Doubles = System.Runtime.Intrinsics.Vector512<double>;

namespace SpikeTimer.Kernel;

/// <summary>
/// For currents that change little in a slice. A row is the voltage, the current, its rise, and the bound. Exponential
/// currents have no rise, so there an inhibitory current of its own takes that column.
/// </summary>
internal sealed unsafe class SeriesEffects : SliceEffects
{
    private const int Terms = SliceSeries.Terms;

    // For each receptor, the voltage and then the part of the current that only decays.
    private readonly AlignedArray<double> _series = new(4 * Terms);

    // The same terms for each receptor, as whole rows.
    private readonly AlignedArray<Vector256<double>> _rows = new(2 * Terms);
    private readonly bool _rises, _hasTwoDecays, _hasOneCurrent;

    public SeriesEffects(LifDynamics lif, long slice)
        : base(slice)
    {
        LifConstants own = lif.Of(0) with { Gain = 1 };
        _rises = lif.Shape == SynapseShape.Alpha;
        _hasOneCurrent = lif.HasOneCurrent;
        _hasTwoDecays = own.ExcitatoryDecay != own.InhibitoryDecay;
        Expand(lif, own, _series.Start);
        Expand(lif, own with { ExcitatoryDecay = own.InhibitoryDecay }, _series.Start + 2 * Terms);
        for (int index = 0; index < _rows.Length; index++)
        {
            bool inhibits = index >= Terms;
            double* term = _series.Start + index + (inhibits ? Terms : 0);
            double voltage = term[0], current = term[Terms];
            _rows.Start[index] = _rises || _hasOneCurrent
                ? Vector256.Create(voltage, current, current, voltage)
                : Vector256.Create(voltage, inhibits ? 0 : current, inhibits ? current : 0, voltage);
        }
    }

    /// <summary>Volleys come a few at a time, so here a vector holds one row and not eight arrivals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Write(Arrivals arrivals, nint first, long end, double* rows)
    {
        const double PerPicosecond = LifDynamics.MillisecondsPerPicosecond, Any = double.NegativeInfinity;
        Vector256<double> growth = Vector256.Create(0, _rises ? PerPicosecond : 0, 0, 0);
        Vector256<double> atMiddle = Vector256.Create(1, _rises ? Slice / 2 * PerPicosecond : 1, 1, 1);
        long middle = end - 1 - Slice / 2;
        for (nint index = first, count = arrivals.Count; index < count; index++)
        {
            Vector256<double>* terms = _rows.Start + (arrivals.Receptors[index] == Receptors.Inhibitory ? Terms : 0);
            Vector256<double> time = Vector256.Create((double)(middle - arrivals.Times[index]));
            Vector256<double> row = SliceSeries.Sum(terms, time) * arrivals.Weights[index]
                * Vector256.FusedMultiplyAdd(time, growth, atMiddle);
            Vector256.MaxNative(row, Vector256.Create(Any, Any, Any, 0)).Store(rows + 4 * index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    protected override void Add(Arrivals arrivals, nint first, long end, double* sums, int secondChannel)
    {
        Vector512<long> last = Last(end);
        Doubles middle = Middle();
        long* times = arrivals.Times;
        double* weights = arrivals.Weights;
        int* targets = arrivals.Targets, receptors = arrivals.Receptors;
        Vector256<int> spare;
        double* series = _series.Start;
        bool rises = _rises, hasTwoDecays = _hasTwoDecays;
        Doubles half = Vector512.Create(Slice / 2 * LifDynamics.MillisecondsPerPicosecond);
        for (nint index = first, count = arrivals.Count, own = arrivals.OwnMask; index < count; index += Lanes.Count)
        {
            Doubles time = ToMiddle(times + index, last, middle), weight = Vector512.Load(weights + (index & own));
            int* rows = RowsOf(targets + index, receptors + (index & own), secondChannel, (int*)&spare);
            Doubles voltage = SliceSeries.Sum(series, time), value = SliceSeries.Sum(series + Terms, time);
            if (hasTwoDecays && Inhibits(receptors + (index & own)) != Vector256<int>.Zero)
            {
                Doubles inhibits = Lanes.Widen(Inhibits(receptors + (index & own))).AsDouble();
                voltage = Vector512.ConditionalSelect(inhibits, SliceSeries.Sum(series + 2 * Terms, time), voltage);
                value = Vector512.ConditionalSelect(inhibits, SliceSeries.Sum(series + 3 * Terms, time), value);
            }

            voltage *= weight;
            Doubles rise = value *= weight;
            if (rises)
            {
                value *= Vector512.FusedMultiplyAdd(
                    time, Vector512.Create(LifDynamics.MillisecondsPerPicosecond), half);
            }
            else if (!_hasOneCurrent)
            {
                rise &= Lanes.Widen(Inhibits(receptors + (index & own))).AsDouble();
                value -= rise;
            }

            // So soon after an arrival its potential is still rising.
            AddRows(sums, rows, voltage, value, rise, Vector512.MaxNative(voltage, Doubles.Zero));
        }
    }

    private void Expand(LifDynamics lif, LifConstants own, double* series)
    {
        double half = Slice / 2 * LifDynamics.MillisecondsPerPicosecond, decay = own.ExcitatoryDecay;
        LifState state = default;
        lif.Receive(ref state, own, new SynapticInput(1, 0));
        Propagator.Advance(ref state, own, half);
        SliceSeries.Exponential(_rises ? state.ExcitationRise : state.Excitation, decay, Slice, series + Terms);
        Span<double> taylor = stackalloc double[SliceSeries.TaylorTerms];
        for (int order = 0; order < taylor.Length; order++)
        {
            taylor[order] = state.Voltage;
            double scale = half / (order + 1);
            state.Voltage = scale * (state.Excitation - own.Leak * state.Voltage);
            state.Excitation = scale * (state.ExcitationRise - decay * state.Excitation);
            state.ExcitationRise *= scale * -decay;
        }

        SliceSeries.Economize(taylor, Slice, series);
    }
}
