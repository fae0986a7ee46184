using System.Reflection;
using System.Runtime.CompilerServices;

namespace SpikeTimer.Kernel;

/// <summary>The methods that are optimised in full from the start, which makes their first call slow.</summary>
internal static class HotMethods
{
    private const BindingFlags Own = BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static
        | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>Compiles those of some types now, and returns how many there are.</summary>
    public static int Compile(params Type[] owners) => Compile(
        owners, method => method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveOptimization));

    /// <summary>The same for any chosen methods.</summary>
    public static int Compile(Type[] owners, Func<MethodInfo, bool> isChosen)
    {
        int count = 0;
        foreach (MethodInfo method in owners.SelectMany(type => type.GetMethods(Own)))
        {
            if (isChosen(method) && !method.ContainsGenericParameters && !method.IsAbstract)
            {
                // Asking for its address gives a virtual method an entry point, without which it is not compiled.
                method.MethodHandle.GetFunctionPointer();
                RuntimeHelpers.PrepareMethod(method.MethodHandle);
                count++;
            }
        }

        return count;
    }
}
