using Microsoft.Extensions.DependencyInjection;
using SpikeTimer.Comparisons;
using SpikeTimer.Learning;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Neurons;
using SpikeTimer.Recordings;
using SpikeTimer.Reports;
using SpikeTimer.Theory;

namespace SpikeTimer.Api;

/// <summary>The composition root: every neuron model, reduced model and reader that comes with SpikeTimer.</summary>
internal static class BuiltInServices
{
    /// <summary>Each is registered under its base class, so that users add their own in the same way.</summary>
    public static IServiceCollection AddSpikeTimer(this IServiceCollection services)
    {
        // Neuron models
        services.AddSingleton<NeuronModel, LifModel>();
        services.AddSingleton<NeuronModel, PacemakerModel>();

        // Learning rules
        services.AddSingleton<RuleKind, HebbianKind>();

        // Reduced models
        foreach (ReducedModel model in BuiltInModels.All)
        {
            services.AddSingleton(model);
        }

        // Readers of recordings
        foreach (SpikeReader reader in Recording.BuiltInReaders)
        {
            services.AddSingleton(reader);
        }

        // Sections of network files. Each reader sees the sections of those before it.
        services.AddSingleton<SectionReader, LearningSection>();
        services.AddSingleton<SectionReader, WeightsSection>();
        services.AddSingleton<SectionReader, ScheduleSection>();
        services.AddSingleton<SectionReader, MeasuresReader>();
        services.AddSingleton<SectionReader, CompareSection>();
        services.AddSingleton<SectionReader, FiguresSection>();

        services.AddSingleton<NetworkLoader>();
        return services;
    }
}
