using SpikeTimer.Description;
using SpikeTimer.Expressions;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Randomness;

namespace SpikeTimer.Learning;

/// <summary>Selects synapses by whether their source fired close to a teaching spike.</summary>
internal sealed class HebbianKind : RuleKind
{
    public override string Name => "hebbian";

    public override IReadOnlyList<Key> Keys { get; } =
    [
        Key.Required("teacher", "The population whose spikes teach."),
        Key.Required("window", "A source is active if it fires in a window of this length, centred on a teaching spike."),
        Key.Required("weight", "The weight that selected synapses move towards."),
        new("select", Shape.Words(HebbianRule.Active, HebbianRule.AlwaysActive, HebbianRule.Silent),
            "Sources active at any of a trial's teaching spikes (the default), at all of them, or at none."),
        Key.Optional("rate", "The share of the way that a selected weight moves in a trial; 1 by default."),
        Key.Optional("decay", "The share of the way to the baseline that the other weights move; 0 by default."),
        Key.Optional("baseline", "The weight that the other synapses decay towards; 0 by default."),
    ];

    public override LearningRule? Read(Setting entry, Population source, Dimension weight)
    {
        PopulationSlice? teacher = entry["teacher"].Slice();
        Duration? window = entry["window"].Time(allowZero: false);
        (double? goal, string select) = (entry["weight"].Number(weight), entry["select"].Word() ?? HebbianRule.Active);
        (double? rate, double? decay) = (entry["rate"].Number(Dimension.None, 0, 1), entry["decay"].Number(Dimension.None, 0, 1));
        double baseline = entry["baseline"].Number(weight) ?? 0;
        return teacher is null || window is null || goal is null ? null
            : new HebbianRule(source, teacher, window.Value, select, goal.Value, rate ?? 1, decay ?? 0, baseline);
    }
}

/// <summary>Teaching spikes that come less than a window after the start of a lesson belong to that lesson.</summary>
internal sealed class HebbianRule(
    Population source,
    PopulationSlice teacher,
    Duration window,
    string select,
    double weight,
    double rate,
    double decay,
    double baseline) : LearningRule
{
    public const string Active = "active", AlwaysActive = "always-active", Silent = "silent";

    // The state is the lessons so far and the time of the last, and then three numbers for each source.
    private const int Lessons = 0, LessonTime = 1, Shared = 2;
    private const int ActiveUntil = 0, LastLesson = 1, Attended = 2, EachSource = 3;

    private readonly double _reach = window.Picoseconds / 2.0;

    public override IReadOnlyList<PopulationSlice> Watched { get; } = [new(source), teacher];

    public override int StateSize => checked(Shared + EachSource * source.Size);

    public override IReadOnlyList<Variable> Columns { get; } = [new("selected", Dimension.None)];

    public override void OnSpike(Span<double> state, int watched, int neuron, Duration time)
    {
        double now = time.Picoseconds;
        if (watched == 0)
        {
            Span<double> own = state.Slice(Shared + EachSource * neuron, EachSource);
            own[ActiveUntil] = now + _reach;
            if (now <= state[LessonTime] + _reach && own[LastLesson] < state[Lessons])
            {
                Attend(own, state[Lessons]);
            }
        }
        else if (state[Lessons] == 0 || now >= state[LessonTime] + 2 * _reach)
        {
            (state[Lessons], state[LessonTime]) = (state[Lessons] + 1, now);
            for (int first = Shared; first < state.Length; first += EachSource)
            {
                if (state[first + ActiveUntil] > now)
                {
                    Attend(state.Slice(first, EachSource), state[Lessons]);
                }
            }
        }
    }

    public override void Apply(ReadOnlySpan<double> state, Duration end, RandomKey random, Synapses synapses, Span<double> columns)
    {
        Span<double> weights = synapses.Weights;
        columns[0] = 0;
        for (int synapse = 0; synapse < synapses.Count; synapse++)
        {
            double factor = synapses.FactorOf(synapse);
            double goal = weight * factor;
            double rest = baseline * factor;
            if (state[Lessons] > 0)
            {
                double attended = state[Shared + EachSource * synapses.Sources[synapse] + Attended];
                bool isSelected = select switch { Active => attended > 0, Silent => attended == 0, _ => attended == state[Lessons] };
                weights[synapse] = isSelected ? double.Lerp(weights[synapse], goal, rate)
                    : rest + (weights[synapse] - rest) * (1 - decay);
            }

            columns[0] += Math.Abs(weights[synapse] - goal) < Math.Abs(weights[synapse] - rest) ? 1 : 0;
        }
    }

    private static void Attend(Span<double> own, double lesson) => (own[LastLesson], own[Attended]) = (lesson, own[Attended] + 1);
}
