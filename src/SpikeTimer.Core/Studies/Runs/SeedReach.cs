using SpikeTimer.Description;
using SpikeTimer.Equations;
using SpikeTimer.Expressions;
using SpikeTimer.Learning;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Neurons;
using SpikeTimer.Randomness;

namespace SpikeTimer.Runs;

/// <summary>
/// Finds the studies in which nothing is drawn from the seed of the trials. Whatever it does not know to be fixed, such
/// as a model that a user has added, counts as random.
/// </summary>
internal static class SeedReach
{
    // A schedule with more trials than this is not searched.
    private const int MostTrialsSearched = 1000;

    public const string Warning = "The seed changes nothing here, because no trial draws a random number. "
        + "To draw another wiring, and other values for each neuron, use --wiring-seed.";

    public static bool ReachesNothing(Study study) => study.Points.All(point => TrialSchedule.Of(point) switch
    {
        BlockSchedule schedule => IsFixed(study, point, schedule),
        _ => IsFixed(point.Circuit),
    });

    /// <summary>Whether the wiring seed changes nothing either. Only unconnected neurons are known to be so.</summary>
    public static bool NoSeedMatters(Study study) =>
        study.Circuits.All(circuit => circuit.Projections.Count == 0 && circuit.Populations.All(HasGivenValues))
        && ReachesNothing(study);

    private static bool HasGivenValues(Population population) =>
        population is NeuronPopulation { Perturbation: 0, Positions: null } cells
        && cells.Values.Values.All(IsGiven)
        && cells.Current?.Formula.Variables.Contains(Coordinates.Draw) != true;

    private static bool IsGiven(Distribution? value) =>
        value is null or Distribution.Constant or Distribution.Listed or NeuronFormula { IsRandom: false };

    private static bool IsFixed(Study study, Network point, BlockSchedule schedule)
    {
        Subject subject = schedule.CreateSubject(study, point);
        return !schedule.Conditions.IsRandom
            && schedule.Length <= MostTrialsSearched
            && LearningPlan.RulesOf(point).All(entry => entry.Rule is HebbianRule)
            && Enumerable.Range(0, schedule.Length).All(step => IsFixed(subject.Prepare(0, step).Network.Circuit));
    }

    private static bool IsFixed(Circuit circuit) =>
        circuit.Populations.All(IsFixed) && circuit.Projections.All(IsFixed);

    private static bool IsFixed(Projection projection) =>
        projection.Release is Distribution.Constant { Value: 0 or 1 }
        && projection.Plasticity?.Rule.Draws != true
        && projection.Scalings.All(scaling => scaling.Release is 0 or 1)
        && (projection.Rule as ConnectionRule.Listed)?.Edges.Any(edge => edge.Release is > 0 and < 1) != true;

    private static bool IsFixed(Population population) => population switch
    {
        GivenSpikesPopulation given => !given.Trains.IsRandom && given.Jitter is null,
        NeuronPopulation { Model: LifModel } cells =>
            !DrawsEachTrial(cells) && cells.Current is not { Noises.Count: > 0 },
        NeuronPopulation { Model: PacemakerModel } cells => ((string[])["jitter", "drift", "speed_sd"])
            .All(noise => cells.Values.GetValueOrDefault(noise) is null or Distribution.Constant { Value: 0 }),
        NeuronPopulation { Model: TypedModel { Draws: false }, Current: not { Noises.Count: > 0 } } cells =>
            !DrawsEachTrial(cells),
        _ => false,
    };

    private static bool DrawsEachTrial(NeuronPopulation cells) => cells.Model.Parameters.Any(key => key.IsDrawnEachTrial
        && !IsGiven(cells.Values.GetValueOrDefault(key.Name)));
}
