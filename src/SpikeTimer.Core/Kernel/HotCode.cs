using System.Reflection;
using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>The loops that are compiled at full strength on first use, which for a short trial takes as long as running them.</summary>
internal static class HotCode
{
    private static readonly Lazy<Task> Compiling = new(() => Task.Factory.StartNew(
        Compile, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));

    /// <summary>Starts to compile them in the background, as while a network file is read.</summary>
    public static void StartCompiling() => _ = Compiling.Value;

    private static void Compile()
    {
        const BindingFlags Own = BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static
            | BindingFlags.Public | BindingFlags.NonPublic;
        foreach (Type type in typeof(HotCode).Assembly.GetTypes().Where(IsOnTheWayOfSpikes))
        {
            foreach (MethodInfo method in type.GetMethods(Own))
            {
                if (method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization) && !method.ContainsGenericParameters)
                {
                    // Asking for its address gives a virtual method an entry point, without which it is not compiled.
                    method.MethodHandle.GetFunctionPointer();
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
                }
            }
        }
    }

    private static bool IsOnTheWayOfSpikes(Type type) =>
        type.Namespace?.Split('.')[^1] is "Wiring" or "Neurons" or "Kernel" or "Slices" or "Measures" or "Native";
}
